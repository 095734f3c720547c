"""A FORMAT as a user types it, or pastes it from source code."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

from retroplot.cards.format.descriptors import Descriptors, parse_format, quotes_of
from retroplot.cards.grammar import TextError, squeeze, whole_number
from retroplot.cards.media.hollerith import FROM_026
from retroplot.errors import RetroplotError, point_at, warn

_STATEMENT_COLUMNS = 72
_KEYWORD = re.compile(r"\s*+(?:\d*+\s*+FORMAT(?=\s*\()|[A-Z]\w*+\s*+=)", re.I)
_COMMENT_LINE = re.compile(r"[Cc*]|(?! {5}!)\s*!|\s*$")
_MARK = re.compile(r" {5}[^\s0]|\t[1-9]")
#: No one writes a repeat count as `1 2`, or as 1 and a blank.
_SURE_MARK = re.compile(r"(?: {5}|\t)(?:1 |\d +\d)")
_SEQUENCE_LABEL = re.compile(r"[^,()/'\"]{0,8}\s*")
_AMPERSAND = re.compile(r"&\s*$")
_STRING = r"""(?:'(?:[^']|'')*+'|"(?:[^"]|"")*+")"""
_STRINGS = re.compile(rf"\s*+{_STRING}(?:\s*+//\s*+{_STRING})*+[\s,)]*+")
#: What follows a first group, if it is more of the FORMAT and no remark.
_SURE_TAIL = re.compile(r"[\s)]*+,\s*+\d*+(?:[A-Z]{1,2}\d|\()", re.I)
_LIKELY_TAIL = re.compile(r"[^\s)]|\s*+[,/:]|(?=.*\d).*[.,(/]", re.S)


@dataclass(frozen=True)
class _Text:
    """Some characters of what was pasted, with the index that each had there."""

    text: str
    origins: list[int]

    @classmethod
    def of(cls, pasted: str) -> "_Text":
        return cls(pasted, list(range(len(pasted))))

    @classmethod
    def joined(cls, parts: Iterable["_Text"]) -> "_Text":
        parts = list(parts)
        return cls("".join(p.text for p in parts), [i for p in parts for i in p.origins])

    def __getitem__(self, part: slice) -> "_Text":
        return _Text(self.text[part], self.origins[part])

    def origin(self, index: int) -> int:
        if index < len(self.origins):
            return self.origins[index]
        return self.origins[-1] + 1 if self.origins else 0

    def ending_in(self, added: str) -> "_Text":
        return _Text(self.text + added, self.origins + [self.origin(len(self.text))] * len(added))


def compile_format(specification: str, dialect: str) -> Descriptors:
    """Parse a FORMAT that a user typed or pasted."""
    if specification.lstrip().startswith("%"):
        shown, specification = specification.strip(), specification.translate(FROM_026)
        warn(f"{shown!r} shows the glyphs of an 026 keypunch; read as {specification.strip()}")
    try:
        return _compile_source(_Text.of(specification), dialect)
    except TextError as fault:
        start = specification.rfind("\n", 0, fault.index) + 1
        line, column = specification[start:].partition("\n")[0], fault.index - start
        number = specification.count("\n", 0, start) + 1
        place = f"line {number}, " if "\n" in specification.strip() else ""
        raise RetroplotError(
            f"bad FORMAT at {place}column {column + 1}: {fault.reason}" + point_at(line, column)
        ) from None


def _compile_source(source: _Text, dialect: str) -> Descriptors:
    """Choose between fixed-form source and any other text."""
    lines = [source[line.start() : line.end()] for line in re.finditer(r".*\n|.+", source.text)]
    code = [line for line in lines if not _COMMENT_LINE.match(line.text)]
    is_free = any(_AMPERSAND.search(line.text) for line in code[:-1])
    if not code or is_free or not all(_MARK.match(line.text) for line in code[1:]):
        return _compile_statement(_join(lines, dialect), dialect)
    is_marked = any(_SURE_MARK.match(line.text) for line in code[1:])
    if not _KEYWORD.match(code[0].text) and not is_marked:
        # Column 6 may as well hold the start of a descriptor, so that reading comes first.
        try:
            descriptors = _compile_statement(_join(lines, dialect), dialect)
        except TextError:
            if len(lines) == 1:
                raise
        else:
            if any(re.match(r" {5}\d[\d ]", line.text) for line in code[1:]):
                warn(
                    "a digit in column 6 was read as part of the FORMAT; "
                    "if it marks a continuation, paste the word FORMAT too"
                )
            return descriptors
    if len(code) > 1:
        code = [_fixed_form(line, is_first=line is code[0]) for line in code]
    return _compile_statement(_join(code, dialect), dialect)


