"""Akima (1975): Table 1, and the six panels of Figures 1 and 2."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from retroplot.arrays import Floats, Ints
from retroplot.cards.format import Format
from retroplot.drawing.frame import Frame
from retroplot.figures.akima_1974 import OriginalSurface
from retroplot.figures.published import NO_DRAWING, numbers_agree, published_columns
from retroplot.grid import Grid
from retroplot.page.gallery import Exhibit
from retroplot.plots.draughtsman import Draughtsman
from retroplot.plots.labelled_map import LabelledMap, Relief
from retroplot.surfaces.akima import Akima
from retroplot.surfaces.surface import Numbers, Surface
from retroplot.surfaces.windows import Bilinear

_SOURCE = "Akima (1975)"
_XS, _YS = np.linspace(0, 25, 101), np.linspace(0, 20, 81)
_LEVELS = range(-5, 70, 5)
_HULL = np.array([(0.0, 0), (25, 0), (25, 20), (0, 20)])
_PANEL = np.array([80.0, 64.0])


class _Planes(Akima):
    """A plane on each of the report's own triangles."""

    def _in_triangle(self, triangles: Ints, x: Numbers, y: Numbers) -> Numbers:
        return self._mesh.plane(self._jets.z, triangles, x, y)


_PANELS: dict[str, Callable[[Floats, Floats, Floats], Surface]] = {
    "(a) Original surface": lambda *_: OriginalSurface(),
    "(b) Piecewise planes": _Planes,
    "(c) Second-degree derivatives": partial(Akima, derivatives="quadratic"),
    "(d) 3 neighbours": partial(Akima, neighbors=3),
    "(e) 4 neighbours": partial(Akima, neighbors=4),
    "(f) 5 neighbours": partial(Akima, neighbors=5),
}


def exhibits() -> Iterator[Exhibit]:
    x, y, z, starred = published_columns("akima-table-1.csv", "x", "y", "z", "starred")
    ours = OriginalSurface()(x, y)
    row = Format("(I3,A1,2F8.2,F11.2,F10.4,F12.4)")
    lines = ["  i        x       y  published      ours  difference"]
    for i, values in enumerate(zip(x, y, z, ours, ours - z, strict=True)):
        lines += row.write([i + 1, "*" if starred[i] else " ", *values])
    yield Exhibit(
        "akima-table-1",
        _SOURCE,
        "Table 1. The 50 data points",
        "\n".join(lines) + "\n",
        [numbers_agree("Heights from Akima's 1974 surface", z, ours, 0.005)],
        "The positions and stars are the report's own choice, so they are taken as given.",
    )
    for number, chosen in ((1, starred == 1), (2, starred >= 0)):
        data = x[chosen], y[chosen], z[chosen]
        surfaces = {name: method(*data) for name, method in _PANELS.items()}
        grids = {name: surface.grid(_XS, _YS) for name, surface in surfaces.items()}
        through = [surface(*data[:2]) for surface in surfaces.values()]
        original, *fitted = (grid.z for grid in grids.values())
        errors = ", ".join(f"{np.sqrt(np.mean((z - original) ** 2)):.2f}" for z in fitted)
        yield Exhibit(
            f"akima-figure-{number}",
            _SOURCE,
            f"Figure {number}. Surfaces fitted to {chosen.sum()} points",
            _six_panels(
                grids, np.column_stack(data[:2]), f"Surfaces fitted to {chosen.sum()} points"
            ),
            [numbers_agree("Table 1's heights in each panel", [data[2]] * 6, through, 0.005)],
            f"The report gives no contour levels; every 5 is our choice. Nor does it give errors: "
            f"from (a), our panels (b) to (f) differ by {errors} (root mean square). {NO_DRAWING}",
        )


def _six_panels(grids: dict[str, Grid], points: Floats, title: str) -> Frame:
    pen = Draughtsman(210, 280)
    pen.text(title, (107, 269), 3.6)
    is_index = [level % 25 == 0 for level in _LEVELS]
    for place, (name, grid) in enumerate(grids.items()):
        corner = np.array([18.0 + 98 * (place % 2), 192.0 - 86 * (place // 2)])
        low, high = np.zeros(2), np.array([_XS[-1], _YS[-1]])
        relief = Relief(Bilinear(grid), low, high, _LEVELS, is_index, points, _HULL)
        LabelledMap(pen, relief, corner, _PANEL, 1.6).draw(marks_summits=False)
        pen.text(name, (corner[0] + _PANEL[0] / 2, corner[1] - 11), 2.3)
    return pen.plotter.frame(title)
