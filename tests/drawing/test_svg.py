"""The SVG writer's numbers, escapes and long paths."""

from xml.etree import ElementTree

import numpy as np
import pytest

from retroplot.drawing import svg
from retroplot.drawing.path_data import subpaths
from retroplot.drawing.sheet import Mark, Pen, Sheet
from retroplot.drawing.strokes import Strokes


@pytest.mark.parametrize("size", [0.002, 1, 2000, 999_000, 1e8])
def test_numbers_are_written_as_python_writes_them(size):
    points = np.random.default_rng(0).uniform(-size, size, (9000, 2))
    points[:3] = (0, -0.0001), (1000, 10.5), (-100, 1000.001)
    strokes = Strokes(points, np.array([0, 1, 8000]))
    expected = [
        "M" + " L".join(f"{x:.9g},{y:.9g}" for x, y in (line * (1, -1)).round(3) + 0.0)
        for line in strokes
    ]
    assert [line.decode() for line in subpaths(strokes, 0)] == expected


def test_text_stays_text_and_long_lines_are_cut(monkeypatch):
    monkeypatch.setattr(svg, "_POINTS_IN_A_STROKE", 2)
    monkeypatch.setattr(svg, "_CHARACTERS_IN_A_PATH", 10)
    text, line = '<a b="c">&\'{0}%s', Strokes.of([np.arange(8.0).reshape(4, 2)])
    sheet = Sheet(9, 9, [Mark(1, line), Mark(1, line, text)], {1: Pen(text, "red", 1)}, text)
    title, _, layer = ElementTree.fromstring(svg.to_svg(sheet))
    assert title.text == layer[-1].get("aria-label") == text
    assert [path.get("d") for path in layer[:-1]] == ["M0,8 L2,6 L4,4", "M4,4 L6,2"]
