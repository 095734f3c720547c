"""The C that stands in for our routines in a compiled program.

It is C, not Fortran, so that the user's flags cannot change its types.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from retroplot import limits
from retroplot.programs.fortran.call_sites import Argument
from retroplot.programs.fortran.source import Card
from retroplot.programs.routines import Parameter, Routine

#: The program hands its calls over when they fill so many words.
BATCH_WORDS = 4096
#: Room for a batch, and after it a call with two of the largest arrays.
WORDS = 2 * (BATCH_WORDS + limits.ARRAY_ELEMENTS)

SCALARS, TEXTS = ("number", "whole"), ("text", "code", "format")


@dataclass(frozen=True)
class WordSizes:
    """The bytes in a default INTEGER and REAL."""

    integer: int = 4
    real: int = 4

    @classmethod
    def of(cls, flags: Sequence[str]) -> "WordSizes":
        sizes = {"integer": 4, "real": 4}
        for flag in flags:
            for kind in sizes:
                if flag in (f"-fdefault-{kind}-8", f"-f{kind}-4-{kind}-8"):
                    sizes[kind] = 8
                elif flag == f"-fno-default-{kind}-8":
                    sizes[kind] = 4
        return cls(**sizes)


@dataclass(frozen=True)
class Stub:
    """One place, or every other place, from which a routine is called."""

    symbol: str
    name: str
    #: None for a routine that we do not have, which does nothing.
    routine: Routine | None = None
    arguments: tuple[Argument, ...] = ()
    card: Card | None = None

    @property
    def parameters(self) -> list[tuple[Parameter, Argument]]:
        parameters = self.routine.parameters if self.routine else ()
        return list(zip(parameters, self.arguments, strict=False))

    @property
    def returned(self) -> list[Parameter]:
        """The parameters whose new values the program waits for."""
        return [p for p, argument in self.parameters if p.is_returned and not argument.is_constant]


def stub_code(stubs: Sequence[Stub], sizes: WordSizes) -> str:
    """The channel and its stubs. A call is sent as its stub's index, and then its arguments."""
    constants = {"WORDS": WORDS, "BATCH_WORDS": BATCH_WORDS, "FILE_BYTES": limits.WRITTEN_BYTES}
    lines = [f"#define {name} {value}L" for name, value in constants.items()]
    lines.append(Path(__file__).with_name("channel.c").read_text(encoding="utf-8"))
    for index, stub in enumerate(stubs):
        pointers = ", ".join(f"void *{parameter.name}_" for parameter, _ in stub.parameters)
        lines += [f"long {stub.symbol}({pointers}) {{", *_body(index, stub, sizes), "}"]
    return "\n".join(lines) + "\n"


def _body(index: int, stub: Stub, sizes: WordSizes) -> Iterator[str]:
    typed = [(p, argument, _type(p, argument, sizes)) for p, argument in stub.parameters]
    for parameter, _, type_ in typed:
        if parameter.kind in SCALARS:
            yield f"double {parameter.name} = load({type_}, {parameter.name}_, 0);"
    yield f"put({index});"
    for parameter, argument, type_ in typed:
        name = parameter.name
        if parameter.kind in SCALARS:
            yield f"put({name});"
            continue
        count = _count(stub, parameter, argument)
        if parameter.kind in ("coordinate", "coordinates"):
            size = argument.kind or sizes.real
            integer, real = f"INTEGER{min(size, 8)}", f"REAL{max(size, 4)}"
            least = "-LAST_RASTER" if argument.type == "integer" else "1"
            yield f"put_coordinates({integer}, {real}, {least}, {name}_, {count});"
        else:
            yield f"long {name}_at = put_list({type_}, {name}_, {count});"
    returned = [(p, type_) for p, _, type_ in typed if p in stub.returned]
    yield "ask();" if returned else "send_call();"
    yield from (f"take_list({type_}, {p.name}_, {p.name}_at);" for p, type_ in returned)
    yield "real_zero();"
    yield "return 0;"


def _type(parameter: Parameter, argument: Argument, sizes: WordSizes) -> str:
    """How to read an argument: as the type that it has, or else as the type that is due."""
    if parameter.kind in TEXTS:
        return "INTEGER1"
    if argument.type in ("real", "complex"):
        return f"REAL{argument.kind}"
    if argument.type in ("integer", "logical"):
        return f"INTEGER{min(argument.kind, 8)}"
    is_integer = parameter.kind in ("whole", "whole cell")
    return f"INTEGER{sizes.integer}" if is_integer else f"REAL{sizes.real}"


def _count(stub: Stub, parameter: Parameter, argument: Argument) -> str:
    """How many elements to send: those that the call asks for, as far as they exist."""
    room = limits.ARRAY_ELEMENTS
    if argument.room is not None:
        room = min(room, argument.room // (1 if parameter.kind in TEXTS else argument.kind))
    if parameter.kind == "format":
        return f"format_length({parameter.name}_, {room})"
    lacks_count = stub.routine and len(stub.arguments) < len(stub.routine.parameters)
    if parameter.kind in TEXTS and lacks_count:
        return str(room if argument.room else 1)
    return f"bounded({parameter.size}, {room})"
