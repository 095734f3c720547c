"""Contours as plotter steps, by a guarded form of the rule in McLain (1974), section 3.

With g the height less the level, the paper steers by the size of g (see `three_directions`). The
guarded rule is not in the paper, and steers by its sign:

1. A crossing is a pair of neighbouring lattice points, P with g ≥ 0 and Q with g < 0.
2. Crossings that border one lattice cell follow each other, as `marching` chains them. In a saddle
   the high corners are joined if the bilinear surface joins them.
3. At each crossing the pen stands on P if g(P) ≤ -g(Q), and otherwise on Q.

The true contour passes between P and Q, so the pen is always within a step of it. Each crossing is
visited once, so no arc is lost or doubled.
"""

from collections.abc import Callable, Sequence

import numpy as np

from retroplot.arrays import Floats, Ints, chunks, ragged
from retroplot.contours.marching import march, mixed_cells
from retroplot.drawing.strokes import Strokes
from retroplot.progress import tracked

#: Gives the heights z[j, i] at (x[i], y[j]), NaN where there are none.
Heights = Callable[[Floats, Floats], Floats]

#: Bounds the memory: the heights of a band take 4 MB.
_POINTS_IN_A_BAND = 500_000
#: The rounding error allowed in a height, as a share of the largest in a coarse sample.
_NOISE = 1e-12


def step_contours(
    heights: Heights,
    xs: Floats,
    ys: Floats,
    levels: Sequence[float] | Floats,
    is_smooth: bool = False,
) -> list[Strokes]:
    """For each level, the pen's arcs as (column, row) on the lattice xs by ys.

    The lattice is taken a band of windows at a time, and arcs are chained across them. High
    ground is on the left. If `is_smooth`, the pen stands between the lattice points, on the level.
    """
    order = np.argsort(levels)
    sample = heights(xs[:: len(xs) // 16 + 1], ys[:: len(ys) // 16 + 1])
    # A plateau at a level counts as high, even where rounding leaves it a hair below.
    noise = _NOISE * np.abs(sample[np.isfinite(sample)]).max(initial=0)
    rising = np.asarray(levels, float)[order] - noise
    found: list[list[tuple[Ints, Floats]]] = [[] for _ in rising]
    last_row = np.empty((0, len(xs)))
    for band in tracked("contouring", chunks(len(ys), _POINTS_IN_A_BAND // len(xs))):
        # The row that two bands share is reckoned once, so that both see the same heights.
        z = np.concatenate([last_row, heights(xs, ys[band])])
        offset = (band.start - len(last_row)) * len(xs)
        for level, cells, corners in _crossed_cells(z, rising):
            found[level].append((cells + offset, corners - rising[level]))
        last_row = z[-1:]
    arcs = [_pen_positions(parts, len(xs), is_smooth) for parts in found]
    return [arcs[rank] for rank in np.argsort(order)]


def _crossed_cells(z: Floats, rising: Floats) -> list[tuple[int, Ints, Floats]]:
    """For each level that crosses any cell: its index, those cells and their corners' heights."""
    # A node's rank is the number of levels at or below it. A cell is crossed by the levels from
    # its corners' least rank up to, but not including, their greatest.
    cells, corners = mixed_cells(z, np.searchsorted(rising, z, side="right").astype(np.int16))
    ranks = np.searchsorted(rising, corners.T, side="right")
    lowest = ranks.min(axis=0)
    which, above = ragged(ranks.max(axis=0) - lowest)
    level = lowest[which] + above
    picks = which[np.argsort(level, kind="stable")]
    groups = np.split(picks, np.cumsum(np.bincount(level))[:-1])
    return [(n, cells[group], corners[group]) for n, group in enumerate(groups) if len(group)]


def _pen_positions(parts: list[tuple[Ints, Floats]], columns: int, is_smooth: bool) -> Strokes:
    if not parts:
        return Strokes.of([])
    cells, excess = (np.concatenate(arrays) for arrays in zip(*parts, strict=True))
    crossings = march(cells, excess, columns, highs_always_join=False)
    near, far, upward = np.abs(crossings.near), np.abs(crossings.far), crossings.is_upward
    # How far along its edge the pen stands: 0 or 1 by step 3 above, unless the line is smooth.
    share = (
        near / (near + far) if is_smooth else np.where(crossings.far >= 0, far <= near, far < near)
    )
    column, row = crossings.column + share * ~upward, crossings.row + share * upward
    arcs = Strokes(np.column_stack([column, row]).astype(float), crossings.starts)
    return arcs.reversed().without_repeats()
