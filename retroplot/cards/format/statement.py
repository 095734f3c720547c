"""A FORMAT with its dialect, and the plain way to read and write with it: value by value."""

import reprlib
from collections.abc import Iterable
from dataclasses import dataclass

from retroplot import limits
from retroplot.cards.format.cursor import Cursor, Slot
from retroplot.cards.format.descriptors import Descriptors, Field
from retroplot.cards.format.field_reading import FieldError, Value, read_field
from retroplot.cards.format.field_writing import write_field
from retroplot.cards.media.deck import Deck
from retroplot.errors import RetroplotError, check_choice

DIALECTS = ("f77", "cdc")
BLANKS = ("zero", "null")


@dataclass(frozen=True)
class Rules:
    """How fields are read. `blanks` is the dialect's own rule unless it is given."""

    dialect: str = "f77"
    blanks: str | None = None
    overpunch: bool = False

    def __post_init__(self) -> None:
        check_choice("dialect", self.dialect, DIALECTS)
        check_choice("blanks", self.blanks or "null", BLANKS)

    @property
    def blanks_are_zeros(self) -> bool:
        return self.blanks == "zero" if self.blanks else self.dialect == "cdc"

    def cursor(self, descriptors: Descriptors) -> Cursor:
        return Cursor(descriptors, self.blanks_are_zeros)

    def read(self, deck: Deck, index: int, slot: Slot, name: str = "") -> Value:
        """Read one field of a card, or say what is wrong with it."""
        if not slot.field.width:
            raise RetroplotError("an A field needs a width to be read, as in A10")
        text = slot.cut(deck.cards[index])
        try:
            return read_field(text, slot, self.dialect, self.overpunch)
        except FieldError as error:
            problem = f"found {text.strip()[:60]!r}, expected {error}"
            message = deck.message(index, slot.start, len(text), field_label(name, slot), problem)
            raise RetroplotError(message) from None

    def write(self, value: object, slot: Slot, place: str) -> str | None:
        """Give one field's characters, or None if the value does not fit."""
        try:
            return write_field(value, slot, self.dialect)
        except FieldError as error:
            problem = f"found {reprlib.repr(value)}, expected {error}"
            raise RetroplotError(f"{place} ({slot.field}): {problem}") from None


def field_label(name: str, slot: Slot) -> str:
    return f"{name}, {slot.field}" if name else str(slot.field)


@dataclass(frozen=True)
class Row:
    """A statement that uses each field of its FORMAT once: one row of a table."""

    slots: list[Slot]
    #: The fields and the literals in the order written, each with its record and start.
    pieces: list[tuple[int, int, Slot | str]]
    cards: int

    @classmethod
    def of(cls, descriptors: Descriptors, rules: Rules) -> "Row":
        cursor = rules.cursor(descriptors)
        slots: list[Slot] = []
        pieces: list[tuple[int, int, Slot | str]] = []
        count = sum(isinstance(item, Field) for item in descriptors.items)
        if count > limits.TABLE_COLUMNS:
            raise RetroplotError(
                f"a row of {count:,} fields is past the limit of {limits.TABLE_COLUMNS:,}"
            )
        for _ in range(count):
            slots.append(slot := cursor.advance())
            pieces += [*cursor.literals, (slot.record, slot.start, slot)]
            cursor.literals.clear()
        if not slots or not all(slot.field.width for slot in slots):
            raise RetroplotError("the FORMAT needs at least one field, and a width on every A")
        cards = cursor.finish()
        return cls(slots, [*pieces, *cursor.literals], cards)

    @property
    def width(self) -> int:
        return max(slot.end for slot in self.slots)


def read_values(descriptors: Descriptors, rules: Rules, deck: Deck, count: int) -> list[Value]:
    cursor = rules.cursor(descriptors)
    values = []
    for number in range(1, count + 1):
        slot = cursor.advance()
        if slot.record >= len(deck.cards):
            raise deck.ended(f"a card for value {number} of {count} ({slot.field})")
        values.append(rules.read(deck, slot.record, slot))
    if cursor.finish() > len(deck.cards):
        raise deck.ended("another card, which the FORMAT passes over")
    return values


def write_values(descriptors: Descriptors, rules: Rules, values: Iterable[object]) -> list[str]:
    cursor = rules.cursor(descriptors)
    pieces = cursor.literals  # fields join the literals, in the order written
    for number, value in enumerate(values, start=1):
        slot = cursor.advance(len(value) if isinstance(value, str) else 0)
        text = rules.write(value, slot, f"value {number}")
        pieces.append((slot.record, slot.start, "*" * slot.field.width if text is None else text))
    records: list[list[str]] = [[] for _ in range(cursor.finish())]
    for record, start, text in pieces:
        if text:
            line = records[record]
            line += " " * (start - len(line))
            line[start : start + len(text)] = text
    return ["".join(line) for line in records]
