"""Bytes in and out: bounded reads, text as people save it, and writes that lose nothing."""

import codecs
import os
import shutil
import sys
import tempfile
import unicodedata
from collections.abc import Iterable
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import BinaryIO

from retroplot import limits
from retroplot.errors import RetroplotError

PathLike = str | os.PathLike[str]

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_STRAY_BYTES = {0xDC00 + n: bytes([n]).decode("cp1252", "replace") for n in range(128, 256)}


def name_of(path: PathLike) -> str:
    """What to call an input in messages."""
    return "standard input" if os.fspath(path) == "-" else os.fspath(path)


def bundled(name: str) -> Path:
    """Find one of the project's own decks or tables: a wheel holds them inside the package."""
    package = Path(__file__).parent
    return package / name if (package / name).exists() else package.parent / name


def read_bytes(path: PathLike) -> bytes:
    """Read a whole file, or standard input for `-`."""
    too_large = RetroplotError(
        f"{name_of(path)} is past the limit of {limits.FILE_BYTES:,} bytes; split it"
    )
    try:
        if os.fspath(path) == "-":
            data = _read_bounded(sys.stdin.buffer)
        elif Path(path).stat().st_size > limits.FILE_BYTES:
            raise too_large
        else:
            with Path(path).open("rb") as stream:
                data = _read_bounded(stream)
    except OSError as error:
        raise RetroplotError(f"cannot read {name_of(path)}: {error.strerror}") from None
    if len(data) > limits.FILE_BYTES:
        raise too_large
    return data


def _read_bounded(stream: BinaryIO) -> bytes:
    blocks, size = [], 0
    while size <= limits.FILE_BYTES and (block := stream.read(1 << 27)):
        blocks.append(block)
        size += len(block)
    return b"".join(blocks)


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


def read_text(path: PathLike) -> str:
    return decode_text(read_bytes(path), name_of(path))


def same_file(one: PathLike, other: PathLike) -> bool:
    try:
        return Path(one).samefile(other)
    except OSError:
        return False


def protect_inputs(output: PathLike, inputs: Iterable[PathLike]) -> None:
    if any(same_file(output, source) for source in inputs):
        raise RetroplotError(f"{output} is an input and would be overwritten; choose another name")


def write_file(path: PathLike, content: bytes) -> None:
    """Replace one file, wholly or not at all."""
    target = Path(path)
    try:
        if not target.exists() or target.is_file():
            target = Path(os.path.realpath(target)) if target.is_symlink() else target
            replace_files(target.parent, [(target.name, content)])
        else:  # a device or a pipe
            target.write_bytes(content)
    except OSError as error:
        raise RetroplotError(f"cannot write {path}: {error.strerror}") from None


def replace_files(
    folder: Path, contents: Iterable[tuple[str, bytes]], stale: Iterable[str] = ()
) -> list[Path]:
    """Write files into a folder and remove stale ones: all of it, or on any failure none."""
    names: list[str] = []
    try:
        with ExitStack() as undo:
            _make_folder(folder, undo)
            with tempfile.TemporaryDirectory(prefix=".retroplot-", dir=folder) as staging:
                for name, content in contents:
                    names.append(name)
                    Path(staging, name).write_bytes(content)
                _swap_in(Path(staging), folder, dict.fromkeys([*names, *stale]))
            undo.pop_all()
    except OSError as error:
        target = folder / names[-1] if names else folder
        raise RetroplotError(f"cannot write {target}: {error.strerror}") from None
    return [folder / name for name in names]


def _make_folder(folder: Path, undo: ExitStack) -> None:
    for level in reversed((folder, *folder.parents)):
        if not level.is_dir():
            level.mkdir(exist_ok=True)
            undo.callback(_remove_if_empty, level)


def _remove_if_empty(folder: Path) -> None:
    with suppress(OSError):
        folder.rmdir()


def _swap_in(staging: Path, folder: Path, names: Iterable[str]) -> None:
    earlier = Path(tempfile.mkdtemp(dir=staging))
    with ExitStack() as undo:
        for name in names:
            new, target, old = staging / name, folder / name, earlier / name
            if target.is_dir():
                raise RetroplotError(f"cannot write {target}: it is a folder")
            undo.callback(_restore, old, target, os.path.lexists(target))
            if os.path.lexists(target):
                if new.exists() and target.exists():
                    shutil.copymode(target, new)
                target.replace(old)
            if new.exists():
                new.replace(target)
        undo.pop_all()


def _restore(old: Path, target: Path, existed: bool) -> None:
    if os.path.lexists(old):
        old.replace(target)
    elif not existed:
        target.unlink(missing_ok=True)
