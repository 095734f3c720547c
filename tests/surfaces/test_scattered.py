"""What holds for every method on scattered points."""

from functools import partial

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from retroplot import Akima, Lawson, McLain, RetroplotError, RetroplotWarning, limits

SMOOTH = {
    "akima": Akima,
    "akima-1978": partial(Akima, edition=1978),
    "lawson": Lawson,
    "lawson-short": partial(Lawson, gradients="short"),
}
TRIANGULATED = SMOOTH | {"linear": partial(Lawson, continuity=0)}
METHODS = TRIANGULATED | {"mclain": McLain}

every_method = pytest.mark.parametrize("method", METHODS.values(), ids=METHODS)
every_mesh = pytest.mark.parametrize("method", TRIANGULATED.values(), ids=TRIANGULATED)
seeds = given(st.integers(0, 2**32 - 1))
few = settings(max_examples=12)


def scatter(seed, count=40):
    x, y = np.random.default_rng(seed).random((2, count)) * 10
    return x, y, np.sin(x / 2) * np.cos(y / 3)


def lattice(turn=0, step=1, origin=(0, 0), side=4):
    places = (
        (np.indices((side, side)).reshape(2, -1).T @ (1, 1j)) * step * np.exp(1j * np.radians(turn))
    )
    return places.real + origin[0], places.imag + origin[1]


@every_method
@few
@seeds
def test_through_the_data_and_exact_for_planes(method, seed):
    x, y, z = scatter(seed)
    assert method(x, y, z)(x, y) == pytest.approx(z, abs=1e-8)
    xq, yq, _ = scatter(seed + 1)
    heights = method(x, y, 1 + 2 * x - 3 * y)(xq, yq)
    inside = np.isfinite(heights)
    assert inside.any()
    assert heights[inside] == pytest.approx((1 + 2 * xq - 3 * yq)[inside], abs=1e-8)


@pytest.mark.parametrize("method", [Lawson, McLain, partial(Akima, derivatives="quadratic")])
@few
@seeds
def test_exact_for_quadratics(method, seed):
    def quadratic(x, y):
        return 1 - x + x * x - 2 * x * y + 3 * y * y

    x, y, _ = scatter(seed)
    xq, yq = ((axis + np.roll(axis, 1) + np.roll(axis, 2)) / 3 for axis in (x, y))
    assert method(x, y, quadratic(x, y))(xq, yq) == pytest.approx(quadratic(xq, yq), abs=1e-6)


@pytest.mark.parametrize("method", SMOOTH.values(), ids=SMOOTH)
@few
@seeds
def test_slopes_agree_across_edges_and_with_differences(method, seed):
    x, y = lattice(side=6) + np.random.default_rng(seed).uniform(-0.3, 0.3, (2, 36))
    surface = method(x, y, np.sin(x) * y)
    a, b, _ = (x + 1j * y)[surface.triangles.T]
    middle = 0.3 * a + 0.7 * b
    inner = np.abs(middle - 2.5 - 2.5j) < 1.8
    middle, across = middle[inner], 1e-8j * (b - a)[inner]
    left, right = (
        np.array(surface.gradient(p.real, p.imag)) for p in (middle + across, middle - across)
    )
    assert left == pytest.approx(right, abs=1e-4)
    rise = surface(middle.real + 1e-6, middle.imag) - surface(middle.real - 1e-6, middle.imag)
    assert rise / 2e-6 == pytest.approx(left[0], abs=1e-3)


@every_method
@few
@seeds
def test_neither_the_order_of_queries_nor_a_grid_changes_anything(method, seed):
    surface = method(*scatter(seed))
    xs, ys = np.random.default_rng(seed).uniform(-1, 11, (2, 15))
    xq, yq = (axis.ravel() for axis in np.meshgrid(xs, ys))
    heights = surface(xq, yq)
    np.testing.assert_allclose(surface(xq[::-1], yq[::-1])[::-1], heights, atol=1e-11)
    np.testing.assert_allclose(surface.grid(xs, ys).z.ravel(), heights, atol=1e-11)


