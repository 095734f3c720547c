"""Reading a table a whole column of bytes at a time.

The array code takes only the cells that it can settle exactly. It hands the rest, faults
included, to the plain path, so both give the same bits and the same errors.
"""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from retroplot.arrays import Bools, Bytes, chunks
from retroplot.cards.format.cursor import Slot
from retroplot.cards.format.descriptors import Descriptors
from retroplot.cards.format.doubts import Doubts, number_edges
from retroplot.cards.format.number_scan import NumberScan
from retroplot.cards.format.statement import Row, Rules, field_label
from retroplot.cards.media.deck import Deck, is_blank
from retroplot.cards.media.even_cards import EvenCards
from retroplot.errors import RetroplotError, counted, warn
from retroplot.progress import tracked

Table = NDArray[np.void]

BLOCK_BYTES = 4_000_000

_BLANK = ord(" ")
_WIDEST_SCANNED = 60
_CARDS_IN_CACHE = 400


def read_table(
    deck: Deck, descriptors: Descriptors, rules: Rules, names: Sequence[str] | None = None
) -> Table:
    shape = Row.of(descriptors, rules)
    slots, cards_per_row = shape.slots, shape.cards
    names = _column_names(names, len(slots))
    rows = _count_rows(deck, shape)
    table = np.empty(rows, [(name, _dtype(slot)) for name, slot in zip(names, slots, strict=True)])
    on_card: dict[int, dict[str, Slot]] = defaultdict(dict)
    for name, slot in zip(names, slots, strict=True):
        on_card[slot.record][name] = slot
    doubts = Doubts(deck, rules.blanks_are_zeros)
    width, empty = shape.width + 1, []
    for block in tracked("reading", chunks(rows, BLOCK_BYTES // (width * len(on_card)))):
        left_over = []
        for record, fields in on_card.items():
            indices = range(block.start * cards_per_row + record, len(deck.cards), cards_per_row)
            indices = indices[: block.stop - block.start]
            cards = deck.cards[indices.start : indices.stop : indices.step]
            columns = _byte_columns(cards, width)
            ink = columns != _BLANK
            _voice_doubts(doubts, indices, ink, fields)
            empty += [indices[row] for row in np.flatnonzero(~ink.any(axis=0)).tolist()]
            for name, slot in fields.items():
                table[name][block], unsure = _read_column(cards, columns, slot, rules)
                left_over += [(indices[row], slot, name) for row in np.flatnonzero(unsure).tolist()]
        for index, slot, name in sorted(left_over):
            table[name][index // cards_per_row] = rules.read(deck, index, slot, name)
    if cards_per_row == 1 and (blank := [i for i in empty if not deck.cards[i].strip()]):
        warn(
            f"{deck.place(blank[0])}: a blank card is a row of zeros to Fortran, "
            f"and is read so here ({counted(len(blank), 'blank card')} in all)"
        )
    return table


def _column_names(names: Sequence[str] | None, count: int) -> list[str]:
    if names is None:
        return [f"f{number}" for number in range(1, count + 1)]
    names = names.split(",") if isinstance(names, str) else names
    if len(names) != count or len(set(names)) != count or not all(names):
        raise RetroplotError(
            f"the FORMAT has {counted(count, 'field')}, so it needs as many different names; "
            f"found {', '.join(names)}"
        )
    return list(names)


def _dtype(slot: Slot) -> str:
    field = slot.field
    if field.is_text:
        return f"U{field.width}"
    return "f8" if field.is_real else "?" if field.code == "L" else "i8"


def _count_rows(deck: Deck, shape: Row) -> int:
    cards, cards_per_row, width = deck.cards, shape.cards, shape.width
    used = len(cards)
    while used and is_blank(cards[used - 1]) and not cards[used - 1][:width].strip():
        used -= 1
    rows = -(-used // cards_per_row)
    if rows and (rows - 1) * cards_per_row + shape.slots[-1].record >= len(cards):
        raise deck.ended(f"{counted(cards_per_row, 'card')} for row {rows}")
    if not rows:
        warn(f"{deck.name} has no cards to read, so the table is empty")
    return rows


def _byte_columns(cards: Sequence[str], width: int) -> Bytes:
    """The cards on their side: one row of bytes for each card column."""
    if isinstance(cards, EvenCards):
        rows = cards.rows[:, :width]
    else:
        padded = "".join([card[:width].ljust(width) for card in cards]).encode("ascii", "replace")
        rows = np.frombuffer(padded, np.uint8).reshape(-1, width)
    columns = np.full((width, len(rows)), _BLANK, np.uint8)
    for tile in chunks(len(rows), _CARDS_IN_CACHE):
        columns[: rows.shape[1], tile] = rows[tile].T
    return columns


def _voice_doubts(doubts: Doubts, indices: range, ink: Bools, fields: dict[str, Slot]) -> None:
    """Sift out the cards that may be doubtful, and put those to the plain test."""
    suspect = np.zeros(len(indices), bool)
    for slot in fields.values():
        if slot.field.is_decimal:
            own = ink[slot.start : slot.end]
            has_gap = (own[:-1] > own[1:]).any(axis=0)
            if has_gap.any():
                words = (own[1:] > own[:-1]).sum(axis=0, dtype=np.uint16) + own[0]
                suspect |= has_gap if slot.blanks_are_zeros else words > 1
    for edge, slot, is_shared in number_edges(fields.values()):
        if edge:
            touching = ink[edge - 1] & ink[edge]
            suspect |= touching & ~ink[slot.start : slot.end].all(axis=0) if is_shared else touching
    for row in np.flatnonzero(suspect).tolist():
        if doubts.has_had_enough:
            break
        doubts.check_edges(indices[row], list(fields.values()))
        for name, slot in fields.items():
            doubts.check_field(indices[row], slot, field_label(name, slot))


def _read_column(
    cards: Sequence[str], columns: Bytes, slot: Slot, rules: Rules
) -> tuple[NDArray[Any] | list[str], Bools]:
    """Give a field's values, and which of them the plain path must settle."""
    field = slot.field
    if field.is_text:
        return [slot.cut(card) for card in cards], np.zeros(len(cards), bool)
    if not field.is_decimal or field.width > _WIDEST_SCANNED:
        return np.zeros(len(cards), bool), np.ones(len(cards), bool)
    scan = NumberScan(columns[slot.start : slot.end], slot.blanks_are_zeros)
    return scan.reals(slot, rules.dialect) if field.is_real else scan.integers()
