"""Checking ECOMAP's frames against their grids. Scales are read off the frames themselves."""

import re

import numpy as np

from retroplot.arrays import Floats
from retroplot.drawing.sheet import Sheet
from retroplot.figures.contour_ink import ContourInk
from retroplot.figures.ink import (
    bounds,
    distances_to,
    lettering_of,
    lines_of,
    on_page,
    without_border,
)
from retroplot.grid import Grid
from retroplot.html.gallery import Check, Evidence

#: Two raster units, in mm: both the ink and the border that locates it are rounded to addresses.
_TOLERANCE = 0.5
_LEGEND = re.compile(r"[1-9A-Z]= *(\S+)")
_NUMBER = re.compile(r"-?\d*\.\d*")


def map_checks(frame: Sheet, grid: Grid) -> list[Check]:
    """The contours, against the levels that the legend names."""
    lines = lines_of(frame)
    (left, bottom), (right, top) = bounds(lines)
    legend = (_LEGEND.fullmatch(mark.text or "") for mark in frame.marks)
    levels = [float(entry[1]) for entry in legend if entry]
    # The legend has five digits, so a level at the grid's very top or bottom only seems to cross.
    levels = [
        level
        for level in levels
        if not np.isclose(level, (grid.z.min(), grid.z.max()), rtol=1e-4, atol=0).any()
    ]
    ink = ContourInk(lettering_of(frame), _TOLERANCE)
    if levels:
        placed = Grid(on_page(grid.x, left, right), on_page(grid.y, bottom, top), grid.z)
        ink.add(placed, levels, without_border(lines))
    return ink.checks()


def surface_check(frame: Sheet, grid: Grid, z_range: tuple[float, float], every: int) -> Check:
    """RSPSUR puts column a of the b-th row from the front at (a + s b, k z + s b)."""
    lines = lines_of(frame)
    b, a = np.indices(grid.z.shape)
    s = 0.707 * (grid.y[1] - grid.y[0]) / (grid.x[1] - grid.x[0])
    k = 0.5 * s * len(grid.y) / (z_range[1] - z_range[0])
    floor = np.stack([a + s * b, s * b], axis=2)
    nodes = floor + np.multiply.outer(grid.z - z_range[0], (0, k))
    corner, (right, _) = bounds(lines)
    scale = (right - corner[0]) / floor[..., 0].max()
    drawn = nodes[(a % every == 0) | (b % every == 0)]
    feet = np.vstack([floor[0], floor[:, -1]])
    return _through_nodes("surface", lines, corner + scale * drawn, corner + scale * feet)


def profile_check(frame: Sheet, places: Floats, heights: Floats) -> Check:
    """The curve, against the numbers on the vertical axis."""
    lines = lines_of(frame)
    (left, bottom), (right, top) = bounds(lines)
    scale = [
        float(mark.text)
        for mark in frame.marks
        if mark.text and _NUMBER.fullmatch(mark.text) and mark.strokes.points[:, 0].max() < left
    ]
    y = np.interp(heights, (min(scale, default=0), max(scale, default=1)), (bottom, top))
    nodes = np.column_stack([on_page(places, left, right), y])
    return _through_nodes("profile", without_border(lines), nodes, np.empty((0, 2)))


def _through_nodes(name: str, lines: list[Floats], nodes: Floats, feet: Floats) -> Check:
    """Every node has ink, and the ink bends or ends only at a node, or at its foot on the floor."""
    bends = np.concatenate([np.empty((0, 2)), *lines])
    dots = np.vstack([nodes, feet])[:, np.newaxis]
    worst = max(distances_to(lines, nodes).max(), distances_to(dots, bends).max(initial=0))
    return Check(
        Evidence.ITSELF,
        f"The {name} passes through its {len(nodes):,} nodes",
        "ink at every projected node, and no bend elsewhere",
        f"{worst:.2f} mm off at most" if lines else "no ink",
        f"{_TOLERANCE:g} mm is allowed",
        bool(worst <= _TOLERANCE),
    )
