"""A picture on a page of its own, with a title above and a caption below."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from retroplot.arrays import Floats
from retroplot.drawing.frame import Frame
from retroplot.drawing.paper import DEFAULT_MARGIN, PAGES, Page
from retroplot.errors import RetroplotError, option, warn
from retroplot.plots.labelled_map import LabelledMap, Relief
from retroplot.plots.map_border import BORDER_ROOM
from retroplot.plots.page_plotter import BLACK, FINE_STEP, PagePlotter

A4 = Page(*PAGES["a4"], may_turn=True)

_LETTERING_ON_A4 = 2.0
# In capital heights of the map's lettering:
_TITLE, _TITLE_ROOM, _CAPTION_ROOM = 2.4, 6.0, 4.0
_QUANTITY, _QUANTITY_ROOM, _AXIS_NAME_ROOM = 1.5, 3.0, 2.2


@dataclass(frozen=True)
class Style:
    page: Page = A4
    margin: float = DEFAULT_MARGIN
    step: float = FINE_STEP
    rule: str = "guarded"
    #: The length of a unit of x over that of y; None fills the page, as befits different units.
    aspect: float | None = 1.0


class Wording(NamedTuple):
    title: str
    quantity: str = ""
    caption: str = ""
    x_name: str = ""
    y_name: str = ""


class MapPage:
    """A page with room for a picture of some proportions, and `surround` lettering heights more."""

    def __init__(
        self, extent: Floats, style: Style, words: Wording, surround: float, keeps_shape: bool
    ) -> None:
        page = style.page.suited_to(extent[0] / 1.05, extent[1])
        inner = np.array(page.within(style.margin))
        self.height = max(1.5, _LETTERING_ON_A4 * (min(page.width, page.height) / A4.width) ** 0.7)
        above = _TITLE_ROOM + _QUANTITY_ROOM * bool(words.quantity)
        room = inner - (2 * surround + np.array([0, above + _CAPTION_ROOM])) * self.height
        if room.min() < 10 * max(self.height, style.step):
            raise RetroplotError(
                "the page leaves no room for a map inside its margin, at this step"
            )
        self.size = extent * (room / extent).min() if keeps_shape else room
        self.centre = (
            np.array([page.width, page.height - (above - _CAPTION_ROOM) * self.height]) / 2
        )
        self.corner = self.centre - self.size / 2
        self.pen = PagePlotter(page.width, page.height, style.step)
        self._words, self._width = words, inner[0]
        self._reach = self.size[1] / 2 + surround * self.height

    def finish(self) -> Frame:
        (x, y), height, words = self.centre, self.height, self._words
        top, lift = y + self._reach, _QUANTITY_ROOM * height * bool(words.quantity)
        self.pen.plotter.newpen(BLACK)
        for text, level, size in (
            (words.title, top + lift + 2 * height, _TITLE),
            (words.quantity, top + 0.8 * height, _QUANTITY),
            (words.caption, y - self._reach - 2.5 * height, 1.1),
        ):
            self.pen.text(text, (x, level), size * height, room=self._width)
        return self.pen.plotter.frame(words.title or words.quantity)


def map_sheet(relief: Relief, words: Wording, style: Style) -> Frame:
    # Numbers centred on a corner's tick overhang the border.
    border = BORDER_ROOM + 1 + relief.inset(1)
    surround = border + _AXIS_NAME_ROOM * bool(words.x_name or words.y_name)
    extent = (relief.high - relief.low) * (style.aspect or 1, 1)
    page = MapPage(extent, style, words, surround, keeps_shape=style.aspect is not None)
    pen, size, height = page.pen, page.size, page.height
    if size.min() < 6 * height:
        warn(
            f"at true proportions the map is only {size.min():.1f} mm across; "
            f"{option('rescale', True)} widens it"
        )
    LabelledMap(pen, relief, page.corner, size, height).draw(style.rule)
    (x, y), (left, bottom) = page.centre, page.corner - (border + 1) * height
    pen.text(words.x_name, (x, bottom), 1.1 * height, room=max(size[0], 30 * height))
    pen.text(words.y_name, (left, y), 1.1 * height, 90, room=max(size[1], 12 * height))
    return page.finish()
