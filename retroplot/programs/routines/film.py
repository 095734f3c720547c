"""The routines that a deck may call, and what each of their arguments must be."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from retroplot.arrays import Floats
from retroplot.devices.arguments import whole
from retroplot.devices.microfilm import Microfilm
from retroplot.devices.plotter import IncrementalPlotter
from retroplot.drawing.frame import Frame
from retroplot.errors import RetroplotError
from retroplot.plots.oblique import rspsur
from retroplot.plots.symbol_map import calcnt, hilo


class Parameter(NamedTuple):
    """`kind` is one of: coordinate, coordinates, number, whole, text, array."""

    name: str
    kind: str
    meaning: str


class Machines:
    """Both devices, and their frames in the order finished."""

    def __init__(self, step: float | None) -> None:
        self.film, self.plotter = Microfilm(), IncrementalPlotter(step)
        self.frames: list[Frame] = []

    def frame(self) -> None:
        """End the picture on each device that has one."""
        self.frames += [frame for frame in (self.film.frame(), self.plotter.frame()) if frame.marks]


@dataclass(frozen=True)
class Routine:
    action: Callable[..., object]
    parameters: tuple[Parameter, ...] = ()
    #: How many of the last parameters may be left out.
    optional: int = 0


def _table(array: Floats, rows: int, columns: int) -> Floats:
    """The part of an array that a call asks for. A list is read down the columns."""
    rows, columns = whole(rows, "the count of rows", 2), whole(columns, "the count of columns", 2)
    if array.ndim == 1 and len(array) >= rows * columns:
        array = array[: rows * columns].reshape((rows, columns), order="F")
    if array.ndim != 2 or array.shape[0] < rows or array.shape[1] < columns:
        shape = " by ".join(map(str, array.shape))
        raise RetroplotError(f"the call asks for {rows} by {columns} values of an array of {shape}")
    return _filled(array[:rows, :columns])


def _filled(array: Floats) -> Floats:
    if unset := int(np.isnan(array).sum()):
        raise RetroplotError(f"no DATA or READ has set {unset:,} of the array's values")
    return array


def _calcnt(
    machines: Machines, am: Floats, mx: int, ny: int, nc: int, clvl: Floats, dx: float, dy: float
) -> None:
    levels = _filled(clvl.ravel("F")[: whole(nc, "NC, the count of levels in CLVL,", 0, clvl.size)])
    # As in 1971, DX is the spacing of the first subscript, which runs down the map.
    calcnt(machines.film, _table(am, mx, ny), levels.tolist(), dy, dx)


def _rspsur(machines: Machines, z: Floats, i: int, j: int, *scales: Any) -> None:
    xd, yd, zmin, zmax, n, m = scales
    rspsur(machines.film, _table(z, i, j), (xd, yd), (zmin, zmax), (m, n))
    machines.frames.append(machines.film.frame())


def _film(name: str) -> Callable[..., object]:
    return lambda machines, *arguments: getattr(machines.film, name)(*arguments)


def _plotter(name: str) -> Callable[..., object]:
    return lambda machines, *arguments: getattr(machines.plotter, name)(*arguments)


def _of(kind: str, **meanings: str) -> tuple[Parameter, ...]:
    return tuple(Parameter(name, kind, meaning) for name, meaning in meanings.items())


_POINT = _of("coordinate", X="the point's x", Y="the point's y")
_SIZE = _of("whole", SIZE="the character size, 0 to 3")
_CASE = _of("whole", CASE="1 for lower case")
_TEXT = _of("text", TEXT="the characters")
_COUNT = _of("whole", COUNT="how many characters")
_INCHES = _of("number", X="x in inches", Y="y in inches")
_FORMATS = _of("text", FMTX="the FORMAT of the x numbers", FMTY="the FORMAT of the y numbers")
_INTERVALS = _of(
    "whole",
    MAJX="major intervals in x",
    MINX="minor intervals in each of those",
    MAJY="major intervals in y",
    MINY="minor intervals in each of those",
)


def _heights(array: str, rows: str, columns: str) -> tuple[Parameter, ...]:
    heights = Parameter(array, "array", "the heights, the top row first")
    return heights, *_of("whole", **{rows: "how many rows", columns: "how many columns"})


ROUTINES = {
    "SET": Routine(
        _film("set"),
        _of("coordinate", XA="the left edge", XB="the right edge", YA="the bottom", YB="the top")
        + _of("number", XC="x at the left", XD="x at the right")
        + _of("number", YC="y at the bottom", YD="y at the top")
        + _of("whole", TYPE="1 linear, 2 log y, 3 log x, 4 both"),
    ),
    "FRSTPT": Routine(_film("frstpt"), _POINT),
    "VECTOR": Routine(_film("vector"), _POINT),
    "POINT": Routine(_film("point"), _POINT),
    "LINE": Routine(
        _film("line"),
        _of("coordinate", X1="x at the start", Y1="y at the start")
        + _of("coordinate", X2="x at the end", Y2="y at the end"),
    ),
    "CURVE": Routine(
        _film("curve"),
        _of("coordinates", X="the points' x", Y="the points' y")
        + _of("whole", N="how many points"),
    ),
    "DASHLN": Routine(_film("dashln"), _of("whole", BITS="the dash pattern; 1777B is solid")),
    "PWRT": Routine(
        _film("pwrt"), _POINT + _TEXT + _COUNT + _SIZE + _of("whole", TURN="1 to write upwards")
    ),
    "PSYM": Routine(
        _film("psym"), _POINT + _TEXT + _SIZE + _CASE + _of("whole", PEN="2 to draw a line there")
    ),
    "OPTION": Routine(
        _film("option"),
        _CASE
        + _of("whole", INTENSITY="0 dim, 1 bright", ITALIC="1 for italics", TURN="1 for upwards")
        + _SIZE,
        optional=1,
    ),
    "PERIM": Routine(_film("perim"), _INTERVALS),
    "PERIML": Routine(_film("periml"), _INTERVALS),
    "GRID": Routine(_film("grid"), _INTERVALS),
    "HALFAX": Routine(
        _film("halfax"),
        _INTERVALS
        + _POINT
        + _of("whole", LABX="1 numbered, 0 bare, -1 no x axis", LABY="the same for y"),
    ),
    "GRDFMT": Routine(_film("grdfmt"), _FORMATS),
    "LABMOD": Routine(
        _film("labmod"),
        _FORMATS
        + _of("whole", NX="the x numbers' width", NY="the y numbers' width")
        + _of("whole", SIZEX="the x numbers' size", SIZEY="the y numbers' size")
        + _of("whole", DX="the y numbers' offset", DY="the x numbers' offset")
        + _of("whole", TURNX="1 to turn the x numbers"),
    ),
    "FRAME": Routine(Machines.frame),
    "CALCNT": Routine(
        _calcnt,
        _heights("AM", "MX", "NY")
        + _of("whole", NC="how many levels")
        + _of("array", CLVL="the levels")
        + _of("number", DX="the spacing of the rows", DY="the spacing of the columns"),
    ),
    "HILO": Routine(
        lambda machines, *array: hilo(machines.film, _table(*array)), _heights("AM", "M", "N")
    ),
    "RSPSUR": Routine(
        _rspsur,
        _heights("Z", "I", "J")
        + _of("number", XD="the spacing in x", YD="the spacing in y")
        + _of("number", ZMIN="the bottom of the scale", ZMAX="the top of the scale")
        + _of("whole", N="the step between rows drawn", M="the step between columns drawn"),
    ),
    "MOVEPENTO": Routine(_plotter("movepento"), _INCHES),
    "GRAPHSTEP": Routine(
        _plotter("graphstep"), _of("number", DX="inches to draw in x", DY="inches to draw in y")
    ),
    "NEWPEN": Routine(_plotter("newpen"), _of("whole", N="the pen, 1 to 8")),
    "SYMBOL": Routine(
        _plotter("symbol"),
        _INCHES
        + _of("number", HEIGHT="the capitals' height in inches")
        + _TEXT
        + _of("number", ANGLE="the baseline's angle in degrees")
        + _COUNT,
        optional=2,
    ),
}
