"""Fixed-form source as statements that can be rewritten, and as cards again."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

from retroplot.programs.fortran.job_deck import is_comment
from retroplot.programs.fortran.source import Card, Source

_BODY_START = 6
#: Text is moved to Unicode's private characters, where no pattern for Fortran can match it.
_PRIVATE = 0xE000
_HIDE = {code: _PRIVATE + code for code in range(256)}
_REVEAL = {hidden: code for code, hidden in _HIDE.items()}
LITERAL = r"[\ue000-\ue0ff]+"

TYPES = r"(?:INTEGER|REAL|DOUBLEPRECISION|DOUBLECOMPLEX|COMPLEX|LOGICAL|CHARACTER|BYTE)"
NAME = r"[A-Z][A-Z0-9_$]*"

_TAB_FORM = re.compile(r"([ \d]{0,5})\t([1-9]?)")
_SPECIAL = re.compile(r"""['"*!]|(?<!\d)(\d[\d ]{0,9})[Hh]""")
_BEFORE_HOLLERITH = re.compile(r"([(,/=*+-]|[A-Z]\.)$")
_LENGTH_OF_TYPE = re.compile(rf"{TYPES}\*")


@dataclass(frozen=True)
class Statement:
    label: int | None
    #: In capitals and without blanks, with its literals hidden.
    text: str
    cards: Sequence[Card]
    is_rewritten: bool = False

    @property
    def place(self) -> str:
        return self.cards[0].place

    @property
    def is_format(self) -> bool:
        return self.label is not None and bool(re.fullmatch(r"FORMAT\(.*\)", self.text))

    @property
    def is_assignment(self) -> bool:
        """Also true of a DO, and of a logical IF that assigns."""
        return len(split_outside(self.text, "=")) > 1

    def becomes(self, text: str) -> "Statement":
        return self if text == self.text else replace(self, text=text, is_rewritten=True)

    def followed_by(self, text: str, label: int | None = None) -> "Statement":
        """A new statement, for which this one's card answers."""
        return Statement(label, text, self.cards, is_rewritten=True)


def hidden(literal: str) -> str:
    return literal.translate(_HIDE)


def revealed(text: str) -> str:
    return text.translate(_REVEAL)


def split_outside(text: str, mark: str) -> list[str]:
    """Split a text at each mark that is outside all parentheses."""
    parts, start, depth = [], 0, 0
    for match in re.finditer(f"[(){re.escape(mark)}]", text):
        depth += (match[0] == "(") - (match[0] == ")")
        if match[0] == mark and not depth:
            parts.append(text[start : match.start()])
            start = match.end()
    return [*parts, text[start:]]


def parenthesized(keyword: str, text: str) -> tuple[str, str] | None:
    """For `KEYWORD(inside)rest`, the inside and the rest, unless it assigns to an element."""
    if not text.startswith(f"{keyword}("):
        return None
    depth = 0
    for match in re.finditer(r"[()]", text):
        depth += 1 if match[0] == "(" else -1
        if not depth:
            inside, rest = text[len(keyword) + 1 : match.start()], text[match.end() :]
            return None if rest.startswith("=") else (inside, rest)
    return None


def read_statements(source: Source) -> list[Statement]:
    groups: list[list[Card]] = []
    for card in source.cards:
        if is_comment(card.code):
            continue
        if groups and _fields(card, source.width)[1]:
            groups[-1].append(card)
        else:
            groups.append([card])
    return [_statement(cards, source.width) for cards in groups]


def with_statements(source: Source, statements: Iterable[Statement]) -> Source:
    return source.with_cards([card for s in statements for card in _punched(s, source.width)])


def _fields(card: Card, width: int) -> tuple[str, bool, str]:
    """A card's label, whether it continues the last, and its part of a statement."""
    code = card.code
    if tabbed := _TAB_FORM.match(code):
        code = f"{tabbed[1]:5}{tabbed[2]:1}{code[tabbed.end() :]}"
    code = code.ljust(width)
    label = code[: _BODY_START - 1].replace(" ", "")
    return label, not label and code[_BODY_START - 1] not in " 0", code[_BODY_START:width]


def _statement(cards: list[Card], width: int) -> Statement:
    label, is_continued, _ = _fields(cards[0], width)
    if is_continued or not re.fullmatch("[0-9]*", label):  # for the compiler to make sense of
        return Statement(None, "", cards)
    body = "".join(_fields(card, width)[2] for card in cards)
    is_format = bool(label and re.fullmatch(r"FORMAT\([^=]*(\)|[H'\"*].*)", _squeezed(body)))
    text, has_stars = _with_literals_hidden(body, is_format, width - _BODY_START)
    return Statement(int(label) if label else None, text, cards, is_rewritten=has_stars)


def _squeezed(code: str) -> str:
    return re.sub(r"[a-z]+", lambda word: word[0].upper(), re.sub(r"[ \t]", "", code))


def _with_literals_hidden(body: str, is_format: bool, card_width: int) -> tuple[str, bool]:
    """Also quote the CDC's `*TEXT*` in a FORMAT, and say whether there was any."""
    text, at, has_stars = "", 0, False
    while special := _SPECIAL.search(body, at):
        text += _squeezed(body[at : special.start()])
        mark, at = special[0], special.end()
        if mark == "!":
            at += -at % card_width
        elif special[1] and (is_format or _takes_constant(text)):
            count = int(special[1].replace(" ", ""))
            text += hidden(f"{count}H{body[at : at + count]}")
            at += count
        elif mark in "'\"" and (close := body.find(mark, at)) >= 0:
            text += hidden(body[at - 1 : close + 1])
            at = close + 1
        elif mark == "*" and is_format and (close := body.find(mark, at)) >= 0:
            text += hidden("'" + body[at:close].replace("'", "''") + "'")
            if re.match(r" *[^ ,/)]", body[close + 1 :]):
                text += ","
            at, has_stars = close + 1, True
        else:
            text += _squeezed(mark)
    return text + _squeezed(body[at:]), has_stars


def _takes_constant(text: str) -> bool:
    """Tell the count of `2HAB` from the end of a name, and from the 8 of `REAL*8 H`."""
    return bool(_BEFORE_HOLLERITH.search(text[-2:])) and not _LENGTH_OF_TYPE.fullmatch(text)


def _punched(statement: Statement, width: int) -> Iterator[Card]:
    if not statement.is_rewritten:
        yield from statement.cards
        return
    code, room = revealed(statement.text), width - _BODY_START
    for start in range(0, len(code), room):
        head = "     +" if start else f"{statement.label or '':<6}"
        yield statement.cards[0]._replace(code=head + code[start : start + room])
