"""The one Delaunay mesh: Qhull's, with flat triangles removed and ties broken by rule."""

import numpy as np

from retroplot.arrays import Floats, Ints
from retroplot.errors import RetroplotError
from retroplot.progress import report
from retroplot.surfaces.mesh import Mesh, following, in_standard_order, preceding, twins
from retroplot.surfaces.points import Points
from retroplot.surfaces.vectors import cross, dot

_MOST_ROUNDS_OF_FLIPS = 64


def delaunay(points: Points) -> Mesh:
    """Of two equally good diagonals, the one from the lowest-numbered point is taken."""
    report("triangulating", 0)
    ring = _round_a_circle(points)
    triangles = in_standard_order(_qhull(points) if ring is None else _halved(ring))
    twin = twins(triangles)
    if len(flat := _flat_on_hull(points, triangles, twin)):
        triangles = np.delete(triangles, flat, axis=0)
        twin = twins(triangles)
    for _ in range(_MOST_ROUNDS_OF_FLIPS if ring is None else 0):
        if not len(sides := _sides_to_flip(points, triangles, twin)):
            break
        triangles = in_standard_order(_flipped(triangles, sides, twin[sides]))
        twin = twins(triangles)
    return checked_mesh(points, triangles, twin)


def checked_mesh(points: Points, triangles: Ints, twin: Ints) -> Mesh:
    """Refuse a triangulation that rounding has left with a hole, a fold or a point missing."""
    is_used = np.bincount(triangles.ravel(), minlength=len(points.x)) > 0
    a, b, c = points.local.take(triangles.T, axis=0)
    is_folded = cross(b - a, c - a) <= 0
    is_whole = len(triangles) == 2 * len(points.x) - 2 - (twin < 0).sum()
    if is_used.all() and is_whole and not is_folded.any():
        return Mesh(points, triangles, twin)
    point = np.r_[np.flatnonzero(~is_used), triangles[is_folded, 0], 0][0]
    raise RetroplotError(
        f"the points near ({points.x[point]:.12g}, {points.y[point]:.12g}) are too close together, "
        "or too nearly in line, for the size of the whole to be triangulated; round the "
        "coordinates, map each cluster on its own, or use --method mclain"
    )


def _qhull(points: Points) -> Ints:
    from scipy.spatial import Delaunay, QhullError

    try:
        return Delaunay(points.local).simplices.astype(np.int64)
    except QhullError:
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


def _flat_on_hull(points: Points, triangles: Ints, twin: Ints) -> Ints:
    """The slivers that rounding lays along a straight side, peeled from the outside in."""
    vertex, places = triangles.ravel(), points.local
    is_peeled = np.zeros(len(triangles), bool)
    sides = np.flatnonzero(twin < 0)
    while len(sides):
        a, b, c = (places[vertex[s]] for s in (sides, following(sides), preceding(sides)))
        is_flat = cross(b - a, c - a) <= 2 * points.rounding * np.hypot(*(b - a).T)
        flat = sides[is_flat & (dot(a - c, b - c) < 0)]
        is_peeled[flat // 3] = True
        sides = twin[np.concatenate([following(flat), preceding(flat)])]
        sides = sides[(sides >= 0) & ~is_peeled[sides // 3]]
    return np.flatnonzero(is_peeled)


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
