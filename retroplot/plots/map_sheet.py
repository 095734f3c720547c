"""A labelled map on a page of its own, with a title above and a caption below."""

from dataclasses import dataclass

import numpy as np

from retroplot.drawing.frame import Frame
from retroplot.drawing.paper import DEFAULT_MARGIN, PAGES, Page
from retroplot.errors import RetroplotError, warn
from retroplot.plots.draughtsman import FINE_STEP, Draughtsman
from retroplot.plots.labelled_map import LabelledMap, Relief
from retroplot.plots.map_border import BORDER_ROOM

A4 = Page(*PAGES["a4"], may_turn=True)

_LETTERING_ON_A4 = 2.0
# In capital heights of the map's lettering:
_TITLE, _TITLE_ROOM, _CAPTION_ROOM = 2.4, 6.0, 4.0


@dataclass(frozen=True)
class Style:
    page: Page = A4
    margin: float = DEFAULT_MARGIN
    step: float = FINE_STEP
    rule: str = "guarded"
    #: Fill the page, as befits x and y in different units, or else keep true proportions.
    stretches: bool = False


def map_sheet(relief: Relief, title: str, caption: str, style: Style) -> Frame:
    extent = relief.high - relief.low
    page = style.page.suited_to(extent[0] / 1.05, extent[1])
    inner = np.array(page.within(style.margin))
    height = max(1.5, _LETTERING_ON_A4 * (min(page.width, page.height) / A4.width) ** 0.7)
    # Numbers centred on a corner's tick overhang the border.
    surround = (BORDER_ROOM + 1) * height + relief.inset(height)
    room = inner - 2 * surround - (0, (_TITLE_ROOM + _CAPTION_ROOM) * height)
    if room.min() < 10 * max(height, style.step):
        raise RetroplotError("the page leaves no room for a map inside its margin, at this step")
    size = room if style.stretches else extent * (room / extent).min()
    if size.min() < 6 * height:
        warn(f"at true proportions the map is only {size.min():.1f} mm across; --rescale widens it")
    centre = np.array([page.width, page.height - (_TITLE_ROOM - _CAPTION_ROOM) * height]) / 2
    pen = Draughtsman(page.width, page.height, style.step)
    LabelledMap(pen, relief, centre - size / 2, size, height).draw(style.rule)
    reach = size[1] / 2 + surround
    pen.text(title, (centre[0], centre[1] + reach + 2 * height), _TITLE * height, room=inner[0])
    pen.text(caption, (centre[0], centre[1] - reach - 2.5 * height), 1.1 * height, room=inner[0])
    return pen.plotter.frame(title)
