"""`IncrementalPlotter`: a drum plotter of the CalComp 565's kind."""

from array import array
from collections.abc import Mapping
from dataclasses import astuple, dataclass, field

import numpy as np

from retroplot import limits
from retroplot.arrays import Floats
from retroplot.devices.arguments import finite, first_characters, whole
from retroplot.devices.lettering import proportional, text_width, turned
from retroplot.devices.staircase import on_lattice, split_at_edges, staircase, step_counts
from retroplot.drawing.frame import Frame
from retroplot.drawing.sheet import MM_PER_INCH, Mark, Pen
from retroplot.drawing.strokes import Strokes
from retroplot.errors import RetroplotError, counted, warn

STEP_565 = 0.01
STEPS_PER_SECOND = 300
SECONDS_TO_RAISE_OR_LOWER = 0.1

_ROLL = (120 * 12.0, 11.0)
_LEAST_TRIM = 0.25
_FARTHEST = 10 * limits.PAGE_MILLIMETRES / MM_PER_INCH
_INKS = {
    "black": "#1a1a1a",
    "red": "#b5301f",
    "blue": "#1f4e9c",
    "green": "#23703c",
    "brown": "#8a5a2b",
    "violet": "#6a3d9a",
    "orange": "#d2740c",
    "grey": "#777777",
}
_PENS = {number: Pen(name, _INKS[name], 0.3) for number, name in enumerate(_INKS, start=1)}


@dataclass(frozen=True)
class Tally:
    """The plotter's work. Distances are in inches; `seconds` is a CalComp 565's time."""

    steps: int = 0
    lifts: int = 0
    distance_down: float = 0.0
    distance_up: float = 0.0
    seconds: float = 0.0

    def __add__(self, other: "Tally") -> "Tally":
        return Tally(*(a + b for a, b in zip(astuple(self), astuple(other), strict=True)))

    def __str__(self) -> str:
        minutes, seconds = divmod(round(self.seconds), 60)
        return (
            f"{counted(self.steps, 'step')}, {counted(self.lifts, 'lift')}, "
            f"{self.distance_down:,.1f} in drawn and {self.distance_up:,.1f} in lifted; "
            f"{minutes} min {seconds} s on a CalComp 565"
        )


@dataclass
class _Run:
    """Paths drawn with one pen. Each is x, y, x, y... from where the lifted pen was sent."""

    pen: int
    text: str | None = None
    paths: list["array[float]"] = field(default_factory=list)


