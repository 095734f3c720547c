"""Akima's and Lawson's surfaces against published tables and reference values."""

from itertools import combinations

import numpy as np
import pytest
from scipy.spatial import Delaunay

from retroplot import Akima, Format, Lawson
from retroplot.figures.akima_1974 import OriginalSurface
from tests.places import DATA, PUBLISHED, REFERENCE, columns

STARRED = columns(REFERENCE / "table1-30-nnp4-points.csv")


def test_akima_1975_inside_and_outside_the_hull():
    x, y, inside, z = columns(REFERENCE / "table1-30-nnp4-expected.csv")
    surface = Akima(*STARRED, extrapolate=True)
    assert surface(x, y) == pytest.approx(z, rel=1e-9, abs=1e-9)
    assert (np.isfinite(Akima(*STARRED)(x, y)) == inside).all()
    triangles = columns(REFERENCE / "table1-30-nnp4-triangles.csv").T
    assert sorted((surface.triangles + 1).tolist()) == sorted(triangles.tolist())


def test_akima_1978_differs_from_1975_as_algorithm_526_does():
    differences = {(15, 10): -1.30, (0, 15): -0.59, (15, 15): -0.53, (0, 10): -0.20, (5, 15): -0.01}
    x, y, inside, z = columns(REFERENCE / "table1-30-nnp4-expected.csv")
    x, y, z = (values[inside == 1] for values in (x, y, z))
    expected = [differences.get(place, 0) for place in zip(x, y, strict=True)]
    assert z - Akima(*STARRED, edition=1978)(x, y) == pytest.approx(expected, abs=0.01)


@pytest.mark.parametrize(
    ("starred", "derivatives", "error"),
    [(1, "planes", 2.0), (0, "planes", 1.7), (1, "quadratic", 2.5), (0, "quadratic", 7.7)],
)
def test_the_second_degree_variant_is_worse_with_more_points(starred, derivatives, error):
    _, *table, stars = columns(PUBLISHED / "akima-table-1.csv")
    axes = np.linspace(0, 25, 101), np.linspace(0, 20, 81)
    surface = Akima(*np.array(table)[:, stars >= starred], derivatives=derivatives)
    misses = surface.grid(*axes).z - OriginalSurface().grid(*axes).z
    assert np.sqrt(np.mean(misses**2)) == pytest.approx(error, abs=0.05)


def test_a_pair_in_line_counts_in_1975_and_not_in_1978():
    y, x = np.indices((5, 5)).reshape(2, -1) - 2.0
    assert Akima(x, y, x * x + y * y).gradient(0, 0) == pytest.approx((0.5, -0.5))
    assert Akima(x, y, x * x + y * y, edition=1978).gradient(0, 0) == pytest.approx((0, 0))


def brute_force_edges(places):
    def side(a, b, c):
        return np.sign((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]))

    def blocks(kept, pair):
        a, b, c, d = (places[n] for n in (*kept, *pair))
        if shared := set(kept) & set(pair):
            (hub,), (one,), (other,) = shared, set(kept) - shared, set(pair) - shared
            rays = np.subtract([places[one], places[other]], places[hub])
            return side(places[hub], places[one], places[other]) == 0 and rays[0] @ rays[1] > 0
        return side(a, b, c) * side(a, b, d) < 0 and side(c, d, a) * side(c, d, b) < 0

    edges = []
    pairs = combinations(range(len(places)), 2)
    for pair in sorted(
        pairs, key=lambda p: ((np.subtract(places[p[0]], places[p[1]]) ** 2).sum(), p)
    ):
        if not any(blocks(kept, pair) for kept in edges):
            edges.append(pair)
    return set(edges)


@pytest.mark.parametrize("seed", range(24))
def test_the_greedy_mesh_is_exact(seed):
    chance = np.random.default_rng(seed)
    # Small whole numbers tie and line up often; cubes cluster.
    drawn = chance.integers(0, (8, 1000, 12)[seed % 3], (40, 2)) ** (1, 1, 3)[seed % 3]
    places = chance.permutation(np.unique(drawn, axis=0))
    triangles = Akima(*places.T, np.zeros(len(places))).triangles
    edges = {edge for triangle in triangles.tolist() for edge in combinations(sorted(triangle), 2)}
    assert edges == brute_force_edges(places.tolist())


@pytest.mark.parametrize("gradients", ["ring", "short"])
def test_both_delaunay_meshes_are_qhulls(gradients):
    places = np.random.default_rng(0).normal(size=(500, 2))
    ours = Lawson(*places.T, places[:, 0], gradients=gradients).triangles
    assert sorted(np.sort(ours).tolist()) == sorted(np.sort(Delaunay(places).simplices).tolist())


@pytest.mark.parametrize(("name", "rule"), [("random60", "short"), ("random60-ring", "ring")])
def test_lawson_reference_values(name, rule):
    x, y, z, *gradients = columns(DATA / f"{name}-points.csv")
    xq, yq, mode, c0, *c1 = columns(DATA / f"{name}-expected.csv")
    assert Lawson(x, y, z, 0, extrapolate=True)(xq, yq) == pytest.approx(c0, abs=1e-8)
    assert (np.isnan(Lawson(x, y, z)(xq, yq)) == mode).all()
    for given in (rule, np.transpose(gradients)):
        surface = Lawson(x, y, z, gradients=given, extrapolate=True)
        assert np.array([surface(xq, yq), *surface.gradient(xq, yq)]) == pytest.approx(
            np.array(c1), abs=1e-8
        )


@pytest.mark.parametrize(
    ("rule", "expected"),
    [
        ("short", [0.021016, 0.421890, 1.033885, 0.415133, 0.036043]),
        ("ring", [0.021016, 0.433007, 0.977140, 0.449525, -0.012528]),
    ],
)
def test_the_28_point_deck_gives_the_manuals_exponential(rule, expected):
    table = Format("(2F9.5,F12.8)").read_table("decks/lawson-28-points.deck", skip=1)
    x = np.linspace(-1, 1, 5)
    surface = Lawson(table["f1"], table["f2"], table["f3"], gradients=rule, extrapolate=True)
    assert surface(x, 0.8 * x) == pytest.approx(expected, abs=5e-6)
