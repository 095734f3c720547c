"""CSV, spelled a whole column at a time.

A column's cells are an array of bytes with a row for each character, in which 0 is no character.
Cells that the array code cannot spell exactly as Python would are left to Python.
"""

import re
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from retroplot.arrays import Bools, Bytes, Floats, Ints, chunks
from retroplot.errors import printable
from retroplot.progress import tracked
from retroplot.tables.numbers import plain_spelling

_FORMULA = re.compile(r"'*\s*[-=+@]")
_CELLS_IN_A_BLOCK = 400_000
#: A decimal of this many digits survives being a double, so it is that double's shortest spelling.
_SURE_DIGITS = 15
#: Python writes smaller numbers with an exponent.
_LEAST_PLAIN = 1e-4


def guarded(text: str) -> str:
    """Text that a spreadsheet will show and not run, and that a terminal will not obey."""
    return ("'" if _is_formula(text) and text.strip() not in "+-" else "") + printable(text)


def unguarded(text: str) -> str:
    return text[1:] if text.startswith("'") and _is_formula(text[1:]) else text


def table_csv(columns: Mapping[str, NDArray[Any]]) -> bytes:
    """CSV with a header, numbers at full precision, and an empty cell for NaN."""
    masked = {
        name: np.ma.masked_where(np.isnan(column), column) if column.dtype.kind == "f" else column
        for name, column in columns.items()
    }
    rows = chunks(len(next(iter(columns.values()))), _CELLS_IN_A_BLOCK // len(columns) + 1)
    blocks = (
        {name: column[block] for name, column in masked.items()}
        for block in tracked("writing", [*rows] or [slice(0)])
    )
    return b"".join(csv_blocks(blocks))


def csv_blocks(
    blocks: Iterable[Mapping[str, NDArray[Any]]], raw_text: bool = False
) -> Iterator[bytes]:
    """A header, and the rows of each block. A masked cell is empty."""
    for number, columns in enumerate(blocks):
        if not number:
            yield ",".join(_cell(name, raw_text) for name in columns).encode() + b"\n"
        parts = [_cells(column, raw_text) for column in columns.values()]
        if len(parts) == 1:  # an empty line would be no row
            parts[0] = np.vstack([parts[0], *[_where(parts[0].max(axis=0) == 0, '"')] * 2])
        commas = np.full(parts[0].shape[1], ord(","), np.uint8)
        sheet = np.vstack([piece for cells in parts for piece in (cells, commas)])
        sheet[-1] = ord("\n")
        yield b"".join(
            sheet[:, tile].T.tobytes().translate(None, b"\0") for tile in chunks(len(commas), 1000)
        )


def _is_formula(text: str) -> bool:
    return bool(_FORMULA.match(text)) and not plain_spelling(text.strip(), ".")


def _cell(text: str, raw_text: bool) -> str:
    """Text is quoted if it has blanks at either end, so that they are kept."""
    text = text if raw_text else guarded(text.rstrip())
    if text != text.strip() or re.search('[",\n\r]', text):
        return '"' + text.replace('"', '""') + '"'
    return text


def _cells(column: NDArray[Any], raw_text: bool) -> Bytes:
    values, is_given = np.ma.getdata(column), ~np.ma.getmaskarray(column)
    if values.dtype.kind == "U":
        cells, is_left = _texts(values, raw_text)
    elif values.dtype.kind == "f":
        values = values + 0.0  # no minus zero
        cells, is_left = _reals(values)
    elif values.dtype.kind == "i":
        is_left = (values >= 10**_SURE_DIGITS) | (values <= -(10**_SURE_DIGITS))
        cells = np.vstack([_where(values < 0, "-"), *_digits(np.abs(values) * ~is_left, 1)])
    else:
        cells, is_left = np.zeros((1, len(values)), np.uint8), is_given
    if not is_given.all() or is_left.any():
        cells *= is_given & ~is_left
    if not len(rows := np.flatnonzero(is_left & is_given)):
        return cells
    # A grid repeats its coordinates many times, and spelling a float is the costly part.
    distinct, which = np.unique(values[rows], return_inverse=True)
    if values.dtype.kind in "UO":
        spellings = [_cell(str(text), raw_text) for text in distinct.tolist()]
        spelled = np.array([text.encode(errors="replace") for text in spellings])
    else:
        spelled = np.array(list(map(repr, distinct.tolist())), "S")
    wider = np.zeros((max(len(cells), spelled.itemsize), len(values)), np.uint8)
    wider[: len(cells)] = cells
    wider[: spelled.itemsize, rows] = spelled[which, np.newaxis].view(np.uint8).T
    return wider


def _texts(values: NDArray[np.str_], raw_text: bool) -> tuple[Bytes, Bools]:
    codes = np.ascontiguousarray(values)[:, np.newaxis].view(np.uint32)
    cells = np.ascontiguousarray(np.minimum(codes, 127).astype(np.uint8).T)
    is_left = ((cells - np.uint8(1) < 31) | (cells == 127) | (cells == ord('"'))).any(axis=0)
    is_quoted = (cells == ord(",")).any(axis=0)
    if raw_text:
        is_quoted |= np.char.endswith(values, " ")
    else:
        is_within, first = np.zeros(len(values), bool), np.zeros(len(values), np.uint8)
        for row in cells[::-1]:
            is_ink = row > ord(" ")
            is_within |= is_ink
            row *= is_within
            first += (row - first) * is_ink
        is_left |= np.isin(first, list(b"'-=+@"))
    quotes = _where(is_quoted | (cells[0] == ord(" ")), '"')
    return np.vstack([quotes, cells, quotes]), is_left


def _reals(values: Floats) -> tuple[Bytes, Bools]:
    """Spell the numbers that have about as few decimals as a sample of them."""
    sizes = np.abs(values)
    sample = sizes[:: len(sizes) // 100 + 1]
    fits = _as_units(sample, np.arange(1, _SURE_DIGITS)[:, np.newaxis])[1]
    decimals = 1 + int(fits.sum(axis=1).argmax())
    units, is_exact = _as_units(sizes, decimals)
    digits = _digits(np.where(is_exact, units, 0).astype(np.int64), decimals + 1)
    is_within = np.zeros(len(values), bool)
    for row in digits[:-decimals:-1]:
        is_within |= row > ord("0")
        row *= is_within
    point = _where(is_exact, ".")
    cells = [_where(values < 0, "-"), *digits[:-decimals], point, *digits[-decimals:]]
    return np.vstack(cells), ~is_exact


def _as_units(sizes: Floats, decimals: int | Ints) -> tuple[Floats, Bools]:
    """Numbers in units of their last decimal, and whether that is exactly what they are."""
    scale = np.asarray(10**decimals, float)
    with np.errstate(all="ignore"):
        units = np.rint(sizes * scale)
        is_plain = (sizes >= _LEAST_PLAIN) | (sizes == 0)
        return units, (units / scale == sizes) & (units < 10**_SURE_DIGITS) & is_plain


def _digits(numbers: Ints, least: int) -> list[Bytes]:
    """Rows of digits, with no zero in front but to make up the `least` count."""
    most = int(numbers.max(initial=0))
    rest: NDArray[Any] = numbers.astype(np.uint32) if most < 2**32 else numbers
    rows = []
    for place in range(max(least, len(str(most)))):
        tens = rest // 10
        row = (rest - tens * 10).astype(np.uint8) + np.uint8(ord("0"))
        rows.append(row if place < least else row * (rest > 0))
        rest = tens
    return rows[::-1]


def _where(is_wanted: Bools, character: str) -> Bytes:
    return is_wanted * np.uint8(ord(character))
