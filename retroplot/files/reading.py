"""Reading a file, within the limit."""

import os
import sys
from collections.abc import Iterable
from pathlib import Path
from typing import BinaryIO

from retroplot import limits
from retroplot.errors import RetroplotError
from retroplot.files.text import decode_text

PathLike = str | os.PathLike[str]


def name_of(path: PathLike) -> str:
    """What to call an input in messages."""
    return "standard input" if os.fspath(path) == "-" else os.fspath(path)


def paths_in(given: PathLike | Iterable[PathLike]) -> list[PathLike]:
    """One path is one path, though a string could be walked."""
    return [given] if isinstance(given, str | os.PathLike) else list(given)


def anchored(path: PathLike) -> Path:
    """An input's name, in a form that outlasts a change of folder."""
    return Path("-") if os.fspath(path) == "-" else Path(path).absolute()


def bundled(name: str) -> Path:
    """Find one of the project's own decks or tables: a wheel holds them inside the package."""
    package = Path(__file__).parents[1]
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


def read_text(path: PathLike) -> str:
    return decode_text(read_bytes(path), name_of(path))
