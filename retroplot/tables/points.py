"""Points from a delimited file, from cards, or from an ESRI ASCII grid."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from retroplot.arrays import Floats, Ints
from retroplot.cards.deck import (
    FORMAT_026,
    Deck,
    choose_section,
    is_blank,
    load_cards,
    split_sections,
)
from retroplot.cards.format import compile_format
from retroplot.cards.interpreter import punched_format
from retroplot.cards.media import CARD_COLUMNS
from retroplot.cards.reading import Entry, Reading
from retroplot.cards.statement import Row, Rules
from retroplot.cards.table_reading import read_table
from retroplot.errors import RetroplotError, warn
from retroplot.files.reading import PathLike
from retroplot.tables.columns import choose_columns
from retroplot.tables.delimited import read_delimited
from retroplot.tables.esri import is_esri, read_esri

_FORMAT_CARD = re.compile(r"\s*\([ \d(/]*([IFEDGAT] *\d|X|P)", re.I)
_SENTINELS = (-999, -9999, -99999, -999999, -32768, -999.25, -9999.9, -999.9)


@dataclass(frozen=True)
class PointOptions:
    """How to read a file of points: the options of `grid` and `contour`."""

    columns: Sequence[str] | None = None
    nodata: float | None = None
    decimal: str | None = None
    format: str | None = None
    dialect: str = "f77"
    skip: int = 0


@dataclass(frozen=True)
class PointFile:
    name: str
    #: x, y and perhaps z, a row of the array to each; NaN where a value is missing.
    values: Floats
    #: Where each point stands in the file.
    rows: Ints


def read_points(path: PathLike, options: PointOptions, count: int = 3) -> PointFile:
    """Read x, y and z, or with a `count` of 2 just x and y."""
    width = CARD_COLUMNS
    if options.format:
        width = Row.of(compile_format(options.format, options.dialect), Rules()).width
    deck = load_cards(path, width)
    if options.format or any(map(_is_format_card, deck.cards[:50])):
        points = _from_cards(choose_section(split_sections(deck))[options.skip :], options, count)
    elif is_esri(deck.cards):
        grid = read_esri(deck.cards, deck.name)
        values = np.array([*np.meshgrid(grid.x, grid.y), grid.z]).reshape(3, -1)[:count]
        points = PointFile(deck.name, values, np.arange(grid.z.size) + 1)
    else:
        table = read_delimited(
            ["" if n < options.skip else line for n, line in enumerate(deck.cards)], deck.name
        )
        if not table.numeric:
            raise RetroplotError(f"{deck.name} has no rows of numbers")
        titles = table.header or [""] * len(table.columns)
        used = choose_columns(deck.name, titles, table.numeric, options.columns, count)
        mark = table.decimal_mark(used, options.decimal)
        values = np.array([table.numbers(column, mark) for column in used])
        points = PointFile(deck.name, values, np.array(table.lines))
    if count == 3:
        _mark_nodata(points, options.nodata)
    return points


def _is_format_card(card: str) -> bool:
    return bool(_FORMAT_CARD.match(card) or FORMAT_026.match(card))


def _from_cards(deck: Deck, options: PointOptions, count: int) -> PointFile:
    first = next((index for index, card in enumerate(deck.cards[:50]) if _is_format_card(card)), -1)
    if options.format:
        descriptors = compile_format(options.format, options.dialect)
    elif first >= 0:
        entry = Entry(first, 0, CARD_COLUMNS, "FORMAT", "", deck.cards[first])
        descriptors = punched_format(Reading(deck), entry, options.dialect)
    else:
        raise deck.ended("a FORMAT card before the points")
    rules = Rules(options.dialect)
    shape, deck = Row.of(descriptors, rules), deck[first + 1 :]
    if shape.cards == 1:
        punched = [index for index, card in enumerate(deck.cards) if not is_blank(card)]
        deck = Deck(deck.name, [deck.cards[i] for i in punched], [deck.numbers[i] for i in punched])
    fields = [slot.field for slot in shape.slots]
    reals = [column for column, field in enumerate(fields) if field.is_real]
    numeric = (
        reals if len(reals) == 3 else [c for c, field in enumerate(fields) if field.is_decimal]
    )
    used = choose_columns(deck.name, [""] * len(fields), numeric, options.columns, count)
    if not all(fields[column].is_decimal for column in used):
        raise RetroplotError(f"{deck.name}: x, y and z need I, F, E, D or G fields")
    table = read_table(deck, descriptors, rules)
    values = np.array([table[f"f{column + 1}"] for column in used], float) + 0.0
    if count == 3:
        slot = shape.slots[used[2]]
        cards = deck.cards[slot.record :: shape.cards][: len(table)]
        values[2, [not slot.cut(card).strip() for card in cards]] = np.nan
    return PointFile(deck.name, values, np.array(deck.numbers[:: shape.cards][: len(table)]))


def _mark_nodata(points: PointFile, nodata: float | None) -> None:
    z = points.values[2]
    z[np.isnan(points.values[:2]).any(axis=0)] = np.nan
    if nodata is not None:
        z[z == nodata] = np.nan
        return
    lowest = np.nanmin(z, initial=np.inf)
    if lowest in _SENTINELS and np.nanmin(z[z != lowest], initial=np.inf) > lowest / 2:
        warn(
            f"{points.name}, row {points.rows[z == lowest][0]}: {lowest:g} is taken as a height; "
            f"if it marks a missing value, use --nodata {lowest:g}"
        )
