"""Nearest neighbours, with ties settled the same way wherever the origin lies."""

import numpy as np

from retroplot.arrays import Bools, Ints, chunks
from retroplot.errors import RetroplotError
from retroplot.surfaces.points import Points, kd_tree
from retroplot.surfaces.vectors import ranks, turns

_ENTRIES_IN_A_BLOCK = 1_000_000
_FARTHEST_RANK = 256


def nearest(points: Points, nodes: Ints, count: int, spare: int = 1) -> Ints:
    """Each node's nearest other points, nearest first; the lower index wins a tie."""
    fetched = min(1 + count + spare, len(points.x))
    found = np.empty((len(nodes), count), np.int64)
    for block in chunks(len(nodes), _ENTRIES_IN_A_BLOCK // fetched):
        distances, near = points.tree.query(points.local[nodes[block]], fetched)
        rank = ranks(np.asarray(distances)[:, 1:], points.rounding)
        found[block] = np.sort(rank << 32 | np.asarray(near)[:, 1:])[:, :count] & 0xFFFFFFFF
        is_cut_short = (rank[:, -1] == rank[:, count - 1]) & (fetched < len(points.x))
        if len(tied := block.start + np.flatnonzero(is_cut_short)):
            found[tied] = nearest(points, nodes[tied], count, 4 * spare)
    return found


def nearest_with_one_off_line(points: Points, count: int) -> Ints:
    """As `nearest`; but where all lie in line, the last gives way to the nearest point off it."""
    nodes = np.arange(len(points.x))
    found = nearest(points, nodes, count)
    nodes, reach = nodes[~_is_off_line(points, nodes, found).any(axis=1)], count
    while len(nodes) and reach < min(_FARTHEST_RANK, len(points.x) - 1):
        reach = min(4 * reach, len(points.x) - 1)
        still = []
        for block in chunks(len(nodes), _ENTRIES_IN_A_BLOCK // reach):
            wider = nearest(points, nodes[block], reach)
            is_off = _is_off_line(points, nodes[block], wider)
            found[nodes[block], -1] = wider[np.arange(len(wider)), is_off.argmax(axis=1)]
            still.append(nodes[block][~is_off.any(axis=1)])
        nodes = np.concatenate(still)
    # What is left are long survey tracks: take each as a whole.
    while len(nodes):
        rays = points.local - points.local[nodes[0]]
        is_off = turns(rays[nearest(points, nodes[:1], reach)[0, -1]], rays, points.rounding) != 0
        if not is_off.any():
            raise RetroplotError("the points are too nearly collinear to fix a surface")
        on_track, others = nodes[~is_off[nodes]], np.flatnonzero(is_off)
        distances, near = kd_tree(points.local[others]).query(points.local[on_track], [1, 2, 3, 4])
        is_nearest = distances <= np.min(distances, axis=1, keepdims=True) + points.rounding
        found[on_track, -1] = others[np.where(is_nearest, near, len(others)).min(axis=1)]
        nodes = nodes[is_off[nodes]]
    return found


def _is_off_line(points: Points, nodes: Ints, neighbors: Ints) -> Bools:
    rays = points.local.take(neighbors, axis=0) - points.local[nodes, np.newaxis]
    is_off: Bools = turns(rays[:, :1], rays, points.rounding) != 0
    return is_off
