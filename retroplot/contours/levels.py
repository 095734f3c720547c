"""Round numbers for levels and ticks, and heights cleared of rounding noise."""

import math

import numpy as np

from retroplot import limits
from retroplot.arrays import Floats
from retroplot.errors import RetroplotError

_KEPT_DIGITS = 11


def round_interval(span: float, most: float) -> float:
    """The least of 1, 2, 5, 10, 20... that cuts a span into at most `most` parts."""
    power = math.floor(math.log10(span / most))
    candidates = (float(f"{digit}e{power}") for digit in (1, 2, 5, 10))
    return next(interval for interval in candidates if span / interval <= most * (1 + 1e-9))


def multiples(low: float, high: float, interval: float) -> Floats:
    """The multiples of an interval from `low` to `high`, each as its decimal would be read."""
    if not (high - low) / interval <= limits.LEVELS:
        raise RetroplotError(
            f"an interval of {interval:g} from {low:g} to {high:g} is past the limit of "
            f"{limits.LEVELS:,} levels; choose a wider one"
        )
    counts = range(math.ceil(low / interval - 1e-9), math.floor(high / interval + 1e-9) + 1)
    return np.array([float(f"{count * interval:.15g}") for count in counts])


def rounded_heights(z: Floats) -> Floats:
    """Round away the last digits, which on level ground would be contoured as if they were real."""
    largest = float(np.abs(z[np.isfinite(z)]).max(initial=0))
    if not 1e-280 < largest < 1e280:
        return z
    return np.round(z, _KEPT_DIGITS - math.ceil(math.log10(largest))) + 0.0
