"""Akima's interpolation of scattered data: the 1975 report, and Algorithm 526 (1978).

"Akima 1975" in these modules is the report, whose full title is given under `Akima`.
"""

from retroplot.surfaces.akima.surface import Akima

__all__ = ["Akima"]
