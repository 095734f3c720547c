"""McLain's fits by tiles, on several cores, with QR for the queries that the tiles cannot trust."""

import os
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any

import numpy as np

from retroplot.arrays import Floats, Ints, chunks
from retroplot.geometry.points import Points
from retroplot.progress import report
from retroplot.surfaces.mclain.fitting import ENTRIES_IN_A_BLOCK, LocalFit, most_pairs
from retroplot.surfaces.mclain.tiles import Block, Tiles

if TYPE_CHECKING:
    from scipy.spatial import KDTree

#: More threads than this would mostly wait for the interpreter's lock.
_MOST_THREADS = 4
#: Tiles need the rounding of the coordinates to be below this, in units of 1/√α.
_MOST_ROUNDING = 1e-6


class TiledFit(LocalFit):
    """A polynomial fit in the plane. `_powers` are those of x and y in each term."""

    _points: Points
    _powers: Sequence[tuple[int, int]]
    #: Whether the fit is to heights alone, in two dimensions, with every point in view.
    _is_plain: bool

    @property
    def _tree(self) -> "KDTree":
        return self._points.tree

    @cached_property
    def _tiles(self) -> Tiles:
        return Tiles(self._points, self._weight, self._powers, self._least_neighbors)

    def _fits(self, places: Floats) -> tuple[Floats, Ints]:
        rounding = self._points.rounding * np.sqrt(self._weight.alpha)
        if not self._is_plain or rounding > _MOST_ROUNDING:
            return super()._fits(places)
        jobs = self._tiles.jobs(places)
        is_left, pairs = np.ones(len(places), bool), 0
        for job in jobs:
            for block in job:
                is_left[block.queries] = False
                pairs += block.queries.size * block.width
        # The tiles overstate the work, so the sample that may refuse it is seldom needed.
        is_in_doubt = is_left.any() or pairs > most_pairs(len(places))
        count = self._usual_count(places) if is_in_doubt else 0
        heights, terms = np.full(len(places), np.nan), np.zeros(len(places), np.int64)
        done = 0
        with _threaded_map(len(jobs)) as mapped:
            report("interpolating", 0)
            for queries, *fits in mapped(partial(self._tiled_fits, places), jobs):
                heights[queries], terms[queries] = fits
                if (done := done + len(queries)) < len(places):
                    report("interpolating", done / len(places))
        heights[is_left], terms[is_left] = self._searched_fits(places[is_left], count, done)
        return heights, terms

    def _tiled_fits(self, places: Floats, job: list[Block]) -> tuple[Ints, Floats, Ints]:
        """A job's queries, their heights, and the number of terms fitted at each."""
        queries = np.concatenate([block.queries.ravel() for block in job])
        heights, is_trusted = self._tiles.estimates(places, job)
        terms = np.full(len(queries), len(self._powers))
        start = 0
        for block in job:
            untrusted = np.flatnonzero(~is_trusted[start : start + block.queries.size])
            if len(untrusted):
                with np.errstate(over="ignore", invalid="ignore"):  # a thread inherits none
                    fits = self._refits(places, block, untrusted)
                heights[start + untrusted], terms[start + untrusted] = fits
            start += block.queries.size
        return queries, heights, terms

    def _refits(self, places: Floats, block: Block, untrusted: Ints) -> tuple[Floats, Ints]:
        """Fit some of a block's queries by QR, each to the nearest of its tile's points."""
        heights, terms = np.empty(len(untrusted)), np.empty(len(untrusted), np.int64)
        for part in chunks(len(untrusted), ENTRIES_IN_A_BLOCK // block.width):
            tile, query = np.divmod(untrusted[part], block.queries.shape[1])
            at = places[block.queries[tile, query]]
            tiles, which = np.unique(tile, return_inverse=True)
            near, is_real = self._tiles.candidates(block.centres[tiles], block.radii[tiles])
            x, y = self._points.local[near].transpose(2, 0, 1)
            x[~is_real] = np.inf
            distances = np.sqrt((x[which] - at[:, :1]) ** 2 + (y[which] - at[:, 1:]) ** 2)
            near = near[which[:, np.newaxis], np.argsort(distances, axis=1)]
            weights, _ = self._log_weights(
                at, near, self._squared_distances(np.sort(distances, axis=1))
            )
            heights[part], terms[part] = self._qr_fits(at, near, weights)
        return heights, terms


@contextmanager
def _threaded_map(jobs: int) -> Iterator[Callable[..., Iterator[Any]]]:
    """`map` on all cores. Leaving the block, as on Ctrl-C, drops the jobs not yet begun."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    if (threads := min(cores or 1, _MOST_THREADS, jobs)) < 2:
        yield map
        return
    pool = ThreadPoolExecutor(threads)
    try:
        yield pool.map
    finally:
        pool.shutdown(cancel_futures=True)
