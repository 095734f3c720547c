"""The places that a pen or a beam is sent to on one picture."""

from array import array
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from retroplot.arrays import Bools, Ints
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
    def starts(self) -> Ints:
        """The index of each stroke's first point."""
        return np.array(self._starts, np.int64)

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
        return Strokes(points, self.starts)

    def window(self, start: int, stop: int) -> tuple[int, Strokes]:
        """A copy of some points, and the index of the stroke that the first of them lies on."""
        after, last = bisect_right(self._starts, start), bisect_left(self._starts, stop)
        points = np.frombuffer(self.coordinates[2 * start : 2 * stop], np.float64).reshape(-1, 2)
        starts = np.array(self._starts[after:last], np.int64) - start
        return after - 1, Strokes(points, np.append(0, starts))

    def runs(
        self, strokes: Strokes, is_kept: Bools | None = None
    ) -> Iterator[tuple[int, str | None, Strokes]]:
        """Share out strokes among the runs, with each run's pen and text.

        There is one stroke for each of the track's own, or for each of those that `is_kept`.
        """
        bounds = np.append(strokes.starts, len(strokes.points))
        firsts = [*(run.first_stroke for run in self._runs), len(self._starts)]
        if is_kept is not None:
            firsts = np.append(0, np.cumsum(is_kept))[firsts].tolist()
        for run, (first, last) in zip(self._runs, pairwise(firsts), strict=True):
            points = strokes.points[bounds[first] : bounds[last]]
            yield run.pen, run.text, Strokes(points, bounds[first:last] - bounds[first])
