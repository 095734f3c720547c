"""PNG: hairlines drawn large, thickened with a round pen, then shrunk to smooth them."""

import io
import math
from typing import TYPE_CHECKING

import numpy as np

from retroplot import limits
from retroplot.arrays import Bools
from retroplot.drawing.sheet import MM_PER_INCH, Sheet

if TYPE_CHECKING:
    from PIL.Image import Image

_DOTS_PER_INCH = 150
_OVERSAMPLING = 3


def to_png(sheet: Sheet) -> bytes:
    from PIL import Image, ImageDraw

    per_mm = min(
        _DOTS_PER_INCH / MM_PER_INCH, math.sqrt(limits.PNG_PIXELS / (sheet.width * sheet.height))
    )
    width, height = (max(1, round(side * per_mm)) for side in (sheet.width, sheet.height))
    picture = Image.new("RGB", (width, height), "white")
    fine = per_mm * _OVERSAMPLING
    for number, ink in sheet.ink().items():
        hairlines = Image.new("1", (width * _OVERSAMPLING, height * _OVERSAMPLING))
        draw = ImageDraw.Draw(hairlines)
        pixels = np.clip((ink.points * (1, -1) + (0, sheet.height)) * fine, 0, hairlines.size)
        for stroke in ink.at(np.minimum(pixels, np.subtract(hairlines.size, 1))):
            draw.line(stroke.ravel().tolist(), fill=1)
        pen = sheet.pens[number]
        picture.paste(pen.colour, mask=_coverage(np.asarray(hairlines), pen.width * fine / 2))
    output = io.BytesIO()
    picture.save(output, "PNG", dpi=(per_mm * MM_PER_INCH,) * 2)
    return output.getvalue()


def _coverage(hairlines: Bools, radius: float) -> "Image":
    """Sweep a disc along the hairlines, from its narrowest rows to its widest."""
    from PIL import Image

    inked, swept, spread = np.zeros_like(hairlines), hairlines.copy(), 0
    for rise in range(int(radius), -1, -1):
        while spread < int(math.sqrt(radius**2 - rise**2)):
            spread += 1
            swept[:, spread:] |= hairlines[:, :-spread]
            swept[:, :-spread] |= hairlines[:, spread:]
        inked[rise:] |= swept[: max(0, len(swept) - rise)]
        inked[: max(0, len(swept) - rise)] |= swept[rise:]
    return Image.fromarray(inked).convert("L").reduce(_OVERSAMPLING)
