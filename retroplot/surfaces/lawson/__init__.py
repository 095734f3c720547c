"""Lawson's triangular grids, as MATH77 has them.

Names such as STGPD are MATH77's routines. Section D of its manual outlines each method.
"""

from retroplot.surfaces.lawson.surface import Lawson

__all__ = ["Lawson"]
