"""Reading a table a whole column of bytes at a time.

The array code takes only the cells that it can settle exactly. It hands the rest, faults
included, to the plain path, so both give the same bits and the same errors.
"""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from retroplot.arrays import Bools, Bytes, Floats, Ints, chunks
from retroplot.cards.cursor import Slot
from retroplot.cards.deck import Deck, is_blank
from retroplot.cards.descriptors import Descriptors
from retroplot.cards.doubts import Doubts, number_edges
from retroplot.cards.statement import Row, Rules, field_label
from retroplot.errors import RetroplotError, counted, warn
from retroplot.progress import tracked

Table = NDArray[np.void]

#: The powers of ten that a double holds exactly.
EXACT_POWERS = np.array([float(10**power) for power in range(23)])
BLOCK_BYTES = 4_000_000

_BLANK = ord(" ")
_WIDEST_SCANNED = 60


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
    width = shape.width + 1
    for block in tracked("reading", chunks(rows, BLOCK_BYTES // (width * len(on_card)))):
        left_over = []
        for record, fields in on_card.items():
            indices = range(block.start * cards_per_row + record, len(deck.cards), cards_per_row)
            indices = indices[: block.stop - block.start]
            cards = deck.cards[indices.start : indices.stop : indices.step]
            columns = _byte_columns(cards, width)
            _voice_doubts(doubts, indices, columns, fields)
            for name, slot in fields.items():
                table[name][block], unsure = _read_column(cards, columns, slot, rules)
                left_over += [(indices[row], slot, name) for row in np.flatnonzero(unsure).tolist()]
        for index, slot, name in sorted(left_over):
            table[name][index // cards_per_row] = rules.read(deck, index, slot, name)
    return table


def _column_names(names: Sequence[str] | None, count: int) -> list[str]:
    if names is None:
        return [f"f{number}" for number in range(1, count + 1)]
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
    if cards_per_row == 1 and not all(map(str.strip, cards[:used])):
        blank = [index for index in range(used) if not cards[index].strip()]
        warn(
            f"{deck.place(blank[0])}: a blank card is a row of zeros to Fortran, "
            f"and is read so here ({counted(len(blank), 'blank card')} in all)"
        )
    return rows


def _byte_columns(cards: list[str], width: int) -> Bytes:
    """The cards on their side: one row of bytes for each card column."""
    try:
        padded = np.array(cards, f"S{width}")
    except UnicodeEncodeError:
        padded = np.array([card.encode("ascii", "replace") for card in cards], f"S{width}")
    columns = np.ascontiguousarray(padded.view(np.uint8).reshape(-1, width).T)
    columns |= (columns == 0).view(np.uint8) * np.uint8(_BLANK)
    return columns


def _voice_doubts(doubts: Doubts, indices: range, columns: Bytes, fields: dict[str, Slot]) -> None:
    """Sift out the cards that may be doubtful, and put those to the plain test."""
    ink = columns != _BLANK
    suspect = np.zeros(len(indices), bool)
    for slot in fields.values():
        if slot.field.is_decimal:
            own = ink[slot.start : slot.end]
            words = (own[1:] > own[:-1]).sum(axis=0, dtype=np.uint16) + own[0]
            suspect |= words > (own[-1] if slot.blanks_are_zeros else 1)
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
    cards: list[str], columns: Bytes, slot: Slot, rules: Rules
) -> tuple[NDArray[Any] | list[str], Bools]:
    """Give a field's values, and which of them the plain path must settle."""
    field = slot.field
    if field.is_text:
        return [slot.cut(card) for card in cards], np.zeros(len(cards), bool)
    if not field.is_decimal or field.width > _WIDEST_SCANNED:
        return np.zeros(len(cards), bool), np.ones(len(cards), bool)
    scan = _NumberScan(len(cards))
    for column in columns[slot.start : slot.end]:
        scan.take(column, slot.blanks_are_zeros)
    return scan.reals(slot, rules.dialect) if field.is_real else scan.integers()


class _NumberScan:
    """Many numbers read side by side, one character of each at a time."""

    def __init__(self, count: int) -> None:
        self.mantissa, self.exponent = np.zeros((2, count))
        self.digits, self.decimals, self.exponent_digits = np.zeros((3, count), np.uint8)
        self.begun, self.negative, self.has_point, self.is_odd = np.zeros((4, count), bool)
        self.in_exponent, self.after_letter, self.exponent_negative = np.zeros((3, count), bool)

    def take(self, characters: Bytes, blanks_are_zeros: bool) -> None:
        is_blank = characters == _BLANK
        values = characters - np.uint8(ord("0"))
        is_digit = values < 10
        values *= is_digit
        if blanks_are_zeros:
            is_digit |= is_blank & self.begun
        in_mantissa, in_exponent = is_digit & ~self.in_exponent, is_digit & self.in_exponent
        _append_digits(self.mantissa, values, in_mantissa)
        _append_digits(self.exponent, values, in_exponent)
        self.digits += in_mantissa
        self.decimals += in_mantissa & self.has_point
        self.exponent_digits += in_exponent

        is_minus, is_point = characters == ord("-"), characters == ord(".")
        is_sign = is_minus | (characters == ord("+"))
        is_letter = (characters | np.uint8(0x21)) == ord("e")  # D, E, d or e
        self.is_odd |= ~(is_blank | is_digit | is_sign | is_point | is_letter)
        self.is_odd |= self.in_exponent & (is_point | is_letter | (is_sign & ~self.after_letter))
        self.is_odd |= is_point & self.has_point
        self.negative |= is_minus & ~self.begun
        self.exponent_negative |= is_minus & self.begun
        self.in_exponent |= is_letter | (is_sign & self.begun)
        self.after_letter = is_letter | (self.after_letter & is_blank & ~is_digit)
        self.has_point |= is_point
        self.begun |= ~is_blank

    def _unsure(self) -> Bools:
        empty = (self.begun & (self.digits == 0)) | (self.in_exponent & (self.exponent_digits == 0))
        unsure: Bools = self.is_odd | empty | (self.mantissa >= 2**53)
        return unsure

    def integers(self) -> tuple[Ints, Bools]:
        unsure = self._unsure() | self.has_point | self.in_exponent
        sizes = np.where(unsure, 0, self.mantissa).astype(np.int64)
        return np.where(self.negative, -sizes, sizes), unsure

    def reals(self, slot: Slot, dialect: str) -> tuple[Floats, Bools]:
        power = np.where(self.exponent_negative, -self.exponent, self.exponent)
        power -= np.where(self.has_point, self.decimals, np.int64(slot.field.digits or 0))
        power -= ~self.in_exponent * slot.scale
        unsure = self._unsure() | (np.abs(power) > 280)
        # One multiplication or division of exact operands rounds once, as the plain path does.
        scale = EXACT_POWERS[np.minimum(np.abs(power), 22).astype(np.intp)]
        sizes = np.where(power < 0, self.mantissa / scale, self.mantissa * scale)
        far = np.flatnonzero((np.abs(power) > 22) & ~unsure)
        pairs = np.column_stack([self.mantissa[far], power[far]]).astype(np.int64)
        sizes[far] = list(map(float, ("%de%d " * len(far) % tuple(pairs.ravel().tolist())).split()))
        negative = self.negative | ~self.begun if dialect == "cdc" else self.negative
        return np.where(negative, -sizes, sizes), unsure


def _append_digits(numbers: Floats, digits: Bytes, where: Bools) -> None:
    if where.any():
        numbers *= where.view(np.uint8) * np.uint8(9) + np.uint8(1)
        numbers += digits * where
