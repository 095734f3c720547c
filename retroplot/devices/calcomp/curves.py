"""The geometry of CalComp's arcs, dashes and smooth curves."""

import math

import numpy as np

from retroplot import limits
from retroplot.arrays import Floats, ragged
from retroplot.drawing.strokes import Strokes
from retroplot.errors import RetroplotError


def checked_count(count: float) -> int:
    """Round up the number of points in a figure, and refuse one that would never end."""
    if not count <= limits.FIGURE_POINTS:
        raise RetroplotError(
            f"this takes {count:,.0f} points, past the limit of {limits.FIGURE_POINTS:,} for a call"
        )
    return math.ceil(count)


def stations(start: float, stop: float, step: float) -> Floats:
    """Evenly spaced values from `start` to `stop`, at most `step` apart."""
    return np.linspace(start, stop, max(checked_count(abs(stop - start) / step), 1) + 1)


def polar_points(radius: Floats | float, radians: Floats) -> Floats:
    return np.column_stack([radius * np.cos(radians), radius * np.sin(radians)])


def segments(starts: Floats, ends: Floats) -> Strokes:
    """A stroke from each start to its end."""
    points = np.stack(np.broadcast_arrays(starts, ends), axis=1).reshape(-1, 2)
    return Strokes(points, np.arange(0, len(points), 2))


def dashed_segments(points: Floats, dash: float) -> Strokes:
    """DASHL's rule: each segment in an odd number of parts, about `dash` long, inked by turns."""
    chords = np.diff(points, axis=0)
    gaps = np.maximum(1, np.trunc(np.hypot(*chords.T) / (2 * dash) + 1e-9))
    checked_count(2 * gaps.sum())
    segment, number = ragged(gaps.astype(np.int64) + 1)
    part = (chords / (2 * gaps + 1)[:, np.newaxis])[segment]
    starts = points[segment] + 2 * number[:, np.newaxis] * part
    return segments(starts, starts + part)


def parabola(points: Floats, step: float) -> Floats:
    """FIT's curve: x and y are quadratics in the distance along the chord from first to last."""
    first, middle, last = points
    length = math.dist(first, last)
    share = (middle - first) @ (last - first) / length**2 if length > 1e-100 else 0
    if not 1e-6 < share < 1 - 1e-6:
        return points
    t = stations(0, 1, step / (math.dist(first, middle) + math.dist(middle, last)))[:, np.newaxis]
    bulge = (middle - first - share * (last - first)) / (share * (1 - share))
    return np.asarray(first + t * (last - first) + t * (1 - t) * bulge)


def smooth_pieces(points: Floats, step: float, is_closed: bool = False) -> Strokes:
    """A cubic Hermite piece from each point to the next. No two in a row may be the same.

    Where chord a arrives and chord b leaves, the tangent lies along |b|²a + |a|²b, which is the
    tangent of the circle through the three points.
    """
    chords = np.diff(points, axis=0)
    if is_closed:
        before, after = chords[-1], chords[0]
    else:
        before, after = _reflected(*chords[:2]), _reflected(*chords[:-3:-1])
    arriving, leaving = np.vstack([before, chords]), np.vstack([chords, after])
    tangents = _squares(leaving) * arriving + _squares(arriving) * leaving
    tangents /= np.maximum(np.sqrt(_squares(tangents)), 1e-300)
    slopes = [t * np.abs((t * chords).sum(1, keepdims=True)) for t in (tangents[:-1], tangents[1:])]

    steps = np.ceil(np.hypot(*chords.T) / step)
    checked_count(steps.sum())
    piece, taken = ragged(steps.astype(np.int64) + 1)
    u = (taken / steps[piece])[:, np.newaxis]
    curve = points[piece] + u * u * (3 - 2 * u) * chords[piece]
    curve += u * (1 - u) * ((1 - u) * slopes[0][piece] - u * slopes[1][piece])
    return Strokes(curve, np.flatnonzero(taken == 0))


def _reflected(end: Floats, inner: Floats | None = None) -> Floats:
    """The chord that an open end lacks: the next but one, mirrored in the end's own."""
    return end if inner is None else 2 * (inner @ end) / (end @ end) * end - inner


def _squares(vectors: Floats) -> Floats:
    return np.asarray((vectors**2).sum(axis=1, keepdims=True))
