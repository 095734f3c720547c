"""The one Delaunay mesh: Qhull's, with slivers removed and ties broken by rule."""

from contextlib import suppress

import numpy as np

from retroplot.arrays import Floats, Ints
from retroplot.errors import RetroplotError
from retroplot.geometry.hull import Hull
from retroplot.geometry.mesh import (
    Mesh,
    in_standard_order,
    preceding,
    twins,
)
from retroplot.geometry.points import Points
from retroplot.geometry.soundness import checked_mesh, without_slivers
from retroplot.geometry.vectors import cross, dot
from retroplot.progress import report

_MOST_ROUNDS_OF_FLIPS = 64
_CROWDED_HULL = 200


def delaunay(points: Points) -> Mesh:
    """Of two equally good diagonals, the one from the lowest-numbered point is taken."""
    report("triangulating", 0)
    if (ring := _round_a_circle(points)) is not None:
        return checked_mesh(points, in_standard_order(_halved(ring)))
    # Survey tracks and rings put many points on the hull, where Qhull crawls unless it may joggle
    # them. Joggling costs fine detail, so it is not the rule.
    if len(Hull.of(points).nodes) > _CROWDED_HULL:
        with suppress(RetroplotError):
            return _mended(points, _qhull(points, "QJ Qbb"))
    return _mended(points, _qhull(points, "Qbb Qc Qz Q12"))


def _mended(points: Points, triangles: Ints) -> Mesh:
    triangles, twin = without_slivers(points, in_standard_order(triangles))
    for _ in range(_MOST_ROUNDS_OF_FLIPS):
        if not len(sides := _sides_to_flip(points, triangles, twin)):
            break
        triangles = in_standard_order(_flipped(triangles, sides, twin[sides]))
        twin = twins(triangles)
    return checked_mesh(points, triangles, twin)


def _qhull(points: Points, options: str) -> Ints:
    from scipy.spatial import Delaunay, QhullError

    try:
        order = points.spatial_order
        return order.take(Delaunay(points.local[order], qhull_options=options).simplices)
    except (QhullError, IndexError):  # the latter if its point at infinity got into a triangle
        raise RetroplotError("the points are too nearly collinear to triangulate") from None


def _round_a_circle(points: Points) -> Ints | None:
    """The order of many points that all lie on one circle, which Qhull takes hours over."""
    places = points.local
    if len(places) <= _MOST_ROUNDS_OF_FLIPS:
        return None
    sample = places[:: len(places) // 50]
    terms = np.column_stack([2 * sample, np.full(len(sample), np.abs(sample).max())])
    offsets = places - np.linalg.lstsq(terms, dot(sample, sample))[0][:2]
    if np.ptp(np.hypot(*offsets.T)) > 100 * points.rounding:
        return None
    return np.argsort(np.arctan2(offsets[:, 1], offsets[:, 0]))


def _halved(ring: Ints) -> Ints:
    """Triangulate a convex polygon by cutting off every other corner, again and again."""
    ears = []
    while len(ring) > 2:
        tips = np.arange(1, len(ring), 2)
        ears.append(ring[(tips[:, np.newaxis] + (-1, 0, 1)) % len(ring)])
        ring = ring[::2]
    return np.concatenate(ears)


def _sides_to_flip(points: Points, triangles: Ints, twin: Ints) -> Ints:
    """Diagonals that are worse than their alternatives, or tie and lose; no two in a triangle."""
    angles, doubt = _opposite_angles(points, triangles)
    excess, slack = angles + angles[twin] - np.pi, doubt + doubt[twin]
    sides = np.flatnonzero((excess >= -slack) & (twin > np.arange(len(twin))))
    vertex = triangles.ravel()
    a, b, c, d = (vertex[s] for s in (sides, twin[sides], preceding(sides), preceding(twin[sides])))
    is_wanted = (excess[sides] > slack[sides]) | (np.minimum(c, d) < np.minimum(a, b))
    diagonal = points.local[d] - points.local[c]
    least = 2 * points.rounding * np.hypot(*diagonal.T)
    for corner, sign in ((a, -1), (b, 1)):
        is_wanted &= sign * cross(diagonal, points.local[corner] - points.local[c]) > least
    sides = sides[is_wanted]
    owner = np.full(len(triangles), len(twin))
    np.minimum.at(owner, np.r_[sides, twin[sides]] // 3, np.r_[sides, sides])
    return np.compress((owner[sides // 3] == sides) & (owner[twin[sides] // 3] == sides), sides)


def _opposite_angles(points: Points, triangles: Ints) -> tuple[Floats, Floats]:
    """The angle that faces each side, and how far rounding could have changed it."""
    corners = points.local.take(triangles, axis=0)
    leaving = np.roll(corners, 1, axis=1) - corners  # from vertex k back to vertex k - 1
    to_start, to_end = -leaving, np.roll(leaving, 1, axis=1)
    angles = np.arctan2(cross(to_start, to_end), dot(to_start, to_end))
    doubt = points.rounding / np.sqrt(dot(leaving, leaving))
    return angles.ravel(), (doubt + np.roll(doubt, 1, axis=1)).ravel()


def _flipped(triangles: Ints, sides: Ints, others: Ints) -> Ints:
    vertex = triangles.ravel().copy()
    vertex[sides], vertex[others] = vertex[preceding(others)], vertex[preceding(sides)]
    return vertex.reshape(-1, 3)
