"""Tables as people have them: any delimiter, with titles, comments and a header or without."""

import csv
import re
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import TypeVar

import numpy as np

from retroplot.arrays import Floats
from retroplot.errors import RetroplotError, counted, option, warn
from retroplot.tables.columns import usual_names
from retroplot.tables.numbers import evident_mark, is_missing, is_number, plain_spelling

COMMENT_MARKS = ("#", "%", "//", "!", "```")
SUMMARY = re.compile(r"(grand )?totals?:?|sum|mean|average", re.I)
_SAMPLED_ROWS = 200
#: The titles and header of a large table are sought in this many lines.
_HEAD_LINES = 400
_UNITS = re.compile(r"\(.*\)|\[.*\]")

Item = TypeVar("Item")
Row = tuple[int, list[str]]


@dataclass
class Table:
    """A table's cells, still as text, by column."""

    name: str
    header: list[str] | None
    columns: list[Sequence[str]]
    #: Each row's line in the file.
    lines: Sequence[int]
    numeric: list[int]
    delimiter: str

    def fault(self, row: int, column: int, expected: str) -> RetroplotError:
        title = f" ({self.header[column]})" if self.header and self.header[column] else ""
        return RetroplotError(
            f"{self.name}, row {self.lines[row]}, column {column + 1}{title}: "
            f"found {self.columns[column][row][:60]!r}, expected {expected}"
        )

    def decimal_mark(self, used: Collection[int], chosen: str | None) -> str:
        """The mark that the user chose, or else the one that the cells show."""
        if chosen:
            return "," if chosen == "comma" else "."
        mark = self.shown_mark(used)
        if grouped := self.grouped_cells(used, mark):
            warn(self.grouping(grouped[0], mark))
        return mark

    def shown_mark(self, used: Collection[int]) -> str:
        if not any("," in "".join(self.columns[column]) for column in used):
            return "."
        cells = [cell for column in used for cell in self.columns[column]]
        mark = evident_mark(cells) or ("," if self.delimiter == ";" else None)
        doubtful = next((cell for cell in cells if "," in cell and is_number(cell)), None)
        if mark is None and doubtful:
            raise RetroplotError(
                f"{self.name}: the comma in {doubtful!r} may mark decimals or thousands; "
                f"say which with {option('decimal', 'comma')} or "
                f"{option('decimal', 'point')}"
            )
        return mark or "."

    def grouped_cells(self, used: Collection[int], mark: str) -> list[str]:
        """The cells whose mark of thousands could be taken for a decimal mark."""
        other = "." if mark == "," else ","
        return [
            cell
            for column in used
            if other in "".join(self.columns[column])
            for cell in self.columns[column]
            if cell.count(other) == 1 and mark not in cell and plain_spelling(cell, mark)
        ]

    def grouping(self, cell: str, mark: str) -> str:
        spelled = plain_spelling(cell, mark)
        return f"{self.name}: other cells mark decimals with {mark!r}, so {cell} is {spelled}"

    def spelling(self, row: int, column: int, mark: str) -> str | None:
        """A cell's number as Python spells it, or None if the cell has no value."""
        cell = self.columns[column][row]
        if is_missing(cell):
            return None
        if (spelled := plain_spelling(cell, mark)) is None:
            kind = "a number with a decimal comma" if mark == "," else "a number"
            raise self.fault(row, column, f"{kind}, or NA or nothing for no value")
        return spelled

    def numbers(self, column: int, mark: str) -> Floats:
        """A column's values, with NaN for those that are missing."""
        cells = self.columns[column]
        text = "".join(cells)
        if mark == "." and text.isascii() and "_" not in text:
            with suppress(ValueError):
                return np.array(cells, float)
        return np.array(
            [self.spelling(row, column, mark) or "nan" for row in range(len(cells))], float
        )


