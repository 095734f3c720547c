"""Checks on the arguments of device calls."""

import math
import reprlib
from numbers import Real
from typing import cast

import numpy as np
from numpy.typing import ArrayLike

from retroplot.arrays import Floats, as_floats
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
        span = f" from {least:g}" if math.isfinite(least) else ""
        if math.isfinite(most):
            span += f" to {most:g}"
        raise RetroplotError(f"{name} must be a whole number{span}; found {number:g}")
    return int(number)


def number_array(values: ArrayLike, name: str) -> Floats:
    """Real numbers in any shape. numpy alone would also take "1", None and complex numbers."""
    try:
        given = np.asarray(values)
    except (TypeError, ValueError):
        is_real = False
    else:
        if given.dtype == object:
            is_real = not any(item is None or isinstance(item, str | bytes) for item in given.flat)
        else:
            is_real = given.dtype.kind not in "USc"
    if not is_real:
        raise RetroplotError(f"{name} must hold numbers; found {reprlib.repr(values)}")
    return as_floats(values, name)


def finite_array(values: ArrayLike, name: str) -> Floats:
    numbers = number_array(values, name)
    if not (is_finite := np.isfinite(numbers)).all():
        raise RetroplotError(f"{name} must be a finite number; found {numbers[~is_finite].flat[0]}")
    return numbers


def pair(values: ArrayLike, name: str, meaning: str) -> tuple[float, float]:
    numbers = number_array(values, name)
    if numbers.shape != (2,):
        raise RetroplotError(f"{name} must be {meaning}; found {reprlib.repr(values)}")
    return float(numbers[0]), float(numbers[1])


def string(value: object, name: str) -> str:
    if not isinstance(value, str):
        raise RetroplotError(f"{name} must be text; found {reprlib.repr(value)}")
    return value


def first_characters(text: object, count: int | None) -> str:
    """The part of a text that a call's count of characters asks for."""
    characters = string(text, "TEXT")
    return characters if count is None else characters[: whole(count, "the count of characters", 0)]
