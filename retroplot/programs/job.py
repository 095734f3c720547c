"""`Job`: what comes back from the machine room."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path

from retroplot.cards.reading import Reading
from retroplot.drawing.frame import WRITERS, Frame
from retroplot.errors import RetroplotError, check_choice
from retroplot.files import PathLike, protect_inputs, replace_files, same_file
from retroplot.grid import Grid
from retroplot.page.job_page import job_page
from retroplot.page.shell import INDEX, files_named_by
from retroplot.tables.writing import grid_csv


@dataclass(eq=False)
class Job:
    """The output of a deck: frames, printed listing, punched cards, grids and warnings.

    >>> job = retroplot.run("decks/bouteloua.deck")
    >>> len(job.frames), job.grids[0].z.shape, job.warnings
    (5, (81, 81), [])
    >>> job.listing.splitlines()[3]
    'THE SYSTEM MATRICES WITH DESIGN CENTER AT (  400.00, 1200.00) ARE,'
    """

    frames: list[Frame] = field(default_factory=list)
    listing: str = field(default="", repr=False)
    punched: list[str] = field(default_factory=list, repr=False)
    grids: list[Grid] = field(default_factory=list, repr=False)
    warnings: list[str] = field(default_factory=list)
    _source: Path | None = field(default=None, repr=False)
    _reading: Reading | None = field(default=None, repr=False)

    def save(
        self, folder: PathLike, to: str | Iterable[str] = "svg", *, keep: Iterable[PathLike] = ()
    ) -> list[Path]:
        """Write all of it into a folder, in place of an earlier job's files, and list them.

        `to` names the frames' formats: svg, png, pdf, hpgl. If anything fails, the folder stays
        as it was. Neither the deck nor a file in `keep` is ever replaced or removed.

        >>> [path.name for path in retroplot.run("decks/ecogrid.deck").save("cards")]
        ['punch.deck', 'index.html']
        """
        kinds = re.split(r"\s*,\s*", to) if isinstance(to, str) else list(to)
        for kind in kinds:
            check_choice("a frame's format", kind, WRITERS)
        inputs = [*keep, self._source] if self._source else keep
        return publish(Path(folder), self._files(dict.fromkeys(kinds)), inputs)

    def _files(self, kinds: Iterable[str]) -> Iterator[tuple[str, bytes]]:
        names = []
        for name, content in self._products(kinds):
            names.append(name)
            yield name, content
        title = self._source.name if self._source else "Job"
        parts = self.frames, self.listing, self._reading, self.punched, self.warnings
        yield INDEX, job_page(title, *parts, names)

    def _products(self, kinds: Iterable[str]) -> Iterator[tuple[str, bytes]]:
        for number, frame in enumerate(self.frames, start=1):
            yield from ((f"frame-{number:03}.{kind}", WRITERS[kind](frame)) for kind in kinds)
        if self.listing:
            yield "listing.txt", self.listing.encode()
        if self.punched:
            yield "punch.deck", "".join(f"{card}\n" for card in self.punched).encode()
        for number, grid in enumerate(self.grids, start=1):
            yield f"grid-{number:03}.csv", grid_csv(grid)


def publish(
    folder: Path, files: Iterable[tuple[str, bytes]], inputs: Iterable[PathLike] = ()
) -> list[Path]:
    """Write files and their page. Those that the earlier page names, and no others, are stale."""
    earlier = files_named_by(folder / INDEX)
    if earlier is None:
        raise RetroplotError(
            f"{folder / INDEX} is not retroplot's and would be lost; choose another folder"
        )
    sources = list(inputs)

    def guarded() -> Iterator[tuple[str, bytes]]:
        for name, content in files:
            protect_inputs(folder / name, sources)
            yield name, content

    stale = [name for name in earlier if not any(same_file(folder / name, s) for s in sources)]
    return replace_files(folder, guarded(), stale)
