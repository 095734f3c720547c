"""The weighted least-squares fit of McLain (1974), section 2, solved by QR for each query.

The height at (a, b) is P(a, b), where P is the combination of the basis that minimises

    Q = Σ s[i] w(D[i]) (P(x[i], y[i]) - z[i])²,    D[i] = (x[i] - a)² + (y[i] - b)².

The paper's Appendix 1 solves the normal equations. Here each point's equation is multiplied by
√(s w) and the system is factored, nearest point first, which stays accurate when the weights differ
by many orders. The basis is centred on the query, so P(a, b) is the first coefficient.
"""

from abc import abstractmethod
from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from retroplot import limits
from retroplot.arrays import Bools, Floats, Ints, chunks
from retroplot.errors import RetroplotError, option, warn
from retroplot.progress import report
from retroplot.surfaces.mclain.weights import Weight
from retroplot.surfaces.surface import Surface

if TYPE_CHECKING:
    from scipy.spatial import KDTree

#: With unit columns, a least singular value below this share of the greatest means lost rank.
_RANK_TOLERANCE = 1e-9
#: A shorter column has lost digits, since its squares are near underflow. It counts as zero.
_LEAST_COLUMN = 1e-140
#: Pairs of a query and a point that are worked on at once.
ENTRIES_IN_A_BLOCK = 60_000
#: Twice the terms of a quadratic, so that a fit in a gap still has points to spare.
_LEAST_NEIGHBORS = 12
#: About what the smoothing weight takes in on even data; the default weight takes a quarter of it.
_USUAL_POINTS = 500
#: The queries sampled to judge the work, and the neighbours first sought for each.
_SAMPLE_SIZE, _FIRST_COUNT = 64, 160


class Equations(NamedTuple):
    """Each query's equations, before weighting. Every term but the first is 0 at the query."""

    #: Indexed by query, term and equation; the right-hand side follows the terms.
    rows: Floats
    #: The logarithm of each equation's weight.
    weights: Floats


