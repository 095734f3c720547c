"""SVG that a browser shows and a pen plotter's software takes."""

import io
from itertools import groupby, islice
from typing import Any

import numpy as np
import svgwrite

from retroplot.arrays import batches
from retroplot.drawing.sheet import Mark, Sheet
from retroplot.drawing.strokes import Strokes
from retroplot.errors import printable

_INKSCAPE = "http://www.inkscape.org/namespaces/inkscape"
#: Some XML parsers refuse an attribute of ten million bytes.
_CHARACTERS_IN_A_PATH, _POINTS_IN_A_STROKE = 3_000_000, 200_000


def to_svg(sheet: Sheet) -> bytes:
    width, height = (f"{round(side, 3):.9g}" for side in (sheet.width, sheet.height))
    drawing = svgwrite.Drawing(size=(f"{width}mm", f"{height}mm"), debug=False)
    # A style, not a rectangle, keeps dark pages legible without giving a plotter more to draw.
    drawing.attribs |= {
        "viewBox": f"0 0 {width} {height}",
        "xmlns:inkscape": _INKSCAPE,
        "style": "background-color:#fff",
    }
    if sheet.title:
        drawing.set_desc(title=printable(sheet.title))
    for number, marks in sheet.layers().items():
        pieces = [piece for mark in marks for piece in _in_pieces(mark)]
        drawing.add(_layer(drawing, sheet, number, pieces))
    text = io.StringIO()
    drawing.write(text)
    return (text.getvalue().replace("><", ">\n<") + "\n").encode()


def _in_pieces(mark: Mark) -> list[Mark]:
    """Cut a stroke that is too long for one attribute; each piece begins where the last ended."""
    if len(mark.strokes.points) <= _POINTS_IN_A_STROKE or mark.text is not None:
        return [mark]
    pieces = [
        line[start : start + _POINTS_IN_A_STROKE + 1]
        for line in mark.strokes
        for start in range(0, len(line) - 1, _POINTS_IN_A_STROKE)
    ]
    return [Mark(mark.pen, Strokes.of(pieces))]


def _layer(drawing: Any, sheet: Sheet, number: int, marks: list[Mark]) -> Any:
    pen = sheet.pens[number]
    layer = drawing.g(id=f"pen{number}", fill="none", stroke=pen.colour, stroke_width=pen.width)
    layer.attribs |= {
        "inkscape:groupmode": "layer",
        "inkscape:label": f"{number} {pen.name}",
        "stroke-linecap": "round",
        "stroke-linejoin": "round",
    }
    ink = Strokes.joined([mark.strokes for mark in marks])
    points = np.round(ink.points * (1, -1) + (0, sheet.height), 3) + 0.0
    subpaths = iter(ink.at(points).spelled("M%.9g,%.9g", " L%.9g,%.9g"))
    for is_lettering, run in groupby(marks, lambda mark: mark.text is not None):
        if is_lettering:
            for mark in run:
                path = layer.add(drawing.path(d=" ".join(islice(subpaths, len(mark.strokes)))))
                path["aria-label"] = printable(mark.text or "")
        else:
            lines = list(islice(subpaths, sum(len(mark.strokes) for mark in run)))
            for batch in batches(np.array([len(line) for line in lines]), _CHARACTERS_IN_A_PATH):
                layer.add(drawing.path(d=" ".join(lines[batch[0] : batch[-1] + 1])))
    return layer
