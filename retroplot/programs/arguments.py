"""Checks on what a Python caller passes to the programs."""

import os
import reprlib
from collections.abc import Callable, Iterable
from typing import Any, TypeGuard

import numpy as np

from retroplot.errors import RetroplotError, check_choice
from retroplot.files.reading import Input


def wrong(name: str, expected: str, value: object) -> RetroplotError:
    return RetroplotError(f"{name} must be {expected}; found {reprlib.repr(value)}")


def check_flag(name: str, value: object) -> None:
    if value is not None and not isinstance(value, np.bool_):
        check_choice(name, value, (False, True))


def is_word(value: object) -> bool:
    """Whether it is text or a path that the operating system would take."""
    text = os.fspath(value) if isinstance(value, os.PathLike) else value
    return isinstance(text, str) and "\0" not in text


def is_input(value: object) -> TypeGuard[Input]:
    """Whether it is a path, or a file that is still open."""
    return is_word(value) or (hasattr(value, "read") and not getattr(value, "closed", False))


def list_of(name: str, given: object, accepts: Callable[[Any], bool], expected: str) -> list[Any]:
    """The items of an argument that may be one item or several."""
    if accepts(given):
        return [given]
    # A string or a file could be iterated, but is never a list of items.
    if isinstance(given, Iterable) and not isinstance(given, str) and not hasattr(given, "read"):
        items = list(given)
        if all(map(accepts, items)):
            return items
    raise wrong(name, expected, given)