def read_delimited(lines: Sequence[str], name: str) -> Table:
    """Find the table in a file's lines."""
    delimiter = find_delimiter(lines, None)
    if len(lines) > 2 * _HEAD_LINES and (rest := _plain_columns(lines[_HEAD_LINES:], delimiter)):
        head = table_of(_rows(lines[:_HEAD_LINES], delimiter, name), name, delimiter)
        if len(head.numeric) == len(head.columns) == len(rest) and len(head.lines) > _SAMPLED_ROWS:
            head.columns = [[*top, *cells] for top, cells in zip(head.columns, rest, strict=True)]
            head.lines = [*head.lines, *range(_HEAD_LINES + 1, _HEAD_LINES + 1 + len(rest[0]))]
            return head
    return table_of(_rows(lines, delimiter, name), name, delimiter)


def _plain_columns(lines: Sequence[str], delimiter: str) -> list[list[str]] | None:
    """The quick way to split a large table, if it has nothing but a number in every cell."""
    text = delimiter.join(lines)
    if not text.isascii() or text.encode().translate(
        None, b"0123456789.+-Ee " + delimiter.encode()
    ):
        return None
    if delimiter == " ":
        cells, widths = text.split(), set(map(len, map(str.split, lines)))
    else:
        cells = text.split(delimiter)
        cells = list(map(str.strip, cells)) if " " in text else cells
        widths = {line.count(delimiter) + 1 for line in lines}
    width = widths.pop()
    return None if widths or "" in cells else [cells[column::width] for column in range(width)]


def table_of(
    rows: list[Row], name: str, delimiter: str = "\t", header: list[str] | None = None
) -> Table:
    """Find the table in rows of cells. If its `header` is known, every row is data."""
    sample = [cells for _, cells in sample_of(rows) if not cells[0].startswith(COMMENT_MARKS)]
    if not sample:
        raise RetroplotError(f"{name} has no rows")
    with_numbers = [cells for cells in sample if any(map(is_number, cells))] or sample
    widths = Counter(map(len, with_numbers))
    width = len(header) if header else max(widths, key=lambda cells: (widths[cells], cells))
    numeric = [column for column in range(width) if _is_numeric(sample, column)]

    def is_comment(cells: list[str]) -> bool:
        could_be_text = 0 not in numeric and len(cells) == width
        return cells[0].startswith(COMMENT_MARKS) and not could_be_text and not is_missing(cells[0])

    start = 0 if header else _first_data_row(rows, numeric, width, is_comment)
    header = header or find_header(
        rows[:start], width, delimiter, last_is_used=width - 1 in numeric
    )
    body = [row for row in rows[start:] if row[1] != header and not is_comment(row[1])]
    while len(body) > 1 and SUMMARY.fullmatch(body[-1][1][0]):
        line, (label, *_) = body.pop()
        warn(f"{name}, row {line}: {label!r} is taken as a summary of the table, and left out")
    for line, cells in body:
        if len(cells) != width:
            fit_row(cells, width, delimiter, f"{name}, row {line}")
    columns: list[Sequence[str]] = [[cells[column] for _, cells in body] for column in range(width)]
    return Table(name, header, columns, [line for line, _ in body], list(numeric), delimiter)


