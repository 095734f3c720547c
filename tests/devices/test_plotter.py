import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from retroplot import IncrementalPlotter, RetroplotError, RetroplotWarning
from retroplot.devices.staircase import staircase
from retroplot.drawing.strokes import Strokes
from tests.ink import lines, words

coordinates = st.floats(-60, 60) | st.integers(-120, 120).map(lambda n: n / 2)
points = st.tuples(coordinates, coordinates)


@given(st.lists(points, min_size=2, max_size=8))
def test_every_move_is_a_legal_step(corners):
    steps = np.diff(staircase(Strokes.of([np.array(corners)])).points, axis=0)
    assert (np.abs(steps).max(axis=1, initial=1) == 1).all()
    assert (steps == steps.round()).all()


@given(points, points)
def test_the_pen_stays_within_half_a_step_of_the_true_line(start, end):
    start, end = np.array(start), np.array(end)
    path = staircase(Strokes.of([np.array([start, end])])).points
    dx, dy = end - start
    # The line must pass through the square of one step about each position.
    assert (np.abs((path - start) @ (dy, -dx)) <= (abs(dx) + abs(dy)) * 0.500001).all()
    assert np.abs(path[[0, -1]] - [start, end]).max() <= 0.500001


@given(st.tuples(st.integers(-80, 80), st.integers(-80, 80)).filter(any))
def test_a_move_between_lattice_points_is_the_best_staircase(end):
    path = staircase(Strokes.of([np.array([(0.0, 0), end])])).points
    assert len(path) == max(map(abs, end)) + 1
    assert (np.abs(path @ (end[1], -end[0])) <= max(map(abs, end)) / 2).all()


def test_moves_smaller_than_a_step_never_drift():
    plotter = IncrementalPlotter()
    plotter.movepento(1, 1)
    for _ in range(30_000):
        plotter.graphstep(0.001 / 3, 0.0001)
    assert lines(plotter.frame())[0][-1] / 25.4 == pytest.approx((11, 4))


def test_the_tally():
    plotter = IncrementalPlotter()
    plotter.movepento(3, 0)
    plotter.graphstep(0, 3)
    plotter.frame()
    plotter.graphstep(3, 3)
    tally = plotter.tally
    assert (tally.steps, tally.lifts) == (900, 2)
    assert (tally.distance_up, tally.distance_down) == pytest.approx((3, 3 + 18**0.5))
    assert tally.seconds == pytest.approx(900 / 300 + 4 * 0.1)


def test_an_ideal_pen_draws_the_line_itself():
    plotter = IncrementalPlotter(step=None)
    plotter.movepento(0.123, 0.456)
    plotter.graphstep(1.0001, 2)
    assert lines(plotter.frame())[0] / 25.4 == pytest.approx(
        np.array([(0.123, 0.456), (1.1231, 2.456)])
    )


@pytest.mark.parametrize("step", [0.01, None])
def test_the_pen_slides_along_the_edge_and_comes_back_true(step):
    plotter = IncrementalPlotter(step)
    plotter.movepento(0, 10)
    with pytest.warns(RetroplotWarning, match="edge"):
        plotter.graphstep(2, 2)
    plotter.graphstep(2, -2)
    path = (lines(plotter.frame())[0] / 25.4).round(9).tolist()
    assert (path[:2], path[-2:]) == ([[0, 10], [1, 11]], [[3, 11], [4, 10]])


def test_pens_and_lettering():
    plotter = IncrementalPlotter()
    plotter.newpen(3)
    plotter.symbol(1, 1, 0.5, "HÉ", 90)
    (frame,) = plotter.frames
    ink = frame.marks[0].strokes.points / 25.4
    assert (words(frame), list(frame.layers())) == (["HÉ"], [3])
    assert (ink[:, 0].min(), ink[:, 0].max()) == pytest.approx((0.5, 1))


@pytest.mark.parametrize("move", [(1e12, 0), (0, np.nan), (np.inf, 0), ("1", 0), (10**400, 0)])
def test_an_absurd_move_is_refused_at_once(move):
    with pytest.raises(RetroplotError):
        IncrementalPlotter().graphstep(*move)


def test_too_many_steps_are_refused_before_any_is_taken():
    plotter = IncrementalPlotter(1e-5)
    plotter.graphstep(1000, 0)
    with pytest.raises(RetroplotError, match="limit"):
        plotter.frame()
