"""The contour map of a terrain, in each of its forms."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from retroplot.arrays import Floats
from retroplot.contours.levels import round_interval, rounded_heights
from retroplot.contours.tracing import trace
from retroplot.devices.microfilm import Microfilm
from retroplot.drawing.frame import Frame
from retroplot.errors import option, warn
from retroplot.geometry.boundary import clipped
from retroplot.grid import Grid
from retroplot.maps.levels import choose_levels, with_terraces_raised
from retroplot.maps.methods import METHODS
from retroplot.maps.terrain import Terrain
from retroplot.plots.ecomap_frames import Field, map_frame
from retroplot.plots.labelled_map import Relief
from retroplot.plots.map_sheet import Style, Wording, map_sheet
from retroplot.plots.printer_map import printer_map
from retroplot.plots.symbol_map import SYMBOLS
from retroplot.progress import tracked
from retroplot.surfaces.tensor_product import Spline
from retroplot.tables.geojson import lines_geojson

FEW_POINTS = 300

#: Intervals along the grids that find the surface's range, and that GeoJSON is traced on.
_RANGE_INTERVALS, _TRACED_INTERVALS = 300, 600
_FILM_INTERVALS = 80
#: A level this little above the lowest height, as a share of the greatest, outlines it.
_HAIR = 1e-10


def wording(terrain: Terrain, title: str, details: str) -> Wording:
    """What a picture of a terrain says that it is."""
    survey, options = terrain.survey, terrain.options
    caption = f"{details} From {len(survey.points.x):,} points by {METHODS[terrain.method]}"
    caption += ", smoothed." if options.weight == "smoothing" or options.smoothing else "."
    x_name, y_name, quantity = survey.names if survey.is_named else ("", "", "")
    return Wording(title, quantity, caption.strip(), x_name, y_name)


class ContourMap:
    def __init__(
        self,
        terrain: Terrain,
        title: str,
        levels: int | Sequence[float] | None = None,
        interval: float | None = None,
    ) -> None:
        self._terrain, points = terrain, terrain.survey.points
        self._unclipped, self._mesh = terrain.map_surface
        self.surface = terrain.clipped(self._unclipped)
        self._low, self._high = terrain.low, terrain.high
        if terrain.boundary:
            self._low, self._high = terrain.boundary.box
        self._is_shown = terrain.keeps(points.x, points.y)
        z = np.append(self._grid(_RANGE_INTERVALS).z, points.z[self._is_shown])
        if not np.isfinite(z).any():
            raise terrain.survey.fault("nothing of the map lies within the boundary")
        terrain.check_sign(z)
        low, high = float(np.nanmin(z)), float(np.nanmax(z))
        self._levels = choose_levels(points, (low, high), levels, interval)
        self._wording = wording(terrain, title, self._levels.spacing)
        lattice = terrain.survey.lattice
        if lattice is not None and terrain.method == "spline":
            self._unclipped = Spline(with_terraces_raised(lattice, self._levels.values))
            self.surface = terrain.clipped(self._unclipped)
        # A height on a level counts as above it, so a level at the very bottom is raised a hair.
        hair = _HAIR * max(abs(low), abs(high))
        self._traced = [v + hair if abs(v - low) < hair / 2 else v for v in self._levels.values]

    def plotted(self, style: Style, shows_points: bool | None = None) -> Frame:
        terrain, survey = self._terrain, self._terrain.survey
        places = np.column_stack([survey.points.x, survey.points.y])
        relief = Relief(
            self.surface, self._low, self._high, self._levels.values, self._levels.is_index
        )
        relief = replace(relief, mesh=self._mesh, traced=self._traced, seam=survey.seam)
        if len(places) <= FEW_POINTS if shows_points is None else shows_points:
            relief = replace(relief, points=places[self._is_shown])
        relief = replace(relief, outlines=self._outlines(places, bool(len(relief.points))))
        style = replace(style, aspect=None if terrain.survey.rescale else survey.aspect)
        return map_sheet(relief, self._wording, style)

    def filmed(self) -> Frame:
        """The map in ECOMAP's manner."""
        grid, film, words = self._grid(_FILM_INTERVALS), Microfilm(), self._wording
        ticks = [round_interval(side, 8) for side in self._terrain.high - self._terrain.low]
        levels = [v for v in self._levels.values if (grid.z < v).any() and (grid.z >= v).any()]
        if len(levels) > len(SYMBOLS):
            stride = math.ceil(len(levels) / len(SYMBOLS))
            warn(f"microfilm has symbols for {len(SYMBOLS)} levels, so one in {stride} is drawn")
            levels = levels[::stride]
        quantity = "" if words.quantity.lower() == "z" else words.quantity.upper()[:80]
        field = Field(grid, levels, (0, 1), words.title.upper(), quantity, "", (ticks[0], ticks[1]))
        map_frame(film, field, self._terrain.survey.aspect)
        return film.frames[0]

    def printed(self) -> str:
        """The map on a line printer."""
        survey = self._terrain.survey
        corners, aspect = (self._low, self._high), None if survey.rescale else survey.aspect
        return printer_map(self.surface, corners, aspect, self._levels.values, self._wording)

    def geojson(self, epsg: int | None) -> bytes:
        terrain = self._terrain
        if epsg is None and not terrain.survey.is_geographic:
            warn(
                "GIS programs take GeoJSON for longitude and latitude unless it names another "
                f"system; name it with {option('crs', 'EPSG:n')}"
            )
        whole = self._unclipped.grid(*terrain.axes(terrain.size, _TRACED_INTERVALS))
        grid = Grid(whole.x, whole.y, rounded_heights(whole.z))
        contours = [trace(grid, level) for level in tracked("contouring", self._traced)]
        if terrain.is_clipped:
            contours = [clipped(lines, terrain.keeps) for lines in contours]
        return lines_geojson(list(zip(self._levels.values, contours, strict=True)), epsg)

    def _outlines(self, places: Floats, shows_points: bool) -> list[Floats]:
        """The boundary, or else the hull unless the map's border would hide it."""
        terrain = self._terrain
        if terrain.boundary:
            return terrain.boundary.rings
        hull = places[terrain.survey.hull.nodes]
        fills_border = ((hull == self._low) | (hull == self._high)).all(axis=1).sum() == 4
        return [] if terrain.options.extrapolate or (fills_border and not shows_points) else [hull]

    def _grid(self, intervals: int) -> Grid:
        grid = self.surface.grid(*self._terrain.axes(self._terrain.size, intervals))
        return Grid(grid.x, grid.y, rounded_heights(grid.z))
