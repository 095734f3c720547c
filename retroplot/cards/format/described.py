"""A field as one line of a manual describes it."""

import re
from dataclasses import dataclass, replace

from retroplot import limits
from retroplot.errors import RetroplotError, counted, point_at, warn

#: A Fortran descriptor: its repeat count, letter, width and decimals.
DESCRIPTOR = r"(\d*)(ES|EN|[AIFEDGLX])(\d*)(?:\.(\d+))?"
RULE = re.compile(r"\s*[-=_]{10,}\s*")

_DASHES = str.maketrans(dict.fromkeys("\u2010\u2011\u2012\u2013\u2014\u2212", "-"))
# No manual's line is longer, and the patterns stay quick on a file given by mistake.
_LINE_COLUMNS = 1_000


@dataclass(frozen=True)
class Line:
    file: str
    number: int
    text: str

    @property
    def indent(self) -> int:
        return len(self.text) - len(self.text.lstrip())

    def say(self, reason: str, at: int | None = None) -> str:
        caret = point_at(self.text.replace("\t", " "), self.indent if at is None else at)
        return f"{self.file}, line {self.number}: {reason}{caret}"

    def error(self, reason: str, at: int | None = None) -> RetroplotError:
        return RetroplotError(self.say(reason, at))


def lines_of(text: str, file: str) -> list[Line]:
    return [
        Line(file, number, line[:_LINE_COLUMNS].translate(_DASHES).rstrip())
        for number, line in enumerate(text.split("\n"), 1)
    ]


@dataclass(frozen=True)
class Described:
    line: Line
    first: int
    last: int
    name: str
    letter: str = "A"
    decimals: int = 0
    explanation: str = ""
    unit: str = ""
    marks: frozenset[str] = frozenset()

    @property
    def width(self) -> int:
        return self.last - self.first + 1

    @property
    def descriptor(self) -> str:
        decimals = "" if self.letter in "AIL" else f".{self.decimals}"
        return f"T{self.first},{self.letter}{self.width}{decimals}"

    @property
    def meaning(self) -> str:
        return f"{self.explanation} [{self.unit}]".strip() if self.unit else self.explanation

    def continued(self, line: Line) -> "Described":
        explanation = f"{self.explanation} {line.text.strip()}".strip()
        return replace(self, explanation=explanation[: 10 * _LINE_COLUMNS])


def typed(field: Described, descriptor: str, at: int) -> list[Described]:
    """Check a field's columns, and give it a descriptor, which may repeat it or skip it."""
    line, columns = field.line, f"columns {field.first}-{field.last}"
    if field.first < 1:
        raise line.error(f"found {columns}, but columns are counted from 1")
    if field.width < 1:
        raise line.error(f"{columns} run backwards; expected the first column, then the last")
    if field.last > limits.RECORD_COLUMNS or field.width > limits.FIELD_COLUMNS:
        raise line.error(
            f"{columns} are past the limit of {limits.FIELD_COLUMNS:,} columns in a field "
            f"or {limits.RECORD_COLUMNS:,} in a record"
        )
    parts = re.fullmatch(DESCRIPTOR, descriptor.upper())
    if not parts or int(parts[4] or 0) > limits.FIELD_COLUMNS:
        raise line.error(f"found {descriptor!r}, expected a format such as A8, I4 or F5.2", at)
    if parts[2] == "X":
        return []
    count = int(parts[1] or 1)
    width = int(parts[3] or field.width)
    if count * width != field.width:
        clash = f"{descriptor} takes {counted(count * width, 'column')}, but {columns} are "
        # With a repeat, or only one column named, there is no telling which is meant.
        if count != 1 or field.width == 1:
            raise line.error(f"{clash}{field.width}; correct one or the other", at)
        warn(line.say(f"{clash}{field.width}; went by the columns", at))
    field = replace(field, letter=parts[2][0], decimals=int(parts[4] or 0))
    if count == 1:
        return [field]
    return [
        replace(field, first=first, last=first + width - 1, name=f"{field.name}_{n}")
        for n, first in enumerate(range(field.first, field.last + 1, width), 1)
    ]


def check_count(count: int, line: Line) -> None:
    if count > limits.TABLE_COLUMNS:
        raise line.error(f"the table is past the limit of {limits.TABLE_COLUMNS:,} fields")
