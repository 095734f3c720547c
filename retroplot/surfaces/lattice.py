"""Points that lie on a rectangular lattice, and ECOMAP's method for them (Bonham 1971)."""

from itertools import product

import numpy as np

from retroplot import limits
from retroplot.arrays import Floats, Ints
from retroplot.errors import RetroplotError, counted, option, warn
from retroplot.geometry.points import Points
from retroplot.grid import Grid
from retroplot.surfaces.local_regressions import LocalRegressions
from retroplot.surfaces.regions import Rectangle
from retroplot.surfaces.regression import MOST_TERMS
from retroplot.surfaces.surface import Surface

#: Points that fill less than a quarter of their lattice are taken as scattered.
_NODES_TO_A_POINT = 4


def as_lattice(points: Points, gaps: tuple[Floats, Floats]) -> Grid | None:
    """The points as a grid, with NaN at the nodes that have none, or None if they are scattered.

    `gaps` are the x and y of rows without a height, which may complete the lattice.
    """
    count, is_placed = len(points.x), np.isfinite(gaps).all(axis=0)
    (xs, columns), (ys, rows) = (
        _lines(np.concatenate([given, empty[is_placed]]))
        for given, empty in zip((points.x, points.y), gaps, strict=True)
    )
    if len(xs) * len(ys) > _NODES_TO_A_POINT * len(rows) or min(len(xs), len(ys)) < 2:
        return None
    z = np.full((len(ys), len(xs)), np.nan)
    z[rows[:count], columns[:count]] = points.z
    return Grid(xs, ys, z) if np.isfinite(z).sum() == count else None


def _lines(values: Floats) -> tuple[Floats, Ints]:
    """The distinct values, taking as one those that differ by rounding, and which each is."""
    distinct, which = np.unique(values, return_inverse=True)
    is_new = np.diff(distinct, prepend=-np.inf) > 1e-9 * np.ptp(distinct)
    return distinct[is_new], (np.cumsum(is_new) - 1)[which]


class LatticeRegressions(Surface):
    """ECOMAP's surface, with a region round each inner node that reaches to its neighbours."""

    def __init__(self, lattice: Grid, terms: int) -> None:
        xs, ys = lattice.x, lattice.y
        if min(len(xs), len(ys)) < 3 or not 1 <= terms <= MOST_TERMS:
            raise RetroplotError(
                f"the ecomap method needs a lattice of 3 by 3 or more, and 1 to {MOST_TERMS} terms"
            )
        if (len(xs) - 2) * (len(ys) - 2) > limits.LATTICE_REGIONS:
            raise RetroplotError(
                "the ecomap method fits a region for each inner point, up to the limit of "
                f"{limits.LATTICE_REGIONS:,}; use {option('method', 'spline')}"
            )
        across, up = (zip(axis[:-2].tolist(), axis[2:].tolist(), strict=True) for axis in (xs, ys))
        regions = [Rectangle(*x_limits, *y_limits) for x_limits, y_limits in product(across, up)]
        x, y = (axis.ravel() for axis in np.meshgrid(xs, ys))
        spacing = float(np.diff(xs).mean()), float(np.diff(ys).mean())
        self._regressions = LocalRegressions((x, y, lattice.z.ravel()), regions, terms, spacing)
        if singular := sum(local.fit is None for local in self._regressions.fitted):
            warn(
                f"missing points leave {counted(singular, 'region')} singular, and so unused; "
                f"try fewer {option('terms')} than {terms}"
            )

    def _heights(self, x: Floats, y: Floats) -> Floats:
        return self._regressions(x, y)
