"""The contour map of a terrain: its levels, and its three forms."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from retroplot import limits
from retroplot.arrays import Floats
from retroplot.contours.levels import denoised, multiples, round_interval
from retroplot.contours.tracing import trace
from retroplot.devices.microfilm import Microfilm
from retroplot.drawing.frame import Frame
from retroplot.errors import RetroplotError, warn
from retroplot.grid import Grid
from retroplot.maps.terrain import METHODS, Size, Terrain
from retroplot.plots.ecomap_frames import Field, map_frame
from retroplot.plots.labelled_map import Relief
from retroplot.plots.map_sheet import Style, map_sheet
from retroplot.plots.symbol_map import SYMBOLS
from retroplot.progress import tracked
from retroplot.tables.writing import lines_geojson

FEW_POINTS = 300

_USUAL_LEVELS = 16
_INDEX_EVERY = 5
_GLANCE, _TRACED_INTERVALS = 300, 600


@dataclass(frozen=True)
class Levels:
    """A count to aim at, or a list, or an interval; or nothing, for the usual count."""

    wanted: int | Sequence[float] | None = None
    interval: float | None = None


class ContourMap:
    def __init__(self, terrain: Terrain, levels: Levels, size: Size | None, title: str) -> None:
        self._terrain, self._size, self.title = terrain, size, title
        self._surface, self._mesh = terrain.contour_surface(size)
        z = np.append(self._grid(_GLANCE).z, terrain.points.z)
        low, high = float(np.nanmin(z)), float(np.nanmax(z))
        terrain.check_sign(z)
        self._interval = None
        if isinstance(levels.wanted, Sequence):
            self._levels = sorted(set(levels.wanted))
        else:
            self._interval = levels.interval or _round_interval(terrain.points.z, levels.wanted)
            self._levels = _every(self._interval, low, high, terrain.points.z)
        if len(self._levels) > limits.LEVELS:
            raise RetroplotError(f"that is past the limit of {limits.LEVELS:,} levels")
        if np.ptp(denoised(terrain.points.z)) == 0:
            self._levels, self._interval = [], None
            warn(f"the heights are flat, all {terrain.points.z[0]:.12g}, so there are no contours")
        elif not any(low < level <= high for level in self._levels):
            warn(f"no level lies among the heights, which run from {low:.6g} to {high:.6g}")

    def plotted(self, style: Style, shows_points: bool | None = None) -> Frame:
        terrain, points = self._terrain, self._terrain.points
        places = np.column_stack([points.x, points.y])
        if self._interval:
            ranks = np.rint(np.divide(self._levels, self._interval))
        else:
            ranks = np.arange(len(self._levels)) + 1.0
        is_index = (ranks % _INDEX_EVERY == 0).tolist()
        relief = Relief(
            self._surface, terrain.low, terrain.high, self._levels, is_index, mesh=self._mesh
        )
        if len(places) <= FEW_POINTS if shows_points is None else shows_points:
            relief = replace(relief, points=places)
        hull = places[terrain.hull.nodes]
        fills_border = ((hull == terrain.low) | (hull == terrain.high)).all(axis=1).sum() == 4
        if not terrain.options.extrapolate and (len(relief.points) or not fills_border):
            relief = replace(relief, outline=hull)
        spacing = f"Contour interval {self._interval:.12g}. " if self._interval else ""
        caption = f"{spacing}From {len(places):,} points by {METHODS[terrain.method]}"
        caption += ", smoothed." if terrain.options.weight == "smoothing" else "."
        return map_sheet(
            relief, self.title, caption, replace(style, stretches=terrain.options.rescale)
        )

    def filmed(self) -> Frame:
        """The map in ECOMAP's manner."""
        grid, film = self._grid(80), Microfilm()
        extent = self._terrain.high - self._terrain.low
        x_ticks, y_ticks = (round_interval(side, 8) for side in extent)
        levels = [
            level for level in self._levels if (grid.z < level).any() and (grid.z >= level).any()
        ]
        if len(levels) > len(SYMBOLS):
            stride = math.ceil(len(levels) / len(SYMBOLS))
            warn(f"microfilm has symbols for {len(SYMBOLS)} levels, so one in {stride} is drawn")
            levels = levels[::stride]
        map_frame(
            film, Field(grid, levels, (0, 1), self.title.upper(), increments=(x_ticks, y_ticks))
        )
        return film.frames[0]

    def geojson(self) -> bytes:
        grid = self._grid(_TRACED_INTERVALS)
        return lines_geojson(
            [(level, trace(grid, level)) for level in tracked("contouring", self._levels)]
        )

    def _grid(self, intervals: int) -> Grid:
        grid = self._surface.grid(*self._terrain.axes(self._size, intervals))
        return Grid(grid.x, grid.y, denoised(grid.z))


def _round_interval(z: Floats, count: int | None) -> float:
    return round_interval(float(np.ptp(denoised(z))) or 1, 1.5 * (count or _USUAL_LEVELS))


def _every(interval: float, low: float, high: float, data: Floats) -> list[float]:
    """Levels over the surface's range, but not far into any wild swing beyond the data's."""
    floor, ceiling = data.min() - np.ptp(data), data.max() + np.ptp(data)
    if np.ptp(denoised(data)) and (low < floor or high > ceiling):
        warn(
            f"the surface swings from {low:.4g} to {high:.4g}, far beyond the data's "
            f"{data.min():.4g} to {data.max():.4g}, and is contoured only from {floor:.4g} to "
            f"{ceiling:.4g}; within the hull, --method linear never overshoots"
        )
    return [float(level) for level in multiples(max(low, floor), min(high, ceiling), interval)]