def sample_of(items: Sequence[Item]) -> Sequence[Item]:
    """Items from all through a file, so that a long preamble does not outvote the data."""
    return items[:: len(items) // _SAMPLED_ROWS + 1]


def find_delimiter(lines: Sequence[str], width: int | None) -> str:
    """The character between cells; a blank stands for any run of white space."""
    if lines and (declared := re.fullmatch(r'"?sep=(.)"?\s*', lines[0], re.I)):
        return declared[1]
    sample = [
        re.sub(r'"[^"]*"', "q", line).strip(" ")
        for line in sample_of(lines)
        if line.strip() and not line.lstrip().startswith(COMMENT_MARKS)
    ]
    sample = [line for line in sample if re.search(r"\d", line)] or sample
    for delimiter in "\t;|,":
        holding = [line for line in sample if delimiter in line]
        if 2 * len(holding) < len(sample) or not holding:
            continue
        if delimiter == "\t" and _is_regular(holding, None) and not _is_regular(holding, "\t"):
            break  # tabs that merely line the columns up
        words = [word for line in holding for word in line.split() if "," in word]
        is_spaced = all(len(line.split()) > 1 for line in holding)
        if delimiter == "," and is_spaced and all(is_number(w) and "," in w[1:-1] for w in words):
            break  # decimal commas between blanks
        return delimiter
    return "," if width == 1 else " "


def _is_regular(lines: Sequence[str], delimiter: str | None) -> bool:
    return len({len(line.split(delimiter)) for line in lines}) == 1


def split_rows(lines: Iterable[str], delimiter: str, name: str) -> Iterator[Row]:
    """Each row's line and cells. A blank line has no cells; only a quoted cell begins blank."""
    if delimiter == " ":
        lines = (line.replace("\t", " ").strip() for line in lines)
    ended = (line + "\n" if line.strip(" ") else "\n" for line in lines)
    reader = csv.reader(ended, delimiter=delimiter, skipinitialspace=True)
    try:
        for cells in reader:
            yield reader.line_num, cells
    except csv.Error:
        raise RetroplotError(
            f"{name}, row {reader.line_num}: a cell does not end; is a quote left open?"
        ) from None


def _rows(lines: Sequence[str], delimiter: str, name: str) -> list[Row]:
    split = split_rows(lines, delimiter, name)
    rows = [(line, [cell.strip() for cell in cells]) for line, cells in split]
    return [row for row in rows if any(row[1])]


def _is_numeric(sample: list[list[str]], column: int) -> bool:
    cells = [cells[column] for cells in sample if column < len(cells)]
    first = next((index for index, cell in enumerate(cells) if is_number(cell)), len(cells))
    valued = [cell for cell in cells[first:] if not is_missing(cell)]
    return bool(valued) and 2 * sum(map(is_number, valued)) >= len(valued)


def _first_data_row(
    rows: list[Row], numeric: Sequence[int], width: int, is_comment: Callable[[list[str]], bool]
) -> int:
    """Where titles and header end. A row with a slip in it is data, and so gets reported."""

    def count(test: Callable[[str], bool], cells: list[str]) -> int:
        return sum(test(cells[column]) for column in numeric if column < len(cells))

    def is_sound(cells: list[str]) -> bool:
        numbers, gaps = count(is_number, cells), count(is_missing, cells)
        return numbers + gaps == len(numeric) and numbers >= min(2, len(numeric))

    def is_damaged(cells: list[str]) -> bool:
        digits = count(lambda cell: bool(re.match(r"[-+.]?\d", cell)), cells)
        return 2 * digits > len(numeric) and len(cells) >= min(width, 2)

    if not numeric:
        return min(1, len(rows))
    data = [index for index, (_, cells) in enumerate(rows) if not is_comment(cells)]
    first = next((place for place, index in enumerate(data) if is_sound(rows[index][1])), len(data))
    while first and is_damaged(rows[data[first - 1]][1]):
        first -= 1
    return data[first] if first < len(data) else len(rows)


def find_header(
    preamble: list[Row], width: int, delimiter: str, last_is_used: bool
) -> list[str] | None:
    """Of the last rows before the data, the one that best names the columns."""
    candidates = []
    for _, cells in reversed(preamble[-4:]):
        names = [cells[0].lstrip("".join(COMMENT_MARKS)).strip(), *cells[1:]]
        if delimiter == " ":
            names = [name for name in names if name and not _UNITS.fullmatch(name)]
        while len(names) > width and not names[-1]:
            names.pop()
        if len(names) == width - 1 >= 3 and usual_names(names) >= 2:
            # Either the rows end with a delimiter, or they begin with R's untitled row names.
            names.insert(0 if last_is_used else len(names), "")
        if len(names) == width and sum(map(bool, names)) > width // 2:
            candidates.append(names)
    return max(candidates, key=usual_names, default=None)


def fit_row(cells: list[str], width: int, delimiter: str, place: str) -> None:
    """Pad or trim a row, unless that could put a value in the wrong column."""
    if len(cells) > width and cells[width].startswith("#"):
        del cells[width:]
    is_ambiguous = delimiter == " " and width > 3
    if any(cells[width:]) or (len(cells) < width and is_ambiguous):
        advice = "; quote a cell that holds a comma" if delimiter == "," else ""
        raise RetroplotError(
            f"{place}: found {counted(len(cells), 'cell')}, expected {width}{advice}"
        )
    cells[:] = (cells + [""] * width)[:width]
