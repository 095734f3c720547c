"""A survey with a surface through it, by the method that was asked for or chosen."""

import math
from dataclasses import replace
from functools import cached_property

import numpy as np

from retroplot.arrays import Bools, Floats
from retroplot.errors import counted, option, warn
from retroplot.geometry.boundary import Boundary
from retroplot.maps.choosing import best_method, mclains_fault, swing
from retroplot.maps.methods import BEST, ON_A_LATTICE, RADIAL, Method
from retroplot.maps.survey import GRID_INTERVALS, Axes, Size, Survey
from retroplot.maps.trials import MOST_OVERSHOOT, Trials
from retroplot.surfaces.derived import Clipped, Sampled
from retroplot.surfaces.surface import Surface
from retroplot.surfaces.tabulated import Tabulated
from retroplot.surfaces.tensor_product import Bilinear

#: McLain's estimates are made on a mesh of this many nodes, and a spline through it is contoured.
_MESH_NODES_TO_A_POINT, _LEAST_MESH, _MOST_MESH = 25, 80**2, 400**2
#: A radial spline is sampled every half millimetre or so of an A4 map.
_SAMPLED_INTERVALS = 400
#: A sound map misses no point by more than this share of the data's range.
_MOST_MISS = 0.15


class Terrain:
    """`size` is the mesh of a map. `is_for_map` has the default judged by that map too."""

    def __init__(
        self,
        survey: Survey,
        options: Method,
        boundary: Boundary | None = None,
        size: Size | None = None,
        is_for_map: bool = False,
    ) -> None:
        self.survey, self.options, self.boundary, self.size = survey, options, boundary, size
        self._trials = Trials(survey, options)
        #: The corners of all that may have a height.
        self.low, self.high = survey.low, survey.high
        if boundary and options.extrapolate:
            self.low, self.high = (
                np.minimum(self.low, boundary.box[0]),
                np.maximum(self.high, boundary.box[1]),
            )
        if boundary and ((boundary.box[0] >= self.high) | (boundary.box[1] <= self.low)).any():
            raise survey.fault("the boundary lies outside the points; are its x and y theirs?")
        self.method = self._asked_for() or self._usual_method()
        options.check(self.method, survey)
        if self.method == BEST:
            self.method = best_method(survey, options, self._trials)
        elif self._asked_for() or options.terms or options.weight or options.alpha:
            self._warn_of_faults(is_for_map)
        else:
            self._replace_if_unsound(is_for_map)

    @cached_property
    def surface(self) -> Surface:
        if self.options.extrapolate:
            return self.clipped(self.options.fit(self.method, self.survey))
        return self.clipped(self._trials.surface(self.method))

    @property
    def map_surface(self) -> tuple[Surface, Axes | None]:
        """A surface quick enough to ask at every pen position, unclipped, and any mesh it has."""
        survey, method = self.survey, self.method
        if method == "mclain":
            return self._tabulated
        if method in RADIAL:
            mesh = self.axes(self.size, _SAMPLED_INTERVALS)
            unbounded = replace(self.options, extrapolate=True).fit(method, survey)
            sampled = Sampled(unbounded, survey.points, *mesh)
            return sampled if self.options.extrapolate else Clipped(sampled, survey.in_hull), mesh
        surface = (
            self.options.fit(method, survey)
            if self.options.extrapolate
            else self._trials.surface(method)
        )
        if method == "ecomap":
            mesh = self.axes(self.size, 2 * GRID_INTERVALS)
            return Bilinear(surface.grid(*mesh)), mesh
        if survey.lattice is not None and method in ON_A_LATTICE:
            return surface, (survey.lattice.x, survey.lattice.y)
        return surface, None

    @property
    def is_clipped(self) -> bool:
        return bool(self.boundary or self.options.reach)

    def keeps(self, x: Floats, y: Floats) -> Bools:
        """Which places are within the boundary and the reach."""
        is_kept = self.boundary.contains(x, y) if self.boundary else np.ones(len(x), bool)
        if reach := self.options.reach:
            points = self.survey.points
            places = np.column_stack(points.to_local(x[is_kept], y[is_kept]))
            distances = points.tree.query(places, distance_upper_bound=2 * reach, workers=-1)[0]
            is_kept[is_kept] = distances <= reach
        return is_kept

    def clipped(self, surface: Surface) -> Surface:
        return Clipped(surface, self.keeps) if self.is_clipped else surface

    def axes(self, size: Size | None, intervals: float = GRID_INTERVALS) -> Axes:
        counts = map(len, self.survey.axes(size, intervals, self.method in ON_A_LATTICE))
        xs, ys = map(np.linspace, self.low, self.high, counts)
        return xs, ys

    def check_sign(self, z: Floats) -> None:
        """Doubt a surface that goes well below zero where the data never do."""
        lowest = np.nanmin(z, initial=0)
        data = self.survey.points.z
        # In skewed data, a dip that is small beside the range may dwarf most of the heights.
        dwarfs_most = data.min() >= 0 and lowest < -np.median(data) < 0
        if (dwarfs_most or self._trials.changes_sign(lowest)) and not self.options.extrapolate:
            warn(
                f"no height is negative, but between them the surface dips to {lowest:.3g}; "
                f"{option('method', 'linear')} never overshoots"
            )

    @cached_property
    def _tabulated(self) -> tuple[Surface, Axes]:
        survey = self.survey
        nodes = np.clip(_MESH_NODES_TO_A_POINT * len(survey.points.x), _LEAST_MESH, _MOST_MESH)
        width, height = np.ptp(survey.points.local, axis=0)
        intervals = min(math.sqrt(nodes * max(width / height, height / width)), 2000)
        mesh = self.axes(self.size, intervals)
        hull = None if self.options.extrapolate else survey.hull
        unbounded = replace(self.options, extrapolate=True).fit("mclain", survey)
        return Tabulated(unbounded, survey.points, mesh, hull), mesh

    def _asked_for(self) -> str | None:
        options = self.options
        if options.kernel and options.method in (None, "radial"):
            return "radial" if options.kernel == "linear" else options.kernel
        return options.method or (BEST if options.smoothing else None)

    def _usual_method(self) -> str:
        lattice = self.survey.lattice
        gaps = 0 if lattice is None else lattice.z.size - len(self.survey.points.z)
        if lattice is not None and 0 < gaps < lattice.z.size / 10:
            warn(
                f"the points are a lattice with {counted(gaps, 'gap')}, filled here by guessing; "
                f"{option('method', 'bilinear')} leaves gaps empty"
            )
        return "mclain" if gaps or lattice is None else "spline"

    def _replace_if_unsound(self, is_for_map: bool) -> None:
        survey, trials = self.survey, self._trials
        if self.method == "spline":
            z = trials.surface("spline").grid(*self.axes(None)).z
            if trials.overshoot(z.min(), z.max()) > MOST_OVERSHOOT:
                self.method = "bilinear"
                warn(
                    f"a spline {swing(survey, z.min(), z.max())}, so "
                    f"{option('method', 'bilinear')} is used"
                )
        elif fault := mclains_fault(survey, trials) or (self._miss() if is_for_map else ""):
            self.method = best_method(survey, self.options, trials, but="mclain")
            warn(f"McLain's surface {fault}, so the best method by trial is used: {self.method}")

    def _warn_of_faults(self, is_for_map: bool) -> None:
        if self.method in ("linear", "bilinear"):
            return
        extremes = self._trials.extremes(self.method)
        if self._trials.overshoot(*extremes) > MOST_OVERSHOOT:
            warn(
                f"the surface {swing(self.survey, *extremes)}; {option('method', 'best')} "
                "keeps near the data"
            )
        elif is_for_map and self.method == "mclain" and (miss := self._miss()):
            warn(f"the surface {miss}; {option('method', 'best')} keeps to the data")

    def _miss(self) -> str:
        """Where McLain's mesh is too coarse for a map to show the data, if it is."""
        points = self.survey.points
        if self.size or self.options.weight == "smoothing":  # the user has chosen so
            return ""
        mapped = self._tabulated[0](points.x, points.y)
        worst = int(np.nan_to_num(np.abs(mapped - points.z)).argmax())
        if not self._trials.share(abs(mapped[worst] - points.z[worst])) > _MOST_MISS:
            return ""
        return f"is mapped as {mapped[worst]:.4g} where the data have {points.z[worst]:.4g}"
