"""A main program or subprogram, and what its declarations say."""

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from retroplot.programs.fortran.statements import NAME, TYPES, Statement, split_outside

_LENGTH = r"(?:\*(?:\d+|\(\*\)))?"
_HEADER = re.compile(
    rf"(?:RECURSIVE)?(?:PROGRAM|SUBROUTINE|BLOCKDATA|(?:{TYPES}{_LENGTH})?FUNCTION)"
    rf"(?P<name>{NAME})?{_LENGTH}(?P<arguments>\(.*\))?"
)
_END = re.compile(r"END((PROGRAM|SUBROUTINE|FUNCTION|BLOCKDATA)\w*)?")
_DECLARATION = re.compile(rf"(DIMENSION|COMMON|{TYPES})(?:\*(\d{{1,9}}))?(.*)")
_ENTITY = re.compile(rf"({NAME})(?:\*(\d{{1,9}}))?(?:\((.*?)\))?(?:\*(\d{{1,9}}))?")
_BEFORE_DECLARATIONS = ("USE", "IMPLICIT", "PARAMETER", "FORMAT")


class Variable(NamedTuple):
    #: The word that gave it its type, if any did.
    type: str = ""
    #: The bytes in an element, if they were given.
    length: int = 0
    #: Its bounds as they were punched; empty for a scalar.
    bounds: str = ""
    is_common: bool = False


@dataclass(frozen=True)
class ProgramUnit:
    statements: list[Statement]

    @cached_property
    def header(self) -> re.Match[str] | None:
        first = self.statements[0]
        return None if first.is_assignment else _HEADER.fullmatch(first.text)

    @cached_property
    def variables(self) -> dict[str, Variable]:
        """The names that are declared."""
        variables: dict[str, Variable] = {}
        for statement in self.statements[bool(self.header) :]:
            if statement.is_assignment or not (match := _DECLARATION.fullmatch(statement.text)):
                continue
            word, length, entities = match.groups()
            for entity in split_outside(re.sub(r",?/[^/()]*/", ",", entities), ","):
                if found := _ENTITY.fullmatch(entity):
                    old = variables.get(found[1], Variable())
                    variables[found[1]] = Variable(
                        old.type if word in ("DIMENSION", "COMMON") else word,
                        int(found[2] or found[4] or length or old.length),
                        found[3] or old.bounds,
                        old.is_common or word == "COMMON",
                    )
        return variables

    def variable(self, name: str) -> Variable:
        return self.variables.get(name, Variable())

    def size(self, name: str) -> int | None:
        """How many elements a variable has, if plain numbers or constants say so."""
        bounds = self.variable(name).bounds
        extents = [self.extent(*["1", *b.split(":")][-2:]) for b in bounds.split(",") if bounds]
        return None if None in extents else math.prod(filter(None, extents))

    def extent(self, first: str, last: str, step: str = "1") -> int | None:
        """How many values a range has."""
        start, stop, stride = (self._constant(text) for text in (first, last, step))
        if start is None or stop is None or not stride:
            return None
        return max((stop - start) // stride + 1, 0)

    def with_first(self, text: str) -> "ProgramUnit":
        """With a statement just after the header."""
        return self._with(text, bool(self.header))

    def with_declaration(self, text: str) -> "ProgramUnit":
        """With a statement where the declarations begin."""
        at = int(bool(self.header))
        while at < len(self.statements) - 1 and (
            self.statements[at].text.startswith(_BEFORE_DECLARATIONS)
            and not self.statements[at].is_assignment
        ):
            at += 1
        return self._with(text, at)

    def _with(self, text: str, at: int) -> "ProgramUnit":
        new = self.statements[0].followed_by(text)
        return ProgramUnit([*self.statements[:at], new, *self.statements[at:]])

    def _constant(self, text: str) -> int | None:
        settings = (s.text for s in self.statements if s.text.startswith("PARAMETER("))
        named = re.search(rf"[(,]{re.escape(text)}=(-?\d+)[,)]", "".join(settings))
        text = named[1] if named else text
        return int(text) if re.fullmatch(r"-?[0-9]{1,9}", text) else None


def split_units(statements: Iterable[Statement]) -> list[ProgramUnit]:
    groups: list[list[Statement]] = [[]]
    for statement in statements:
        groups[-1].append(statement)
        if _END.fullmatch(statement.text):
            groups.append([])
    return [ProgramUnit(group) for group in groups if group]


def joined(units: Iterable[ProgramUnit]) -> list[Statement]:
    return [statement for unit in units for statement in unit.statements]