class IncrementalPlotter:
    """A pen on a lattice of `step` inches, which moves by unit steps in eight directions.

    `step=None` gives an ideal pen. `paper` is (width, height) in inches; without it the paper is
    a roll 11 inches wide, and each frame is cut to its drawing.

    >>> plotter = IncrementalPlotter()
    >>> plotter.movepento(1, 1)
    >>> plotter.graphstep(3, 0.5)
    >>> plotter.tally.steps, plotter.tally.lifts
    (400, 1)
    >>> plotter.frame().save("line.hpgl")
    """

    def __init__(
        self, step: float | None = STEP_565, paper: tuple[float, float] | None = None
    ) -> None:
        if step and not 1e-5 <= finite(step, "the step") <= 1:
            raise RetroplotError(f"the step must be from 0.00001 to 1 inch; found {step:g}")
        sides = [finite(side, "a side of the paper") for side in paper or _ROLL]
        if len(sides) != 2 or not all(
            0 < s <= limits.PAGE_MILLIMETRES / MM_PER_INCH for s in sides
        ):
            raise RetroplotError(f"the paper must be a width and a height in inches; found {paper}")
        self.step = step or None
        self.pens: Mapping[int, Pen] = _PENS
        self._is_roll = paper is None
        self._width, self._height = sides
        self._finished: list[Frame] = []
        self._earlier_work = Tally()
        self._load_paper(pen=1)

    @property
    def frames(self) -> list[Frame]:
        """Every sheet that has something on it, the unfinished one included."""
        return [frame for frame in (*self._finished, self._plotted("")[0]) if frame.marks]

    @property
    def tally(self) -> Tally:
        """Steps, lifts, distances and time, over all sheets so far."""
        return self._earlier_work + self._plotted("")[1]

    def movepento(self, x: float, y: float) -> None:
        """Move to (x, y) with the pen up."""
        x, y = finite(x, "x"), finite(y, "y")
        self._check_edges(x, y)
        self._x, self._y = x, y
        self._path = array("d", (x, y))
        self._runs[-1].paths.append(self._path)

    def graphstep(self, dx: float, dy: float) -> None:
        """Draw by (dx, dy). Rounding never adds up: the pen follows the exact sum."""
        # This may run millions of times, so it only notes the move; `_plotted` does the work.
        if type(dx) is not float or type(dy) is not float:
            dx, dy = finite(dx, "dx"), finite(dy, "dy")
        x, y = self._x + dx, self._y + dy
        if not (0.0 <= x <= self._width and 0.0 <= y <= self._height):
            self._check_edges(finite(x, "dx"), finite(y, "dy"))
        self._x, self._y = x, y
        self._path.append(x)
        self._path.append(y)

    def newpen(self, number: int) -> None:
        """Change to pen 1 to 8. Each pen is a layer of the picture."""
        self._begin_run(whole(number, "the pen", 1, len(self.pens)))

    def symbol(
        self,
        x: float,
        y: float,
        height: float,
        text: str,
        angle: float = 0,
        count: int | None = None,
    ) -> None:
        """Letter from (x, y) along a baseline at `angle` degrees, capitals `height` high."""
        text, angle = first_characters(text, count), finite(angle, "the angle")
        if not 0 < finite(height, "the height") < _FARTHEST:
            raise RetroplotError(f"the height of lettering must be above 0; found {height:g}")
        corner = np.array([finite(x, "x"), finite(y, "y")])
        strokes = proportional(text, height)
        self._begin_run(self._runs[-1].pen, text.strip())
        for stroke in strokes.at(turned(strokes.points, angle) + corner):
            draw_line(self, stroke)
        self._begin_run(self._runs[-1].pen)
        self.movepento(*turned(np.array([text_width(text, height), 0]), angle) + corner)

    def frame(self, title: str = "") -> Frame:
        """End the sheet and return it. The pen starts the next at (0, 0)."""
        frame, work = self._plotted(title)
        self._finished.append(frame)
        self._earlier_work += work
        self._load_paper(self._runs[-1].pen)
        return frame

    def _load_paper(self, pen: int) -> None:
        self._x = self._y = 0.0
        self._runs: list[_Run] = []
        self._has_met_edge = False
        self._begin_run(pen)

    def _begin_run(self, pen: int, text: str | None = None) -> None:
        self._path = array("d", (self._x, self._y))
        self._runs.append(_Run(pen, text, [self._path]))

    def _check_edges(self, x: float, y: float) -> None:
        if max(abs(x), abs(y)) > _FARTHEST:
            raise RetroplotError(
                f"this sends the pen to ({x:g}, {y:g}), past the limit of {_FARTHEST:,.0f} inches"
            )
        slack = (self.step or 1e-9) / 2
        is_on = -slack <= x <= self._width + slack and -slack <= y <= self._height + slack
        if not is_on and not self._has_met_edge:
            self._has_met_edge = True
            warn(
                f"the pen met the paper's edge on its way to ({x:g}, {y:g}); it stays within 0 to "
                f"{self._width:g} inches in x and 0 to {self._height:g} in y"
            )

    def _plotted(self, title: str) -> tuple[Frame, Tally]:
        """Carry out the moves noted for this sheet."""
        unit = self.step or STEP_565
        paths = [path for run in self._runs for path in run.paths]
        sizes = np.array([len(path) // 2 for path in paths])
        points = np.frombuffer(b"".join(paths)).reshape(-1, 2) / unit
        edge = np.array([self._width, self._height]) / unit
        pen_path = self._followed(Strokes(points, np.cumsum(sizes) - sizes), edge)
        is_drawn = sizes > 1
        marks, first = [], 0
        bounds = np.append(pen_path.starts, len(pen_path.points))
        for run in self._runs:
            drawn = first + np.flatnonzero(is_drawn[first : first + len(run.paths)])
            first += len(run.paths)
            if len(drawn):
                ink = Strokes.of([pen_path.points[bounds[i] : bounds[i + 1]] for i in drawn])
                ink = ink.corners().dotted(1 if self.step else 0.1, edge[0])
                marks.append(Mark(run.pen, ink.at(ink.points * unit * MM_PER_INCH), run.text))
        step = (self.step or 0) * MM_PER_INCH
        frame = Frame(*self._sheet_size(marks), marks, self.pens, title, step)
        return frame, self._work(pen_path, int(is_drawn.sum()))

    def _followed(self, ideal: Strokes, edge: Floats) -> Strokes:
        """The pen's own path, in steps. At an edge it slides along, as the carriage would."""
        if not self.step:
            split = split_at_edges(ideal, edge)
            return split.at(np.clip(split.points, 0, edge))
        if (steps := step_counts(ideal).sum()) > limits.PLOTTER_STEPS:
            raise RetroplotError(
                f"this sheet takes {steps:,} steps, past the limit of {limits.PLOTTER_STEPS:,}; "
                "draw less, or use a longer step"
            )
        path = staircase(ideal)
        np.clip(path.points, 0, on_lattice(edge - 0.5), out=path.points)
        return path

    def _work(self, pen_path: Strokes, lifts: int) -> Tally:
        dx, dy = np.abs(np.diff(pen_path.points, axis=0, prepend=0)).T
        steps, is_up = float(np.maximum(dx, dy).sum()), pen_path.is_start
        distances = np.hypot(dx, dy) * (self.step or STEP_565)
        return Tally(
            round(steps) if self.step else 0,
            lifts,
            float(distances[~is_up].sum()),
            float(distances[is_up].sum()),
            steps / STEPS_PER_SECOND + 2 * lifts * SECONDS_TO_RAISE_OR_LOWER,
        )

    def _sheet_size(self, marks: list[Mark]) -> tuple[float, float]:
        """A roll is cut to leave as much beyond the drawing as there is before it."""
        size = np.array([self._width, self._height]) * MM_PER_INCH
        if self._is_roll:
            ink = np.concatenate([mark.strokes.points for mark in marks] or [np.zeros((1, 2))])
            trim = np.maximum(ink.min(axis=0), _LEAST_TRIM * MM_PER_INCH)
            size = np.minimum(size, ink.max(axis=0) + trim)
        return float(size[0].round(6)), float(size[1].round(6))


def draw_line(plotter: IncrementalPlotter, points: Floats) -> None:
    """Draw through an (n, 2) array of positions in inches."""
    plotter.movepento(*points[0].tolist())
    for dx, dy in np.diff(points, axis=0).tolist():
        plotter.graphstep(dx, dy)
