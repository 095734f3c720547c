"""Bonham (1971): the diagrams of the sampling design and of the design regions."""

from itertools import product

import numpy as np

from retroplot.devices.beam import SOLID
from retroplot.devices.microfilm import Microfilm
from retroplot.devices.scaling import Raster
from retroplot.drawing.frame import Frame
from retroplot.figures.published import published_rows, words_agree
from retroplot.html.gallery import Check, Evidence
from retroplot.surfaces.regions import Rectangle

_STANDS, _SPACING, _STAND_SIDE = 10, 200, 10
_COLUMNS, _ROWS = 6, 7


def sampling_design() -> Frame:
    film = Microfilm()
    film.set(0.13, 0.95, 0.13, 0.95, -_SPACING, _STANDS * _SPACING, -_SPACING, _STANDS * _SPACING)
    film.grdfmt("(I5)", "(I5)")
    film.periml(_STANDS + 1, 1, _STANDS + 1, 1)
    half = _STAND_SIDE / 2
    for x, y in product(range(0, _STANDS * _SPACING, _SPACING), repeat=2):
        _outline(film, Rectangle(x - half, x + half, y - half, y + half))
    film.pwrt(Raster(140), Raster(70), "FIELD SAMPLING DESIGN", size=2)
    film.pwrt(
        Raster(137), Raster(38), "100 STANDS OF 10 BY 10 METERS, 200 METERS APART, TO SCALE", size=1
    )
    return film.frame("Field sampling design")


def design_regions() -> tuple[Frame, list[Check]]:
    """Points are named by column and row, so point 23 stands at (2, -3)."""
    film = Microfilm()
    film.set(0.2, 0.8, 0.26, 0.96, 0.5, _COLUMNS + 0.5, -_ROWS - 0.5, -0.5)
    x, y = np.array(list(product(range(1, _COLUMNS + 1), range(-1, -_ROWS - 1, -1))), float).T
    names = np.array([f"{column:.0f}{-row:.0f}" for column, row in zip(x, y, strict=True)])
    for column, row, name in zip(x, y, names.tolist(), strict=True):
        film.pwrt(column - 0.06, row, name, size=1)

    sets = []
    for step, (name, dashes) in enumerate({"K": SOLID, "K+1": 0o1760, "K+2": 0o1430}.items()):
        region = Rectangle(1, 3, -4 - step, -2 - step)
        sets.append(f"{name}: {', '.join(names[region.holds(x, y)])}")
        grown = 0.2 + 0.07 * step
        film.dashln(dashes)
        _outline(film, Rectangle(1 - grown, 3 + grown, region.v_min - 0.2, region.v_max + 0.2))
        film.line(Raster(150), Raster(150 - 28 * step), Raster(240), Raster(150 - 28 * step))
        film.pwrt(Raster(294 - 12 * len(name)), Raster(150 - 28 * step), sets[-1], size=1)

    film.option(0, 0, 1, 0)
    x, y = np.array(list(product(np.arange(1.5, _COLUMNS), -np.arange(1.5, _ROWS)))).T
    centres = product(range(2, _COLUMNS), range(-2, -_ROWS, -1))
    counts = np.sum(
        [Rectangle(c - 1, c + 1, r - 1, r + 1).claims(x, y) > 0 for c, r in centres], axis=0
    )
    for column, row, count in zip(x, y, counts, strict=True):
        film.psym(column, row, str(count))
    film.pwrt(
        Raster(154), Raster(56), "SMALL FIGURES COUNT THE ESTIMATES THAT ARE AVERAGED IN EACH CELL"
    )
    film.option(0, 1, 0, 0)
    film.pwrt(Raster(158), Raster(205), "OVERLAPPING DESIGN REGIONS", size=2)

    lines = [row["line"] for row in published_rows("bonham-wording.csv") if row["figure"] == "3"]
    tally = f"corner {counts[0]}, border {counts[1]}, interior {counts[_ROWS]}"
    checks = [
        words_agree(Evidence.ITSELF, "The points of each set", lines[:-1], sets),
        words_agree(Evidence.PAPER, "Estimates to a node", lines[-1:], [tally]),
    ]
    return film.frame("Overlapping design regions"), checks


def _outline(film: Microfilm, box: Rectangle) -> None:
    left, right, bottom, top = box.u_min, box.u_max, box.v_min, box.v_max
    film.curve([left, right, right, left, left], [bottom, bottom, top, top, bottom])
