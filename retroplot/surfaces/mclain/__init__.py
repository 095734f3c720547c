"""McLain's distance-weighted least squares (1974)."""

from retroplot.surfaces.mclain.plane import McLain

__all__ = ["McLain"]