class LocalFit(Surface):
    """A surface that is fitted afresh at each query. A subclass supplies the basis."""

    _weight: Weight
    #: The sizes of basis to try until one has full rank. Each is the start of the one before.
    _term_counts: Sequence[int]
    #: The slopes of the plane through all the points, by the second and third terms, if it is used.
    _trend: Floats = np.empty(0)

    @property
    @abstractmethod
    def _tree(self) -> "KDTree": ...

    @property
    def _least_neighbors(self) -> int:
        """How many of the nearest points count however far off they are."""
        return max(_LEAST_NEIGHBORS, 2 * self._term_counts[0])

    @abstractmethod
    def _equations(self, places: Floats, near: Ints, weights: Floats) -> Equations: ...

    def _squared_distances(self, distances: Floats) -> Floats:
        """D, from distances in the k-d tree."""
        return distances**2

    def _is_visible(self, places: Floats, near: Ints) -> Bools | bool:
        """Which of each query's points no barrier hides."""
        return True

    def _estimates(self, places: Floats) -> Floats:
        heights, terms = self._fits(places)
        if ((terms > 0) & (terms < self._term_counts[0])).any():
            message = (
                "in places the nearby points are too few, or lie on a line or a conic, so a lower "
                f"degree than {self._term_counts[0]} terms was fitted"
            )
            if len(self._weight.significance) > _LEAST_NEIGHBORS:
                message += (
                    f"; a smaller {option('alpha')} reaches farther, and "
                    f"{option('method', 'lawson', 'Lawson')} needs no such fit"
                )
            warn(message)
        return heights

    def _fits(self, places: Floats) -> tuple[Floats, Ints]:
        """The height at each query, and the number of terms fitted there."""
        return self._searched_fits(places, self._usual_count(places))

    def _searched_fits(self, places: Floats, count: int, done: int = 0) -> tuple[Floats, Ints]:
        """Fit to the `count` nearest points, or more if need be, with `done` queries behind us."""
        heights, terms = np.full(len(places), np.nan), np.zeros(len(places), np.int64)
        waiting = np.arange(len(places))
        while len(waiting):
            unsettled = []
            for block in chunks(len(waiting), ENTRIES_IN_A_BLOCK // count):
                report("interpolating", 1 - (len(waiting) - block.start) / (done + len(places)))
                queries = waiting[block]
                near, weights, is_complete = self._neighborhoods(places[queries], count)
                unsettled.append(queries[~is_complete])
                is_ready = is_complete & np.isfinite(weights).any(axis=1)
                if len(queries := queries[is_ready]):
                    heights[queries], terms[queries] = self._qr_fits(
                        places[queries], near[is_ready], weights[is_ready]
                    )
            waiting, count = np.concatenate(unsettled), min(2 * count, self._tree.n)
        return heights, terms

    def _qr_fits(self, places: Floats, near: Ints, weights: Floats) -> tuple[Floats, Ints]:
        width = np.flatnonzero(np.isfinite(weights).any(axis=0))[-1] + 1
        equations = self._equations(places, near[:, :width], weights[:, :width])
        return _solve(equations, self._term_counts, self._trend)

    def _usual_count(self, places: Floats) -> int:
        """How many points most queries need, judged from a sample. Refuses hopeless work."""
        sample = places[np.random.default_rng(0).permutation(len(places))[:_SAMPLE_SIZE]]
        count, needs = min(_FIRST_COUNT, self._tree.n), []
        while len(sample):
            _, weights, is_complete = self._neighborhoods(sample, count)
            used = np.isfinite(weights[is_complete]) * np.arange(count)
            needs += (used.max(axis=1, initial=0) + 2).tolist()
            sample = sample[~is_complete]
            least = (sum(needs) + count * len(sample)) / (len(needs) + len(sample)) * len(places)
            if least > most_pairs(len(places)):
                raise RetroplotError(
                    f"McLain's fits would weigh {least:,.0f} points or more in all, which is past "
                    f"the limit; use {option('method', 'lawson', 'Lawson')}, fewer nodes, or, "
                    f"if the points are clustered, a greater {option('alpha')}"
                )
            count = min(4 * count, self._tree.n)
        return min(int(np.quantile(needs, 0.9)), self._tree.n)

    def _neighborhoods(self, places: Floats, count: int) -> tuple[Ints, Floats, Bools]:
        """The nearest points, their log weights, and whether they are all that count."""
        distances, near = (
            np.reshape(part, (len(places), count)) for part in self._tree.query(places, count)
        )
        weights, is_complete = self._log_weights(places, near, self._squared_distances(distances))
        return near, weights, is_complete | (count == self._tree.n)

    def _log_weights(self, places: Floats, near: Ints, squares: Floats) -> tuple[Floats, Bools]:
        """Weigh points in order of distance, and say whether the last is past the cut-off."""
        is_visible = np.broadcast_to(self._is_visible(places, near), near.shape)
        is_last_kept = is_visible & (np.cumsum(is_visible, axis=1) == self._least_neighbors)
        farthest = (
            np.where(is_last_kept, squares, np.inf).min(axis=1, keepdims=True)
            + self._weight.cut_off
        )
        weights = self._weight.logarithm(squares) + self._weight.significance[near]
        is_complete = squares[:, -1] > farthest[:, 0]
        return np.where(is_visible & (squares <= farthest), weights, -np.inf), is_complete


def most_pairs(queries: int) -> float:
    """The most points that so many fits may weigh in all: less, if each takes unusually many."""
    return min(limits.MCLAIN_PAIRS, limits.MCLAIN_PAIRS / 20 + _USUAL_POINTS * queries)


def _solve(equations: Equations, term_counts: Sequence[int], trend: Floats) -> tuple[Floats, Ints]:
    """Each query's estimate by QR, and how many terms its points could fix."""
    rows, weights = equations
    rows *= np.exp((weights - weights.max(axis=1, keepdims=True)) / 2)[:, np.newaxis]
    if (lacking := rows.shape[1] - rows.shape[2]) > 0:
        rows = np.pad(rows, ((0, 0), (0, 0), (0, lacking)))
    factor = np.asarray(np.linalg.qr(rows.transpose(0, 2, 1), mode="r"))
    lengths = np.linalg.norm(factor[..., :-1], axis=1)
    scaled = factor[..., :-1] / np.where(lengths > _LEAST_COLUMN, lengths, np.inf)[:, np.newaxis]
    heights, used = np.full(len(rows), np.nan), np.zeros(len(rows), np.int64)
    for terms in term_counts:
        left = np.flatnonzero(used == 0)
        solvable = left[_has_full_rank(scaled[left, :terms, :terms])]
        solution = np.linalg.solve(scaled[solvable, :terms, :terms], factor[solvable, :terms, -1:])
        heights[solvable] = solution[:, 0, 0] / lengths[solvable, 0]
        used[solvable] = terms
    # Points that cannot fix a plane give their mean, which the trend carries over to the query.
    means = factor[used == 1, 0]
    heights[used == 1] -= means[:, 1 : 1 + len(trend)] @ trend / means[:, 0]
    return heights, used


def _has_full_rank(triangles: Floats) -> Bools:
    """Whether the least singular value is a fair share of the greatest, for unit columns."""
    # The determinant is the product of the singular values, so it spares most cases an SVD.
    is_full: Bools = (
        np.abs(np.diagonal(triangles, axis1=1, axis2=2)).prod(axis=1) > 100 * _RANK_TOLERANCE
    )
    sizes = np.linalg.svd(triangles[~is_full], compute_uv=False)
    is_full[~is_full] = sizes[:, -1] > _RANK_TOLERANCE * sizes[:, 0]
    return is_full
