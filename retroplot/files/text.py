"""Text as people save it."""

import codecs
import unicodedata
from contextlib import suppress

from retroplot.errors import RetroplotError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_STRAY_BYTES = {0xDC00 + n: bytes([n]).decode("cp1252", "replace") for n in range(128, 256)}


def decode_text(data: bytes, name: str) -> str:
    """Decode UTF-8, UTF-16 or Windows-1252, with every line end as LF and no DOS end mark."""
    text = _decode(data).replace("\ufeff", "").rstrip("\0")
    if "\0" in text:
        raise RetroplotError(f"{name} is neither text nor a known form of deck: it holds NUL bytes")
    if not text.isascii():  # an accent stored apart from its letter would take a column
        text = unicodedata.normalize("NFC", text).replace("\xa0", " ")
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    before, mark, after = text.partition("\x1a")
    return before if mark and not after.strip("\x1a\n ") else text


def _decode(data: bytes) -> str:
    encoding = next((encoding for mark, encoding in _MARKS if data.startswith(mark)), "utf-8")
    head = data[:4096]
    if encoding == "utf-8" and head.count(0) > len(head) / 3:
        encoding = "utf-16-be" if head[::2].count(0) > head[1::2].count(0) else "utf-16-le"
    # A DOS tool may add its one-byte end mark to a file of two-byte characters.
    for candidate in (data, data.removesuffix(b"\x1a")):
        with suppress(UnicodeDecodeError):
            return candidate.decode(encoding)
    return decode_bytes(data)


def decode_bytes(data: bytes | bytearray) -> str:
    """Decode UTF-8. A stray byte is taken as Windows-1252, and does not garble the rest."""
    text = data.decode(errors="surrogateescape")
    return text if text.isascii() else text.translate(_STRAY_BYTES)
