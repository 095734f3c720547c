"""Checking a map's ink against its grid, with neither the tracer nor the stepper."""

from collections.abc import Sequence
from itertools import product

import numpy as np

from retroplot.arrays import Floats
from retroplot.figures.ink import distances_to
from retroplot.grid import Grid
from retroplot.html.gallery import Check, Evidence
from retroplot.surfaces.tensor_product import Bilinear

#: No ink is expected within this many mm of lettering: a contour breaks for its label, and drops
#: a scrap beside it of up to two capital heights.
_GAP = 4.5
#: A summit that barely reaches its level may be too small for the pen.
_LEAST_SHARE_INKED = 0.98
#: Places all over a disc of radius 1, close enough together to find a narrow ridge.
_DISC = np.array([p for p in product(range(-3, 4), repeat=2) if p[0] ** 2 + p[1] ** 2 <= 9]) / 3


class ContourInk:
    """Sorts the strokes of one or more maps by level. All lengths are millimetres on the page."""

    def __init__(self, lettering: Sequence[Floats], tolerance: float) -> None:
        self._lettering, self._tolerance = lettering, tolerance
        self._is_on_level: list[bool] = []
        self._shares_inked: list[tuple[float, float]] = []

    def add(self, grid: Grid, levels: Sequence[float], lines: Sequence[Floats]) -> None:
        """Take in one map, whose grid's x and y are places on the page."""
        surface = Bilinear(grid)
        fits = [self._levels_of(line, grid, surface, np.array(levels)) for line in lines]
        self._is_on_level += [bool(fit) for fit in fits]
        crossings = [_crossings(grid, level) for level in levels]
        to_lettering = distances_to(self._lettering, np.concatenate(crossings))
        are_clear = np.split(to_lettering > _GAP, np.cumsum([len(c) for c in crossings])[:-1])
        for level, places, is_clear in zip(levels, crossings, are_clear, strict=True):
            if is_clear.any():
                own = [line for line, fit in zip(lines, fits, strict=True) if level in fit]
                is_inked = distances_to(own, places[is_clear]) <= self._tolerance
                self._shares_inked.append((float(is_inked.mean()), level))

    def checks(self) -> list[Check]:
        strokes, strays = len(self._is_on_level), self._is_on_level.count(False)
        share, level = min(self._shares_inked, default=(0, np.nan))
        return [
            Check(
                Evidence.ITSELF,
                "Each contour lies on one level",
                f"every stroke within {self._tolerance:g} mm of a level, all along it",
                f"{strokes - strays} of {strokes} strokes",
                f"{strays} astray",
                strokes > 0 and strays == 0,
            ),
            Check(
                Evidence.ITSELF,
                f"Each level has its ink ({len(self._shares_inked)} levels)",
                f"ink wherever a level crosses a grid line, unless within {_GAP:g} mm of lettering",
                f"{share:.1%} of the crossings" + (f", at level {level:g}" if share < 1 else ""),
                f"{_LEAST_SHARE_INKED:.0%} is asked of every level",
                share >= _LEAST_SHARE_INKED,
            ),
        ]

    def _levels_of(
        self, line: Floats, grid: Grid, surface: Bilinear, levels: Floats
    ) -> list[float]:
        """The levels that lie among the heights round every point of a line."""
        x, y = (line[:, np.newaxis] + self._tolerance * _DISC).T
        heights = surface(x.clip(grid.x[0], grid.x[-1]), y.clip(grid.y[0], grid.y[-1]))
        low, high = heights.min(axis=0).max(), heights.max(axis=0).min()
        return [float(level) for level in levels if low <= level <= high]


def _crossings(grid: Grid, level: float) -> Floats:
    """Where a level crosses the grid's lines. Their count measures its length (Crofton)."""
    nodes = np.stack([*np.meshgrid(grid.x, grid.y), grid.z - level], axis=2)
    places = []
    for starts, ends in ((nodes[:-1], nodes[1:]), (nodes[:, :-1], nodes[:, 1:])):
        is_crossed = (starts[..., 2] < 0) != (ends[..., 2] < 0)
        start, end = starts[is_crossed], ends[is_crossed]
        share = start[:, 2:] / (start[:, 2:] - end[:, 2:])
        places.append((start + share * (end - start))[:, :2])
    return np.concatenate(places)
