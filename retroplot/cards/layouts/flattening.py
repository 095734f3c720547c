"""Nested records as one table, with the fields of each header repeated on its rows."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from retroplot import limits
from retroplot.cards.layouts.outline import Outline, Route
from retroplot.cards.layouts.reading import Entry, Record
from retroplot.errors import RetroplotError, option, warn

MaskedTable = np.ma.MaskedArray[Any, np.dtype[np.void]]
#: A field's depth in the repeats, its name, and its subscript if it is spread (or else 0).
_Column = tuple[int, str, int]
_Row = dict[_Column, Entry]


def choose_route(outline: Outline, table: str | None) -> Route:
    """The repeat or list that gives the rows. With none, the whole deck is one row."""
    routes = list(outline.routes())
    if table is not None:
        found = [route for route in routes if ".".join(route) == table]
        found = found or [route for route in routes if route[-1] == table]
        if not found:
            known = f"choose from {_names(outline, routes)}" if routes else "it has none"
            raise RetroplotError(f"the layout has no repeat or list named {table!r}; {known}")
    else:
        lists = [name for name in outline.counts if name in outline.varying or not outline.varying]
        found = list(outline.innermost()) or [(n,) for n in lists if outline.beside(n)[0] == n]
    if len(found) > 1:
        raise RetroplotError(
            f"the layout gives several tables; choose one with {option('table')}: "
            f"{_names(outline, found)}"
        )
    return found[0] if found else ()


def flatten(record: Record, outline: Outline, route: Route, *, is_chosen: bool) -> MaskedTable:
    """The table of a route. Unless the user chose it, a warning names what it leaves out."""
    walk = _Walk(route)
    rows = [row for row in walk.rows(record, outline, 0, {}) if row]
    if walk.left_out and not is_chosen:
        warn(
            f"the table of {route[-1]} leaves out {_names(outline, list(walk.left_out))}; "
            f"{option('table')} gives each as a table of its own"
        )
    columns = _columns(rows, outline, route)
    if len(columns) > limits.TABLE_COLUMNS:
        raise RetroplotError(
            f"a row of {len(columns):,} fields is past the limit of {limits.TABLE_COLUMNS:,}; "
            f"name a list with {option('table')}, to have a row for each of its elements"
        )
    cells = {name: _cells([row.get(key) for row in rows]) for name, key in columns.items()}
    data = np.zeros(len(rows), [(name, values.dtype) for name, (values, _) in cells.items()])
    mask = np.zeros(len(rows), [(name, bool) for name in cells])
    for name, (values, gaps) in cells.items():
        data[name], mask[name] = values, gaps
    return np.ma.MaskedArray(data, mask)


class _Walk:
    def __init__(self, route: Route) -> None:
        self._route = route
        #: What holds values but has no place in the table, in the order found.
        self.left_out: dict[Route, None] = {}

    def rows(self, record: Record, outline: Outline, depth: int, above: _Row) -> Iterator[_Row]:
        target = self._route[depth] if depth < len(self._route) else None
        beside = outline.beside(target) if target else []
        row, has_others = dict(above), False
        below: dict[str, list[Any]] = {}
        for name, held in record.entries.items():
            if isinstance(held, Entry):
                row[depth, name, 0] = held
            elif name == target or name in beside:
                below[name] = held
            elif held and (isinstance(held[0], Record) or (target and name in outline.varying)):
                self.left_out[*self._route[:depth], name] = None
                has_others = True
            else:
                row |= {(depth, name, n): entry for n, entry in enumerate(held, start=1)}
        length = max(map(len, below.values()), default=0)
        # A header without rows keeps a row of its own, unless it heads another table.
        if not length and (below or not target or not has_others):
            yield row
        for index in range(length):
            items = {name: held[index] for name, held in below.items() if index < len(held)}
            if target and isinstance(inner := items.get(target), Record):
                yield from self.rows(inner, outline.repeats.get(target, Outline()), depth + 1, row)
            else:
                yield row | {(depth, name, 0): entry for name, entry in items.items()}


def _columns(rows: list[_Row], outline: Outline, route: Route) -> dict[str, _Column]:
    """The columns by their names, outermost first. A field that no card gave has one too."""
    subscripts: dict[tuple[int, str], list[int]] = {}
    for depth, name, subscript in sorted(set().union(*rows)):
        subscripts.setdefault((depth, name), []).append(subscript)
    columns: dict[str, _Column] = {}
    for depth, target in enumerate([*route, ""]):
        for name in outline.fields:
            is_single = name not in outline.counts or name in outline.beside(target)
            for subscript in subscripts.get((depth, name), [0] * is_single):
                title = f"{name}_{subscript}" if subscript else name
                while title in columns:
                    title = f"{route[depth - 1] if depth else 'deck'}.{title}"
                columns[title] = (depth, name, subscript)
        outline = outline.repeats.get(target, Outline())
    return columns


def _cells(entries: list[Entry | None]) -> tuple[np.ndarray[Any, Any], list[bool]]:
    """One column's values, and which of them are gaps."""
    values = [None if entry is None or entry.is_missing else entry.value for entry in entries]
    gaps = [value is None for value in values]
    kinds = {type(value) for value in values if value is not None}
    kinds = kinds or {type(entry.value) for entry in entries if entry}
    if str in kinds:
        return np.array(["" if v is None else str(v).rstrip() for v in values], str), gaps
    dtype = "?" if kinds == {bool} else "i8" if kinds and float not in kinds else "f8"
    return np.array([value or 0 for value in values], dtype), gaps


def _names(outline: Outline, routes: list[Route]) -> str:
    """What `--table` calls each: its own name, or its whole route if the name is shared."""
    ends = [route[-1] for route in outline.routes()]
    return ", ".join(".".join(r) if ends.count(r[-1]) > 1 else r[-1] for r in routes)
