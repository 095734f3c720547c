"""From an argument as it was punched to the value that a routine takes."""

import numpy as np

from retroplot.arrays import Floats
from retroplot.cards.field_reading import Value
from retroplot.cards.reading import shown
from retroplot.devices.scaling import Raster
from retroplot.errors import RetroplotError
from retroplot.programs.calls.memory import Reference
from retroplot.programs.calls.routines import Parameter

Argument = Value | Reference

_KINDS = {
    "coordinate": "a number",
    "coordinates": "an array",
    "number": "a number",
    "whole": "an integer",
    "text": "text",
    "array": "an array",
}


def bind(argument: Argument, parameter: Parameter) -> object:
    kind = parameter.kind
    found = shown(argument) if not isinstance(argument, Reference) else argument.variable.name
    if isinstance(argument, Reference):
        variable, offset = argument.variable, argument.offset or 0
        if variable.cells[offset] is None:
            raise RetroplotError(f"no DATA or READ has set {variable.element(offset)}")
        if kind in ("array", "coordinates") and not isinstance(variable.cells[offset], str):
            return _many(variable.numbers(offset), kind, variable.is_integer)
        if kind == "text" and (text := variable.text(offset)):
            return text
        if len(argument.offsets()) == 1 and (cell := variable.cells[offset]) is not None:
            argument = cell
    if isinstance(argument, str):
        if kind == "text":
            return argument
    elif not isinstance(argument, Reference):
        if kind in ("array", "coordinates"):
            return _many(np.array([argument], float), kind, isinstance(argument, int))
        if kind == "coordinate" and isinstance(argument, int):
            return Raster(argument)
        if kind in ("coordinate", "number") or (kind == "whole" and isinstance(argument, int)):
            return argument
        found = f"{argument!r}"
    raise RetroplotError(
        f"found {found}, expected {_KINDS[kind]} for {parameter.name}: {parameter.meaning}"
    )


def _many(values: Floats, kind: str, is_integer: bool) -> object:
    if kind == "array":
        return values
    flat = values.ravel("F")
    flat = flat[: np.append(np.isnan(flat), True).argmax()]  # as far as they have been set
    return Raster(flat) if is_integer else flat
