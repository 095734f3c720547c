"""Surfaces made from another: stretched, clipped, or sampled for speed."""

from collections.abc import Callable

import numpy as np

from retroplot.arrays import Bools, Floats
from retroplot.geometry.points import Points
from retroplot.grid import Grid
from retroplot.surfaces.lawson import Lawson
from retroplot.surfaces.surface import Surface
from retroplot.surfaces.tensor_product import Bilinear

#: A sampled surface is mended where it misses a point by more than this share of the range.
_VISIBLE_MISS = 0.005


class Narrowed(Surface):
    """A surface that was fitted to x times a factor."""

    def __init__(self, surface: Surface, factor: float) -> None:
        self._surface, self._factor = surface, factor

    def _heights(self, x: Floats, y: Floats) -> Floats:
        return self._surface(x * self._factor, y)


class Clipped(Surface):
    """A surface that is empty wherever `keeps` is false."""

    def __init__(self, surface: Surface, keeps: Callable[[Floats, Floats], Bools]) -> None:
        self._surface, self._keeps = surface, keeps

    def _heights(self, x: Floats, y: Floats) -> Floats:
        return np.where(self._keeps(x, y), self._surface(x, y), np.nan)

    def _grid_heights(self, xs: Floats, ys: Floats) -> Floats:
        z = self._surface.grid(xs, ys).z
        rows, columns = np.nonzero(np.isfinite(z))
        is_dropped = ~self._keeps(xs[columns], ys[rows])
        z[rows[is_dropped], columns[is_dropped]] = np.nan
        return z


class Sampled(Surface):
    """A quick stand-in for a slow surface, which still has its heights at the data.

    It is bilinear between the nodes of a fine mesh. What that misses at the points is added back,
    by triangles that fall to zero at the nodes round them.
    """

    def __init__(self, surface: Surface, points: Points, xs: Floats, ys: Floats) -> None:
        self._bilinear = Bilinear(Grid(xs, ys, surface(xs, ys[:, np.newaxis])))
        misses = surface(points.x, points.y) - self._bilinear(points.x, points.y)
        is_missed = np.abs(misses) > _VISIBLE_MISS * np.ptp(points.z)
        self._mending = None
        if is_missed.any():
            # In units of the mesh, whose cells are then square whatever the units of x and y.
            self._origin, self._cell = (xs[0], ys[0]), (xs[1] - xs[0], ys[1] - ys[0])
            places = np.column_stack(self._in_cells(points.x[is_missed], points.y[is_missed]))
            # The 4 by 4 nodes round each point's cell hold the correction to zero.
            ring = np.indices((4, 4)).reshape(2, -1).T - 1
            nodes = np.unique((np.floor(places)[:, np.newaxis] + ring).reshape(-1, 2), axis=0)
            # Rounding merges points that are too close to see apart, or to triangulate.
            x, y = np.vstack([places.round(3), nodes]).T
            z = np.append(misses[is_missed], np.zeros(len(nodes)))
            self._mending = Lawson(x, y, z, continuity=0, duplicates="mean")

    def _in_cells(self, x: Floats, y: Floats) -> tuple[Floats, Floats]:
        return (x - self._origin[0]) / self._cell[0], (y - self._origin[1]) / self._cell[1]

    def _heights(self, x: Floats, y: Floats) -> Floats:
        z = self._bilinear(x, y)
        return z + np.nan_to_num(self._mending(*self._in_cells(x, y))) if self._mending else z

    def _grid_heights(self, xs: Floats, ys: Floats) -> Floats:
        z = self._bilinear.grid(xs, ys).z
        if self._mending is None:
            return z
        return z + np.nan_to_num(self._mending.grid(*self._in_cells(xs, ys)).z)
