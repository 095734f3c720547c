"""The forms that a deck takes as a file, told apart by their bytes."""

from functools import cache

import numpy as np
from numpy.typing import NDArray

from retroplot.arrays import Bytes, chunks
from retroplot.cards.hollerith import HOLES, SEPARATORS
from retroplot.errors import RetroplotError, point_at
from retroplot.files.text import decode_text

MEDIA = ("text", "ascii", "ebcdic", "binary", "cbn", "h80")
CARD_COLUMNS = 80

Columns = NDArray[np.uint16]

_UNKNOWN = "\N{REPLACEMENT CHARACTER}"
_EBCDIC_COMMON = " 0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ.-".encode("cp037")
_H80_LOOKS = (0x82, 0xA3, 0x80)  # cream stock, printed along the top by an 029


def decode_cards(data: bytes, name: str, record_columns: int = CARD_COLUMNS) -> list[str]:
    """Give the cards of a file in any medium. Text may hold records longer than a card."""
    if (columns := _punched_columns(data, name)) is not None:
        return _interpret(columns)
    if _is_ebcdic(data):
        text = data.decode("cp037").replace("\x85", "\n").replace("\r", "")
    else:
        text = decode_text(data, name)
    cards = text.split("\n")
    if not cards[-1]:
        cards.pop()
    if len(cards) == 1 and record_columns <= CARD_COLUMNS and len(cards[0]) % CARD_COLUMNS == 0:
        return [cards[0][card] for card in chunks(len(cards[0]), CARD_COLUMNS)] or cards
    return cards


def _is_ebcdic(data: bytes) -> bool:
    head = data[:8000]
    # ASCII's digits and blank are EBCDIC's control codes.
    return len(head.translate(None, _EBCDIC_COMMON)) < len(head) / 2 and (
        len(head.translate(None, b" 0123456789")) > 0.98 * len(head)
        and (len(data) % CARD_COLUMNS == 0 or b"@" in head)
    )


def _punched_columns(data: bytes, name: str) -> Columns | None:
    octets = np.frombuffer(data, np.uint8)
    if data[:3] in (b"H80", b"H82") and len(data) > 5 and (octets[3:6] >= 0x80).all():
        return _unpack_jones(octets[3:], int(data[1:3]), name)
    if not data or len(data) % 160:
        return None
    cards = octets.reshape(-1, 160)
    if (0 in data[:160] or not data.isascii()) and not (cards[:, ::2] & 15).any():
        return np.asarray(cards.view("<u2") >> 4, np.uint16)
    if (cards[:, 0] >= 0x80).all() and (cards[:, 1:] < 0x80).all() and _has_odd_parity(cards[0]):
        halves = (cards & 0x3F).astype(np.uint16)
        return (halves[:, ::2] << 6 | halves[:, 1::2]).astype(np.uint16)
    return None


def _has_odd_parity(octets: Bytes) -> bool:
    return bool((np.bitwise_count(octets & 0x7F) % 2).all())


def _unpack_jones(octets: Bytes, width: int, name: str) -> Columns:
    size = 3 + width * 3 // 2
    if len(octets) % size:
        raise RetroplotError(
            f"{name}: this H{width} deck ends within card {len(octets) // size + 1}"
        )
    packed = octets.reshape(-1, size)[:, 3:].astype(np.uint16)
    first, middle, last = packed[:, 0::3], packed[:, 1::3], packed[:, 2::3]
    columns = np.stack([first << 4 | middle >> 4, (middle & 15) << 8 | last], axis=2)
    spare = (width - CARD_COLUMNS) // 2
    return columns.reshape(-1, width)[:, spare : spare + CARD_COLUMNS]


@cache
def _glyphs() -> NDArray[np.str_]:
    glyphs = np.full(4096, _UNKNOWN)
    glyphs[list(HOLES.values())] = list(HOLES)
    return glyphs


def _interpret(columns: Columns) -> list[str]:
    cards: list[str] = []
    for block in chunks(len(columns), 50_000):
        cards += np.ascontiguousarray(_glyphs()[columns[block]]).view("U80").ravel().tolist()
    for spelling, holes in SEPARATORS.items():
        for index in np.flatnonzero(columns[:, 0] == holes):
            cards[index] = spelling
    return cards


def medium_named_by(name: str) -> str:
    ending = name.rpartition(".")[2].lower()
    return ending if ending in MEDIA else "text"


def encode_cards(text: str, medium: str) -> bytes:
    """Put cards, given as lines of text, on a medium."""
    if medium == "text":
        return text.encode()
    cards = text.split("\n")[:-1]
    if medium in ("ascii", "ebcdic"):
        encoding = "ascii" if medium == "ascii" else "cp037"
        _check_cards(cards, set(bytes(range(256)).decode(encoding, "ignore")), medium)
        return "".join(card.ljust(CARD_COLUMNS) for card in cards).encode(encoding)
    _check_cards(cards, set(HOLES), medium)
    holes = np.zeros(256, np.uint16)
    holes[[ord(glyph) for glyph in HOLES]] = list(HOLES.values())
    glyphs = "".join(card.ljust(CARD_COLUMNS) for card in cards).encode("latin-1")
    return _pack(holes[np.frombuffer(glyphs, np.uint8)].reshape(-1, CARD_COLUMNS), medium)


def _check_cards(cards: list[str], glyphs: set[str], medium: str) -> None:
    for number, card in enumerate(cards, start=1):
        if len(card) > CARD_COLUMNS:
            raise RetroplotError(
                f"card {number} has {len(card)} columns; a card in {medium} form holds 80"
            )
        if not glyphs.issuperset(card):
            column = next(index for index, glyph in enumerate(card) if glyph not in glyphs)
            raise RetroplotError(
                f"card {number}, column {column + 1}: {card[column]!r} has no code in "
                f"{medium} form; text form takes any character{point_at(card, column)}"
            )


def _pack(columns: Columns, medium: str) -> bytes:
    if medium == "binary":
        return (columns << 4).astype("<u2").tobytes()
    if medium == "cbn":
        halves = np.stack([columns >> 6, columns & 0x3F], axis=2).astype(np.uint8)
        halves[np.bitwise_count(halves) % 2 == 0] |= 0x40
        halves[:, 0, 0] |= 0x80
        return halves.tobytes()
    left, right = columns[:, 0::2], columns[:, 1::2]
    packed = np.stack([left >> 4, (left & 15) << 4 | right >> 8, right & 255], axis=2)
    looks = np.tile(_H80_LOOKS, (len(columns), 1))
    return b"H80" + np.hstack([looks, packed.reshape(-1, 120)]).astype(np.uint8).tobytes()
