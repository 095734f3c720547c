"""The places that a pen or a beam is sent to on one picture."""

from array import array
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from retroplot.drawing.strokes import Strokes


class _Run(NamedTuple):
    first_stroke: int
    pen: int
    text: str | None


class Track:
    """Strokes in the order drawn, in runs of one pen or one piece of lettering.

    A program may add millions of points one by one, so they are kept in flat arrays.
    """

    def __init__(self) -> None:
        #: x, y, x, y... Append a pair to carry the last stroke on.
        self.coordinates = array("d")
        self._starts = array("q")
        self._runs: list[_Run] = []

    def __len__(self) -> int:
        return len(self.coordinates) // 2

    @property
    def has_ink(self) -> bool:
        return len(self) > len(self._starts)

    @property
    def is_lifted(self) -> bool:
        """Whether the last stroke has only its first point so far."""
        return self._starts[-1] == len(self) - 1

    def begin_run(self, pen: int, text: str | None = None) -> None:
        if text is not None or not self._runs or self._runs[-1][1:] != (pen, None):
            self._runs.append(_Run(len(self._starts), pen, text))

    def begin_stroke(self, x: float, y: float) -> None:
        self._starts.append(len(self.coordinates) // 2)
        self.coordinates.append(x)
        self.coordinates.append(y)

    def extend(self, strokes: Strokes) -> None:
        self._starts.frombytes((strokes.starts + len(self)).astype(np.int64).tobytes())
        self.coordinates.frombytes(strokes.points.astype(np.float64, copy=False).tobytes())

    def strokes(self) -> Strokes:
        points = np.array(self.coordinates, np.float64).reshape(-1, 2)
        return Strokes(points, np.array(self._starts, np.int64))

    def runs(self, strokes: Strokes) -> Iterator[tuple[int, str | None, Strokes]]:
        """Share out strokes, one for each of the track's own, with each run's pen and text."""
        bounds = np.append(strokes.starts, len(strokes.points))
        firsts = [*(run.first_stroke for run in self._runs), len(strokes)]
        for run, (first, last) in zip(self._runs, pairwise(firsts), strict=True):
            points = strokes.points[bounds[first] : bounds[last]]
            yield run.pen, run.text, Strokes(points, bounds[first:last] - bounds[first])
