"""From source to assembly code, mending what gfortran refuses and old compilers took."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path

from retroplot.cards.media.deck import LABEL_START
from retroplot.errors import RetroplotError, counted, option
from retroplot.programs.fortran.mending import with_own_routines, with_refusals_mended
from retroplot.programs.fortran.source import Card, Source
from retroplot.programs.fortran.stubs import WordSizes
from retroplot.programs.fortran.toolchain import Diagnostic, Outcome, Toolchain

FLAGS = (
    "-O0",  # old programs count on integers overflowing
    "-std=legacy",
    "-fdec",
    "-fdollar-ok",
    "-fno-automatic",  # and on local variables keeping their values
    "-fno-range-check",
    "-fallow-invalid-boz",
    "-ffree-line-length-none",
    "-ffpe-summary=none",
)
#: These let calls be traced to their cards, so they follow the user's own flags.
_TRACING = ("-g1", "-fno-lto", "-fno-crossjumping", "-fno-tree-tail-merge", "-Wintrinsic-shadow")
_ERRORS_SHOWN = 5
_SHADOW = re.compile(r"'(\w+)' declared at \(1\) is also the name of an intrinsic")
_SIGNS_OF_CDC = re.compile(
    r"(?<![\w*])[0-7]+B\b| \$ |FORMAT *\(.*\*|\.[AON]\.|[ED][NE]CODE *\(|\bEOF\b|=[^,=()]+="
)


@dataclass(frozen=True)
class Compiled:
    source: Source
    path: Path
    outcome: Outcome

    @property
    def assembly(self) -> Path:
        return self.path.with_suffix(".s")

    @property
    def dump(self) -> str:
        """gfortran's tree dump. A file with no executable code has none."""
        path = self.path.with_suffix(".tree")
        return path.read_text("latin-1") if path.exists() else ""

    @property
    def errors(self) -> list[Diagnostic]:
        return [diagnostic for diagnostic in self.outcome.diagnostics if diagnostic.is_error]

    def card_of(self, diagnostic: Diagnostic) -> Card:
        if diagnostic.file == str(self.path):
            return self.source.card_at(diagnostic.line)
        return Card(diagnostic.file, diagnostic.line, "", "")


def compile_all(
    tools: Toolchain, sources: Sequence[Source], flags: Sequence[str], is_cdc: bool
) -> list[Compiled]:
    def compiled(source: Source, path: Path) -> Compiled:
        path.write_bytes(source.code)
        outcome = tools.gfortran(
            *(*FLAGS, *flags, *_TRACING),
            *("-S", path, "-o", path.with_suffix(".s")),
            *("-J", tools.folder, "-I", source.folder),
            "-fdump-fortran-original",
            f"-fdump-tree-original-lineno-uid={path.with_suffix('.tree')}",
        )
        return Compiled(source, path, outcome)

    files = [compiled(s, tools.folder / f"source{n}{s.ending}") for n, s in enumerate(sources)]
    shadows = {name.upper() for file in files for name in _SHADOW.findall(file.outcome.said)}
    for index, file in enumerate(files):
        source = file.source
        if not source.is_free:
            refusals = [(file.card_of(error), error.text) for error in file.errors]
            source = with_refusals_mended(source, refusals, WordSizes.of(flags).integer)
            source = with_own_routines(source, sorted(shadows)) if shadows else source
        if source is not file.source or not file.outcome.succeeded:
            files[index] = compiled(source, file.path)
    if failed := [file for file in files if not file.outcome.succeeded]:
        raise _refusal(failed, is_cdc)
    return files


def _refusal(files: list[Compiled], is_cdc: bool) -> RetroplotError:
    errors = [(file, error) for file in files for error in file.errors]
    if not errors:
        return RetroplotError(f"gfortran failed: {files[0].outcome.said.strip()[:2000]}")
    for (file, first), (_, second) in pairwise(errors):
        if second.text.startswith("Two main PROGRAMs"):
            return two_main_programs(file.card_of(first), file.card_of(second))
    # An error that has two places comes as two messages, the first of them empty.
    errors = [(file, error) for file, error in errors if error.text != "(1)"]
    lines = []
    for file, error in errors[:_ERRORS_SHOWN]:
        card, text = file.card_of(error), re.sub(r" at \([12]\)", "", error.text)
        lines.append(f"{card.place}: {text}{card.shown(error.column) if card.text else ''}")
    if len(errors) > _ERRORS_SHOWN:
        lines.append(f"... and {counted(len(errors) - _ERRORS_SHOWN, 'more error')}")
    fixed = [file.card_of(error).text for file, error in errors if not file.source.is_free]
    if not is_cdc and any(_SIGNS_OF_CDC.search(text[:LABEL_START]) for text in fixed):
        lines.append(f"If this is CDC FORTRAN, add {option('dialect', 'cdc')}.")
    if "Cannot open module file" in "".join(lines):
        lines.append(
            "Give the module's source too. If it only held the plotting routines, take out its "
            "USE, since retroplot has its own."
        )
    if any(re.search(r"[^\w\s]", text[LABEL_START:]) for text in fixed):
        longer = option("flags", "-ffixed-line-length-132")
        lines.append(f"A statement ends at column 72; for more, add {longer}.")
    return RetroplotError("\n".join(lines))


def two_main_programs(first: Card, second: Card) -> RetroplotError:
    return RetroplotError(
        f"there are two main programs, at {first.place} and at {second.place}; "
        "put each in a file of its own, and run one at a time with the subprograms that it needs"
    )
