"""The fit on a sphere, for which McLain (1974), section 2, suggests a trigonometric basis.

The paper gives two sample terms, sin rθ sin sφ and sin rθ cos sφ. With cos rθ added, the basis
holds the constant and has one value at each pole.
"""

from itertools import product
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from retroplot.arrays import Floats, Ints, as_floats
from retroplot.errors import RetroplotError
from retroplot.geometry.points import Points, clean_points, kd_tree
from retroplot.surfaces.mclain.fitting import Equations, LocalFit
from retroplot.surfaces.mclain.weights import Weight

if TYPE_CHECKING:
    from scipy.spatial import KDTree

#: Orders (6, 6) already make 79 terms.
_HIGHEST_ORDER = 6
#: The terms of orders (1, 1): the constant, and z, x and y in space.
_LINEAR_TERMS = 4


class SphericalFit(LocalFit):
    """Its x is colatitude and its y longitude, both in degrees."""

    def __init__(self, points: Points, weight: Weight, orders: tuple[int, int]) -> None:
        if len(orders) != 2 or not all(order in range(1, _HIGHEST_ORDER + 1) for order in orders):
            raise RetroplotError(f"orders must be two whole numbers from 1 to {_HIGHEST_ORDER}")
        self._orders, self._weight = orders, weight
        places = _unit_vectors(points.x, points.y)
        self._chord_tree = kd_tree(places)
        self._table = np.column_stack([self._basis(places), points.z])
        self._term_counts = sorted({self._table.shape[1] - 1, _LINEAR_TERMS, 1}, reverse=True)

    @property
    def _tree(self) -> "KDTree":
        return self._chord_tree

    @staticmethod
    def clean(colatitude: ArrayLike, longitude: ArrayLike, z: ArrayLike, duplicates: str) -> Points:
        """Clean the points, having given each place on the sphere a single name."""
        theta, phi = as_floats(colatitude, "colatitude"), as_floats(longitude, "longitude")
        if ((theta < 0) | (theta > 180)).any():
            raise RetroplotError("colatitude must be from 0 to 180 degrees: 90 less the latitude")
        if theta.shape == phi.shape and np.isfinite(phi).all():
            phi = np.where(theta % 180 == 0, 0, phi % 360)
        return clean_points(theta, phi, z, 1, duplicates)

    def _basis(self, places: Floats) -> Floats:
        """The terms of orders (1, 1) come first: they are the linear functions of space."""
        x, y, z = places.T
        theta, phi = np.arctan2(np.hypot(x, y), z), np.arctan2(y, x)
        terms = [np.ones(len(places))]
        for r, s in product(*(range(1, int(order) + 1) for order in self._orders)):
            terms += [np.cos(r * theta)] * (s == 1)
            terms += [np.sin(r * theta) * np.cos(s * phi), np.sin(r * theta) * np.sin(s * phi)]
        # A term that is 0 at every point must come out as 0, to be seen as degenerate.
        return np.column_stack(terms).round(14)

    def _heights(self, x: Floats, y: Floats) -> Floats:
        return self._estimates(_unit_vectors(x, y))

    def _squared_distances(self, distances: Floats) -> Floats:
        """The tree measures chords, and D is the square of the arc."""
        arcs: Floats = 2 * np.arcsin(np.minimum(distances / 2, 1))
        return arcs**2

    def _equations(self, places: Floats, near: Ints, weights: Floats) -> Equations:
        # Less their values at the query, the terms stay distinct however heavy one point is.
        at_query = self._basis(places)
        at_query[:, 0] = 0
        rows = self._table[near].transpose(0, 2, 1)
        rows[:, :-1] -= at_query[..., np.newaxis]
        return Equations(rows, weights)


def _unit_vectors(colatitude: Floats, longitude: Floats) -> Floats:
    theta, phi = np.radians(colatitude), np.radians(longitude)
    return np.column_stack(
        [np.sin(theta) * np.cos(phi), np.sin(theta) * np.sin(phi), np.cos(theta)]
    )
