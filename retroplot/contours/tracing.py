"""Contours of a grid, straight within each cell."""

import numpy as np

from retroplot.arrays import Floats, as_floats
from retroplot.contours.marching import march, mixed_cells
from retroplot.drawing.strokes import Strokes
from retroplot.errors import RetroplotError
from retroplot.grid import Grid


def trace(grid: Grid, level: float) -> list[Floats]:
    """The contour lines of one level, each an (n, 2) array of x and y, as ECOMAP traces them.

    Open lines come first; a closed one ends on its first point. High ground is on the right, a
    node at the level counts as high, and a saddle's high corners are joined. Cells with an
    empty corner are left out.

    >>> ramp = retroplot.Grid([0, 10], [0, 1], [[0, 4], [0, 4]])
    >>> [line.tolist() for line in trace(ramp, 1)]
    [[[2.5, 0.0], [2.5, 1.0]]]
    """
    if not isinstance(grid, Grid):
        raise TypeError("trace takes a Grid, such as a surface's .grid(xs, ys)")
    if np.ndim(level) or not np.isfinite(as_floats(level, "the level")):
        raise RetroplotError(f"the level must be one finite number; found {level!r}")
    grid = grid.ascending()
    cells, corners = mixed_cells(grid.z, grid.z >= level)
    crossings = march(cells, corners - level, len(grid.x), highs_always_join=True)

    share = crossings.near / (crossings.near - crossings.far)
    column, row, upward = crossings.column, crossings.row, crossings.is_upward
    x = _between(grid.x[column], grid.x[column + ~upward], share)
    y = _between(grid.y[row], grid.y[row + upward], share)
    lines = Strokes(np.column_stack([x, y]), crossings.starts).without_repeats()
    return [line for line in lines if len(line) > 1]


def _between(start: Floats, end: Floats, share: Floats) -> Floats:
    """Interpolate so that a crossing on a node is exactly that node."""
    return np.where(share == 1, end, start + share * (end - start))