@every_method
@pytest.mark.parametrize(
    "points",
    [scatter(5)[:2], lattice(step=0.7, side=9), lattice(25, side=7)],
    ids=["random", "lattice", "turned"],
)
def test_map_coordinates_change_nothing(method, points):
    x, y = points
    z = np.sin(x) + np.cos(x * y / 9)
    xq, yq = ((2 * axis + np.roll(axis, 3) + np.roll(axis, 17)) / 4 for axis in (x, y))
    shifted = method(x + 5e5, y + 5.4e6, z)(xq + 5e5, yq + 5.4e6)
    assert shifted == pytest.approx(method(x, y, z)(xq, yq), abs=1e-6)


@every_mesh
@pytest.mark.parametrize("placing", [{}, {"turn": 25}, {"step": 0.1, "origin": (500000, 5400000)}])
def test_a_lattice_has_18_triangles_and_is_exact(method, placing):
    x, y = lattice(**placing)
    surface = method(x, y, x + y)
    xq, yq = (np.add.outer(axis, axis) / 2 for axis in (x, y))
    assert len(surface.triangles) == 18
    assert surface(xq, yq) == pytest.approx(xq + yq, rel=1e-14, abs=1e-12)
    assert np.isfinite(surface.grid(np.unique(x), np.unique(y)).z).all() == ("turn" not in placing)


@every_mesh
@pytest.mark.parametrize("decimals", [6, 9, 12, 13, 14])
def test_a_turned_survey_printed_to_so_many_decimals(method, decimals):
    along, across = np.indices((9, 4)).reshape(2, -1) * np.array([[0.7], [4]])
    for turn in np.exp(1j * np.arange(1, 7)):
        places, queries = (
            ((along + 1j * across) * turn).round(decimals),
            (0.9 * along + 0.1 + 0.7j * across + 0.5j) * turn,
        )
        surface = method(places.real, places.imag, along + across)
        expected = (queries / turn).real + (queries / turn).imag
        assert surface(queries.real, queries.imag) == pytest.approx(expected, abs=1e-3)


@every_mesh
@pytest.mark.parametrize("length", [5, 700])
def test_two_survey_tracks(method, length):
    x, y = np.tile(np.linspace(0, 4, length), 2), np.repeat([0.0, 10], length)
    assert method(x, y, x - y)([0.5, 3.3], [2, 9]) == pytest.approx([-1.5, -5.7])


@every_method
def test_a_slanted_edge_of_the_hull_is_inside(method):
    x, y = np.array([0.1, 7.3, 2, 3, 1, 4, 2.5]), np.array([0.7, 2.9, 9, 4, 3, 3.1, 6])
    surface, share = method(x, y, x + y), np.linspace(0, 1, 1001)
    xq, yq = x[0] + share * (x[1] - x[0]), y[0] + share * (y[1] - y[0])
    assert surface(xq, yq) == pytest.approx(xq + yq)
    assert np.diag(surface.grid(xq[::10], yq[::10]).z) == pytest.approx((xq + yq)[::10])
    assert np.isnan(surface(xq, yq - 1e-9)).all()


@every_mesh
@pytest.mark.parametrize("count", [12, 3000])
def test_points_on_a_circle(method, count):
    angles = np.arange(count) * 2 * np.pi / count
    x, y = np.cos(angles), np.sin(angles)
    surface = method(x, y, x - y)
    assert (len(surface.triangles), surface(0.2, 0.5)) == (count - 2, pytest.approx(-0.3))


@every_method
@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda x, y, z: (x, 0.1 * x + 7, z), "one line"),
        (lambda x, y, z: (np.r_[x, x[2]], np.r_[y, y[2]], np.r_[z, 9]), "rows 3 and 41"),
        (lambda x, y, z: (x[:2], y[:2], z[:2]), "too few points"),
        (lambda x, y, z: (np.r_[np.nan, x[1:]], y, z), "row 1: found x = nan"),
        (lambda x, y, z: (x, y, np.r_[z[1:], np.inf]), "row 40: found z = inf"),
        (lambda x, y, z: (x * 1e-12, y, z), "rescale=True"),
        (lambda x, y, z: (x, y[1:], z), "same length"),
    ],
)
def test_plain_refusals(method, change, message):
    with pytest.raises(RetroplotError, match=message):
        method(*change(*scatter(0)))


