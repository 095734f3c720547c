from collections import Counter
from itertools import pairwise

import numpy as np
import pytest

from retroplot import Grid, IncrementalPlotter, Spline, legacy
from retroplot.contours import stepping
from retroplot.surfaces.tensor_product import Bilinear
from tests.contours.plain_stepping import plain_arcs
from tests.ink import lines

CHANCE = np.random.default_rng(3)
LATTICE = np.linspace(0, 6, 97)
TERRAINS = {
    "random": Spline(Grid(range(7), range(7), CHANCE.normal(1, 1, (7, 7)))),
    "saddles": Bilinear(Grid(range(7), range(7), np.indices((7, 7)).sum(axis=0) % 2 * 2.0)),
    "plateaus at the levels": Bilinear(Grid(range(7), range(7), CHANCE.integers(0, 3, (7, 7)))),
    "nodes at the levels": Spline(Grid(range(7), range(7), CHANCE.integers(0, 3, (7, 7)))),
}


@pytest.mark.parametrize("terrain", TERRAINS)
def test_arcs_are_true_whole_and_single(terrain, monkeypatch):
    monkeypatch.setattr(stepping, "_POINTS_IN_A_BAND", 1000)
    surface, levels = TERRAINS[terrain], [2, 0.5, 1]
    z = surface.grid(LATTICE, LATTICE).z
    found = stepping.step_contours(lambda x, y: surface.grid(x, y).z, LATTICE, LATTICE, levels)
    for level, arcs in zip(levels, found, strict=True):
        excess = z - level + 2e-12
        theirs, visits = plain_arcs(excess, lambda i, j, excess=excess: excess[j, i])
        assert set(visits.values()) == {1}
        assert len(arcs) == len(theirs)
        # Each position has a neighbour on the other side of the true contour.
        assert {tuple(pen) for pen in arcs.points.tolist()} <= {
            end for pair in visits for end in pair
        }
        assert all(np.abs(np.diff(arc, axis=0)).max(initial=1) == 1 for arc in arcs)
        ours = Counter((tuple(a), tuple(b)) for arc in arcs for a, b in pairwise(arc.tolist()))
        assert not Counter((a, b) for arc in theirs for a, b in pairwise(arc) if a != b) - ours


def test_rounding_noise_on_a_plateau_is_not_contoured():
    flat = Spline(Grid([0, 0.7, 3, 6], [0, 1.1, 6], np.full((3, 4), 0.3)))
    assert np.ptp(flat.grid(LATTICE, LATTICE).z) > 0
    assert (
        len(stepping.step_contours(lambda x, y: flat.grid(x, y).z, LATTICE, LATTICE, [0.3])[0]) == 0
    )


def test_the_papers_rule_follows_a_circle_and_overshoots_by_a_step():
    plotter = IncrementalPlotter()
    (arc,) = legacy.drawcontour(1, 1, 3, 1, 3, 0.01, lambda x, y: np.hypot(x - 1, y - 1), plotter)
    assert np.abs(np.hypot(*(arc - 1).T) - 1).max() <= 0.005
    assert arc[[0, -1]] == pytest.approx(np.array([(2, 1), (0.99, 2)]))
    headings = np.angle(np.diff(arc, axis=0) @ (1, 1j), deg=True).round()
    assert set(np.diff(headings) % 360) <= {0, 45, 315}
    assert lines(plotter.frame())[0][-1] / 25.4 == pytest.approx(arc[-1])


def test_the_papers_rule_loses_a_contour_that_meets_no_side():
    assert legacy.drawcontour(0.5, -1, 1, -1, 1, 0.05, np.hypot) == []
