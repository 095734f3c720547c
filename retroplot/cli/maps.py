"""`grid` and `contour`."""

import math
import re
from collections.abc import Callable, Collection, Sequence
from dataclasses import fields
from pathlib import Path
from typing import Any

import click

from retroplot import limits
from retroplot.cli import options
from retroplot.cli.console import deliver, say
from retroplot.drawing.frame import WRITERS
from retroplot.drawing.paper import Page
from retroplot.drawing.plotters import arranged, inner_margin, plotter_named
from retroplot.errors import collected_warnings
from retroplot.files.ownership import protect_inputs
from retroplot.files.writing import write_files
from retroplot.geometry.points import DUPLICATES
from retroplot.grid import check_size
from retroplot.maps.contouring import FEW_POINTS, ContourMap, Levels
from retroplot.maps.gridding import GRID_FORMATS, grid_file, heights_file
from retroplot.maps.terrain import METHODS, Method, Size, Terrain
from retroplot.page.job_page import job_page
from retroplot.plots.draughtsman import FINE_STEP
from retroplot.plots.labelled_map import RULES
from retroplot.plots.map_sheet import A4, Style
from retroplot.surfaces.mclain.weights import WEIGHTS
from retroplot.tables.points import PointOptions, read_points


def _size(text: str) -> Size:
    match = re.fullmatch(r"(\d{1,18})(?:[x×](\d{1,18}))?", text.strip().lower())
    if not match or min(size := (int(match[1]), int(match[2] or match[1]))) < 2:
        raise ValueError(
            f"found {text!r}, expected nodes in x and y, 2 or more each, as in 200x150"
        )
    return size


def _finite(text: str) -> float:
    if not math.isfinite(value := float(text)):
        raise ValueError(f"found {text!r}, expected a finite number")
    return value


def _positive(text: str) -> float:
    if (value := _finite(text)) <= 0:
        raise ValueError(f"found {text!r}, expected a number above 0")
    return value


def _levels(text: str) -> int | list[float]:
    if not text.isdecimal():
        return [_finite(level) for level in text.removesuffix(",").split(",")]
    if not 1 <= int(text) <= limits.LEVELS // 2:
        raise ValueError(
            f"a count of levels runs from 1 to the limit of {limits.LEVELS // 2}; "
            f"for the one level {text}, write {text}.0"
        )
    return int(text)


_POSITIVE = options.Parsed("number", _positive)
_surface = options.together(
    click.argument("points"),
    click.option(
        "--method",
        type=click.Choice(list(METHODS)),
        help="[default: spline for a full lattice, else mclain]",
    ),
    click.option(
        "--size",
        type=options.Parsed("NXxNY", _size),
        metavar="NXxNY",
        help="The nodes of the grid or mesh.",
    ),
    click.option(
        "--columns", type=options.NAMES, metavar="X,Y,Z", help="By name, or by number from 1."
    ),
    click.option("--nodata", type=float, metavar="Z", help="The height that means no value."),
    click.option("--format", metavar="SPEC", help="Read cards by this FORMAT."),
    options.dialect,
    options.decimal,
    options.skip,
    click.option(
        "--duplicates",
        type=click.Choice(DUPLICATES),
        default="error",
        help="For two heights at one place.",
    ),
    click.option(
        "--rescale", is_flag=True, help="Give x and y equal ranges, as for different units."
    ),
    click.option("--extrapolate", is_flag=True, help="Go beyond the hull of the points."),
    click.option(
        "--terms",
        type=click.IntRange(1),
        help="mclain: 1, 3, 4, 6 (default), 8, 10, 15. ecomap: 1-9 (8).",
    ),
    click.option(
        "--weight", type=click.Choice(WEIGHTS), help="mclain: smoothing suits noisy data."
    ),
    click.option(
        "--alpha", type=_POSITIVE, help="mclain: how fast weight falls; less is smoother."
    ),
    click.option(
        "--reach", type=_POSITIVE, help="mclain: no value farther than this from a point."
    ),
    click.option("--neighbors", type=click.IntRange(2), help="akima: points for derivatives (4)."),
)


def _terrain(points: str, size: Size | None, choices: dict[str, Any]) -> Terrain:
    check_size(*size or (0, 0))
    reading, method = (
        {field.name: choices[field.name] for field in fields(kind)}
        for kind in (PointOptions, Method)
    )
    return Terrain(read_points(points, PointOptions(**reading)), Method(**method))


