"""`Microfilm`: the calls of a 1971 film recorder's plot package."""

from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from retroplot.devices.arguments import finite, first_characters, number_array, string, whole
from retroplot.devices.axes import Axis, Numbering, ticks
from retroplot.devices.beam import BRIGHT, DIM, PITCHES, SOLID, Beam, Modes
from retroplot.devices.scaling import ADDRESSES, Coordinate, Raster, Scale, nearest_address
from retroplot.drawing.frame import Frame
from retroplot.errors import RetroplotError, warn

#: SET's type, by whether x and y are logarithmic.
_TYPES = {(False, False): 1, (False, True): 2, (True, False): 3, (True, True): 4}


class Microfilm:
    """A film recorder with 1024 by 1024 addresses.

    A plain number, int or float, is in the user units that `set` defines; `Raster(n)` is an
    address. docs/devices.md describes every call.

    >>> film = Microfilm()
    >>> film.set(0.15, 0.95, 0.1, 0.9, 0, 10, 1, 1000, 2)
    >>> film.periml(5, 2, 1, 9)
    >>> film.curve([0, 5, 10], [1, 50, 900])
    >>> film.pwrt(retroplot.Raster(160), retroplot.Raster(970), "GROWTH", size=2)
    >>> film.frame().save("growth.svg")
    """

    def __init__(self) -> None:
        self.x_scale = self.y_scale = Scale()
        self.beam = Beam()
        self._modes = Modes()
        self._numberings = (Numbering(), Numbering())
        self._finished: list[Frame] = []

    @property
    def frames(self) -> list[Frame]:
        """Every frame that has something on it, the unfinished one included."""
        return [frame for frame in (*self._finished, self.beam.exposed("")) if frame.marks]

    def frame(self, title: str = "") -> Frame:
        """End the picture and return it. The modes are reset; scaling and numbering stay."""
        frame = self.beam.exposed(string(title, "title"))
        if frame.marks:
            self._finished.append(frame)
        self.beam.advance()
        self._modes = Modes()
        return frame

    def set(
        self,
        xa: Coordinate,
        xb: Coordinate,
        ya: Coordinate,
        yb: Coordinate,
        xc: float,
        xd: float,
        yc: float,
        yd: float,
        type: int = 1,
    ) -> None:
        """Map user values xc..xd, yc..yd onto the fractions xa..xb, ya..yb of the frame.

        `type` 1 is linear, 2 has a log y, 3 a log x, and 4 both.
        """
        kind = whole(type, "SET's type", 1, 4)
        self.x_scale, self.y_scale = (
            Scale.checked("x", (xa, xb), (xc, xd), kind in (3, 4)),
            Scale.checked("y", (ya, yb), (yc, yd), kind in (2, 4)),
        )

    def getset(self) -> tuple[int, int, int, int, float, float, float, float, int]:
        """Return the nine arguments of the last `set`, the first four as raster positions."""
        x, y = self.x_scale, self.y_scale
        xa, xb, ya, yb = (int(nearest_address(at)) for at in (x.start, x.stop, y.start, y.stop))
        kind = _TYPES[x.is_log, y.is_log]
        return xa, xb, ya, yb, x.first, x.last, y.first, y.last, kind

    def frstpt(self, x: Coordinate, y: Coordinate) -> None:
        """Move without drawing."""
        self.beam.move(self.x_scale.place_one(x, "X"), self.y_scale.place_one(y, "Y"))

    def vector(self, x: Coordinate, y: Coordinate) -> None:
        """Draw from the current position."""
        self.beam.draw(self.x_scale.place_one(x, "X"), self.y_scale.place_one(y, "Y"), self._modes)

    def line(self, x1: Coordinate, y1: Coordinate, x2: Coordinate, y2: Coordinate) -> None:
        """Draw one segment."""
        start = self.x_scale.place_one(x1, "X1"), self.y_scale.place_one(y1, "Y1")
        end = self.x_scale.place_one(x2, "X2"), self.y_scale.place_one(y2, "Y2")
        self.beam.move(*start)
        self.beam.draw(*end, self._modes)

    def point(self, x: Coordinate, y: Coordinate) -> None:
        """Draw one dot."""
        self.frstpt(x, y)
        is_solid = self._modes.dashes == SOLID
        self.beam.draw(*self.beam.position, self._modes if is_solid else Modes(pen=self._modes.pen))

    def curve(self, x: ArrayLike | Raster, y: ArrayLike | Raster, n: int | None = None) -> None:
        """Draw straight segments through the first `n` points, or through all."""
        xs = self.x_scale.place(_first(x, "X", n), "X")
        ys = self.y_scale.place(_first(y, "Y", n), "Y")
        if len(xs) != len(ys) or (n is not None and len(xs) < n):
            wanted = "as many x as y" if n is None else f"{n} of each coordinate"
            raise RetroplotError(f"CURVE needs {wanted}; found {len(xs)} and {len(ys)}")
        points = np.column_stack([xs, ys])
        if len(points) == 1:
            self.point(Raster(xs[0]), Raster(ys[0]))
        elif len(points):
            self.beam.move(*points[0])
            self.beam.draw_through(points[1:], self._modes)

    def dashln(self, bits: int) -> None:
        """Set a dash pattern of ten bits; 0o1777 is solid."""
        self._modes = replace(self._modes, dashes=whole(bits, "BITS, a dash pattern,", 0, SOLID))

    def option(
        self, case: int, intensity: int, italic: int, orientation: int, size: int = 0
    ) -> None:
        """Set lower case, high intensity, italics and upward symbols, each 0 or 1.

        ECOMAP also passes a `size`, but every call that writes has its own.
        """
        whole(size, "the size")
        self._modes = Modes(
            _is_on(case, "the case"),
            BRIGHT if _is_on(intensity, "the intensity") else DIM,
            _is_on(italic, "the italic flag"),
            _is_on(orientation, "the orientation"),
            self._modes.dashes,
        )

    def pwrt(
        self,
        x: Coordinate,
        y: Coordinate,
        text: str,
        count: int | None = None,
        size: int = 0,
        turn: int = 0,
    ) -> None:
        """Write `count` characters, the first centred on the point; upwards if `turn` is 1.

        `size` is 0 to 3, as in NCAR's PWRT; `pwrit` writes at any pitch.
        """
        if whole(size, "the size") >= len(PITCHES):
            warn(f"PWRT's sizes are 0 to 3, so {size} was taken as 3; PWRIT writes at any pitch")
            size = len(PITCHES) - 1
        lines = first_characters(text, count).split("$C")
        self.frstpt(x, y)
        self.beam.write(lines, _pitch(size), self._modes, 90 if _is_on(turn, "the turn") else 0)

    def pwrit(
        self,
        x: Coordinate,
        y: Coordinate,
        text: str,
        count: int | None = None,
        size: int = 0,
        degrees: float = 0,
        centre: int = -1,
    ) -> None:
        """Write `count` characters at any angle.

        The point is at mid-height: at the text's left end if `centre` is -1, its middle if 0, and
        its right end if 1. A `size` above 3 is the pitch in raster units.
        """
        text, pitch = first_characters(text, count), _pitch(size)
        share = (np.sign(whole(centre, "CENTRE")) + 1) / 2
        self.frstpt(x, y)
        back = pitch * (share * len(text) - 0.5)
        self.beam.write([text], pitch, self._modes, finite(degrees, "the angle in degrees"), back)

    def psym(
        self, x: Coordinate, y: Coordinate, char: str, size: int = 0, case: int = 0, pen: int = 1
    ) -> None:
        """Centre one character on the point; with `pen` 2 or more, draw a line there first.

        A `size` above 3 is the pitch in raster units.
        """
        if whole(pen, "the pen") >= 2:
            self.vector(x, y)
        modes = replace(self._modes, lower_case=_is_on(case, "the case"))
        self.frstpt(x, y)
        self.beam.write([string(char, "CHAR")[:1]], _pitch(size), modes, 90 if modes.upwards else 0)

    def perim(self, majx: float, minx: float, majy: float, miny: float) -> None:
        """Draw the SET rectangle, ticked into major intervals and minor ones within those."""
        for axis in self._axes(majx, minx, majy, miny):
            axis.both_sides()

    def periml(self, majx: float, minx: float, majy: float, miny: float) -> None:
        """As `perim`, with numbers on the left and bottom sides."""
        x_axis, y_axis = self._axes(majx, minx, majy, miny)
        self.perim(majx, minx, majy, miny)
        x_axis.number(self.y_scale.start, self.y_scale.stop, self._numberings[0])
        y_axis.number(self.x_scale.start, self.x_scale.stop, self._numberings[1])

    def grid(self, majx: float, minx: float, majy: float, miny: float) -> None:
        """As `perim`, with full lines in place of ticks."""
        for axis in self._axes(majx, minx, majy, miny):
            axis.grid_lines()

    def halfax(
        self,
        majx: float,
        minx: float,
        majy: float,
        miny: float,
        x: Coordinate,
        y: Coordinate,
        labx: int = 1,
        laby: int = 1,
    ) -> None:
        """Draw two axes that cross at (x, y): numbered (1), bare (0) or not at all (-1)."""
        axes = self._axes(majx, minx, majy, miny)
        crossing = self.y_scale.place_one(y, "Y"), self.x_scale.place_one(x, "X")
        flags = whole(labx, "LABX", most=1), whole(laby, "LABY", most=1)
        for axis, across, flag, numbering in zip(
            axes, crossing, flags, self._numberings, strict=True
        ):
            if flag >= 0:
                axis.rule(across, inwards=0)
            if flag == 1:
                axis.number(across, across, numbering)

    def grdfmt(self, fmtx: str, fmty: str) -> None:
        """Set the FORMATs of the numbers on the axes."""
        x, y = self._numberings
        self._number_with(replace(x, specification=fmtx), replace(y, specification=fmty))

    def labmod(
        self,
        fmtx: str,
        fmty: str,
        nx: int,
        ny: int,
        sizex: int = 0,
        sizey: int = 0,
        dx: int = 0,
        dy: int = 0,
        turnx: int = 0,
    ) -> None:
        """Set the numbers' FORMATs, widths, sizes and offsets, and turn those of x upwards.

        `dx` is how far the y numbers stand to the left, and `dy` how far the x numbers stand
        below: 0 means 20 raster units, and 1 the opposite side. A size above 3 is the pitch.
        """
        nx, ny = (
            whole(nx, "NX, a number's width,", 1, 20),
            whole(ny, "NY, a number's width,", 1, 20),
        )
        self._number_with(
            Numbering(fmtx, nx, _pitch(sizex, "SIZEX"), whole(dy, "DY"), _is_on(turnx, "TURNX")),
            Numbering(fmty, ny, _pitch(sizey, "SIZEY"), whole(dx, "DX")),
        )

    def _number_with(self, x: Numbering, y: Numbering) -> None:
        for numbering, name in ((x, "FMTX"), (y, "FMTY")):
            string(numbering.specification, name)
            numbering.records(np.ones(1))  # a bad FORMAT fails here, not at some later axis
        self._numberings = (x, y)

    def _axes(self, majx: float, minx: float, majy: float, miny: float) -> tuple[Axis, Axis]:
        x, y = self.x_scale, self.y_scale
        return (
            Axis(self.beam, x, y, False, ticks(x, finite(majx, "MAJX"), finite(minx, "MINX"))),
            Axis(self.beam, y, x, True, ticks(y, finite(majy, "MAJY"), finite(miny, "MINY"))),
        )


def _first(coordinates: ArrayLike | Raster, name: str, count: int | None) -> ArrayLike | Raster:
    kept = slice(None if count is None else whole(count, "N, the count of points,", 0))
    if isinstance(coordinates, Raster):
        return Raster(number_array(coordinates.position, name).ravel()[kept])
    return number_array(coordinates, name).ravel()[kept]


def _is_on(flag: int, name: str) -> bool:
    return bool(whole(flag, name, 0, 1))


def _pitch(size: int, name: str = "the size") -> int:
    size = whole(size, name, most=ADDRESSES)
    return size if size >= len(PITCHES) else PITCHES[max(size, 0)]
