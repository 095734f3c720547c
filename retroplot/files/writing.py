"""Writes that succeed wholly or not at all. ownership.py decides what they may replace."""

import io
import os
import secrets
import shutil
from collections.abc import Iterable
from contextlib import ExitStack, suppress
from pathlib import Path

from retroplot.errors import RetroplotError
from retroplot.files.reading import Output, PathLike

#: A file's bytes, whole or in blocks.
Content = bytes | Iterable[bytes]


def write_file(path: Output, content: Content) -> None:
    if isinstance(path, str | os.PathLike):
        write_files([(path, content)])
        return
    if not hasattr(path, "write"):
        raise RetroplotError(f"expected a path or an open file; found {type(path).__name__}")
    whole = content if isinstance(content, bytes) else b"".join(content)
    try:
        path.write(whole.decode() if isinstance(path, io.TextIOBase) else whole)
    except UnicodeDecodeError:
        raise RetroplotError("this is not text, so its file must be opened with 'wb'") from None


def write_files(contents: Iterable[tuple[PathLike, Content]]) -> None:
    """Write files that a user has named, following links. A device or a pipe is written last."""
    named = [(Path(path), content) for path, content in contents]
    streams = [(path, content) for path, content in named if _is_stream(path)]
    replace_files(
        (Path(os.path.realpath(path)) if path.is_symlink() else path, content)
        for path, content in named
        if not _is_stream(path)
    )
    for path, content in streams:
        try:
            _write(path, content)
        except OSError as error:
            raise RetroplotError(f"cannot write {path}: {error.strerror}") from None


def replace_files(changes: Iterable[tuple[Path, Content | None]]) -> None:
    """Write files, and remove those whose content is None: all of it, or on any failure none.

    Each is staged beside its target, so that it gets that folder's ordinary permissions.
    """
    staged: dict[Path, Path | None] = {}
    target = Path()
    try:
        with ExitStack() as undo:
            for target, content in changes:
                staged[target] = None if content is None else _staged(target, content, undo)
            earlier = []
            for target, new in staged.items():
                earlier.append(_swap(target, new, undo))
            undo.pop_all()
    except OSError as error:
        raise RetroplotError(f"cannot write {target}: {error.strerror}") from None
    for old in earlier:
        _discard(old)


def _write(path: Path, content: Content) -> None:
    if isinstance(content, bytes):
        path.write_bytes(content)
        return
    with path.open("wb") as file:
        file.writelines(content)


def _is_stream(path: Path) -> bool:
    return os.path.exists(path) and not os.path.isfile(path)  # noqa: PTH110, PTH113 (never raise)


def _beside(target: Path) -> Path:
    return target.with_name(f".retroplot-{secrets.token_hex(8)}")


def _staged(target: Path, content: Content, undo: ExitStack) -> Path:
    for folder in reversed(target.parents):
        if not folder.is_dir():
            folder.mkdir(exist_ok=True)
            undo.callback(_remove_if_empty, folder)
    new = _beside(target)
    undo.callback(_discard, new)
    _write(new, content)
    return new


def _swap(target: Path, new: Path | None, undo: ExitStack) -> Path:
    """Put the new file in place, and return where the old one has been set aside."""
    old, existed = _beside(target), os.path.lexists(target)
    undo.callback(_restore, old, target, existed)
    if existed:
        if new:
            shutil.copymode(target, new)
        target.replace(old)
    if new:
        new.replace(target)
    return old


def _restore(old: Path, target: Path, existed: bool) -> None:
    if os.path.lexists(old):
        old.replace(target)
    elif not existed:
        target.unlink(missing_ok=True)


def _discard(path: Path) -> None:
    with suppress(OSError):
        path.unlink()


def _remove_if_empty(folder: Path) -> None:
    with suppress(OSError):
        folder.rmdir()
