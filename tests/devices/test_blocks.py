"""A sheet is plotted in blocks, whose size must not show in the result."""

import numpy as np
import pytest

from retroplot import CalComp
from retroplot.devices import drum
from retroplot.progress import watched_by


def scribbled(step):
    plotter, random = CalComp(step), np.random.default_rng(0)
    x = y = 0.0
    for kind in random.integers(10, size=120):
        dx, dy = random.integers(-1, 2, 2) * random.choice([0, 0.004, 0.01, 0.25])
        if kind == 0:
            plotter.newpen(random.integers(1, 4))
        for _ in range(random.integers(1, 4)):
            x, y = x + dx, y + dy
            plotter.plot(x, y, 3 if kind < 4 else 2)
    return plotter


@pytest.mark.parametrize("step", [0.01, None])
@pytest.mark.parametrize("block", [1, 2, 7])
def test_the_size_of_a_block_changes_nothing(monkeypatch, step, block):
    plotter = scribbled(step)
    whole = str(plotter.tally), plotter.frames[0].to_bytes()
    monkeypatch.setattr(drum, "_BLOCK", block)
    assert (str(plotter.tally), plotter.frames[0].to_bytes()) == whole


def test_a_long_plot_reports_progress():
    plotter, tasks = CalComp(), set()
    plotter.line(np.arange(250_000) % 2 / 100, np.zeros(250_000))
    with watched_by(lambda task, _: tasks.add(task)):
        plotter.frame().save("long.svg")
    assert tasks == {"plotting", "writing SVG"}
