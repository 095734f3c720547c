"""What a node's value and variance depend on, and what they must not."""

import numpy as np
import pytest

import retroplot
from retroplot import RetroplotWarning
from tests.ink import addresses, lines, words
from tests.places import cards_of, written
from tests.programs.surveys import bouteloua, lattice, survey_cards

pytestmark = pytest.mark.filterwarnings("ignore:.*(not orthogonal|would leave|mostly empty)")


def bumpy(x, y):
    return 50 + x / 3 + 9 * np.sin(0.7 * x + 0.013 * x * y + y)


def gridded(columns, grid, response=bumpy, variance="diagonal", **options):
    deck = written(survey_cards(columns, response, grid, spacing=10, **options))
    return retroplot.run(deck, variance=variance).grids[0]


def test_a_node_does_not_depend_on_the_grid_s_window():
    survey = lattice(range(0, 41, 10), range(0, 31, 10))
    whole = gridded(survey, (0, 40, 9, 0, 30, 7))
    part = gridded(survey, (20, 40, 5, 0, 20, 5))
    wide = gridded(survey, (-10, 50, 13, -10, 40, 11))
    assert np.isfinite(whole.z).all()
    np.testing.assert_allclose(part.z, whole.z[:5, 4:])
    np.testing.assert_allclose(wide.z[2:-2, 2:-2], whole.z)
    np.testing.assert_allclose(wide.variance[2:-2, 2:-2], whole.variance)


@pytest.mark.parametrize("angles", [(-30, 0, 30, 60, 90), (-90, -45, 0, 45, 90)])
def test_a_polar_survey_is_the_same_however_its_angles_are_named(angles):
    signed = lattice([10, 20, 30, 40], angles)
    wrapped = [
        [
            (r, angle % 360, region and (*region[:2], *np.mod(region[2:], 360)))
            for r, angle, region in column
        ]
        for column in signed
    ]
    one, other = (
        gridded(
            survey, (-40, 40, 17, -40, 40, 17), lambda r, a: bumpy(r, a % 360), polar=1, terms=4
        )
        for survey in (signed, wrapped)
    )
    np.testing.assert_allclose(one.z, other.z)
    assert np.isfinite(other.z[10:, 8]).all()


def test_the_exact_variance_is_the_sum_of_the_samples_squared_weights():
    xs, ys, grid = (0, 10, 25, 30), (0, 10, 20, 35, 40), (0, 30, 7, 0, 40, 9)
    survey, flat = lattice(xs, ys), {"plots": (0, 1, 2, 2, 0)}
    weights = [
        gridded(survey, grid, lambda *place, a=a, b=b: float(place == (a, b)), **flat).z
        for a in xs
        for b in ys
    ]
    exact = gridded(survey, grid, variance="exact").variance
    np.testing.assert_allclose(exact, np.square(weights).sum(axis=0))
    centre = retroplot.run("decks/bouteloua.deck", variance="exact").grids[0].variance[40, 40]
    assert centre == pytest.approx(0.755, abs=5e-4)


def test_missing_means_punched_negative_whatever_the_factor():
    plain = retroplot.run("decks/bouteloua.deck").grids[0]
    with pytest.warns(RetroplotWarning, match="leaves its scale"):
        turned = retroplot.run(bouteloua((1, 34, "      1.     -2."))).grids[0]
    np.testing.assert_allclose(turned.z, -2 * plain.z)


def test_a_profile_is_captioned_where_it_is_drawn():
    cards = [
        card.replace("    160.    -40.", "    162.    -41.") for card in cards_of("hillside.deck")
    ]
    with pytest.warns(RetroplotWarning, match=r"drawn at (X = 160|Y = 42)"):
        at_x, at_y = retroplot.run(written(cards)).frames[2:4]
    assert [words(frame)[-1].split("AT ")[1].split() for frame in (at_x, at_y)] == [
        ["X=", "160.000"],
        ["Y=", "42.000"],
    ]


def test_a_dollar_in_a_title_is_only_a_dollar(cli):
    cards = [card.replace("DEPTH OF SOIL", "PRICE IN $CAD") for card in cards_of("hillside.deck")]
    for frame in retroplot.run(written(cards)).frames[:4]:
        assert any(word.startswith("HILLSIDE, PRICE IN $CAD") for word in words(frame))


def test_x_and_y_each_keep_their_own_settings():
    """The deck has 51 by 31 nodes, 3 by 2 apart, and draws every second column and third row."""
    job = retroplot.run("decks/hillside.deck")
    assert "DESIGN CENTER AT (  130.00,   60.00)" in job.listing  # DX and DY make it orthogonal
    assert job.warnings == []
    _, *rows_and_columns = map(addresses, lines(job.frames[0]))
    rows, columns = rows_and_columns[:11], rows_and_columns[11:]
    assert len(columns) == 26
    across, back = np.ptp(rows[0][:, 0]) / 50, np.ptp(columns[0][:, 0]) / 30
    assert back / across == pytest.approx(0.707 * 2 / 3, rel=0.01)
