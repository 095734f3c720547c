"""The corners of a path that arrives in pieces, so that its every step need not be kept."""

import numpy as np

from retroplot.arrays import Floats
from retroplot.devices.track import Track
from retroplot.drawing.strokes import Strokes


class Corners:
    """Gathers what `Strokes.corners` would give for the whole path."""

    def __init__(self) -> None:
        self._track = Track()
        #: The point before the last on the last stroke, if there is one, as a (0 or 1, 2) array.
        self._behind: Floats = np.empty((0, 2))

    def add(self, piece: Strokes, carries_on: bool) -> None:
        """Add strokes. If the first `carries_on`, it begins at the last point so far."""
        if not len(piece):
            return
        behind = self._behind if carries_on else self._behind[:0]
        # Whether the joint is a corner depends on the point before it.
        starts = np.append(0, piece.starts[1:] + len(behind))
        moving = Strokes(np.concatenate([behind, piece.points]), starts).without_repeats()
        self._behind = moving.points[moving.starts[-1] :][-2:-1]
        corners = moving.corners()
        if carries_on:
            del self._track.coordinates[-2:]
            corners = Strokes(corners.points[len(behind) :], corners.starts[1:] - len(behind))
        self._track.extend(corners)

    def strokes(self) -> Strokes:
        """The corners, without a copy. Nothing can be added afterwards."""
        points = np.frombuffer(self._track.coordinates, np.float64).reshape(-1, 2)
        return Strokes(points, self._track.starts)
