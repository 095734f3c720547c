"""ECOMAP's surface: regressions over overlapping regions, averaged where they overlap."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from retroplot.arrays import Floats, Ints
from retroplot.grid import Grid
from retroplot.progress import tracked
from retroplot.surfaces.regions import Rectangle, Sector
from retroplot.surfaces.regression import Regression, regress


@dataclass(frozen=True)
class Piece:
    """One region and its fit, which is None if the design is singular."""

    region: Rectangle
    centre: tuple[float, float]
    fit: Regression | None


class Mosaic:
    """Fits each region to the samples (u, v, z) that it holds. A NaN response is missing."""

    def __init__(
        self,
        samples: tuple[Floats, Floats, Floats],
        regions: Sequence[Rectangle],
        terms: int,
        spacing: tuple[float, float],
    ) -> None:
        u, v, z = (values[~np.isnan(samples[2])] for values in samples)
        by_u = np.argsort(u, kind="stable")
        rising = u[by_u]
        self.pieces = []
        for region in tracked("fitting", regions):
            near = by_u[_span(rising, *region.reach)]
            held = np.sort(near[region.holds(u[near], v[near])])
            x, y = region.cartesian(u[held], v[held])
            fit = regress(x, y, z[held], terms, spacing)
            if not len(held):
                x, y = region.cartesian(*np.reshape(region.middle, (2, 1)))
            self.pieces.append(Piece(region, (float(x.mean()), float(y.mean())), fit))

    def grid(self, xs: Floats, ys: Floats, variance: str = "diagonal") -> Grid:
        """Heights and variances at the nodes of rising axes."""

        def nodes_in(left: float, right: float, bottom: float, top: float) -> Ints:
            rows, columns = (
                np.r_[span] for span in (_span(ys, bottom, top), _span(xs, left, right))
            )
            return np.ravel(rows[:, np.newaxis] * len(xs) + columns)

        x, y = (axis.ravel() for axis in np.meshgrid(xs, ys))
        z, spread = self._averaged(x, y, nodes_in, (xs[0], ys[-1]), variance)
        return Grid(xs, ys, z.reshape(len(ys), -1), spread.reshape(len(ys), -1))

    def __call__(self, x: Floats, y: Floats) -> Floats:
        """Heights at listed points."""
        by_x = np.argsort(x)
        rising = x[by_x]

        def points_in(left: float, right: float, bottom: float, top: float) -> Ints:
            near = by_x[_span(rising, left, right)]
            return near[(y[near] >= bottom) & (y[near] <= top)]

        return self._averaged(x, y, points_in, self._outer_edges(), "diagonal")[0]

    def _outer_edges(self) -> tuple[float, float]:
        regions = [piece.region for piece in self.pieces]
        return min(region.u_min for region in regions), max(region.v_max for region in regions)

    def _averaged(
        self,
        x: Floats,
        y: Floats,
        candidates: Callable[[float, float, float, float], Ints],
        edges: tuple[float, float],
        variance: str,
    ) -> tuple[Floats, Floats]:
        if any(isinstance(piece.region, Sector) for piece in self.pieces):
            edges = self._outer_edges()
        total, spread, count = np.zeros((3, len(x)))
        with np.errstate(all="ignore"):  # a node with no estimate comes out as NaN
            for region, fit in self._fitted():
                near = candidates(*region.box())
                owned = near[region.owns(x[near], y[near], *edges)]
                values, variances = fit.estimate(x[owned], y[owned], variance)
                total[owned] += values
                spread[owned] += variances
                count[owned] += 1
            return total / count, spread / count**2

    def _fitted(self) -> Iterator[tuple[Rectangle, Regression]]:
        pieces = tracked("averaging", self.pieces)
        return ((piece.region, piece.fit) for piece in pieces if piece.fit)


def _span(rising: Floats, low: float, high: float) -> slice:
    return slice(int(rising.searchsorted(low)), int(rising.searchsorted(high, "right")))
