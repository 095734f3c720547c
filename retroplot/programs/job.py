"""`Job`: what comes back from the machine room."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from retroplot.cards.reading import Reading
from retroplot.drawing.frame import WRITERS, Frame
from retroplot.errors import RetroplotError, check_choice
from retroplot.files.reading import PathLike
from retroplot.files.writing import protect_inputs, replace_files, same_file
from retroplot.grid import Grid
from retroplot.page.job_page import job_page
from retroplot.page.shell import INDEX, files_named_by
from retroplot.tables.writing import grid_csv

_FAILURE = "failure.txt"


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
    #: Why the program did not finish, if it did not.
    failure: str = ""
    _inputs: Sequence[Path] = field(default=(), repr=False)
    _reading: Reading | None = field(default=None, repr=False)

    def save(
        self, folder: PathLike, to: str | Iterable[str] = "svg", *, keep: Iterable[PathLike] = ()
    ) -> list[Path]:
        """Write all of it into a folder, in place of an earlier job's files, and list them.

        `to` names the frames' formats: svg, png, pdf, hpgl. If anything fails, the folder stays
        as it was. Neither the deck nor a file in `keep` is ever replaced or removed.

        A job that failed never takes the place of one that finished: it goes into a folder beside
        that one, whose name ends in `-unfinished`.

        >>> [path.name for path in retroplot.run("decks/ecogrid.deck").save("cards")]
        ['punch.deck', 'index.html']
        """
        kinds = re.split(r"\s*,\s*", to) if isinstance(to, str) else list(to)
        for kind in kinds:
            check_choice("a frame's format", kind, WRITERS)
        folder = Path(folder)
        earlier = files_named_by(folder / INDEX)
        if self.failure and earlier and _FAILURE not in earlier:
            is_named = folder.name not in ("", "..")
            folder = Path(f"{folder}-unfinished") if is_named else folder / "unfinished"
        return publish(folder, self._files(dict.fromkeys(kinds)), [*keep, *self._inputs])

    def _files(self, kinds: Iterable[str]) -> Iterator[tuple[str, bytes]]:
        names = []
        for name, content in self._products(kinds):
            names.append(name)
            yield name, content
        title = self._inputs[0].name if self._inputs else "Job"
        notes = [self.failure, *self.warnings] if self.failure else self.warnings
        parts = self.frames, self.listing, self._reading, self.punched, notes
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
        if self.failure:
            yield _FAILURE, f"{self.failure}\n".encode()


class ProgramError(RetroplotError):
    """A compiled program crashed, stopped with an error, made a bad call or met a limit.

    Attributes
    ----------
    job : Job
        The pictures and the listing so far.

    Examples
    --------
    >>> _ = Path("stop.f90").write_text("call plot(1., 2., 2); stop 3; end")
    >>> try:
    ...     retroplot.run_fortran("stop.f90")
    ... except ProgramError as error:
    ...     print(len(error.job.frames), error)
    1 the program stopped with status 3: STOP 3
    """

    def __init__(self, job: Job) -> None:
        super().__init__(job.failure)
        self.job = job


class ProgramInterrupted(KeyboardInterrupt):
    """Ctrl-C stopped a compiled program. `job` holds the pictures and the listing so far."""

    def __init__(self, job: Job) -> None:
        super().__init__(job.failure)
        self.job = job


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
