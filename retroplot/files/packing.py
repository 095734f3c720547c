"""Compressed files, told by their first bytes."""

import io
import re
import sys
from contextlib import ExitStack
from importlib import import_module
from typing import IO

from retroplot import limits
from retroplot.errors import RetroplotError, counted

_MODULES = {rb"\x1f\x8b\x08": "gzip", rb"BZh[1-9](1AY&SY|\x17rE8P)": "bz2", rb"\xfd7zXZ\0": "lzma"}
ZIP = b"PK\x03\x04"
#: Every file of Office's and LibreOffice's has one of these.
_DOCUMENT_PARTS = {"[Content_Types].xml", "mimetype"}


def unpacked(stream: io.BufferedReader, name: str, files: ExitStack) -> IO[bytes]:
    head = stream.peek(10)
    for mark, module in _MODULES.items():
        if re.match(mark, head):
            inner: IO[bytes] = files.enter_context(import_module(module).open(stream))
            return inner
    return _only_member(stream, name, files) if head.startswith(ZIP) else stream


def unpacking_errors() -> tuple[type[Exception], ...]:
    """What a file that is unreadable or damaged may raise, in the modules loaded so far."""
    own = {"zlib": "error", "lzma": "LZMAError", "zipfile": "BadZipFile"}
    loaded = (getattr(sys.modules[module], own[module]) for module in own if module in sys.modules)
    return OSError, EOFError, UnicodeError, *loaded


def _only_member(stream: IO[bytes], name: str, files: ExitStack) -> IO[bytes]:
    """A workbook is a zip too, and is left as it is."""
    import zipfile

    if not stream.seekable():
        stream = io.BytesIO(stream.read(limits.FILE_BYTES))
    archive = files.enter_context(zipfile.ZipFile(stream))
    if _DOCUMENT_PARTS & set(archive.namelist()):
        if sum(member.file_size for member in archive.infolist()) > limits.FILE_BYTES:
            raise RetroplotError(f"{name} unpacks past the limit of {limits.FILE_BYTES:,} bytes")
        stream.seek(0)
        return stream
    members = [m for m in archive.namelist() if not re.search(r"/$|^__MACOSX/|\.DS_Store$", m)]
    if len(members) != 1:
        raise RetroplotError(
            f"{name} is a zip of {counted(len(members), 'file')} ({', '.join(members[:5])}); "
            "unpack the one that you want"
        )
    try:
        return files.enter_context(archive.open(members[0]))
    except RuntimeError as error:  # a password, or a method that Python lacks
        raise RetroplotError(f"cannot read {name}: {error}") from None
