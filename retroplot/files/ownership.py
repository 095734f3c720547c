"""All that decides what may be replaced or deleted.

An input never may. In an output folder, a file may only if we wrote it and nobody has changed it
since. The folder's page holds the manifest that says so: each file's name and digest, and its own.
"""

import hashlib
import json
import os
import re
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from pathlib import Path

from retroplot import limits
from retroplot.errors import RetroplotError, warn
from retroplot.files.reading import PathLike
from retroplot.files.writing import replace_files

INDEX = "index.html"

_HEAD = b'<meta charset="utf-8">\n'
_NAMES = re.compile(rb'<meta name="retroplot-files" content="([^"]*)">\n')
_DIGESTS = re.compile(rb'<meta name="retroplot-digests" content="([^"]*)">\n')
#: A manifest may have come from anywhere, so it can name nothing outside its folder.
_PLAIN_NAME = re.compile(r"[a-z][a-z0-9-]*\.[a-z]+")
#: How each kind of file began and ended in format version 1, whose manifests have no digests.
_VERSION_1_SHAPES = {
    ".svg": (b'<?xml version="1.0" encoding="utf-8" ?>\n<svg baseProfile', b"</svg>\n"),
    ".hpgl": (b"IN;PA;\n", b"PU;SP0;\n"),
    ".pdf": (b"%PDF", b"%%EOF\n"),
    ".png": (b"\x89PNG", b"IEND\xaeB`\x82"),
    ".csv": (b"x,y,z", b"\n"),
}
#: A folder that was copied has its files' times this many seconds apart, at most.
_TIME_TO_COPY = 5


def same_file(one: PathLike, other: PathLike) -> bool:
    """Whether two names are of one file. `other` may be `-`, for what standard input is reading."""
    with suppress(OSError, ValueError, AttributeError):
        is_stdin = os.fspath(other) == "-"
        status = os.fstat(sys.stdin.fileno()) if is_stdin else Path(other).stat()
        return os.path.samestat(Path(one).stat(), status)
    return False


def protect_inputs(output: PathLike, inputs: Iterable[PathLike]) -> None:
    if any(same_file(output, source) for source in inputs) and Path(output).is_file():
        raise RetroplotError(f"{output} is an input and would be overwritten; choose another name")


class OutputFolder:
    """A folder that may hold an earlier job, and anything else besides."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._page = _content(path / INDEX) or b""
        names, digests = (pattern.search(self._page) for pattern in (_NAMES, _DIGESTS))
        listed = [*names[1].decode("latin-1").split(), INDEX] if names else []
        known = dict(zip(listed, digests[1].split() if digests else [], strict=False))
        self._has_digests = bool(digests)
        #: The files that the earlier job wrote.
        self.manifest = {name: known.get(name) for name in listed if _PLAIN_NAME.fullmatch(name)}

    def publish(
        self, files: Iterable[tuple[str, bytes]], page: bytes, inputs: Sequence[PathLike] = ()
    ) -> list[Path]:
        """Write files and their page in place of the earlier job's, or else change nothing."""
        names: list[str] = []

        def changes() -> Iterator[tuple[Path, bytes | None]]:
            digests = {}
            for name, content in files:
                names.append(name)
                if self._may_write(name, content, inputs):
                    digests[name] = _digest(content)
                    yield self.path / name, content
            names.append(INDEX)
            stamped = _with_manifest(page, digests)
            if self._may_write(INDEX, stamped, inputs):
                yield self.path / INDEX, stamped
            for name in sorted(self.manifest.keys() - names):
                if self._may_delete(name, inputs):
                    yield self.path / name, None

        replace_files(changes())
        return [self.path / name for name in names]

    def _may_write(self, name: str, content: bytes, inputs: Sequence[PathLike]) -> bool:
        """False for someone else's file that is already right. Any other of theirs is refused."""
        path = self.path / name
        protect_inputs(path, inputs)
        if not os.path.lexists(path) or self._is_ours(name):
            return True
        if _content(path) == content:
            return False
        whose = (
            "has been changed since it was written"
            if name in self.manifest
            else "is not retroplot's"
        )
        raise RetroplotError(f"{path} {whose} and would be lost; move it, or choose another folder")

    def _may_delete(self, name: str, inputs: Sequence[PathLike]) -> bool:
        path = self.path / name
        if not os.path.lexists(path) or any(same_file(path, source) for source in inputs):
            return False
        if not (is_ours := self._is_ours(name)):
            warn(f"{path} is left from an earlier job, since it has been changed")
        return is_ours

    def _is_ours(self, name: str) -> bool:
        path = self.path / name
        if name not in self.manifest or path.is_symlink() or (content := _content(path)) is None:
            return False
        if not self._has_digests:
            return self._looks_unchanged(path, content)
        return (
            _digest(_DIGESTS.sub(b"", content, 1) if name == INDEX else content)
            == self.manifest[name]
        )

    def _looks_unchanged(self, path: Path, content: bytes) -> bool:
        """Judge a file of format version 1 by the page's copy of it, or by its shape and time."""
        if path.name == INDEX:
            return content.endswith(b"</html>\n")
        with suppress(ValueError, LookupError, TypeError):
            job = json.loads(self._page.partition(b' id="job">')[2].partition(b"</script>")[0])
            if path.name == "listing.txt":
                return content == "\f".join(job["pages"]).encode()
            if path.name == "punch.deck":
                shown = [card[1].encode() for card in job["decks"]["punched"]["cards"]]
                cards = content.splitlines()[: limits.CARDS_ON_PAGE]
                return [card.rstrip() for card in cards] == shown
        beginning, end = _VERSION_1_SHAPES.get(path.suffix, (b"", b""))
        age = path.stat().st_mtime - (self.path / INDEX).stat().st_mtime  # the page came last
        return content.startswith(beginning) and content.endswith(end) and age <= _TIME_TO_COPY


def _with_manifest(page: bytes, digests: dict[str, bytes]) -> bytes:
    names = b'<meta name="retroplot-files" content="%s">\n' % " ".join(digests).encode()
    own = _digest(page.replace(_HEAD, _HEAD + names, 1))
    sums = b'<meta name="retroplot-digests" content="%s">\n' % b" ".join([*digests.values(), own])
    return page.replace(_HEAD, _HEAD + names + sums, 1)


def _digest(content: bytes) -> bytes:
    return hashlib.sha256(content).hexdigest()[:32].encode()


def _content(path: Path) -> bytes | None:
    try:
        return path.read_bytes() if path.is_file() else None
    except OSError as error:
        raise RetroplotError(f"cannot write {path}: {error.strerror}") from None