@every_method
def test_repeats_gaps_and_scales(method):
    x, y, z = scatter(1)
    clean = method(x, y, z)(5, 5)
    twice = np.r_[x, x[0] * (1 + 2e-16)], np.r_[y, y[0]]
    assert method(*twice, np.r_[z, z[0]])(5, 5) == clean
    assert method(*twice, np.r_[z[0] - 1, z[1:], z[0] + 1], duplicates="mean")(
        5, 5
    ) == pytest.approx(clean)
    with pytest.warns(RetroplotWarning, match="skipped 1 row .* row 41"):
        assert method(np.r_[x, 5], np.r_[y, 5], np.r_[z, np.nan])(5, 5) == clean
    with pytest.warns(RetroplotWarning, match="rescale=True"):
        method(x * 1e-4, y, x)
    even = method(x, y, z, rescale=True)(5, 5)
    assert method(x * 1e-12, y, z, rescale=True)(5e-12, 5) == pytest.approx(even)


@every_mesh
def test_a_mesh_serves_new_heights(method):
    x, y, z = scatter(2)
    first = method(x, y, z)
    assert first.with_heights(z * x)(5, 5) == method(x, y, z * x)(5, 5) != first(5, 5)


@pytest.mark.parametrize("count", [3, 4, 5])
def test_lawson_on_a_handful_of_points_is_exact_for_planes(count):
    x, y, _ = scatter(count, count)
    assert Lawson(x, y, x - 2 * y, extrapolate=True)(20, 3) == pytest.approx(14)


@pytest.mark.parametrize("method", [SMOOTH["akima-1978"], Lawson])
def test_extrapolation_is_continuous_all_round(method):
    surface, angles = method(*scatter(4), extrapolate=True), np.linspace(0, 2 * np.pi, 20_000)
    for radius in (5, 8):
        places = 5 + radius * np.cos(angles), 5 + radius * np.sin(angles)
        steepest = np.hypot(*surface.gradient(*places)).max()
        assert np.abs(np.diff(surface(*places))).max() < 2 * steepest * radius * angles[1]


def test_akima_1978_extrapolates_a_quadratic_exactly():
    x, y, _ = scatter(6)
    xq, yq = np.random.default_rng(0).uniform(-10, 20, (2, 200))
    surface = Akima(x, y, x * x - x * y, edition=1978, extrapolate=True, derivatives="quadratic")
    assert surface(xq, yq) == pytest.approx(xq * xq - xq * yq, abs=1e-6)


@pytest.mark.parametrize("method", [TRIANGULATED[n] for n in ("linear", "lawson", "akima-1978")])
@pytest.mark.parametrize("gap", [1e4, 1e6, 1e9])
def test_a_far_cluster_is_mapped_as_if_it_were_alone(method, gap):
    x, y, z = scatter(0, 2000)
    shift = gap * (np.arange(2000) % 2)
    x, y = x / 10 + shift, y / 10 + shift
    surface, inner = method(x, y, z), np.linspace(0.3, 0.7, 9)
    assert surface(x, y) == pytest.approx(z, abs=1e-6)
    for first, axis in enumerate((inner, inner + gap)):
        alone = method(x[first::2], y[first::2], z[first::2]).grid(axis, axis).z
        assert surface.grid(axis, axis).z == pytest.approx(alone, abs=1e-5)
        assert surface(axis, axis[:, np.newaxis]) == pytest.approx(alone, abs=1e-5)


def test_hopeless_work_names_a_method_that_can_do_it(monkeypatch):
    monkeypatch.setattr(limits, "GREEDY_PAIRS", 1000)
    monkeypatch.setattr(limits, "MCLAIN_PAIRS", 1000)
    x, y = np.tile(np.linspace(0, 4, 300), 2), np.repeat([0.0, 10], 300)
    with pytest.raises(RetroplotError, match="edition=1978"):
        Akima(x, y, x)
    with pytest.raises(RetroplotError, match="Lawson"):
        McLain(x, y, x).grid([1, 2, 3], [4, 5, 6])
