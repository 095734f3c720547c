"""The radial spline, the trials, and the default."""

import io
import warnings

import numpy as np
import pytest
from scipy.interpolate import RBFInterpolator

import retroplot
from retroplot import McLain, Radial, RetroplotError, RetroplotWarning, limits
from tests.bench.gaps import ratio
from tests.ink import words
from tests.maps.grounds import LAYOUTS, ground
from tests.places import written

X, Y = np.random.default_rng(0).random((2, 90)) * [[300], [200]]


def table(x, y, z):
    return written(
        [",".join(map(repr, row)) for row in np.column_stack([x, y, z]).tolist()], "p.csv"
    )


def gridded(result):
    return np.genfromtxt(io.StringIO(result.stdout), delimiter=",", skip_header=1).T


@pytest.mark.parametrize("smoothing", [0, 0.02])
@pytest.mark.parametrize(
    ("kernel", "theirs"), [("linear", "linear"), ("thin-plate", "thin_plate_spline")]
)
def test_radial_agrees_with_scipy(kernel, theirs, smoothing):
    z, at, side = ground(X, Y), np.array([(40.0, 150), (250, 31), (-20, 260)]), np.ptp(X)
    judge = RBFInterpolator(np.column_stack([X, Y]) / side, z, None, smoothing, theirs, degree=1)
    ours = Radial(X + 5e5, Y + 4e6, z, smoothing, kernel, extrapolate=True)
    np.testing.assert_allclose(ours(*(at + np.array([5e5, 4e6])).T), judge(at / side), rtol=1e-7)


def test_auto_smoothing_has_the_least_error_of_leaving_one_out():
    x, y = X[:40], Y[:40]
    z = ground(x, y, is_rough=False) + np.random.default_rng(1).normal(0, 3, 40)

    def error(smoothing):
        fits = (
            Radial(*np.delete([x, y, z], n, 1), smoothing, "thin-plate", True) for n in range(40)
        )
        return sum((fit(x[n], y[n]) - z[n]) ** 2 for n, fit in enumerate(fits))

    chosen = Radial(x, y, z, "auto", "thin-plate").smoothing
    assert error(chosen) < min(error(chosen / 4), error(chosen * 4), error(0))


def test_past_the_radial_limit_best_goes_on_without_it(monkeypatch):
    monkeypatch.setattr(limits, "RADIAL_POINTS", 89)
    with pytest.raises(RetroplotError, match="limit of 89"):
        Radial(X, Y, X)
    assert "radial" not in retroplot.compare(X, Y, ground(X, Y))


@pytest.mark.parametrize("layout", LAYOUTS)
def test_best_fills_gaps_about_as_well_as_the_best_of_scipy_s_fits(layout):
    x, y = LAYOUTS[layout]()[:, ::2]
    assert ratio(x, y, ground(x, y), trials=3)[0] < 1.2


def test_the_trials_do_not_depend_on_the_order_of_the_rows(cli):
    x, y = LAYOUTS["Crossing tracks"]()[:, ::4]
    scores = retroplot.compare(x, y, z := ground(x, y))
    backwards = retroplot.compare(x[::-1], y[::-1], z[::-1])
    assert scores["radial"] == pytest.approx(backwards["radial"])
    assert scores["linear"].overshoot == 0
    assert scores["radial"].overshoot < 0.15 < scores["mclain"].overshoot


def test_mclain_stays_where_it_is_sound(cli):
    z = ground(X, Y, is_rough=False)
    result = cli("grid", table(X, Y, z), "--size", "9x7")
    x, y, heights = gridded(result)
    assert not result.stderr
    np.testing.assert_allclose(heights, McLain(X, Y, z)(x, y))


@pytest.mark.parametrize("layout", LAYOUTS)
def test_best_takes_over_where_it_is_not_and_a_named_method_is_obeyed(cli, layout):
    x, y = LAYOUTS[layout]()[:, ::3]
    name, z = table(x, y, ground(x, y)), ground(x, y)
    result = cli("grid", name)
    (line,) = result.stderr.splitlines()
    assert "McLain's surface swings" in line
    assert np.nanmax(np.abs(gridded(result)[2] - (z.max() + z.min()) / 2)) < 0.65 * np.ptp(z)
    at = written(["150,100"], "at.csv")
    for option in ("--method=mclain", "--terms=6"):
        named = cli("grid", name, option, "--at", at)
        assert "the surface swings" in named.stderr
        with warnings.catch_warnings(action="ignore"):
            assert gridded(named)[2] == pytest.approx(McLain(x, y, z)(150, 100), nan_ok=True)


def test_a_map_shows_a_hill_smaller_than_its_mesh():
    near = np.random.default_rng(1).normal(0, 0.4, (2, 40))
    x, y = np.append(X, 140 + near[0]), np.append(Y, 90 + near[1])
    z = x / 30 + 80 * np.exp(-((x - 140) ** 2 + (y - 90) ** 2))
    with pytest.warns(RetroplotWarning, match="best method"):
        texts = words(retroplot.contour_map(x, y, z, points=False))
    assert float(texts[texts.index("H") + 1]) == pytest.approx(z.max(), abs=6)


def test_a_spline_that_rings_gives_way_to_bilinear(cli):
    x, y = np.meshgrid([0, 1, 1.1, 4, 5], [0, 1, 3])
    result = cli("grid", table(x.ravel(), y.ravel(), x.ravel() > 1))
    assert "--method bilinear is used" in result.stderr
    assert gridded(result)[2].max() == pytest.approx(1)


def test_mclain_gives_back_a_plane_from_far_tracks():
    x, y = np.repeat([0, 25, 50.0], 30), np.tile(np.arange(30) / 10, 3)
    with pytest.warns(RetroplotWarning, match="lower degree"):
        heights = McLain(x, y, 1 + 0.3 * x + 0.2 * y)(np.arange(50), 1.45)
    np.testing.assert_allclose(heights, 1.29 + 0.3 * np.arange(50), atol=1e-9)


def test_best_does_not_make_ore_negative():
    x, y = LAYOUTS["A winding corridor"]()[:, ::3]
    z = ground(x, y, is_rough=False)
    assert retroplot.compare(x, y, z).best == "thin-plate"
    assert retroplot.compare(x, y, z - z.min()).best != "thin-plate"


def test_a_small_dip_below_zero_is_warned_of_in_skewed_data(cli):
    x, y = np.meshgrid(np.arange(9.0), np.arange(7.0))
    ore = np.where((x == 4) & (y == 2), 1000.0, 1).ravel()
    result = cli("grid", table(x.ravel(), y.ravel(), ore), "--method", "radial")
    assert -50 < np.min(gridded(result)[2]) < -1
    assert "dips to -" in result.stderr
