"""Akima's interpolation of scattered data: the 1975 report, and Algorithm 526 (1978)."""

from retroplot.surfaces.akima.surface import Akima

__all__ = ["Akima"]
