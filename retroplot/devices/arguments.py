"""Checks on the arguments of device calls."""

import math
import reprlib
from numbers import Real
from typing import cast

from retroplot.errors import RetroplotError


def finite(value: object, name: str) -> float:
    if not isinstance(value, Real) or not (-1e300 < cast(float, value) < 1e300):
        raise RetroplotError(f"{name} must be a finite number; found {reprlib.repr(value)}")
    return float(value)


def positive(value: object, name: str) -> float:
    if (number := finite(value, name)) < 1e-100:
        raise RetroplotError(f"{name} must be above 0; found {number:g}")
    return number


def whole(value: object, name: str, least: float = -math.inf, most: float = math.inf) -> int:
    number = finite(value, name)
    if number % 1 or not least <= number <= most:
        span = f" from {least:g}" * math.isfinite(least) + f" to {most:g}" * math.isfinite(most)
        raise RetroplotError(f"{name} must be a whole number{span}; found {number:g}")
    return int(number)


def first_characters(text: object, count: int | None) -> str:
    """The part of a text that a call's count of characters asks for."""
    if not isinstance(text, str):
        raise RetroplotError(f"expected text to write; found {reprlib.repr(text)}")
    return text if count is None else text[: whole(count, "the count of characters", 0)]
