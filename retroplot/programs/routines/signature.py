"""How a routine is described: its name, its parameters, and what carries it out."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from operator import attrgetter
from typing import Literal, NamedTuple

from retroplot.programs.routines.machines import Machines

Kind = Literal[
    "number",
    "whole",  # a number with no fraction
    "coordinate",  # on film: a raster position if it is an integer
    "coordinates",  # an array of those
    "array",  # in a call deck it keeps its declared shape
    "list",  # the elements of an array, in Fortran's order
    "cell",  # a number that may be unset, passed on as a list of one
    "whole cell",
    "text",
    "code",  # text, or the number of a character
    "format",  # text that runs to its closing parenthesis
]


class Parameter(NamedTuple):
    name: str
    kind: Kind
    meaning: str
    #: How many elements or characters a compiled program passes, in C over the other parameters.
    size: str = "1"
    #: Whether the routine may store into it.
    is_returned: bool = False


@dataclass(frozen=True)
class Routine:
    name: str
    #: A method of the machines, such as "film.set", or a function that takes them first.
    action: str | Callable[..., object]
    parameters: tuple[Parameter, ...] = ()
    #: How many of the last parameters may be left out.
    optional: int = 0
    #: How many more arguments may follow. They are never touched.
    ignored: int = 0

    def __str__(self) -> str:
        names = ",".join(parameter.name for parameter in self.parameters)
        return f"{self.name}({names})" if names else self.name

    def takes(self, count: int) -> bool:
        return -self.optional <= count - len(self.parameters) <= self.ignored

    def on(self, machines: Machines) -> Callable[..., object]:
        if isinstance(self.action, str):
            method: Callable[..., object] = attrgetter(self.action)(machines)
            return method
        return partial(self.action, machines)


def of(
    kind: Kind, size: str = "1", is_returned: bool = False, /, **meanings: str
) -> tuple[Parameter, ...]:
    """Some parameters of one kind, by their names and meanings."""
    return tuple(Parameter(name, kind, text, size, is_returned) for name, text in meanings.items())