def _fixed_form(line: _Text, is_first: bool) -> _Text:
    """A card's statement columns, filled out with the blanks that an open literal takes in."""
    line = line[: len(line.text.rstrip("\r\n"))]
    if _SEQUENCE_LABEL.fullmatch(line.text[_STATEMENT_COLUMNS:]):
        line = line[:_STATEMENT_COLUMNS]
    mark = None if is_first else _MARK.match(line.text)
    line = line.ending_in(" " * (_STATEMENT_COLUMNS - len(line.text.replace("\t", "     ", 1))))
    return line[mark.end() :] if mark else line


def _join(lines: list[_Text], dialect: str) -> _Text:
    """Join lines, without their `!` comments and the ampersands that continue them."""
    parts, literals, is_continued = [], _Literals(quotes_of(dialect)), False
    for line in lines:
        if is_continued and line.text.lstrip()[:1] in ("", "!"):
            continue
        start = 0
        if is_continued and line.text.lstrip().startswith("&"):
            start = line.text.index("&") + 1
        last = _AMPERSAND.search(line.text, start) if line is not lines[-1] else None
        end = last.start() if last else len(line.text)
        is_continued = last is not None
        for index in range(start, end):
            if not literals.holds(line.text[index]) and line.text[index] == "!":
                last = _AMPERSAND.search(line.text[:index], start)
                end, is_continued = last.start() if last else index, last is not None
                break
        if is_continued and literals.lacks_one:  # then the ampersand ends an nH literal
            literals.holds("&")
            end, is_continued = len(line.text), False
        parts.append(line[start:end])
    return _Text.joined(parts)


class _Literals:
    """Follows a FORMAT a character at a time, to tell which lie within literals."""

    def __init__(self, quotes: str) -> None:
        self._quotes, self._open_quote = quotes, ""
        self._count = self._left = 0

    @property
    def lacks_one(self) -> bool:
        return self._left == 1

    def holds(self, character: str) -> bool:
        if self._left:
            self._left -= 1
            return True
        if self._open_quote:
            if character == self._open_quote:
                self._open_quote = ""
            return True
        if character in self._quotes:
            self._open_quote = character
        elif character in "Hh":
            self._left = self._count
        if "0" <= character <= "9":
            self._count = whole_number(f"{self._count}{character}")
        elif not character.isspace():
            self._count = 0
        return False


def _compile_statement(statement: _Text, dialect: str) -> Descriptors:
    if keyword := _KEYWORD.match(statement.text):
        statement = statement[keyword.end() :]
    if _STRINGS.fullmatch(statement.text):
        statement = _unquoted(statement)
    if not statement.text.strip():
        raise TextError("the FORMAT is empty; expected one such as (I5,2F8.2)", statement.origin(0))
    if not statement.text.lstrip().startswith("("):
        return _parse_without_parentheses(statement, dialect)
    tail = statement.text[_end(statement, dialect) :]
    if _LIKELY_TAIL.match(tail) or _SURE_TAIL.match(tail):
        try:
            return _parse_without_parentheses(statement, dialect)
        except TextError:
            if _SURE_TAIL.match(tail):
                raise
    return _parse(statement, dialect)


def _unquoted(strings: _Text) -> _Text:
    parts = []
    for string in re.finditer(_STRING, strings.text):
        body, quote = strings[string.start() + 1 : string.end() - 1], string[0][0]
        for piece in re.finditer(
            f"([^{quote}]+|{quote}(?={quote}))(?:(?<={quote}){quote})?", body.text
        ):
            parts.append(body[piece.start() : piece.end(1)])
    return _Text.joined(parts)


def _parse_without_parentheses(items: _Text, dialect: str) -> Descriptors:
    items = items[: len(items.text.rstrip("\r\n"))]
    whole = _Text.joined([_Text("(", [items.origin(0)]), items.ending_in(")")])
    if (end := _end(whole, dialect)) < len(whole.text):
        raise TextError("this parenthesis closes nothing", whole.origin(end - 1))
    return _parse(whole, dialect)


def _end(text: _Text, dialect: str) -> int:
    """The index past the parenthesis that closes the first."""
    try:
        return squeeze(text.text, quotes_of(dialect), is_format=True).origins[-1]
    except TextError as fault:
        raise TextError(fault.reason, text.origin(fault.index)) from None


def _parse(text: _Text, dialect: str) -> Descriptors:
    try:
        return parse_format(text.text, dialect)
    except TextError as fault:
        # A fault at the very end belongs just after the last character that counts.
        is_at_end = fault.index > 0 and not text.text[fault.index :].strip()
        index = text.origin(fault.index - 1) + 1 if is_at_end else text.origin(fault.index)
        raise TextError(fault.reason, index) from None
