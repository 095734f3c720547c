"""A terrain's heights, on a grid or at listed points, as a file's bytes."""

import numpy as np

from retroplot.errors import RetroplotError, counted, warn
from retroplot.maps.terrain import Size, Terrain
from retroplot.tables.esri import grid_esri
from retroplot.tables.points import PointFile
from retroplot.tables.writing import arrays_npz, grid_csv, table_csv

GRID_FORMATS = ("csv", "asc", "npz")


def grid_file(terrain: Terrain, size: Size | None, kind: str) -> bytes:
    axes = terrain.square_axes() if kind == "asc" and size is None else terrain.axes(size)
    grid = terrain.surface().grid(*axes)
    terrain.check_sign(grid.z)
    if kind == "npz":
        return arrays_npz({"x": grid.x, "y": grid.y, "z": grid.z})
    return grid_esri(grid) if kind == "asc" else grid_csv(grid)


def heights_file(terrain: Terrain, places: PointFile, kind: str) -> bytes:
    if kind == "asc":
        raise RetroplotError("an ESRI ASCII file holds a grid, not listed points; use .csv or .npz")
    x, y = places.values
    z = terrain.surface()(x, y)
    if len(empty := places.rows[np.isnan(z)]):
        warn(
            f"{places.name}: no value for {counted(len(empty), 'point')} outside the data, "
            f"the first in row {empty[0]}"
            + "; see --extrapolate"
            * (not terrain.options.extrapolate)
        )
    columns = {"x": x, "y": y, "z": z}
    return arrays_npz(columns) if kind == "npz" else table_csv(columns)
