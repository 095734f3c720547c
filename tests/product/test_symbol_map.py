"""Level symbols, and the letters that mark highs and lows, on microfilm."""

import numpy as np
import pytest

from retroplot.devices.microfilm import Microfilm
from retroplot.plots.symbol_map import calcnt


def hill_and_hollow(level_count):
    x, y = np.meshgrid(np.linspace(-3, 3, 41), np.linspace(-2, 2, 31))
    film = Microfilm()
    levels = np.linspace(-0.35, 0.35, level_count).tolist()
    calcnt(film, x * np.exp(-(x**2) - y**2), levels, 1, 1)
    return film.frame()


def heights_of(frame, letter):
    return sorted(np.ptp(mark.strokes.points[:, 1]) for mark in frame.marks if mark.text == letter)


@pytest.mark.parametrize("letter", "HL")
def test_highs_and_lows_are_twice_the_size_of_the_level_with_their_letter(letter):
    frame = hill_and_hollow(24)
    *symbols, extreme, key = heights_of(frame, letter)
    assert [extreme, key] == pytest.approx([2 * max(symbols)] * 2)
    assert {"HIGH POINT", "LOW POINT"} <= {mark.text for mark in frame.marks}


def test_a_map_whose_symbols_stop_short_of_h_is_as_in_1971():
    frame = hill_and_hollow(16)
    assert heights_of(frame, "H") == pytest.approx(heights_of(frame, "E")[:1])
    assert "HIGH POINT" not in {mark.text for mark in frame.marks}
