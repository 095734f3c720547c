"""ECOMAP's surface: regressions over overlapping regions, averaged where they overlap.

A node that C regions own gets the mean of their C estimates, and the sum of their variances over
C² (Bonham 1971, the second of the two equations numbered 10). That takes the estimates to be
independent. The "exact" variance does not, and is not in the report.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from retroplot.arrays import Floats, Ints, chunks
from retroplot.grid import Grid
from retroplot.progress import tracked
from retroplot.surfaces.regions import Rectangle
from retroplot.surfaces.regression import Regression, regress

#: Bounds the memory of the exact variance's sparse matrix of weights.
_NODES_IN_A_BAND = 200_000

#: Gives the nodes within a box's left, right, bottom and top.
Candidates = Callable[[float, float, float, float], Ints]


class Share(NamedTuple):
    """A region's fit, with the indices of the samples that it holds and the nodes that it owns."""

    fit: Regression
    samples: Ints
    nodes: Ints


@dataclass(frozen=True)
class RegionFit:
    """One region and its fit, which is None if the design is singular."""

    region: Rectangle
    centre: tuple[float, float]
    fit: Regression | None
    #: The indices of the samples that it holds.
    samples: Ints


class LocalRegressions:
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
        self.fitted, self._sample_count = [], len(z)
        for region in tracked("fitting", regions):
            near = by_u[_span(rising, *region.reach)]
            held = np.sort(near[region.holds(u[near], v[near])])
            x, y = region.cartesian(u[held], v[held])
            fit = regress(x, y, z[held], terms, spacing)
            if not len(held):
                x, y = region.cartesian(*np.reshape(region.middle, (2, 1)))
            self.fitted.append(RegionFit(region, (float(x.mean()), float(y.mean())), fit, held))

    def grid(self, xs: Floats, ys: Floats, variance: str = "diagonal") -> Grid:
        """Heights and variances at the nodes of rising axes."""

        def nodes_in(left: float, right: float, bottom: float, top: float) -> Ints:
            rows, columns = (
                np.r_[span] for span in (_span(ys, bottom, top), _span(xs, left, right))
            )
            return np.ravel(rows[:, np.newaxis] * len(xs) + columns)

        x, y = (axis.ravel() for axis in np.meshgrid(xs, ys))
        z, spread = self._averaged(x, y, nodes_in, variance)
        return Grid(xs, ys, z.reshape(len(ys), -1), spread.reshape(len(ys), -1))

    def __call__(self, x: Floats, y: Floats) -> Floats:
        """Heights at listed points."""
        by_x = np.argsort(x)
        rising = x[by_x]

        def points_in(left: float, right: float, bottom: float, top: float) -> Ints:
            near = by_x[_span(rising, left, right)]
            return near[(y[near] >= bottom) & (y[near] <= top)]

        return self._averaged(x, y, points_in, "diagonal")[0]

    def _averaged(
        self, x: Floats, y: Floats, candidates: Candidates, variance: str
    ) -> tuple[Floats, Floats]:
        """The mean of each node's estimates, and its variance."""
        shares = self._shared_out(x, y, candidates)
        total, spread, count = np.zeros((3, len(x)))
        with np.errstate(all="ignore"):  # a node with no estimate comes out as NaN
            for fit, _, owned in tracked("averaging", shares):
                values, variances = fit.estimate(x[owned], y[owned], variance)
                total[owned] += values
                spread[owned] += variances
                count[owned] += 1
            if variance == "exact":
                spread = self._squared_weights(x, y, shares)
            return total / count, spread / count**2

    def _shared_out(self, x: Floats, y: Floats, candidates: Candidates) -> list[Share]:
        strongest, claims = np.ones(len(x), np.int8), []
        for local in self.fitted:
            near = candidates(*local.region.box())
            claim = local.region.claims(x[near], y[near]).astype(np.int8)
            claims.append((local, near, claim))
            strongest[near] = np.maximum(strongest[near], claim)
        return [
            Share(local.fit, local.samples, near[claim == strongest[near]])
            for local, near, claim in claims
            if local.fit
        ]

    def _squared_weights(self, x: Floats, y: Floats, shares: list[Share]) -> Floats:
        """For each node, the sum over the samples of the square of their total weight in it.

        The report adds the regions' variances as if they were independent, but they share samples.
        """
        from scipy.sparse import csr_array

        squares = np.zeros(len(x))
        for band in chunks(len(x), _NODES_IN_A_BAND):
            parts = [(np.empty(0), np.empty(0, np.int64), np.empty(0, np.int64))]
            for fit, samples, owned in shares:
                if len(nodes := owned[(owned >= band.start) & (owned < band.stop)]):
                    rows, columns = np.repeat(nodes, len(samples)), np.tile(samples, len(nodes))
                    parts.append((fit.weights(x[nodes], y[nodes]).ravel(), rows, columns))
            weights, rows, columns = map(np.concatenate, zip(*parts, strict=True))
            summed = csr_array((weights, (rows, columns)), shape=(len(x), self._sample_count))
            squares += summed.multiply(summed).sum(axis=1)
        return squares


def _span(rising: Floats, low: float, high: float) -> slice:
    return slice(int(rising.searchsorted(low)), int(rising.searchsorted(high, "right")))
