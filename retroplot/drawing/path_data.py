"""Strokes as SVG path data, to a thousandth of a millimetre.

Python's `%` is slow for millions of numbers. So each number is put together from four cells of four
bytes, looked up in tables: command and sign, thousands, units and decimals. The cells are padded
with zero bytes, which are then deleted.
"""

from collections.abc import Iterable
from functools import cache

import numpy as np
from numpy.typing import NDArray

from retroplot.arrays import Bools, Floats, chunks
from retroplot.drawing.strokes import Strokes

Cells = NDArray[np.uint32]

_POINTS_IN_A_BLOCK = 8_000
#: The tables hold numbers below a million millimetres, which is more than any pen can reach.
_MOST_MICRONS = 1e9


def subpaths(strokes: Strokes, height: float) -> list[bytes]:
    """Each stroke as `Mx,y Lx,y ...`, with y measured down from the top of a sheet."""
    is_start = strokes.is_start
    text = b"".join(
        _commands(strokes.points[block], is_start[block], height)
        for block in chunks(len(is_start), _POINTS_IN_A_BLOCK)
    )
    return text.split(b"\n")[1:]


def _commands(points: Floats, is_start: Bools, height: float) -> bytes:
    """A command for each point, with a line end before each that starts a stroke."""
    microns = np.rint(np.column_stack([points[:, 0], height - points[:, 1]]) * 1000)
    sizes = np.abs(microns)
    if not sizes.max() < _MOST_MICRONS:
        template = b"".join(b"\nM%.9g,%.9g" if start else b" L%.9g,%.9g" for start in is_start)
        return template % tuple((microns / 1000 + 0.0).ravel().tolist())
    commands, thousands_cells, units_cells, decimals_cells = _tables()
    millimetres, decimals = np.divmod(sizes.astype(np.int32), 1000)
    thousands, units = np.divmod(millimetres, 1000)
    command = np.column_stack([is_start, np.full(len(points), 2)])
    cells = np.empty((len(points), 2, 4), np.uint32)
    cells[..., 0] = commands.take(2 * command + (microns < 0))
    cells[..., 1] = thousands_cells.take(thousands)
    cells[..., 2] = units_cells.take(np.where(thousands > 0, units + 1000, units))
    cells[..., 3] = decimals_cells.take(decimals)
    return cells.tobytes().translate(None, b"\0")


@cache
def _tables() -> tuple[Cells, Cells, Cells, Cells]:
    """The second half of the table of units has leading zeros, to follow thousands."""
    plain, padded = [str(n) for n in range(1000)], [f"{n:03}" for n in range(1000)]
    return (
        _cells([" L", " L-", "\nM", "\nM-", ",", ",-"]),
        _cells(["", *plain[1:]]),
        _cells(plain + padded),
        _cells(f".{digits}".rstrip(".0") for digits in padded),
    )


def _cells(texts: Iterable[str]) -> Cells:
    return np.array(list(texts), "S4").view(np.uint32)
