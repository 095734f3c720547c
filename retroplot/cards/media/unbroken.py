"""Records of one length with no line ends between them, as tapes held them."""

from collections.abc import Iterable, Iterator

import numpy as np

from retroplot.cards.media.forms import CARD_COLUMNS, is_ebcdic
from retroplot.errors import option, warn

_BYTES_JUDGED = 100_000
#: The longest record of IBM's systems.
_LONGEST_RECORD = 32_760
#: Where a file's size is not known, every length up to this one is tried.
_LONGEST_TRIED = 1000


def cut_records(
    blocks: Iterable[bytes], length: int, end: bytes, name: str
) -> Iterator[list[bytes]]:
    """Cut bytes into records. A line `end` ends a record too."""
    left, has_lines = b"", False
    for block in blocks:
        *lines, left = (left + block).split(end)
        has_lines |= bool(lines)
        # The last record is held back, since its line end may be in the next block.
        whole = max(0, (len(left) - 2) // length * length)
        runs = [line.removesuffix(b"\r") or b" " for line in lines] + [left[:whole]]
        left = left[whole:]
        yield [run[start : start + length] for run in runs for start in range(0, len(run), length)]
    left = left.removesuffix(b"\x1a")
    if len(left) % length and not has_lines:
        warn(f"{name}: the last record has {len(left) % length} of {length} bytes")
    yield [left[start : start + length] for start in range(0, len(left), length)]


def is_unbroken(data: bytes) -> bool:
    """Whether these bytes are ASCII or EBCDIC with no line end or other control code."""
    if is_ebcdic(data):
        return b"%" not in data and min(data[:_BYTES_JUDGED]) >= ord("@")
    return data.isascii() and b"\n" not in data and min(data[:_BYTES_JUDGED], default=0) >= ord(" ")


def doubt_record_length(data: bytes, name: str, width: int, is_whole: bool = True) -> None:
    """Warn if a file with no line ends repeats itself at some length other than a card's."""
    data = data.rstrip(b"\r\n\x1a")
    if not is_unbroken(data):
        return
    head, blank = data[:_BYTES_JUDGED], b"@" if is_ebcdic(data) else b" "
    ink = np.frombuffer(head, np.uint8) != blank[0]

    def likeness(length: int) -> float:
        first, second = ink[:-length], ink[length:]
        return int(np.count_nonzero(first & second)) / max(1, int(np.count_nonzero(first | second)))

    longest = min(len(data) // 2, _LONGEST_RECORD if is_whole else _LONGEST_TRIED)
    lengths = [n for n in range(width, longest + 1) if not (is_whole and len(data) % n)]
    scores = {length: likeness(length) for length in lengths}
    best = max(scores.values(), default=0)
    length = next((length for length in lengths if scores[length] > best - 0.15), None)
    is_cut_as_cards = width <= CARD_COLUMNS and len(data) % CARD_COLUMNS == 0
    if length and best > 0.5 and not (is_cut_as_cards and length % CARD_COLUMNS == 0):
        taken = "cut into cards of 80" if is_cut_as_cards else "not cut"
        warn(
            f"{name} has no line ends and was {taken}, but it looks like records of {length} "
            f"bytes; if so, give {option('record_length', length)}"
        )
