"""SVG that a browser shows and a pen plotter's software takes."""

import io
from collections.abc import Iterable, Iterator

import numpy as np

from retroplot.arrays import batches
from retroplot.drawing.path_data import subpaths
from retroplot.drawing.sheet import Mark, Sheet
from retroplot.drawing.strokes import Strokes
from retroplot.errors import printable
from retroplot.progress import report

# A style, not a rectangle, keeps dark pages legible without giving a plotter more to draw.
_HEAD = (
    '<?xml version="1.0" encoding="utf-8" ?>\n'
    '<svg baseProfile="full" height="{height}mm" style="background-color:#fff" version="1.1" '
    'viewBox="0 0 {width} {height}" width="{width}mm" xmlns="http://www.w3.org/2000/svg" '
    'xmlns:ev="http://www.w3.org/2001/xml-events" '
    'xmlns:inkscape="http://www.inkscape.org/namespaces/inkscape" '
    'xmlns:xlink="http://www.w3.org/1999/xlink">\n'
)
_LAYER = (
    '<g fill="none" id="pen{number}" inkscape:groupmode="layer" inkscape:label="{number} {name}" '
    'stroke="{colour}" stroke-linecap="round" stroke-linejoin="round" stroke-width="{width}">\n'
)
_IN_TEXT = str.maketrans({"&": "&amp;", "<": "&lt;", ">": "&gt;"})
_IN_ATTRIBUTE = _IN_TEXT | {ord('"'): "&quot;"}

#: Some XML parsers refuse an attribute of ten million bytes.
_CHARACTERS_IN_A_PATH, _POINTS_IN_A_STROKE = 3_000_000, 200_000
_POINTS_IN_A_BLOCK = 50_000


def to_svg(sheet: Sheet) -> bytes:
    output = io.BytesIO()
    output.writelines(svg_blocks(sheet))
    return output.getvalue()


def svg_blocks(sheet: Sheet) -> Iterator[bytes]:
    """The file an element at a time, so that a large one is never in memory whole."""
    width, height = (f"{round(side, 3):.9g}" for side in (sheet.width, sheet.height))
    yield _HEAD.format(width=width, height=height).encode()
    if sheet.title:
        yield f"<title>{printable(sheet.title).translate(_IN_TEXT)}</title>\n".encode()
    yield b"<defs />\n"
    for number, marks in sheet.layers().items():
        pen = sheet.pens[number]
        name, colour = _attribute(pen.name), _attribute(pen.colour)
        yield _LAYER.format(number=number, name=name, colour=colour, width=pen.width).encode()
        yield from _paths(_formatted(marks, sheet.height))
        yield b"</g>\n"
    yield b"</svg>\n"


def _attribute(text: str) -> str:
    return printable(text).translate(_IN_ATTRIBUTE)


def _paths(marks: Iterable[tuple[str | None, list[bytes]]]) -> Iterator[bytes]:
    """Each piece of lettering is a path of its own, and the lines between them share paths."""
    waiting: list[bytes] = []
    characters = 0
    for text, lines in marks:
        if text is not None:
            yield _path(waiting) + _path(lines, text)
            waiting, characters = [], 0
            continue
        for line in lines:
            paths_filled = characters // _CHARACTERS_IN_A_PATH
            characters += len(line)
            if characters // _CHARACTERS_IN_A_PATH > paths_filled:
                yield _path(waiting)
                waiting = []
            waiting.append(line)
    yield _path(waiting)


def _path(lines: list[bytes], text: str = "") -> bytes:
    if not lines:
        return b""
    label = f' aria-label="{_attribute(text)}"' if text else ""
    return b'<path%s d="%s" />\n' % (label.encode(), b" ".join(lines))


def _formatted(marks: list[Mark], height: float) -> Iterator[tuple[str | None, list[bytes]]]:
    """The text of each mark and the path data of its strokes. Small marks are formatted at once."""
    total, done = sum(len(mark.strokes.points) for mark in marks), 0
    for block in _blocks(piece for mark in marks for piece in _in_pieces(mark)):
        if total > _POINTS_IN_A_STROKE:
            report("writing SVG", done / total)
        ink = Strokes.joined([mark.strokes for mark in block])
        lines, first = subpaths(ink, height), 0
        for mark in block:
            yield mark.text, lines[first : first + len(mark.strokes)]
            first += len(mark.strokes)
        done = min(done + len(ink.points), total)


def _blocks(marks: Iterable[Mark]) -> Iterator[list[Mark]]:
    block: list[Mark] = []
    points = 0
    for mark in marks:
        block.append(mark)
        points += len(mark.strokes.points)
        if points >= _POINTS_IN_A_BLOCK:
            yield block
            block, points = [], 0
    if block:
        yield block


def _in_pieces(mark: Mark) -> Iterator[Mark]:
    """Cut a stroke that is too long for one attribute; each piece begins where the last ended."""
    if len(mark.strokes.points) <= _POINTS_IN_A_STROKE or mark.text is not None:
        yield mark
        return
    pieces = [
        line[start : start + _POINTS_IN_A_STROKE + 1]
        for line in mark.strokes
        for start in range(0, len(line) - 1, _POINTS_IN_A_STROKE)
    ]
    for batch in batches(np.array([len(piece) for piece in pieces]), _POINTS_IN_A_BLOCK):
        yield Mark(mark.pen, Strokes.of([pieces[index] for index in batch]))
