"""A map on the line printer: a shade of characters for each band of heights."""

import math
import textwrap
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from retroplot.arrays import Floats
from retroplot.contours.levels import multiples, round_interval
from retroplot.devices.calcomp import CalComp
from retroplot.drawing.frame import Frame
from retroplot.errors import printable
from retroplot.plots.map_border import format_number
from retroplot.plots.map_sheet import Wording
from retroplot.surfaces.surface import Surface

#: From light to dark, so from low to high.
_SHADES = ".:-=+*O%#@"
_COLUMNS, _ROWS = 100, 60
#: A printer sets 10 characters to the inch, and 6 lines.
_PITCH, _LEADING = 1 / 10, 1 / 6


def printer_map(
    surface: Surface,
    corners: tuple[Floats, Floats],
    aspect: float | None,
    levels: Sequence[float],
    words: Wording,
) -> str:
    """`aspect` is the length of a unit of x over that of y, or None to fill the page."""
    low, high = corners
    room = np.array([_COLUMNS, _ROWS])
    shape = (high - low) * (aspect / _PITCH, 1 / _LEADING) if aspect else room
    counts = np.maximum(np.rint(shape * (room / shape).min()), 1).astype(int)
    cell = (high - low) / counts
    xs, ys = (low[a] + cell[a] * (np.arange(counts[a]) + 0.5) for a in (0, 1))
    z = surface.grid(xs, ys).z
    known = z[np.isfinite(z)]
    crossed = [level for level in levels if (known < level).any() and (known >= level).any()]
    bounds = crossed[:: math.ceil(len(crossed) / (len(_SHADES) - 1)) or 1]
    shades = [_SHADES[round(n)] for n in np.linspace(0, len(_SHADES) - 1, len(bounds) + 1)]
    rows = np.where(np.isnan(z), " ", np.array(shades)[np.searchsorted(bounds, z, "right")])

    row_names = _numbers(low[1], high[1], len(ys), room=6)
    indent = max(map(len, row_names.values()), default=0) + 1
    edge = " " * indent + "+" + "-" * len(xs) + "+"
    lines = [words.title, words.quantity, "", words.y_name, edge]
    for index, row in reversed(list(enumerate(rows))):
        name = row_names.get(index, "")
        lines.append(f"{name:>{indent - 1}} {'+' if name else '|'}{''.join(row)}|")
    ticks, numbers = list(edge), ""
    for index, name in _numbers(low[0], high[0], len(xs), room=16).items():
        ticks[indent + 1 + index] = "+"
        numbers = f"{numbers} ".ljust(indent + 1 + index - len(name) // 2) + name
    lines += ["".join(ticks), numbers, words.x_name.center(len(edge) + indent), ""]
    lines += _legend(shades, [f"{bound + 0:.12g}" for bound in bounds])
    lines += ["", *textwrap.wrap("From " + words.caption.rpartition("From ")[2], _COLUMNS)]
    return "".join(printable(line).rstrip() + "\n" for line in lines).lstrip("\n")


def printed_sheet(text: str) -> Frame:
    """The same characters, lettered at a printer's spacing."""
    plotter = CalComp(step=None)
    for number, line in enumerate(text.splitlines()):
        plotter.symbol(0, -number * _LEADING, _PITCH, line)
    return plotter.frame(text.partition("\n")[0])


def _numbers(low: float, high: float, cells: int, room: int) -> dict[int, str]:
    """Round values along an axis, at least `room` cells apart, by the cell that each falls in."""
    interval = round_interval(high - low, max(cells / room, 1))
    values = multiples(low, high, interval).tolist()
    return {
        min(int((v - low) / (high - low) * cells), cells - 1): format_number(v, interval)
        for v in values
    }


def _legend(shades: list[str], bounds: list[str]) -> list[str]:
    if not bounds:
        return [f"{shades[0] * 5}  every height"]
    between = (f"{a} to {b}" for a, b in pairwise(bounds))
    bands = [f"below {bounds[0]}", *between, f"{bounds[-1]} and above"]
    return [f"{shade * 5}  {band}" for shade, band in zip(shades, bands, strict=True)][::-1]
