"""From an argument as it was punched to the value that a routine takes."""

import numpy as np

from retroplot.arrays import Floats
from retroplot.cards.format.field_reading import Value
from retroplot.cards.layouts.reading import shown
from retroplot.devices.scaling import Raster
from retroplot.errors import RetroplotError
from retroplot.programs.calls.memory import Reference
from retroplot.programs.routines import Parameter

Argument = Value | Reference

_KINDS = {
    "coordinate": "a number",
    "coordinates": "an array",
    "number": "a number",
    "whole": "an integer",
    "text": "text",
    "code": "text or a symbol's number",
    "format": "text",
    "array": "an array",
    "list": "an array",
    "cell": "a number",
    "whole cell": "an integer",
}
_ARRAYS, _TEXTS = ("array", "list", "coordinates"), ("text", "code", "format")
_CELLS = ("cell", "whole cell")


def bind(argument: Argument, parameter: Parameter) -> object:
    kind = parameter.kind
    found = shown(argument) if not isinstance(argument, Reference) else argument.variable.name
    if isinstance(argument, Reference):
        variable, offset = argument.variable, argument.offset or 0
        if kind in _CELLS:
            return variable.numbers(offset).ravel("F")[:1]
        if variable.cells[offset] is None:
            raise RetroplotError(f"no DATA or READ has set {variable.element(offset)}")
        if kind in _ARRAYS and not isinstance(variable.cells[offset], str):
            return _many(variable.numbers(offset), kind, variable.is_integer)
        if kind in _TEXTS and (text := variable.text(offset)):
            return text
        if len(argument.offsets()) == 1 and (cell := variable.cells[offset]) is not None:
            argument = cell
    if isinstance(argument, str):
        if kind in _TEXTS:
            return argument
    elif not isinstance(argument, Reference):
        is_integer = isinstance(argument, int)
        if kind in _ARRAYS + _CELLS:
            return _many(np.array([argument], float), kind, is_integer)
        if kind == "coordinate" and is_integer:
            return Raster(argument)
        if kind in ("coordinate", "number") or (kind in ("whole", "code") and is_integer):
            return argument
        found = f"{argument!r}"
    raise RetroplotError(
        f"found {found}, expected {_KINDS[kind]} for {parameter.name}: {parameter.meaning}"
    )


def store_back(reference: Reference, values: Floats) -> None:
    """Keep what a routine has left in the array that it was given."""
    for offset in np.flatnonzero(~np.isnan(values)).tolist():
        reference.variable.store((reference.offset or 0) + offset, float(values[offset]))


def _many(values: Floats, kind: str, is_integer: bool) -> object:
    if kind == "array":
        return values
    flat = values.ravel("F")
    if kind != "coordinates":
        return flat
    flat = flat[: np.append(np.isnan(flat), True).argmax()]  # as far as they have been set
    return Raster(flat) if is_integer else flat
