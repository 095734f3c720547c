"""Lawson's triangular grids, as MATH77 has them."""

from retroplot.surfaces.lawson.surface import Lawson

__all__ = ["Lawson"]
