"""The levels and the vertical scale of a plotted field: from its card, or else from the data."""

import numpy as np

from retroplot.arrays import Floats
from retroplot.cards.layouts.reading import Reading, Record
from retroplot.contours.levels import multiples, round_interval
from retroplot.errors import warn

DIVISIONS_BY_DEFAULT = 10

Scale = tuple[list[float], tuple[float, float]]


def data_range(z: Floats) -> tuple[float, float]:
    """The least and greatest heights, or a range about them if they are the same."""
    known = z[np.isfinite(z)]
    low, high = (float(known.min()), float(known.max())) if len(known) else (0.0, 0.0)
    return (low, high) if low < high else (low - (abs(low) or 1), high + (abs(high) or 1))


def response_scale(reading: Reading, cards: Record, z: Floats) -> Scale:
    low, high = cards["ZMIN"] + 0.0, cards["ZMAX"] + 0.0
    if low == high:
        low, high = data_range(z)
        doubt = f"this equals ZMIN, so the scale is taken from the data: {low:.6g} to {high:.6g}"
        warn(reading.message(cards.entries["ZMAX"], doubt))
    if cards["NCZ"] == -1 and cards["NPLOT"]:
        doubt = (
            f"one level cannot divide a profile's scale, so it gets {DIVISIONS_BY_DEFAULT} parts"
        )
        warn(reading.message(cards.entries["NCZ"], doubt))
    if cards["NCZ"] < 0:
        return cards["CLVL"], (low, high)
    return _even_levels(reading, cards, "NCZ", (low, high), z), (low, high)


def variance_scale(reading: Reading, cards: Record, variance: Floats) -> Scale:
    return _even_levels(reading, cards, "NCV", data_range(variance), variance), data_range(variance)


def _even_levels(
    reading: Reading, cards: Record, name: str, span: tuple[float, float], z: Floats
) -> list[float]:
    if cards[name] >= 2:
        return [float(f"{level:.15g}") for level in np.linspace(*span, cards[name])]
    low, high = data_range(z)
    if cards[name] == 1:
        levels, chosen = [(low + high) / 2], "the one level is midway through the data"
    else:
        interval = round_interval(high - low, DIVISIONS_BY_DEFAULT)
        levels = multiples(low, high, interval).tolist()
        chosen = f"they are taken from the data, every {interval:g}"
    warn(reading.message(cards.entries[name], f"fewer than 2 levels cannot be spaced, so {chosen}"))
    return levels
