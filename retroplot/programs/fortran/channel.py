"""Our end of the channel: a compiled program's calls, carried out on the devices."""

import mmap
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from retroplot import limits
from retroplot.devices.scaling import Raster
from retroplot.errors import RetroplotError, reworded_warnings
from retroplot.files.text import decode_bytes
from retroplot.programs.fortran.stubs import SCALARS, TEXTS, WORDS, Stub
from retroplot.programs.routines import Machines

#: These add one point at most, and a program may call them millions of times.
_QUICK = ("PLOT", "GRAPHSTEP", "MOVEPENTO")
_BLANK_CONTROLS = dict.fromkeys([*range(32), 127], " ")


@dataclass(slots=True)
class _Site:
    stub: Stub
    action: Callable[..., object]
    kinds: list[str]
    #: The words in one call, if it is a quick one.
    length: int
    is_answered: bool = False
    calls: int = 0


class Channel:
    """The file in which a program leaves its calls; channel.c writes it."""

    def __init__(self, path: Path, stubs: Sequence[Stub], machines: Machines) -> None:
        self.path, self._machines = path, machines
        with path.open("w+b") as file:
            file.truncate(8 * WORDS)
            self._words = np.frombuffer(mmap.mmap(file.fileno(), 0), np.float64)
        self._sites = {float(n): _site(stub, machines) for n, stub in enumerate(stubs)}
        self._warned: set[str] = set()

    def take(self) -> list[float]:
        """Empty the file of the calls that are in it."""
        count, self._words[0] = self._words[0], 0
        calls: list[float] = self._words[1 : int(count) if 1 < count <= WORDS else 1].tolist()
        return calls

    def calls_on_missing(self) -> Counter[str]:
        """How often each routine that we do not have was called."""
        counts: Counter[str] = Counter()
        for site in self._sites.values():
            if site.stub.routine is None:
                counts[site.stub.name] += site.calls
        return counts

    def perform(self, words: list[float]) -> None:
        """Make some calls. What one returns is left in the file, where the program finds it."""
        sites, site, at, end = self._sites, None, 0, len(words)

        def placed_once(message: str) -> str | None:
            if site is None or site.stub.symbol in self._warned:
                return None
            self._warned.add(site.stub.symbol)
            return self._placed(site, message)

        with reworded_warnings(placed_once):
            try:
                while at < end:
                    site = sites[words[at]]
                    site.calls += 1
                    if site.length:
                        site.action(*words[at + 1 : at + site.length])
                        at += site.length
                    else:
                        at = self._perform_one(site, words, at + 1)
            except RetroplotError as error:
                assert site is not None
                shown = site.stub.card.shown() if site.stub.card else ""
                raise RetroplotError(self._placed(site, str(error)) + shown) from None
            except KeyError:
                raise RetroplotError("the program wrote outside its arrays") from None
        self._check_ink()
        if sum(site.calls for site in sites.values()) > limits.PROGRAM_CALLS:
            raise _endless(f"made more than {limits.PROGRAM_CALLS:,} plotting calls")

    def _perform_one(self, site: _Site, words: list[float], at: int) -> int:
        arguments: list[Any] = []
        for kind in site.kinds:
            if kind in SCALARS:
                arguments.append(words[at])
                at += 1
                continue
            is_raster = kind.startswith("coordinate") and bool(words[at])
            start = at + 1 + kind.startswith("coordinate")
            at = start + int(words[start - 1])
            if kind == "coordinate":
                arguments.append(Raster(int(words[start])) if is_raster else words[start])
            elif kind in TEXTS:
                arguments.append(_text(words[start:at]))
            elif site.is_answered:  # the program is waiting, so the file still holds the call
                arguments.append(self._words[start + 1 : at + 1])
            else:
                values = np.array(words[start:at])
                arguments.append(Raster(values) if is_raster else values)
        site.action(*arguments)
        self._check_ink()
        return at

    def _check_ink(self) -> None:
        if self._machines.points > limits.PROGRAM_POINTS:
            raise _endless(f"drawn more than {limits.PROGRAM_POINTS:,} points")
        if len(self._machines.frames) > limits.PROGRAM_FRAMES:
            del self._machines.frames[limits.PROGRAM_FRAMES :]
            raise _endless(f"drawn more than {limits.PROGRAM_FRAMES:,} frames")

    def _placed(self, site: _Site, message: str) -> str:
        stub, sites = site.stub, self._sites.values()
        own = sum(other.calls for other in sites if other.stub.name == stub.name)
        numbered = f"call {own:,} of {stub.name}, plotting call {sum(s.calls for s in sites):,}"
        return ": ".join([stub.card.place, numbered, message] if stub.card else [numbered, message])


def _site(stub: Stub, machines: Machines) -> _Site:
    kinds: list[str] = [parameter.kind for parameter, _ in stub.parameters]
    if stub.routine is None:
        return _Site(stub, lambda: None, kinds, 1)
    length = len(kinds) + 1 if stub.name in _QUICK else 0
    return _Site(stub, stub.routine.on(machines), kinds, length, bool(stub.returned))


def _text(codes: list[float]) -> str:
    """One character may be a symbol's number. In longer text, control characters are padding."""
    data = bytes(int(code) & 0xFF for code in codes)
    return (
        data.decode("latin-1") if len(data) == 1 else decode_bytes(data).translate(_BLANK_CONTROLS)
    )


def _endless(excess: str) -> RetroplotError:
    return RetroplotError(
        f"the program has {excess}, which is the limit; is it in an endless loop?"
    )
