"""Akima's bicubic on a grid (1974), from which the 1975 report sampled its Table 1."""

import numpy as np

from retroplot.arrays import Floats, Numbers
from retroplot.figures.published import published_columns
from retroplot.grid import Grid
from retroplot.surfaces.tensor_product import TensorProduct


class OriginalSurface(TensorProduct):
    def __init__(self) -> None:
        x, y, z = published_columns("akima-1974-grid.csv", "x", "y", "z")
        xs, ys = np.unique(x), np.unique(y)
        grid = Grid(xs, ys, z.reshape(len(xs), len(ys)).T)
        super().__init__(grid)
        along_x, along_y = (
            np.diff(grid.z.T, axis=0) / np.diff(xs)[:, np.newaxis],
            np.diff(grid.z, axis=0) / np.diff(ys)[:, np.newaxis],
        )
        share_x, share_y = _shares(along_x), _shares(along_y)
        twists = np.diff(along_x.T, axis=0) / np.diff(ys)[:, np.newaxis]
        around = _extended(_extended(twists.T).T)
        below, above = (_blend(cells.T, share_x).T for cells in (around[:-1], around[1:]))
        zxy = share_y * below + (1 - share_y) * above
        zx, zy = _blend(_extended(along_x), share_x).T, _blend(_extended(along_y), share_y)
        self._table = np.block([[grid.z, zx], [zy, zxy]])

    def _rule(self, t: Numbers, width: Floats) -> list[Numbers]:
        s = 1 - t
        return [s * s * (1 + 2 * t), t * t * (1 + 2 * s), s * s * t * width, -t * t * s * width]


def _extended(slopes: Floats) -> Floats:
    """One more row at each end, in a straight line."""
    return np.vstack([2 * slopes[0] - slopes[1], slopes, 2 * slopes[-1] - slopes[-2]])


def _shares(slopes: Floats) -> Floats:
    """How much the interval before each node counts: more, the more the slopes after it change."""
    changes = np.abs(np.diff(_extended(_extended(slopes)), axis=0))
    before, after = changes[:-2], changes[2:]
    shares = np.full(after.shape, 0.5)
    np.divide(after, before + after, out=shares, where=before + after > 1e-12)
    return shares


def _blend(slopes: Floats, shares: Floats) -> Floats:
    return shares * slopes[:-1] + (1 - shares) * slopes[1:]
