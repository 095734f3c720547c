"""A file's points with a surface through them, by any method."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from retroplot.arrays import Floats
from retroplot.errors import RetroplotError, counted, placed_warnings, warn
from retroplot.geometry.hull import Hull
from retroplot.geometry.points import clean_points
from retroplot.grid import check_size
from retroplot.surfaces.akima import Akima
from retroplot.surfaces.lattice import LatticeMosaic, as_lattice
from retroplot.surfaces.lawson import Lawson
from retroplot.surfaces.mclain import McLain
from retroplot.surfaces.surface import Surface
from retroplot.surfaces.tabulated import Tabulated
from retroplot.surfaces.windows import Bilinear, Spline
from retroplot.tables.points import PointFile

#: Each method, as a map's caption names it.
METHODS = {
    "mclain": "McLain's weighted least squares (1974)",
    "spline": "a natural bicubic spline",
    "bilinear": "bilinear interpolation",
    "akima": "Akima's quintics (1975)",
    "akima-1978": "Akima's quintics (1978)",
    "lawson": "Lawson's C1 triangles",
    "linear": "linear interpolation in triangles",
    "ecomap": "Bonham's overlapping regressions (1971)",
}

_ON_A_LATTICE = ("spline", "bilinear", "ecomap")
_OWN_OPTIONS = {
    "terms": ("mclain", "ecomap"),
    "weight": ("mclain",),
    "alpha": ("mclain",),
    "reach": ("mclain",),
    "neighbors": ("akima", "akima-1978"),
}
_GRID_INTERVALS = 100
_MESH_NODES_TO_A_POINT, _LEAST_MESH, _MOST_MESH = 25, 80**2, 400**2

Size = tuple[int, int]


@dataclass(frozen=True)
class Method:
    """The options that choose and tune a surface."""

    method: str | None = None
    terms: int | None = None
    weight: str | None = None
    alpha: float | None = None
    reach: float | None = None
    neighbors: int | None = None
    extrapolate: bool = False
    duplicates: str = "error"
    rescale: bool = False


class Terrain:
    def __init__(self, table: PointFile, options: Method) -> None:
        self.options = options
        x, y, z = table.values
        try:
            with placed_warnings(table.name):
                self.points = clean_points(
                    x, y, z, 3, options.duplicates, options.rescale, table.rows
                )
            self.points.require_area()
            self.lattice = as_lattice(self.points, (x[np.isnan(z)], y[np.isnan(z)]))
            self.method = options.method or self._default_method()
            self._check_options()
        except RetroplotError as error:
            raise RetroplotError(f"{table.name}: {error}") from None
        self.low = np.array([self.points.x.min(), self.points.y.min()])
        self.high = np.array([self.points.x.max(), self.points.y.max()])

    @cached_property
    def hull(self) -> Hull:
        return Hull.of(self.points)

    def surface(self) -> Surface:
        options, points = self.options, self.points
        if self.lattice is not None and self.method in _ON_A_LATTICE:
            if self.method == "ecomap":
                return LatticeMosaic(self.lattice, options.terms or 8)
            return Spline(self.lattice) if self.method == "spline" else Bilinear(self.lattice)
        if self.method == "mclain":
            return self._mclain(options.extrapolate, options.reach)
        data = points.x, points.y, points.z
        if self.method in ("lawson", "linear"):
            continuity = int(self.method == "lawson")
            return Lawson(
                *data, continuity, extrapolate=options.extrapolate, rescale=options.rescale
            )
        neighbors = options.neighbors or min(4, len(points.x) - 1)
        edition = 1975 if self.method == "akima" else 1978
        return Akima(*data, neighbors, edition, options.extrapolate, rescale=options.rescale)

    def contour_surface(self, size: Size | None) -> tuple[Surface, tuple[Floats, Floats] | None]:
        """A surface quick enough to ask at every pen position, and its mesh if it has one."""
        if self.method == "mclain":
            nodes = np.clip(_MESH_NODES_TO_A_POINT * len(self.points.x), _LEAST_MESH, _MOST_MESH)
            width, height = np.ptp(self.points.local, axis=0)
            mesh = self.axes(
                size, min(math.sqrt(nodes * max(width / height, height / width)), 2000)
            )
            hull = None if self.options.extrapolate else self.hull
            unbounded = self._mclain(extrapolate=True, reach=None)
            return Tabulated(unbounded, self.points, mesh, hull, self.options.reach), mesh
        if self.method == "ecomap":
            mesh = self.axes(size, 2 * _GRID_INTERVALS)
            return Bilinear(self.surface().grid(*mesh)), mesh
        if self.lattice is not None and self.method in _ON_A_LATTICE:
            return self.surface(), (self.lattice.x, self.lattice.y)
        return self.surface(), None

    def axes(self, size: Size | None, intervals: float = _GRID_INTERVALS) -> tuple[Floats, Floats]:
        """Even axes over the data: `size` nodes, or about `intervals` along the longer side."""
        if size is None:
            extent = np.ptp(self.points.local, axis=0)
            counts = np.maximum(np.rint(intervals * extent / extent.max()), 4)
            if self.lattice is not None and self.method in _ON_A_LATTICE:
                own = np.array(self.lattice.z.T.shape) - 1
                counts = own * np.ceil(counts / own)  # so that the lattice's nodes are among them
            size = int(counts[0]) + 1, int(counts[1]) + 1
        check_size(*size)
        xs, ys = (np.linspace(self.low[axis], self.high[axis], size[axis]) for axis in (0, 1))
        return xs, ys

    def square_axes(self) -> tuple[Floats, Floats]:
        """Default axes with square cells, as GIS programs want; they may overshoot the data."""
        cell = min(float(np.diff(axis).mean()) for axis in self.axes(None))
        columns, rows = np.ceil((self.high - self.low) / cell - 1e-6).astype(np.int64).tolist()
        check_size(columns + 1, rows + 1)
        return self.low[0] + cell * np.arange(columns + 1), self.low[1] + cell * np.arange(rows + 1)

    def check_sign(self, z: Floats) -> None:
        """Doubt a surface that goes well below zero where the data never do."""
        data, lowest = self.points.z, np.nanmin(z, initial=0)
        if data.min() >= 0 and lowest < -np.ptp(data) / 20 and not self.options.extrapolate:
            warn(
                f"no height is negative, but between them the surface dips to {lowest:.3g}; "
                "--method linear never overshoots"
            )

    def _default_method(self) -> str:
        if self.lattice is None:
            return "mclain"
        gaps = self.lattice.z.size - len(self.points.z)
        if 0 < gaps < self.lattice.z.size / 10:
            warn(
                f"the points are a lattice with {counted(gaps, 'gap')}, which the mclain method "
                "fills by guessing; --method bilinear leaves gaps empty"
            )
        return "mclain" if gaps else "spline"

    def _mclain(self, extrapolate: bool, reach: float | None) -> McLain:
        options, points = self.options, self.points
        return McLain(
            points.x,
            points.y,
            points.z,
            options.terms or 6,
            options.alpha,
            extrapolate=extrapolate,
            weight=options.weight or "interpolating",
            reach=reach,
            rescale=options.rescale,
        )

    def _check_options(self) -> None:
        for option, methods in _OWN_OPTIONS.items():
            if getattr(self.options, option) is not None and self.method not in methods:
                raise RetroplotError(
                    f"--{option} needs --method {' or '.join(methods)}, not {self.method}"
                )
        if self.method in _ON_A_LATTICE and self.lattice is None:
            raise RetroplotError(
                f"the {self.method} method needs points on a rectangular lattice, and these are "
                "scattered; use --method mclain, akima or lawson"
            )
        if self.method in _ON_A_LATTICE and self.options.extrapolate:
            warn(f"the {self.method} method cannot extrapolate; mclain, akima and lawson can")
