"""`Job`: what comes back from the machine room."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from retroplot.cards.layouts.reading import Reading
from retroplot.drawing.frame import WRITERS, Frame
from retroplot.drawing.paper import DEFAULT_MARGIN, Page, parse_length
from retroplot.drawing.plotters import arranged
from retroplot.errors import RetroplotError, check_choice
from retroplot.files.ownership import OutputFolder
from retroplot.files.reading import PathLike, name_of, paths_in
from retroplot.grid import Grid
from retroplot.html.job_page import job_page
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
        self,
        folder: PathLike,
        to: str | Iterable[str] = "svg",
        *,
        keep: PathLike | Iterable[PathLike] = (),
        page: str | None = None,
        margin: str | float = DEFAULT_MARGIN,
        plotter: str | None = None,
    ) -> list[Path]:
        """Write all of it into a folder, in place of an earlier job's files, and list them.

        If anything fails, the folder stays as it was. Only files that an earlier job wrote, and
        that nobody has changed since, are replaced or removed. A job that failed never takes the
        place of one that finished: it goes into a folder whose name ends in `-unfinished`.

        Parameters
        ----------
        folder : path
            It is made if need be.
        to : str or list of str, default "svg"
            The frames' formats, from svg, png, pdf and hpgl.
        keep : path or list of paths, optional
            Files that must stay as they are, as the job's own inputs always do.
        page, margin, plotter
            As in `Frame.save`.

        Examples
        --------
        >>> [path.name for path in retroplot.run("decks/ecogrid.deck").save("cards")]
        ['punch.deck', 'index.html']
        """
        kinds = re.split(r"\s*,\s*", to) if isinstance(to, str) else list(to)
        for kind in kinds:
            check_choice("a frame's format", kind, WRITERS)
        paper = Page.parse(page) if page else None
        frames = [
            arranged(frame, paper, parse_length(margin, "margin"), plotter) for frame in self.frames
        ]
        target = OutputFolder(Path(folder))
        if self.failure and target.manifest and _FAILURE not in target.manifest:
            is_named = target.path.name not in ("", "..")
            target = OutputFolder(Path(f"{target.path}{'-' if is_named else '/'}unfinished"))
        title = name_of(self._inputs[0].name) if self._inputs else "Job"
        notes = [self.failure, *self.warnings] if self.failure else self.warnings
        return target.publish(
            self._files(frames, dict.fromkeys(kinds)),
            job_page(title, frames, self.listing, self._reading, self.punched, notes),
            [*paths_in(keep), *self._inputs],
        )

    def _files(self, frames: list[Frame], kinds: Iterable[str]) -> Iterator[tuple[str, bytes]]:
        for number, frame in enumerate(frames, start=1):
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
