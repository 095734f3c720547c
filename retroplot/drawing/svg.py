"""SVG that a browser shows and a pen plotter's software takes."""

import io
from itertools import groupby
from typing import Any

import numpy as np
import svgwrite

from retroplot.drawing.sheet import Mark, Sheet
from retroplot.drawing.strokes import Strokes
from retroplot.errors import printable

_INKSCAPE = "http://www.inkscape.org/namespaces/inkscape"
#: Some XML parsers refuse an attribute of ten million bytes.
_POINTS_IN_A_PATH = 200_000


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
        drawing.add(_layer(drawing, sheet, number, marks))
    text = io.StringIO()
    drawing.write(text)
    return (text.getvalue().replace("><", ">\n<") + "\n").encode()


def _layer(drawing: Any, sheet: Sheet, number: int, marks: list[Mark]) -> Any:
    pen = sheet.pens[number]
    layer = drawing.g(id=f"pen{number}", fill="none", stroke=pen.colour, stroke_width=pen.width)
    layer.attribs |= {
        "inkscape:groupmode": "layer",
        "inkscape:label": f"{number} {pen.name}",
        "stroke-linecap": "round",
        "stroke-linejoin": "round",
    }
    for is_lettering, run in groupby(marks, lambda mark: mark.text is not None):
        if not is_lettering:
            for data in _path_data(Strokes.joined([mark.strokes for mark in run]), sheet.height):
                layer.add(drawing.path(d=data))
            continue
        for mark in run:
            path = layer.add(drawing.path(d=" ".join(_path_data(mark.strokes, sheet.height))))
            path["aria-label"] = printable(mark.text or "")
    return layer


def _path_data(strokes: Strokes, height: float) -> list[str]:
    points = np.round(strokes.points * (1, -1) + (0, height), 3) + 0.0
    subpaths = strokes.at(points).spelled("M%.9g,%.9g", " L%.9g,%.9g")
    batches = zip((strokes.starts // _POINTS_IN_A_PATH).tolist(), subpaths, strict=True)
    return [
        " ".join(subpath for _, subpath in batch)
        for _, batch in groupby(batches, lambda pair: pair[0])
    ]
