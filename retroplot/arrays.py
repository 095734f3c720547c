"""The array types that pass between packages, and the ways we slice them."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from retroplot.errors import RetroplotError

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Bools = NDArray[np.bool_]
Bytes = NDArray[np.uint8]
#: Real numbers, or complex ones while a gradient is being taken.
Numbers = NDArray[Any]


def chunks(count: int, size: int) -> Iterator[slice]:
    """Cut `count` items into slices of at most `size`, to bound the memory of array work."""
    size = max(1, size)
    return (slice(start, min(start + size, count)) for start in range(0, count, size))


def batches(costs: Ints, budget: int) -> list[Ints]:
    """Cut items of unequal cost into runs of indices, each of about `budget` or one item."""
    cuts = np.flatnonzero(np.diff(np.cumsum(costs) // budget)) + 1
    return np.split(np.arange(len(costs)), cuts)


def ragged(lengths: Ints) -> tuple[Ints, Ints]:
    """For runs laid end to end, give each item's run and its place within that run.

    >>> ragged(np.array([2, 0, 3]))
    (array([0, 0, 2, 2, 2]), array([0, 1, 0, 1, 2]))
    """
    run = np.repeat(np.arange(len(lengths)), lengths)
    return run, np.arange(len(run)) - (np.cumsum(lengths) - lengths)[run]


def as_floats(values: ArrayLike, name: str) -> Floats:
    """Take a caller's numbers as an array; masked entries become NaN."""
    if getattr(getattr(values, "dtype", None), "kind", "") == "c":  # numpy would drop a part
        raise RetroplotError(f"{name} must hold real numbers; found complex ones")
    try:
        if hasattr(values, "mask") and hasattr(values, "filled"):
            return np.asarray(np.ma.asarray(values, dtype=np.float64).filled(np.nan))
        return np.asarray(values, dtype=np.float64)
    except (TypeError, ValueError) as error:
        raise RetroplotError(f"{name} must hold numbers: {error}") from None
