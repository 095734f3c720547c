"""The recorder's beam: lines and characters at addresses, exposed onto frames."""

from dataclasses import dataclass
from itertools import groupby

import numpy as np

from retroplot.arrays import Floats
from retroplot.devices.lettering import fixed_pitch, turned
from retroplot.devices.scaling import ADDRESSES, nearest_addresses
from retroplot.drawing.along import distances, points_at
from retroplot.drawing.frame import Frame
from retroplot.drawing.sheet import Mark, Pen
from retroplot.drawing.strokes import Strokes
from retroplot.errors import warn

#: Raster units from one character to the next, for sizes 0 to 3.
PITCHES = (8, 12, 16, 24)
SOLID = 0o1777
BRIGHT, DIM = 1, 2

_MM_PER_UNIT = 0.254
_PENS = {BRIGHT: Pen("bright", "#111111", 0.42), DIM: Pen("dim", "#3a3a3a", 0.25)}
_DASH_BITS, _UNITS_PER_BIT = 10, 3
_SLANT = np.array([[1, 0], [0.25, 1]])


@dataclass(frozen=True)
class Modes:
    """What OPTION and DASHLN set, and FRAME resets."""

    lower_case: bool = False
    pen: int = BRIGHT
    italic: bool = False
    upwards: bool = False
    dashes: int = SOLID


class Beam:
    def __init__(self) -> None:
        self.position = np.ones(2)
        self._exposures: list[tuple[int, str | None, Strokes]] = []
        self._path: list[Floats] = []
        self._path_modes = Modes()

    def move(self, position: Floats) -> None:
        self._end_path()
        self.position = nearest_addresses(position)

    def draw(self, positions: Floats, modes: Modes) -> None:
        """Draw on from where the beam is, through an (n, 2) array."""
        if modes != self._path_modes:
            self._end_path()
        self._path = self._path or [self.position[np.newaxis]]
        self._path_modes = modes
        self._path.append(nearest_addresses(positions))
        self.position = self._path[-1][-1]

    def rule(self, segments: Floats, pen: int) -> None:
        """Draw solid segments, given as an (n, 2, 2) array of their ends."""
        if len(segments):
            self.move(segments[-1, 1])
            ends = nearest_addresses(segments).reshape(-1, 2)
            self._exposures.append((pen, None, Strokes(ends, np.arange(0, len(ends), 2))))

    def write(self, text: str, anchor: Floats, size: int, modes: Modes) -> None:
        """Write with the first character centred on `anchor`; `$C` begins a new line."""
        self.move(anchor)
        pitch = PITCHES[size]
        for row, line in enumerate(text.split("$C")):
            strokes = fixed_pitch(line.lower() if modes.lower_case else line, pitch)
            if not len(strokes):
                continue
            points = strokes.points @ _SLANT if modes.italic else strokes.points
            points = points - (0, 2 * pitch * row)
            points = (turned(points, 90) if modes.upwards else points) + self.position
            words = line.strip()
            self._exposures.append((modes.pen, words, _on_film(words, strokes.at(points), pitch)))

    def exposed(self, title: str) -> Frame:
        """The frame as it stands."""
        self._end_path()
        marks = []
        for (pen, text), run in groupby(self._exposures, lambda exposure: exposure[:2]):
            parts = [strokes for *_, strokes in run]
            if text is None:
                parts = [Strokes.joined(parts).corners().dotted(0.5, ADDRESSES)]
            for strokes in parts:
                marks.append(Mark(pen, strokes.at((strokes.points - 0.5) * _MM_PER_UNIT), text))
        side = ADDRESSES * _MM_PER_UNIT
        return Frame(side, side, marks, _PENS, title)

    def advance(self) -> None:
        self._end_path()
        self._exposures = []

    def _end_path(self) -> None:
        if self._path and self._path_modes.dashes:
            strokes = _dashed(np.concatenate(self._path), self._path_modes.dashes)
            if len(strokes):
                self._exposures.append((self._path_modes.pen, None, strokes))
        self._path = []


def _on_film(text: str, letters: Strokes, pitch: int) -> Strokes:
    """Nudge lettering that just overhangs the frame back onto it; hold the rest to the edge."""
    points = letters.points
    if points.min() >= 2 and points.max() < ADDRESSES - 1:
        return letters
    low, high = points.min(axis=0), points.max(axis=0)
    nudge = np.maximum(2 - low, 0) + np.minimum(ADDRESSES - 1 - high, 0)
    if np.abs(nudge).max() > pitch:
        warn(f"{text!r} runs off the frame, and piles up at its edge")
    held = np.clip(points + np.where(np.abs(nudge) <= pitch, nudge, 0), 1, ADDRESSES)
    return letters.at(held).without_repeats().dotted(0.5, ADDRESSES)


def _dashed(line: Floats, pattern: int) -> Strokes:
    """Cut a line by a pattern of ten bits, the highest first."""
    if pattern == SOLID:
        return Strokes.of([line])
    along = distances(line)
    bits = np.arange(int(along[-1] / _UNITS_PER_BIT) + 1)
    lit = pattern >> (_DASH_BITS - 1 - bits % _DASH_BITS) & 1
    switches = np.flatnonzero(np.diff(lit, prepend=0, append=0)) * _UNITS_PER_BIT
    dashes = []
    for on, off in np.minimum(switches, along[-1]).reshape(-1, 2):
        stations = np.r_[on, along[np.searchsorted(along, on) : np.searchsorted(along, off)], off]
        dashes.append(points_at(line, along, stations))
    return Strokes.of(dashes)
