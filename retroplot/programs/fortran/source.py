"""A file of source as the compiler gets it, each line knowing the card that it came from."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from retroplot import limits
from retroplot.cards.media.deck import LABEL_START, Deck, load_cards
from retroplot.errors import RetroplotError, point_at, printable
from retroplot.programs.fortran.job_deck import is_comment, is_free_form

_FREE_ENDINGS = (".f90", ".f95", ".f03", ".f08", ".f18")
_CONTINUATION = re.compile(r" {5}[^ 0]|\t[1-9]")
_INCLUDE = re.compile(r"""\s*INCLUDE\s*(['"])(.+?)\1""", re.I)
_MODULE = re.compile(r"\s*MODULE\s+(\w+)\s*(!.*)?$", re.I)
_USE = re.compile(r"\s*USE[\s:]+(\w+)", re.I)


class Card(NamedTuple):
    file: str
    number: int
    text: str
    #: What the compiler gets in its place, with a character for each byte.
    code: str

    @property
    def place(self) -> str:
        return f"{self.file}, card {self.number}"

    def shown(self, column: int = 0) -> str:
        """The card, to end a message, with a caret if the compiler's column is the card's own."""
        text = self.text.replace("\t", " ")
        if 0 < column <= len(text[:LABEL_START].rstrip()) + 1 and self.code == self.text:
            return point_at(text, column - 1)
        return f"\n    {printable(text[:100].rstrip())}"


@dataclass(frozen=True)
class Source:
    cards: Sequence[Card]
    #: Where the files that it includes are.
    folder: Path
    is_free: bool
    #: The last column of a statement in fixed form.
    width: int = LABEL_START
    is_preprocessed: bool = False

    @classmethod
    def of(cls, deck: Deck, path: Path, encoding: str, flags: Sequence[str]) -> "Source":
        is_free = path.suffix.lower() in _FREE_ENDINGS or is_free_form(deck)
        width = LABEL_START
        for flag in flags:
            if flag in ("-ffree-form", "-ffixed-form"):
                is_free = flag == "-ffree-form"
            elif length := re.fullmatch(r"-ffixed-line-length-(\d{1,4}|none)", flag):
                width = 1000 if length[1] in ("none", "0") else int(length[1])
        is_preprocessed = any(re.match(r"# *(if|define|include)", card) for card in deck.cards)
        cards = _with_includes(deck, path.parent, encoding, ())
        return cls(cards, path.parent, is_free, width, is_preprocessed)

    @property
    def ending(self) -> str:
        """The ending that tells gfortran the form."""
        ending = ".f90" if self.is_free else ".f"
        return ending.upper() if self.is_preprocessed else ending

    @property
    def code(self) -> bytes:
        return "".join(f"{card.code}\n" for card in self.cards).encode("latin-1")

    def card_at(self, line: int) -> Card:
        return self.cards[min(max(line, 1), len(self.cards)) - 1]

    def first_card(self, line: int) -> Card:
        return self.card_at(self.start_of(line))

    def start_of(self, line: int) -> int:
        """The first line of the statement that holds a line."""
        return self._starts[min(line, len(self.cards))]

    @cached_property
    def _starts(self) -> list[int]:
        starts, start, is_open = [0], 1, False
        for line, card in enumerate(self.cards, start=1):
            if self.is_free and (code := card.code.strip()) and not code.startswith("!"):
                start = start if is_open else line
                is_open = bool(re.search(r"&\s*(!.*)?$", code))
            elif not (self.is_free or is_comment(card.code) or _CONTINUATION.match(card.code)):
                start = line
            starts.append(start)
        return starts

    def with_cards(self, cards: Sequence[Card]) -> "Source":
        return replace(self, cards=cards)


def modules_first(sources: Sequence[Source]) -> list[Source]:
    """Order files so that each comes after those whose modules it uses."""

    def names(source: Source, pattern: re.Pattern[str]) -> set[str]:
        return {match[1].lower() for card in source.cards if (match := pattern.match(card.text))}

    waiting = [(source, names(source, _MODULE), names(source, _USE)) for source in sources]
    ordered = []
    while waiting:
        unmade = set().union(*(made for _, made, _ in waiting))
        ready = (n for n, (_, made, used) in enumerate(waiting) if not (used - made) & unmade)
        ordered.append(waiting.pop(next(ready, 0))[0])
    return ordered


def _with_includes(deck: Deck, folder: Path, encoding: str, within: tuple[Path, ...]) -> list[Card]:
    """Put included files in place, so that they are read and rewritten as their hosts are."""
    cards = []
    for number, text in zip(deck.numbers, deck.cards, strict=True):
        card = Card(deck.name, number, text, text.encode(encoding, "replace").decode("latin-1"))
        if (include := _INCLUDE.match(text)) and (path := _included(folder, include[2])):
            if path in within:
                raise RetroplotError(f"{card.place}: {include[2]} includes itself{card.shown()}")
            cards += _with_includes(load_cards(path), folder, encoding, (*within, path))
        else:
            cards.append(card)
        if len(cards) > limits.SOURCE_CARDS:
            raise RetroplotError(f"{deck.name} is past the limit of {limits.SOURCE_CARDS:,} cards")
    return cards


def _included(folder: Path, name: str) -> Path | None:
    """Names from VMS and DOS may be in either case. The compiler seeks what is not found here."""
    spellings = (folder / spelling for spelling in (name, name.lower(), name.upper()))
    return next((path for path in spellings if len(name) < 255 and path.is_file()), None)
