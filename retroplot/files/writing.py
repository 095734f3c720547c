"""Writes that succeed wholly or not at all."""

import os
import shutil
import tempfile
from collections.abc import Iterable
from contextlib import ExitStack, suppress
from pathlib import Path

from retroplot.errors import RetroplotError
from retroplot.files.reading import PathLike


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
