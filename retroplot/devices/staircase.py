"""From ideal lines to what the pen can do: unit steps, on the paper."""

import numpy as np

from retroplot.arrays import Floats, Ints, batches, ragged
from retroplot.drawing.strokes import Strokes

_STEPS_IN_A_BLOCK = 500_000


def on_lattice(points: Floats) -> Floats:
    """The nearest lattice points. Halves round up, even when arithmetic fell just short."""
    return np.floor(points + 0.5000001)


def step_counts(ideal: Strokes) -> Ints:
    """The steps that lead to each point from the one before, with the pen down."""
    moves = np.abs(np.diff(on_lattice(ideal.points), axis=0))
    counts = np.zeros(len(ideal.points), np.int64)
    counts[1:] = np.maximum(moves[:, 0], moves[:, 1])
    counts[ideal.starts] = 0
    return counts


def staircase(ideal: Strokes) -> Strokes:
    """Every position of the pen, each within half a step of the ideal line in x and in y."""
    counts = step_counts(ideal)
    counts[ideal.starts] = 1
    reached = np.cumsum(counts)
    points = np.repeat(on_lattice(ideal.points), counts, axis=0)
    long = np.flatnonzero(counts > 1)
    for moves in (long[batch] for batch in batches(counts[long], _STEPS_IN_A_BLOCK)):
        move, taken = ragged(counts[moves] - 1)
        ends = ideal.points[moves - 1], ideal.points[moves]
        points[reached[moves - 1][move] + taken] = _between(*ends, move, taken + 1)
    return Strokes(points, reached[ideal.starts] - 1)


def _between(start: Floats, end: Floats, move: Ints, taken: Ints) -> Floats:
    """Where the pen is after `taken` steps of each move."""
    first, last = on_lattice(start), on_lattice(end)
    is_steep = np.abs(last - first).argmax(axis=1).astype(bool)[:, np.newaxis]
    (a0, b0), (a1, b1), (i0, j0), (i1, j1) = (
        np.where(is_steep, points[:, ::-1], points).T for points in (start, end, first, last)
    )
    slope = np.clip((b1 - b0) / (a1 - a0), -1, 1)
    along = i0[move] + np.sign(i1 - i0)[move] * taken
    across = on_lattice((b0 + b1)[move] / 2 + slope[move] * (along - (a0 + a1)[move] / 2))
    # Both ends were rounded, so the line itself may be out of reach just beside them.
    left = np.abs(i1[move] - along)
    across = np.clip(across, j0[move] - taken, j0[move] + taken)
    across = np.clip(across, j1[move] - left, j1[move] + left)
    points = np.column_stack([along, across])
    return np.where(is_steep[move], points[:, ::-1], points)


def split_at_edges(ideal: Strokes, size: Floats) -> Strokes:
    """Add a point wherever a line crosses an edge of the paper, so clipping keeps its slope."""
    for axis, edge in ((0, 0.0), (1, 0.0), (0, size[0]), (1, size[1])):
        beyond = ideal.points[:, axis] - edge
        after = np.flatnonzero((beyond[:-1] * beyond[1:] < 0) & ~ideal.is_start[1:]) + 1
        share = (beyond[after] / (beyond[after] - beyond[after - 1]))[:, np.newaxis]
        crossings = ideal.points[after] * (1 - share) + ideal.points[after - 1] * share
        points = np.insert(ideal.points, after, crossings, axis=0)
        ideal = Strokes(points, ideal.starts + np.searchsorted(after, ideal.starts))
    return ideal
