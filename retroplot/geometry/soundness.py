"""Making a triangulation sound, whatever rounding has done to the points."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

import numpy as np

from retroplot.arrays import Ints
from retroplot.errors import RetroplotError, option
from retroplot.geometry.mesh import Mesh, following, preceding, twins
from retroplot.geometry.points import Points
from retroplot.geometry.vectors import cross, dot

#: A triangle on the hull is flat if its height is less than this share of its shortest side.
_FLAT = 1e-6
#: The deepest dent in a mesh's outline, as a share of its size, that rounding could explain.
_DEEPEST_DENT = 1e-4


class RoundingError(RetroplotError):
    """Rounding has defeated a triangulation."""


def without_slivers(points: Points, triangles: Ints) -> tuple[Ints, Ints]:
    """Peel off the flat triangles that rounding lays along a straight side. Gives twins too."""
    vertex, places, twin = triangles.ravel(), points.local, twins(triangles)
    is_peeled = np.zeros(len(triangles), bool)
    sides = np.flatnonzero(twin < 0)
    while len(sides):
        a, b, c = (places[vertex[s]] for s in (sides, following(sides), preceding(sides)))
        shortest = np.minimum(np.hypot(*(a - c).T), np.hypot(*(b - c).T))
        least = np.maximum(2 * points.rounding, _FLAT * shortest) * np.hypot(*(b - a).T)
        flat = sides[(cross(b - a, c - a) <= least) & (dot(a - c, b - c) < 0)]
        is_peeled[flat // 3] = True
        sides = twin[np.concatenate([following(flat), preceding(flat)])]
        sides = sides[(sides >= 0) & ~is_peeled[sides // 3]]
    kept = triangles[~is_peeled]
    return kept, twins(kept) if is_peeled.any() else twin


def checked_mesh(points: Points, triangles: Ints, twin: Ints | None = None) -> Mesh:
    """Refuse a triangulation that has a hole, a dent, a fold or a point missing."""
    twin = twins(triangles) if twin is None else twin
    is_used = np.bincount(triangles.ravel(), minlength=len(points.x)) > 0
    a, b, c = points.local.take(triangles.T, axis=0)
    is_folded = cross(b - a, c - a) <= 0
    is_whole = len(triangles) == 2 * len(points.x) - 2 - (twin < 0).sum()
    if is_used.all() and is_whole and not is_folded.any():
        mesh = Mesh(points, triangles, twin)
        if mesh.hull.slack <= _DEEPEST_DENT * np.ptp(points.local) + 100 * points.rounding:
            return mesh
    point = np.r_[np.flatnonzero(~is_used), triangles[is_folded, 0], 0][0]
    raise RoundingError(
        f"the points near ({points.x[point]:.12g}, {points.y[point]:.12g}) are too close together, "
        "or too nearly in line, for the size of the whole to be triangulated; round the "
        "coordinates, map each cluster on its own, or use "
        f"{option('method', 'mclain', 'McLain')}"
    )


def tolerantly(build: Callable[[Points], Mesh], points: Points) -> Mesh:
    """Build a mesh, allowing for more rounding if need be.

    Points a hair off a line, as printed digits leave them, can pass one test of being on it and
    fail another. A coarser tolerance puts them on it for all.
    """
    for attempt in (points, replace(points, coarseness=30)):
        with suppress(RoundingError):
            return build(attempt)
    return build(replace(points, coarseness=1000))
