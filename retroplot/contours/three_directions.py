"""Contours as plotter steps, by the rule of McLain (1974), section 3 and Appendix 2.

For each window (a rectangle of the mesh), with g the height less the level:

1. `_roots` finds where g changes sign on the bottom, top, left and right sides, in that order.
2. `_walk` heads inwards from each root. Each step goes straight on or turns 45 degrees, whichever
   lands on the least |g|, until the pen is outside the window or has used up its steps.
3. `step_windows` drops an arc that starts where an earlier one left, as it is that arc reversed.

The paper takes one arc at a time and solves for the roots. Here all arcs advance together, and
roots are found on the lattice. The side moves follow section 3, since Appendix 2 as we have it
stores one of them wrongly. The rule's own faults are kept: it misses a loop that lies inside one
window, and may stray or draw an arc twice. `stepping` has the rule that does not.
"""

from collections.abc import Callable

import numpy as np

from retroplot.arrays import Floats, Ints, ragged
from retroplot.drawing.strokes import Strokes

#: Gives a value at lattice points (column, row), NaN where there is none.
OnLattice = Callable[[Ints, Ints], Floats]

#: The pen's eight moves, anticlockwise from east. A heading is an index into these.
_DIRECTIONS = np.array([(1, 0), (1, 1), (0, 1), (-1, 1), (-1, 0), (-1, -1), (0, -1), (1, -1)])
#: Bottom, top, left, right: the side's corner (as 0 or 1 in x and y), its run, the way in.
_SIDES = (((0, 0), 0, 2), ((0, 1), 0, 6), ((0, 0), 1, 0), ((1, 0), 1, 4))
#: A root under this many steps (|dx| + |dy|) from an exit is taken to be that exit (Appendix 2).
_NEAR_AN_EXIT = 5


def step_windows(heights: OnLattice, level: float, column_edges: Ints, row_edges: Ints) -> Strokes:
    """The arcs of one level, window by window, as (column, row) on the lattice."""

    def excess(column: Ints, row: Ints) -> Floats:
        return heights(column, row) - level

    low, high = (
        np.stack(np.meshgrid(column_edges[part], row_edges[part]), axis=2).reshape(-1, 2)
        for part in (slice(-1), slice(1, None))
    )
    window, position, heading = _roots(excess, low, high)
    arcs, has_left = _walk(excess, position, heading, low[window], high[window])
    kept = []
    exits: dict[int, list[Floats]] = {}
    for index, arc, left in zip(window.tolist(), arcs, has_left.tolist(), strict=True):
        known = exits.setdefault(index, [])
        if len(arc) > 1 and all(np.abs(arc[0] - place).sum() >= _NEAR_AN_EXIT for place in known):
            kept.append(arc)
            if left:
                known.append(arc[-2])
    return Strokes.of(kept)


def _roots(excess: OnLattice, low: Ints, high: Ints) -> tuple[Ints, Ints, Ints]:
    """Each root's window, nearest lattice point and heading, in the paper's order."""
    found = []
    for corner, axis, heading in _SIDES:
        window, along = ragged(high[:, axis] - low[:, axis] + 1)
        points = np.where(corner, high, low)[window]
        points[:, axis] += along
        g = excess(*points.T)
        before = np.flatnonzero(
            (along[1:] > 0) & (g[1:] * g[:-1] <= 0) & ((g[1:] < 0) != (g[:-1] < 0))
        )
        nearest = before + (np.abs(g[before + 1]) < np.abs(g[before]))
        found.append((window[nearest], points[nearest], np.full(len(nearest), heading)))
    window, position, headings = (np.concatenate(parts) for parts in zip(*found, strict=True))
    order = np.argsort(window, kind="stable")
    return window[order], position[order], headings[order]


def _walk(
    excess: OnLattice, position: Ints, heading: Ints, low: Ints, high: Ints
) -> tuple[Strokes, Ints]:
    """Step from each root. Gives the arcs, and for each a 1 if it left its window."""
    arc = np.arange(len(position))
    # Appendix 2 guards against endless loops by allowing as many steps as the window's perimeter.
    allowed = 2 * (high - low).sum(axis=1)
    has_left = np.zeros(len(arc), np.int64)
    visits = [(arc, position)]
    while len(arc):
        # Straight on comes first, so it wins a tie.
        options = (heading[:, np.newaxis] + (0, 1, -1)) % 8
        landings = position[:, np.newaxis] + _DIRECTIONS[options]
        misses = np.abs(excess(landings[..., 0], landings[..., 1]))
        choice = np.arange(len(arc)), np.nan_to_num(misses, nan=np.inf).argmin(axis=1)
        # Where the ground ends, so does the arc.
        has_ground = ~np.isnan(misses).any(axis=1)
        arc, position, heading = (
            arc[has_ground],
            landings[choice][has_ground],
            options[choice][has_ground],
        )
        visits.append((arc, position))
        is_out = ((position < low[arc]) | (position > high[arc])).any(axis=1)
        has_left[arc[is_out]] = 1
        goes_on = ~is_out & (len(visits) <= allowed[arc])
        arc, position, heading = arc[goes_on], position[goes_on], heading[goes_on]
    owners, positions = (np.concatenate(parts) for parts in zip(*visits, strict=True))
    order = np.argsort(owners, kind="stable")
    starts = np.searchsorted(owners[order], np.arange(len(has_left)))
    return Strokes(positions[order].astype(float), starts), has_left