def _kind(output: str, kinds: Collection[str]) -> str:
    kind = Path(output).suffix.lower().removeprefix(".")
    if kind not in kinds:
        raise click.BadParameter(f"end {output} in .{', .'.join(kinds)}", param_hint="--output")
    return kind


@click.command()
@_surface
@click.option("--at", metavar="POINTS", help="Give heights at this file's x and y, not on a grid.")
@click.option(
    "-o", "--output", metavar="OUT", help=".csv, .asc or .npz [default: CSV on standard output]"
)
def grid(
    points: str, size: Size | None, at: str | None, output: str | None, **choices: Any
) -> None:
    """Interpolate points onto a grid, or at other points."""
    if at and size:
        raise click.UsageError("give --size or --at, not both")
    kind = _kind(output, GRID_FORMATS) if output and Path(output).suffix else "csv"
    terrain = _terrain(points, size, choices)
    if at:
        places = read_points(at, PointOptions(decimal=choices["decimal"]), count=2)
        deliver(heights_file(terrain, places, kind), output, points, at)
    else:
        deliver(grid_file(terrain, size, kind), output, points)


@click.command()
@_surface
@click.option(
    "--levels",
    type=options.Parsed("levels", _levels),
    metavar="N|a,b,c",
    help="About N round levels, or these.",
)
@click.option("--interval", type=_POSITIVE, metavar="D", help="A level at every multiple of D.")
@click.option("--title", help="[default: the file's name]")
@click.option(
    "--points/--no-points",
    "shows_points",
    default=None,
    help=f"Mark the data. [default: up to {FEW_POINTS} points]",
)
@click.option(
    "--device",
    type=click.Choice(["plotter", "microfilm"]),
    default="plotter",
    help="microfilm draws in ECOMAP's manner.",
)
@click.option(
    "--step",
    type=options.LENGTH,
    default=FINE_STEP,
    help="The plotter's; 0 for smooth lines. [default: 0.1mm]",
)
@click.option(
    "--rule",
    type=click.Choice(RULES),
    default="guarded",
    help="1974 is McLain's own way of stepping.",
)
@options.plotting
@click.option(
    "-o",
    "--output",
    "outputs",
    metavar="OUT",
    multiple=True,
    help=".svg, .png, .pdf, .hpgl, .geojson or .html; repeatable. [default: STEM-map.svg]",
)
def contour(
    points: str,
    size: Size | None,
    levels: int | list[float] | None,
    interval: float | None,
    title: str | None,
    shows_points: bool | None,
    device: str,
    step: float,
    rule: str,
    page: Page | None,
    margin: float,
    plotter: str | None,
    optimize: bool,
    outputs: Sequence[str],
    **choices: Any,
) -> None:
    """Draw a contour map of points."""
    if levels and interval:
        raise click.UsageError("give --levels or --interval, not both")
    if not step and rule != "guarded":
        raise click.BadParameter("McLain's rule needs steps above 0", param_hint="--step")
    stem = "points" if points == "-" else Path(points).stem
    kinds = {
        path: _kind(path, [*WRITERS, "geojson", "html"]) for path in outputs or [f"{stem}-map.svg"]
    }
    for path in kinds:
        protect_inputs(path, [points])
    with collected_warnings() as warnings:
        heading = re.sub(r"[-_]+", " ", stem).upper() if title is None else title
        chart = ContourMap(_terrain(points, size, choices), Levels(levels, interval), size, heading)
        if set(kinds.values()) == {"geojson"}:
            frames = []
        elif device == "microfilm":
            frames = [arranged(chart.filmed(), page, margin, plotter)]
        elif plotter:
            reach = plotter_named(plotter).reach(page)
            style = Style(Page(reach.height, reach.width, True), inner_margin(margin), step, rule)
            frames = [arranged(chart.plotted(style, shows_points), page, 0, plotter)]
        else:
            frames = [chart.plotted(Style(page or A4, margin, step, rule), shows_points)]
    if optimize and frames:
        frames = options.optimize_and_tell(frames)
    writers: dict[str, Callable[[], bytes]] = {
        "geojson": chart.geojson,
        "html": lambda: job_page(heading, frames, "", None, [], warnings),
    }
    contents = {
        path: writers[kind]() if kind in writers else WRITERS[kind](frames[0])
        for path, kind in kinds.items()
    }
    write_files(contents.items())
    for path in contents:
        say(f"wrote {path}")
