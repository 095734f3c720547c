"""Records of one length with no line ends between them, as tapes held them."""

from collections.abc import Iterable, Iterator

import numpy as np

from retroplot.cards.media.forms import CARD_COLUMNS, is_ebcdic
from retroplot.errors import warn

_BYTES_JUDGED = 100_000
#: The longest record of IBM's systems.
_LONGEST_RECORD = 32_760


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


def doubt_record_length(data: bytes, name: str, width: int) -> None:
    """Warn if a file with no line ends repeats itself at some length other than a card's."""
    data = data.rstrip(b"\r\n\x1a")
    head = data[:_BYTES_JUDGED]
    blank, end = (b"@", b"%") if is_ebcdic(data) else (b" ", b"\n")
    if not head or end in head or min(head) < blank[0] or (blank == b" " and not head.isascii()):
        return
    ink = np.frombuffer(head, np.uint8) != blank[0]

    def likeness(length: int) -> float:
        first, second = ink[:-length], ink[length:]
        return int((first & second).sum()) / max(1, int((first | second).sum()))

    longest = min(len(data) // 2, _LONGEST_RECORD)
    lengths = [length for length in range(width, longest + 1) if len(data) % length == 0]
    scores = {length: likeness(length) for length in lengths}
    best = max(scores.values(), default=0)
    length = next((length for length in lengths if scores[length] > best - 0.15), None)
    is_cut_as_cards = width <= CARD_COLUMNS and len(data) % CARD_COLUMNS == 0
    if length and best > 0.5 and not (is_cut_as_cards and length % CARD_COLUMNS == 0):
        taken = "cut into cards of 80" if is_cut_as_cards else "not cut"
        warn(
            f"{name} has no line ends and was {taken}, but it looks like records of {length} "
            f"bytes; if so, give --record-length {length}"
        )
