"""Surfaces on a rectangular mesh, made of one polynomial to each window."""

from abc import abstractmethod

import numpy as np

from retroplot.arrays import Floats, Ints, Numbers
from retroplot.errors import RetroplotError
from retroplot.grid import Grid
from retroplot.surfaces.surface import SmoothSurface, blockwise

_ROUNDING = 16 * np.finfo(float).eps


class Windows(SmoothSurface):
    """A tensor product: the same rule along x and along y, over a table of values at the knots.

    Along each axis the table holds the heights, followed by any derivatives that the rule takes.
    """

    def __init__(self, grid: Grid) -> None:
        if not isinstance(grid, Grid) or min(grid.z.shape) < 2:
            raise RetroplotError("expected a Grid of 2 rows and 2 columns or more")
        grid = grid.ascending()
        self._x, self._y, self._table = grid.x, grid.y, grid.z

    @abstractmethod
    def _rule(self, t: Numbers, width: Floats) -> list[Numbers]:
        """The weights, a share t across a window, of its two heights and two derivatives."""

    def _weights(self, knots: Floats, places: Numbers) -> tuple[Ints, Numbers]:
        """Which entries along one axis of the table make each place's value, and their weights."""
        window = np.clip(knots.searchsorted(places.real, "right") - 1, 0, len(knots) - 2)
        width = np.diff(knots)[window]
        slack = _ROUNDING * np.abs(knots).max()
        is_inside = (places.real >= knots[0] - slack) & (places.real <= knots[-1] + slack)
        weights = np.column_stack(self._rule((places - knots[window]) / width, width))
        entries = window[:, np.newaxis] + (0, 1, len(knots), len(knots) + 1)[: weights.shape[1]]
        return entries, np.where(is_inside[:, np.newaxis], weights, np.nan)

    def _heights(self, x: Numbers, y: Numbers) -> Numbers:
        def evaluate(x: Numbers, y: Numbers) -> Numbers:
            (columns, across), (rows, up) = self._weights(self._x, x), self._weights(self._y, y)
            weights = up[:, :, np.newaxis] * across[:, np.newaxis]
            values = self._table[rows[:, :, np.newaxis], columns[:, np.newaxis]]
            # On a window's edge, an empty node beyond it must not empty the result.
            heights: Numbers = np.where(weights == 0, 0, weights * values).sum(axis=(1, 2))
            return heights

        return blockwise(evaluate, x, y)

    def _grid_heights(self, xs: Floats, ys: Floats) -> Floats:
        (columns, across), (rows, up) = self._weights(self._x, xs), self._weights(self._y, ys)
        needed, rows = np.unique(rows, return_inverse=True)
        along_x = _combined(self._table[needed].T, columns, across).T
        return _combined(along_x, rows.reshape(up.shape), up)


def _combined(table: Floats, entries: Ints, weights: Floats) -> Floats:
    """Weighted sums of a table's rows."""
    from scipy.sparse import csr_array

    starts = np.arange(0, weights.size + 1, weights.shape[1])
    matrix = csr_array((weights.ravel(), entries.ravel(), starts), (len(weights), len(table)))
    matrix.eliminate_zeros()
    return np.asarray(matrix @ table)


class Bilinear(Windows):
    """McLain's hyperbolic windows. One with an empty corner is empty."""

    def _rule(self, t: Numbers, width: Floats) -> list[Numbers]:
        return [1 - t, t]


class Spline(Windows):
    """The natural bicubic spline through a `Grid`, whose spacing may be uneven.

    >>> grid = retroplot.Grid([0, 1, 2], [0, 1], [[0, 1, 0], [0, 1, 0]])
    >>> float(Spline(grid)(0.5, 0.5))
    0.6875
    """

    def __init__(self, grid: Grid) -> None:
        super().__init__(grid)
        if empty := int((~np.isfinite(self._table)).sum()):
            raise RetroplotError(
                f"a spline needs a finite height at every node, but {empty:,} have none; "
                "--method bilinear leaves the gaps empty, and mclain fills them"
            )
        self._table = _with_bends(self._y, _with_bends(self._x, self._table.T).T)

    def _rule(self, t: Numbers, width: Floats) -> list[Numbers]:
        s = 1 - t
        return [s, t, (s * s - 1) * s * width**2, (t * t - 1) * t * width**2]


def _with_bends(knots: Floats, values: Floats) -> Floats:
    """Append to each column a sixth of its natural spline's second derivatives at the knots."""
    from scipy.linalg import solve_banded

    widths, bends = np.diff(knots), np.zeros_like(values)
    if len(knots) > 2:
        bands = np.array([widths[:-1], 2 * (widths[:-1] + widths[1:]), widths[1:]])
        slopes = np.diff(values, axis=0) / widths[:, np.newaxis]
        bends[1:-1] = solve_banded((1, 1), bands, np.diff(slopes, axis=0))
    return np.concatenate([values, bends])
