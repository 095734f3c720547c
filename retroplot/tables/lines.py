"""The lines of a text of any length, read a block at a time."""

import codecs
from collections.abc import Iterable, Iterator
from itertools import chain

from retroplot import limits
from retroplot.cards.media.deck import decode_deck
from retroplot.files.reading import Input, blocks_of, joined, line_too_long, name_of
from retroplot.files.text import decode_text

BLOCK_BYTES = 1 << 20

_WIDE = {
    "utf-32": (codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE),
    "utf-16": (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE),
}


def lines_of(source: Input) -> Iterator[str]:
    name = name_of(source)
    blocks: Iterator[bytes] = blocks_of(source, BLOCK_BYTES)
    head = next(blocks, b"")
    blocks = chain([head], blocks)
    wide = next((code for code, marks in _WIDE.items() if head.startswith(marks)), None)
    if len(head) < BLOCK_BYTES or not (wide or _is_text(head)):
        yield from decode_deck(joined(blocks, name), name, limits.RECORD_COLUMNS).cards
        return
    if wide:
        blocks = (text.encode() for text in codecs.iterdecode(blocks, wide, "replace"))
    yield from _split(blocks, name)


def _is_text(head: bytes) -> bool:
    """EBCDIC and the binary media have no line feeds or hold NULs, and are not UTF-8."""
    is_utf8 = len(head.decode(errors="ignore").encode()) > len(head) - 4
    return b"\0" not in head and (b"\n" in head or is_utf8)


def _split(blocks: Iterable[bytes], name: str) -> Iterator[str]:
    rest = b""
    for block in chain(filter(None, blocks), [b""]):
        data = rest + block
        # A carriage return at the end may be the first half of a line end.
        ended = data[:-2] + data[-2:].rstrip(b"\r")
        end = max(ended.rfind(b"\n"), ended.rfind(b"\r")) + 1 if block else len(data)
        lines, rest = decode_text(data[:end], name).split("\n"), data[end:]
        begun = rest.decode(errors="replace").removesuffix("\r")
        if max(map(len, [*lines, begun])) > limits.RECORD_COLUMNS:
            raise line_too_long(name)
        yield from lines if lines[-1] else lines[:-1]
