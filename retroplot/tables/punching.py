"""From a delimited table to cards."""

from decimal import Decimal

import numpy as np

from retroplot.cards.format.cursor import Slot
from retroplot.cards.format.descriptors import Descriptors
from retroplot.cards.format.statement import Row, Rules
from retroplot.cards.format.table_writing import Column, write_table
from retroplot.cards.media.deck import load_cards
from retroplot.errors import RetroplotError, counted, warn
from retroplot.files.reading import PathLike
from retroplot.limits import RECORD_COLUMNS
from retroplot.tables.delimited import Table, read_delimited
from retroplot.tables.writing import unguarded

_TRUTHS = {"t": True, "true": True, "1": True, "f": False, "false": False, "0": False, "": None}


def punch_table(path: PathLike, descriptors: Descriptors, rules: Rules, decimal: str | None) -> str:
    """Give the cards as lines of text. A value that does not fit its field is an error."""
    slots = Row.of(descriptors, rules).slots
    fields = [slot.field for slot in slots]
    numeric = [n for n, field in enumerate(fields) if not field.is_text and field.code != "L"]
    deck = load_cards(path, RECORD_COLUMNS)
    table = read_delimited(deck.cards, deck.name, numeric, len(fields))
    if not table.lines:
        raise RetroplotError(
            f"{deck.name} has no row to suit the FORMAT's {counted(len(fields), 'field')}"
        )
    mark = table.decimal_mark(numeric, decimal)
    columns = {number: _values(table, number, slot, mark) for number, slot in enumerate(slots)}

    def row_name(index: int) -> str:
        return f"{deck.name}, row {index + 1} of the data (line {table.lines[index]})"

    return write_table(columns, descriptors, rules, strict=True, row_name=row_name)


def _values(table: Table, column: int, slot: Slot, mark: str) -> Column:
    cells, field = table.columns[column], slot.field
    if field.is_text:
        # As a Fortran variable of the field's length would hold it.
        return np.array([unguarded(cell).ljust(field.width) for cell in cells], object)
    if field.code == "L":
        words = [cell.lower().strip(".") for cell in cells]
        if (
            row := next((n for n, word in enumerate(words) if word not in _TRUTHS), None)
        ) is not None:
            raise table.fault(row, column, "true or false")
        return np.array([_TRUTHS[word] for word in words], object)
    numbers = table.numbers(column, mark)
    if np.isinf(numbers).any():
        raise table.fault(int(np.isinf(numbers).argmax()), column, "a finite number")
    least = 0.5 * 0.1 ** max((field.digits or 0) + slot.scale, -300)
    vanishing = np.flatnonzero((numbers != 0) & (np.abs(numbers) <= least))
    if field.code == "F" and len(vanishing) > np.count_nonzero(numbers) / 2:
        warn(
            f"{table.name}, column {column + 1}: {counted(len(vanishing), 'value')} too small for "
            f"{field} punched as 0; give it more decimals, or use an E field"
        )
    empty = np.flatnonzero(np.isnan(numbers))
    inexact = np.flatnonzero((np.abs(numbers) >= 2**53) & (not field.is_real))
    if not len(empty) + len(inexact):
        return numbers
    values = numbers.astype(object)
    values[empty] = None
    for row in inexact.tolist():
        values[row] = int(Decimal(table.spelling(row, column, mark) or 0))
    if len(empty):
        warn(
            f"{table.name}, row {table.lines[empty[0]]}, column {column + 1}: "
            f"{counted(len(empty), 'empty cell')} punched as blanks, which Fortran reads as 0"
        )
    return values
