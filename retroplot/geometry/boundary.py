"""Polygons with holes, and lines clipped to a region."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from retroplot.arrays import Bools, Floats, batches, ragged
from retroplot.errors import RetroplotError

_CROSSINGS_IN_A_BATCH = 1_000_000
#: A place this near to an edge, as a share of the boundary's size, is inside.
_SLACK = 1e-9


@dataclass(frozen=True)
class Boundary:
    """Polygons, each a list of rings. A place is in one if an odd number of its rings hold it."""

    polygons: Sequence[Sequence[Floats]]

    def __post_init__(self) -> None:
        if not self.rings or not all(
            ring.ndim == 2 and ring.shape[1] == 2 and len(ring) > 2 and np.all(np.abs(ring) < 1e60)
            for ring in self.rings
        ):
            raise RetroplotError("a boundary needs polygons, each of three or more finite (x, y)")
        if not np.ptp(np.vstack(self.rings), axis=0).all():
            raise RetroplotError("the boundary encloses no area")

    @property
    def rings(self) -> list[Floats]:
        return [ring for polygon in self.polygons for ring in polygon]

    @property
    def box(self) -> tuple[Floats, Floats]:
        corners = np.vstack(self.rings)
        return corners.min(axis=0), corners.max(axis=0)

    def contains(self, x: Floats, y: Floats) -> Bools:
        """Which of a list of places are inside, or on an edge."""
        low, high = self.box
        slack = _SLACK * float((high - low).max()) + 1e-14 * float(np.abs([low, high]).max())
        by_y = np.argsort(y, kind="stable")
        x, y, is_inside = x[by_y], y[by_y], np.zeros(len(x), bool)
        for rings in self.polygons:
            for dx, dy in ((-slack, -slack), (-slack, slack), (slack, -slack), (slack, slack)):
                is_inside[by_y] |= _is_enclosed(rings, x + dx, y + dy)
        return is_inside


def _is_enclosed(rings: Sequence[Floats], x: Floats, rising: Floats) -> Bools:
    """Count the edges that lie to the left of each place."""
    starts, ends = np.vstack(rings), np.vstack([np.roll(ring, -1, axis=0) for ring in rings])
    first, last = np.sort(rising.searchsorted([starts[:, 1], ends[:, 1]]), axis=0)
    crossings = np.zeros(len(x), np.int64)
    for edges in batches(last - first, _CROSSINGS_IN_A_BATCH):
        edge, place = ragged((last - first)[edges])
        place += first[edges][edge]
        (x0, y0), (dx, dy) = starts[edges].T[:, edge], (ends - starts)[edges].T[:, edge]
        crossings += np.bincount(
            place[x0 + (rising[place] - y0) / dy * dx < x[place]], minlength=len(x)
        )
    return np.asarray(crossings % 2 == 1)


def clipped(lines: list[Floats], keeps: Callable[[Floats, Floats], Bools]) -> list[Floats]:
    """The parts of some lines that lie in a region, each cut where it crosses the edge."""
    if not lines:
        return []
    points = np.vstack(lines)
    is_kept, is_start = keeps(*points.T), np.zeros(len(points), bool)
    is_start[np.cumsum([0, *map(len, lines[:-1])])] = True
    cuts = np.flatnonzero((is_kept[1:] != is_kept[:-1]) & ~is_start[1:]) + 1
    leaves = is_kept[cuts - 1]
    inner, outer = points[cuts - leaves], points[cuts - ~leaves]
    for _ in range(30):  # bisection, to a billionth of a segment
        middle = (inner + outer) / 2
        is_in = keeps(*middle.T)[:, np.newaxis]
        inner, outer = np.where(is_in, middle, inner), np.where(is_in, outer, middle)
    is_kept, is_start = np.insert(is_kept, cuts, True), np.insert(is_start, cuts, ~leaves)
    points = np.insert(points, cuts, inner, axis=0)[is_kept]
    parts = np.split(points, np.flatnonzero(is_start[is_kept]))
    return [part for part in parts if len(part) > 1]
