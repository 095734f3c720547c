"""Marching squares: from the cells that a level passes through to chains of crossings.

The conventions are those of the routines CALCNT, SCAN and LINEAR listed in Bonham (1971). A node
is high if it is at or above the level, and chains keep high ground on their right. Those routines
follow one line at a time. Here each cell gives its segments from a table, and they are then linked.

    corners    3 --2-- 2     A cell's case has bit k set if corner k is high. A line enters by
    and        3       1     a side that runs anticlockwise from low to high, and leaves by one
    sides      0 --0-- 1     that runs from high to low. A saddle has two of each.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from retroplot.arrays import Bools, Floats, Ints

# Corners run anticlockwise from the lower left, and side k joins corner k to corner k + 1.
_CORNER_X, _CORNER_Y = np.array([0, 1, 1, 0]), np.array([0, 0, 1, 1])
_SADDLES = (0b0101, 0b1010)


def _sides(case: int, rising: bool) -> list[int]:
    """The sides that go from low to high, where a line enters, or from high to low."""
    high = [bool(case >> corner & 1) for corner in range(4)]
    return [side for side in range(4) if high[side] != rising and high[(side + 1) % 4] == rising]


# For each case, its first side of entry and of exit. Cases 0 and 15 have none, and are never used.
_ENTRY, _EXIT = (
    np.array([(_sides(case, rising) or [0])[0] for case in range(16)]) for rising in (True, False)
)


@dataclass(frozen=True)
class Crossings:
    """The edges that lines cross, in order along each line. A closed line repeats its first.

    Each edge runs from node (column, row) one step up, or else one step to the right.
    """

    column: Ints
    row: Ints
    is_upward: Bools
    #: Height less level at the edge's two ends.
    near: Floats
    far: Floats
    #: The index of each line's first crossing.
    starts: Ints


def mixed_cells(z: Floats, classes: NDArray[Any]) -> tuple[Ints, Floats]:
    """The cells whose corners all have heights but are not all of one class, and those heights.

    A cell is named by the flat index of its lower left node.
    """
    changes = classes[:, 1:] != classes[:, :-1]
    mixed = np.zeros(z.shape, bool)
    mixed[:-1, :-1] = changes[1:] | changes[:-1] | (classes[1:, :-1] != classes[:-1, :-1])
    cells = np.flatnonzero(mixed)
    corners = z.ravel()[cells[:, np.newaxis] + _CORNER_X + _CORNER_Y * z.shape[1]]
    if np.isfinite(corners).all():
        return cells, corners
    whole = np.isfinite(corners).all(axis=1)
    return cells[whole], corners[whole]


def march(cells: Ints, excess: Floats, columns: int, highs_always_join: bool) -> Crossings:
    """Chain the crossings of cells, given the height less the level at their corners.

    In a saddle the high corners are joined: always, or when the bilinear surface joins them.
    """
    case = np.packbits(excess >= 0, axis=1, bitorder="little").ravel()
    entry, exit_ = _ENTRY[case], _EXIT[case]
    saddles = np.flatnonzero((case == _SADDLES[0]) | (case == _SADDLES[1]))
    # At its saddle point the bilinear surface is (ac - bd) / (a - b + c - d) above the level.
    # The divisor is positive if a and c are the high corners, and negative if b and d are.
    a, b, c, d = excess[saddles].T
    joined = highs_always_join | np.where(
        case[saddles] == _SADDLES[0], a * c >= b * d, b * d >= a * c
    )
    # Joining the highs cuts off the low corner, so the line leaves by the side before its entry.
    exit_[saddles] = (entry[saddles] + np.where(joined, 3, 1)) % 4
    # A saddle's second segment uses the opposite sides, and side k ^ 2 is opposite side k.
    owner = np.concatenate([np.arange(len(cells)), saddles])
    entry, exit_ = (np.concatenate([side, side[saddles] ^ 2]) for side in (entry, exit_))

    # Edge 2n runs right from node n and edge 2n + 1 runs up, so two cells agree on a shared edge.
    edge_of_side = np.array([0, 3, 2 * columns, 1])
    order, starts = _chains(*(2 * cells[owner] + edge_of_side[side] for side in (entry, exit_)))
    # A chain crosses the entry of each of its segments, and then the exit of its last.
    stops = np.append(starts, len(order))[1:]
    last = order[stops - 1]
    side = np.insert(entry[order], stops, exit_[last])
    cell = np.insert(owner[order], stops, owner[last])
    # The corners at each side's left or lower end, and at its other end.
    near, far = np.array([0, 1, 3, 0])[side], np.array([1, 2, 2, 3])[side]
    row, column = np.divmod(cells[cell], columns)
    return Crossings(
        column + (side == 1),
        row + (side == 2),
        side % 2 == 1,
        excess.ravel()[4 * cell + near],
        excess.ravel()[4 * cell + far],
        starts + np.arange(len(starts)),
    )


def _chains(entries: Ints, exits: Ints) -> tuple[Ints, Ints]:
    """Order segments so that each one's exit is the next one's entry, open chains first."""
    count = len(entries)
    by_entry = np.argsort(entries, kind="stable")
    found = by_entry[np.minimum(np.searchsorted(entries[by_entry], exits), count - 1)]
    successors = np.where(entries[found] == exits, found, count)
    is_head = np.ones(count + 1, bool)
    is_head[successors] = False
    # Only a segment that leads to a later one can be the first of a loop.
    heads = [np.flatnonzero(is_head[:count]), np.flatnonzero(successors > np.arange(count))]

    # A segment's successor becomes -1 once it is taken. Index `count` ends an open chain.
    following: list[int] = [*successors.tolist(), -1]
    order: list[int] = []
    starts = []
    for segment in np.concatenate(heads).tolist():
        if following[segment] >= 0:
            starts.append(len(order))
            while (successor := following[segment]) >= 0:
                order.append(segment)
                following[segment] = -1
                segment = successor
    return np.array(order, np.int64), np.array(starts, np.int64)
