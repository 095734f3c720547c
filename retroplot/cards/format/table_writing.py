"""Writing a table a whole column of bytes at a time.

As in reading, a cell that the array code cannot settle exactly goes to the plain path.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from retroplot.arrays import Bools, Bytes, Floats, Ints, chunks
from retroplot.cards.format.cursor import Slot
from retroplot.cards.format.descriptors import Descriptors
from retroplot.cards.format.statement import Row, Rules
from retroplot.cards.format.table_reading import BLOCK_BYTES
from retroplot.errors import RetroplotError, counted, warn
from retroplot.progress import tracked

Column = NDArray[Any]

_MOST_DIGITS = 15
_BLANK, _ZERO = np.uint8(ord(" ")), np.uint8(ord("0"))


def _columns(table: object) -> list[Column]:
    """Take a structured array, a 2-D array, a list of rows, or columns by name."""
    if isinstance(table, Mapping) or hasattr(table, "columns"):
        named: Any = table
        columns = [np.asarray(named[name]) for name in named]
    else:
        array = table if isinstance(table, np.ndarray) else np.array(table, dtype=object)
        if array.dtype.names:
            columns = [array[name] for name in array.dtype.names]
        else:
            columns = list(array.T) if array.ndim == 2 else [array]
    if any(column.ndim != 1 or len(column) != len(columns[0]) for column in columns):
        raise RetroplotError("a table needs the same number of single values in every row")
    return columns


def write_table(
    table: object,
    descriptors: Descriptors,
    rules: Rules,
    strict: bool,
    row_name: Callable[[int], str] = lambda index: f"row {index + 1}",
) -> str:
    """Give a table's cards as lines of text. A cell that is None leaves its field blank."""
    columns, row = _columns(table), Row.of(descriptors, rules)
    if not columns or not len(columns[0]):
        return ""
    if len(columns) != len(row.slots):
        raise RetroplotError(
            f"the FORMAT has {counted(len(row.slots), 'field')}, "
            f"but the table has {counted(len(columns), 'column')}"
        )
    lengths = np.zeros(row.cards, np.int64)
    for record, start, text in row.pieces:
        lengths[record] = max(lengths[record], start + _width(text) if text else 0)
    ends = np.cumsum(lengths + 1)
    offsets = ends - lengths - 1
    is_ascii = all(
        t.isascii() if isinstance(t, str) else not t.field.is_text for *_, t in row.pieces
    )
    writer = _ColumnWriter(rules, strict, row_name)
    blocks, misfits = [], []
    for block in tracked("punching", chunks(len(columns[0]), BLOCK_BYTES // int(ends[-1]))):
        sheet = np.full((ends[-1], block.stop - block.start), _BLANK, "u1" if is_ascii else "<u4")
        sheet[ends - 1] = ord("\n")
        values = (column[block] for column in columns)
        for record, start, piece in row.pieces:
            cells = sheet[offsets[record] + start :][: _width(piece)]
            if isinstance(piece, str):
                cells[:] = _codes([piece], len(piece))
            else:
                misfits += writer.fill(cells, next(values), block.start, piece)
        if misfits and strict:
            raise RetroplotError(f"{min(misfits)[-1]}; widen the field")
        blocks.append(sheet.T.tobytes().decode("ascii" if is_ascii else "utf-32-le"))
    if misfits:
        warn(f"{min(misfits)[-1]}; {counted(len(misfits), 'value')} became asterisks")
    return "".join(blocks)


def _width(piece: Slot | str) -> int:
    return len(piece) if isinstance(piece, str) else piece.field.width


def _codes(texts: list[str], width: int) -> NDArray[np.uint32]:
    codes = np.frombuffer("".join(texts).encode("utf-32-le", "replace"), "<u4")
    return codes.reshape(len(texts), width).T


@dataclass(frozen=True)
class _ColumnWriter:
    rules: Rules
    strict: bool
    row_name: Callable[[int], str]

    def fill(
        self, cells: Column, values: Column, first_row: int, slot: Slot
    ) -> list[tuple[int, int, str]]:
        """Fill one field's card columns, and describe each value that does not fit."""
        width = slot.field.width
        rows = np.flatnonzero(_write_numbers(cells, values, slot, self.rules.dialect))
        texts, misfits = [], []
        for row, value in zip((rows + first_row).tolist(), values[rows].tolist(), strict=True):
            place = f"{self.row_name(row)}, columns {slot.start + 1}-{slot.end}"
            text = " " * width if value is None else self.rules.write(value, slot, place)
            if text is not None and ("\n" in text or "\r" in text):
                raise RetroplotError(f"{place}: a card cannot hold the line break in {value!r}")
            is_cut = self.strict and isinstance(value, str) and len(value.rstrip()) > width
            if text is None or is_cut:
                misfits.append((row, slot.start, f"{place}: {value!r} does not fit {slot.field}"))
            texts.append("*" * width if text is None else text)
        cells[:, rows] = _codes(texts, width)
        return misfits


def _write_numbers(cells: Column, values: Column, slot: Slot, dialect: str) -> Bools:
    """Write the numbers that array code can, and say which are left."""
    field, decimals, kind = slot.field, slot.field.digits or 0, values.dtype.kind
    if kind in "iuf" and field.width <= 60 and decimals < _MOST_DIGITS - 1:
        numbers = values.astype(np.float64)
        with np.errstate(all="ignore"):  # NaN and infinity come out unsure
            if field.code == "I" and field.digits is None:
                return _integers(cells, numbers, slot)
            if field.code == "F" and 0 <= decimals + slot.scale <= 22:
                return _fixed(cells, numbers, slot, dialect)
            if field.code in "ED" and decimals and slot.scale in (0, 1) and not field.exponent:
                return _exponential(cells, numbers, slot, dialect)
    return np.ones(len(values), bool)


def _rounded(scaled: Floats) -> tuple[Ints, Bools]:
    """Round to whole units, unsure where the error of scaling could tip the result."""
    units = np.rint(scaled)
    sure = (0.5 - np.abs(scaled - units) > scaled * 1e-15) & (scaled < 10.0**_MOST_DIGITS)
    return np.where(sure, units, 0).astype(np.int64), ~sure


def _integers(cells: Column, numbers: Floats, slot: Slot) -> Bools:
    units, unsure = _rounded(np.abs(numbers))
    too_wide = _signed_digits(cells, units, numbers < 0, slot, needs_zero=True)
    unsure |= too_wide | (units != np.abs(numbers))
    return unsure


def _fixed(cells: Column, numbers: Floats, slot: Slot, dialect: str) -> Bools:
    decimals = slot.field.digits or 0
    units, unsure = _rounded(np.abs(numbers) * float(10 ** (decimals + slot.scale)))
    negative = np.signbit(numbers) & ((units > 0) | (dialect == "cdc"))
    zero = (numbers == 0) | (dialect == "f77" or decimals == 0)
    return unsure | _decimal(cells, units, negative, slot, zero)


def _exponential(cells: Column, numbers: Floats, slot: Slot, dialect: str) -> Bools:
    significant = (slot.field.digits or 0) + slot.scale
    sizes = np.abs(numbers)
    power = np.where(sizes > 0, np.floor(np.log10(sizes)) + 1, slot.scale)
    in_range = np.abs(power) < 99
    power = np.where(in_range, power, 0).astype(np.int64)
    tens = np.array([float(f"1e{significant - p}") for p in range(-99, 100)])
    scaled = sizes * tens[power + 99]
    units, unsure = _rounded(scaled)
    # Next to a power of ten the logarithm may be off by one, or rounding may carry.
    normal = (scaled >= 10 ** (significant - 1)) & (units < 10**significant)
    unsure |= ~in_range | ~(normal | ((sizes == 0) & (dialect == "f77")))
    if len(cells) < 6:
        return np.ones(len(numbers), bool)
    power -= slot.scale
    cells[-4] = ord(slot.field.code)
    cells[-3] = np.where(power < 0, ord("-"), ord("+"))
    _digits(cells[-2:], np.abs(power))
    zero = dialect == "f77" or slot.scale > 0
    return unsure | _decimal(cells[:-4], units, numbers < 0, slot, zero)


def _decimal(cells: Column, units: Ints, negative: Bools, slot: Slot, zero: Bools | bool) -> Bools:
    """Write units of the last decimal place, with the point; say which are too wide."""
    point = len(cells) - (slot.field.digits or 0) - 1
    if point < 1:
        return np.ones(len(units), bool)
    whole = _digits(cells[point + 1 :], units)
    cells[point] = ord(".")
    return _signed_digits(cells[:point], whole, negative, slot, zero)


def _digits(cells: Column, numbers: Ints) -> Ints:
    """Write the last digits of numbers, and give what is left of them."""
    for row in cells[::-1]:
        rest = numbers // 10
        row[:] = (numbers - rest * 10).astype(np.uint8) + _ZERO
        numbers = rest
    return numbers


def _signed_digits(
    cells: Column, numbers: Ints, negative: Bools, slot: Slot, needs_zero: Bools | bool
) -> Bools:
    """Write whole numbers to the right, each after its sign; say which are too wide."""
    sign: Bytes = np.where(negative, np.uint8(ord("-")), ord("+") if slot.plus_sign else _BLANK)
    shown = (numbers > 0) | needs_zero
    for row in cells[::-1]:
        numbers = _digits(row[np.newaxis], numbers)
        row[:] = np.where(shown, row, sign)
        sign = np.where(shown, sign, _BLANK)
        shown = numbers > 0
    too_wide: Bools = shown | (sign != _BLANK)
    return too_wide
