"""From assembly code and libraries to a program whose plotting calls come to us."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from retroplot.errors import RetroplotError, counted, option
from retroplot.programs.fortran.call_sites import (
    Argument,
    Call,
    assembly_symbols,
    read_calls,
    redirected,
)
from retroplot.programs.fortran.compiling import Compiled, two_main_programs
from retroplot.programs.fortran.source import Card
from retroplot.programs.fortran.stubs import SCALARS, Stub, WordSizes, stub_code
from retroplot.programs.fortran.toolchain import Outcome, Toolchain
from retroplot.programs.routines import CLASSIC, WITH_CALCOMP, Library

_GKS = {"OPNGKS", "GOPKS"}
_MAIN = re.compile(r"^_?MAIN__:.*?\.loc \d+ (\d+)", re.M | re.S)


@dataclass(frozen=True)
class Executable:
    path: Path
    stubs: list[Stub]
    files: Sequence[Compiled]

    def card_at(self, file: str, line: int) -> Card | None:
        """The card behind a line that the running program names."""
        sources = (each.source for each in self.files if each.path.name == Path(file).name)
        return next((source.first_card(line) for source in sources), None)


def link(
    tools: Toolchain,
    files: Sequence[Compiled],
    libraries: Sequence[Path],
    flags: Sequence[str],
    *,
    stub_missing: bool,
    is_metric: bool,
) -> Executable:
    """Link a program. A routine that it has itself takes the place of ours."""
    assemblies = [file.assembly.read_text("latin-1") for file in files]
    _check_one_main(files, assemblies)
    symbols = [*map(assembly_symbols, assemblies), *map(tools.symbols, libraries)]
    used = set().union(*(each.used for each in symbols))
    wanted = used.difference(*(each.defined for each in symbols))
    if gks := sorted(wanted & _GKS):
        raise RetroplotError(
            f"the program calls {gks[0]}, so it is for NCAR Graphics, which is still packaged; "
            "build it with that package's ncargf77"
        )
    wanted &= WITH_CALCOMP.keys()
    calls = [list(read_calls(f.dump, f.outcome.listed, str(f.path), wanted)) for f in files]
    library = WITH_CALCOMP if is_metric else _library(wanted, [c for each in calls for c in each])

    stubs: list[Stub] = []
    for file, assembly, made in zip(files, assemblies, calls, strict=True):
        own = [_stub(len(stubs) + n, call, file, library) for n, call in enumerate(made)]
        pairs = [(call, stub.symbol) for call, stub in zip(made, own, strict=True)]
        assembly = redirected(assembly, str(file.path), pairs, file.source.start_of)
        file.assembly.write_text(assembly, "latin-1")
        stubs += own
    stubs += [_general_stub(name, stubs, library) for name in sorted(wanted)]

    def linked() -> Outcome:
        code = tools.folder / "stubs.c"
        code.write_text(stub_code(stubs, WordSizes.of(flags)), encoding="utf-8")
        parts = [*(file.assembly for file in files), code, *(p.absolute() for p in libraries)]
        archives = [path.absolute() for path in libraries if path.suffix == ".a"]
        # Archives come twice, so that their order does not matter.
        link_flags = [flag for flag in flags if not re.match("-(O|std|W[^l]|f(?!openmp))", flag)]
        return tools.gfortran("-w", "-o", tools.folder / "program", *parts, *archives, *link_flags)

    outcome = linked()
    absent = [symbol for symbol in outcome.undefined if re.fullmatch(r"[a-z][\w$]*_", symbol)]
    stubs += [Stub(symbol, symbol[:-1].upper()) for symbol in absent]
    if (missing := _missing(stubs)) and not stub_missing:
        raise RetroplotError(
            f"the program calls {counted(len(missing), 'routine')} that neither it nor retroplot "
            f"has: {', '.join(missing)}. Add their source, or go on without them by "
            f"{option('stub_missing', True)}"
        )
    outcome = linked() if absent else outcome
    if not outcome.succeeded:
        raise _link_error(outcome, tools.folder)
    return Executable(tools.folder / "program", stubs, files)


def _library(names: set[str], calls: list[Call]) -> Library:
    """CalComp's routines, unless a program keeps to the film's, MOVEPENTO and GRAPHSTEP."""
    fits = all(any(r.takes(len(c.arguments)) for r in CLASSIC.get(c.name, [])) for c in calls)
    letters_alone = names & {"SYMBOL", "NEWPEN"} and not names & {"MOVEPENTO", "GRAPHSTEP"}
    return CLASSIC if names <= CLASSIC.keys() and fits and not letters_alone else WITH_CALCOMP


def _stub(index: int, call: Call, file: Compiled, library: Library) -> Stub:
    symbol, card = f"retroplot_call{index}", file.source.first_card(call.line)
    routine = next((r for r in library[call.name] if r.takes(len(call.arguments))), None)
    if routine is None:
        name = f"{call.name} with {counted(len(call.arguments), 'argument')}"
        return Stub(symbol, name, card=card)
    stub = Stub(symbol, call.name, routine, call.arguments, card)
    for parameter, argument in stub.parameters:
        if parameter.kind in SCALARS and argument.type == "character":
            return Stub(symbol, f"{call.name} with text for {parameter.name}", card=card)
    return stub


def _general_stub(name: str, stubs: list[Stub], library: Library) -> Stub:
    """For the calls that cannot be seen: those in a library, or through a dummy argument."""
    symbol = f"{name.lower()}_"
    for seen in stubs:
        if seen.name == name:
            arguments = tuple(Argument() for _ in seen.arguments)
            return replace(seen, symbol=symbol, arguments=arguments, card=None)
    routine = library[name][0]
    return Stub(symbol, name, routine, tuple(Argument() for _ in routine.parameters))


def _missing(stubs: list[Stub]) -> list[str]:
    cards = {stub.name: stub.card for stub in reversed(stubs) if stub.routine is None}
    return sorted(f"{name} ({card.place})" if card else name for name, card in cards.items())


def _check_one_main(files: Sequence[Compiled], assemblies: list[str]) -> None:
    mains = [
        file.source.card_at(int(main[1]))
        for file, assembly in zip(files, assemblies, strict=True)
        if (main := _MAIN.search(assembly))
    ]
    if len(mains) > 1:
        raise two_main_programs(*mains[:2])


def _link_error(outcome: Outcome, folder: Path) -> RetroplotError:
    if "main" in outcome.undefined:
        return RetroplotError(
            "there is no main program, only subprograms; add the file that has it"
        )
    if twice := sorted(set(re.findall(r"multiple definition of [`']([\w$]+?)_?'", outcome.said))):
        return RetroplotError(
            f"more than one file defines {', '.join(twice).upper()}; leave one out"
        )
    said = outcome.said.replace(f"{folder}/", "").strip()
    return RetroplotError(f"the program could not be linked:\n{said[:2000]}")
