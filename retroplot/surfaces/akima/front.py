"""The edges of a growing triangulation that still have an open side."""

import numpy as np

from retroplot.arrays import Bools, Floats, Ints
from retroplot.geometry.hull import Hull
from retroplot.geometry.points import Points
from retroplot.geometry.vectors import cross, dot, turns


class Front:
    """Edge k is the darts 2k and 2k + 1, one each way, so `dart ^ 1` is the way back.

    A dart is a directed edge. It is closed once the triangle on its left is made.
    """

    def __init__(self, points: Points) -> None:
        self.points = points
        self.is_done = np.zeros(len(points.x), bool)
        self._triangles = [np.empty((0, 3), np.int64)]
        # The hull's edges cross nothing, so they can be laid first, with the outside closed.
        ring = Hull.of(points).nodes
        self.edges = np.column_stack([ring, np.roll(ring, -1)])
        self._after_on_hull = np.full(len(points.x), -1)
        self._after_on_hull[ring] = self.edges[:, 1]
        self._is_closed = np.tile([False, True], len(ring))
        self._keys = self._keys_of(self.edges)
        self._sort()

    @property
    def triangles(self) -> Ints:
        return np.concatenate(self._triangles)

    def admits(self, pairs: Ints) -> Bools:
        """Whether each pair leaves both its ends through an open sector, and along no edge."""
        is_open: Bools = ~(self.is_done[pairs[:, 0]] | self.is_done[pairs[:, 1]])
        for end in (0, 1):
            live = np.flatnonzero(is_open & (self._degree[pairs[:, end]] > 0))
            is_open[live] = self._leaves_freely(pairs[live, end], pairs[live, 1 - end])
        return is_open

    def add(self, pairs: Ints, settled: float) -> None:
        """Take in new edges, close the triangles that they finish, and drop what is finished.

        Every pair up to the length `settled` has been dealt with.
        """
        self.edges = np.concatenate([self.edges, pairs])
        self._keys = np.concatenate([self._keys, self._keys_of(pairs)])
        self._is_closed = np.concatenate([self._is_closed, np.zeros(pairs.size, bool)])
        self._sort()
        self._close_triangles(settled)
        is_finished = self._is_closed.reshape(-1, 2).all(axis=1)
        touched = self.edges[is_finished].ravel()
        self.edges = self.edges[~is_finished]
        is_kept = ~is_finished.repeat(2)
        self._keys, self._is_closed = self._keys[is_kept], self._is_closed[is_kept]
        self._sort()
        self.is_done[touched] = self._degree[touched] == 0

    def _sort(self) -> None:
        """Order the darts by their start, and anticlockwise round it."""
        self._darts = np.argsort(self._keys)
        self._sorted_keys = self._keys[self._darts]
        self._degree = np.bincount(self.edges.ravel(), minlength=len(self.is_done))
        self._first = np.cumsum(self._degree) - self._degree

    def _dart(self, nodes: Ints, places: Ints) -> Ints:
        """The dart at a place in the sorted order, which wraps round each node."""
        first = self._first[nodes]
        return self._darts[first + (places - first) % self._degree[nodes]]

    def _close_triangles(self, settled: float) -> None:
        start = self.edges.ravel()
        place = np.empty_like(self._darts)
        place[self._darts] = np.arange(len(place))
        darts = np.arange(len(start))
        # Keeping a face on the left, go on by the dart just clockwise of the way back.
        onward = self._dart(start[darts ^ 1], place[darts ^ 1] - 1)
        first = np.flatnonzero(~self._is_closed & (onward[onward[onward]] == darts))
        first = first[(first < onward[first]) & (first < onward[onward[first]])]
        cycles = np.column_stack([first, onward[first], onward[onward[first]]])
        sides = self._rays(start[cycles], start[cycles ^ 1])
        # Until its turn comes, a long edge of the hull may have loose points behind it.
        is_early = (self._after_on_hull[start[cycles]] == start[cycles ^ 1]) & (
            dot(sides, sides) > settled**2
        )
        cycles = cycles[(cross(sides[:, 0], sides[:, 1]) > 0) & ~is_early.any(axis=1)]
        self._is_closed[cycles] = True
        self._triangles.append(start[cycles])

    def _leaves_freely(self, starts: Ints, ends: Ints) -> Bools:
        rays = self._rays(starts, ends)
        place = self._sorted_keys.searchsorted(self._key(starts, rays), "right")
        clockwise, anticlockwise = self._dart(starts, place - 1), self._dart(starts, place)
        is_free = ~self._is_closed[clockwise]
        for dart in (clockwise, anticlockwise):
            edge = self._rays(starts, self.edges.ravel()[dart ^ 1])
            is_free &= (turns(edge, rays, self.points.rounding) != 0) | (dot(edge, rays) < 0)
        return is_free

    def _rays(self, starts: Ints, ends: Ints) -> Floats:
        return self.points.local.take(ends, axis=0) - self.points.local.take(starts, axis=0)

    def _keys_of(self, edges: Ints) -> Ints:
        return self._key(edges.ravel(), self._rays(edges.ravel(), edges[:, ::-1].ravel()))

    def _key(self, starts: Ints, rays: Floats) -> Ints:
        """One number that sorts darts by their start, and then by their angle."""
        turn = (np.arctan2(rays[:, 1], rays[:, 0]) + 4) / 8  # strictly between 0 and 1
        bits = 63 - len(self.is_done).bit_length()
        keys: Ints = starts << bits | (turn * 2**bits).astype(np.int64)
        return keys
