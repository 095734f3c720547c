import numpy as np
import pytest
from scipy.interpolate import CubicSpline, RegularGridInterpolator

from retroplot import Grid, RetroplotError, Spline
from retroplot.surfaces.tensor_product import Bilinear

CHANCE = np.random.default_rng(0)


@pytest.mark.parametrize("shape", [(2, 2), (3, 2), (7, 9)])
@pytest.mark.parametrize("origin", [0, 5.9e6])
def test_scipy_agrees_on_uneven_meshes(shape, origin):
    y, x = (origin + CHANCE.uniform(0.2, 2, size).cumsum() for size in shape)
    z = CHANCE.normal(size=shape)
    xs, ys = np.linspace(x[0], x[-1], 11), np.linspace(y[0], y[-1], 8)

    def natural(dx, dy):
        along_x = CubicSpline(x, z, axis=1, bc_type="natural")(xs, dx)
        return CubicSpline(y, along_x, bc_type="natural")(ys, dy)

    spline = Spline(Grid(x, y[::-1], z[::-1]))
    assert spline.grid(xs, ys).z == pytest.approx(natural(0, 0), abs=1e-11)
    assert spline(xs, ys[:, None]) == pytest.approx(natural(0, 0), abs=1e-11)
    assert np.array(spline.gradient(xs, ys[:, None])) == pytest.approx(
        np.array([natural(1, 0), natural(0, 1)]), abs=1e-10
    )
    linear = RegularGridInterpolator((y, x), z)((ys[:, None], xs))
    assert Bilinear(Grid(x, y, z)).grid(xs, ys).z == pytest.approx(linear, abs=1e-11)


def test_outside_and_in_gaps_there_is_no_value():
    grid = Grid([0, 1, 2], [0, 1], [[0, 1, np.nan], [0, 1, 2]])
    expected = [np.nan, 0.5, 1, np.nan]
    np.testing.assert_equal(Bilinear(grid)([-0.1, 0.5, 1, 1.5], 0.5), expected)
    np.testing.assert_equal(Bilinear(grid).grid([-0.1, 0.5, 1, 1.5], [0.5]).z[0], expected)
    with pytest.raises(RetroplotError, match="contour_map"):
        Spline(grid)
