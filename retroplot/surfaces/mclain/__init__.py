"""McLain's distance-weighted least squares (1974).

`plane` and `sphere` hold the bases, and `weights` the weight functions. `fitting` solves each fit
by QR. `tiled_fit` is the quick way to the same heights, built on `tiles`, `cells` and `normal`.
"""

from retroplot.surfaces.mclain.plane import McLain

__all__ = ["McLain"]
