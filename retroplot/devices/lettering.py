"""Letters as strokes, from Hershey's simplex Roman."""

import unicodedata
from functools import cache
from typing import NamedTuple

import numpy as np

from retroplot.arrays import Floats
from retroplot.drawing.strokes import Strokes
from retroplot.errors import warn

_CAPITAL_HEIGHT, _BASELINE = 21, 9
#: A glyph's ink within a fixed cell, as fractions of the pitch.
_CELL_WIDTH, _CELL_HEIGHT = 2 / 3, 1.0
_SPELLINGS = str.maketrans("–—−‘’“”×µμØøßÆæŁłĐđ·", "---''\"\"xuuOosAaLlDd.")


class _Glyph(NamedTuple):
    """In capital heights, with x from the glyph's middle and y from the baseline."""

    strokes: Strokes
    left: float
    advance: float


@cache
def _font() -> dict[str, _Glyph]:
    from HersheyFonts import HersheyFonts

    glyphs = {}
    for character, glyph in HersheyFonts(load_default_font="futural").all_glyphs.items():
        strokes = Strokes.of([np.array(stroke, float) for stroke in glyph.strokes])
        points = (strokes.points * (1, -1) + (0, _BASELINE)) / _CAPITAL_HEIGHT
        sizes = glyph.left_offset / _CAPITAL_HEIGHT, glyph.char_width / _CAPITAL_HEIGHT
        glyphs[character] = _Glyph(strokes.at(points), *sizes)
    del glyphs["\x7f"]
    # This font's stops float above the baseline.
    for stop in ".,":
        glyphs[stop].strokes.points[:, 1] -= 3 / _CAPITAL_HEIGHT
    ring = glyphs["o"].strokes
    glyphs["°"] = _Glyph(ring.at(ring.points * 0.55 + (0, 0.63)), -0.3, 0.6)
    return glyphs


def _glyphs(text: str) -> list[_Glyph]:
    """One glyph for each character. A letter loses its accent; what has no likeness is `?`."""
    font = _font()
    plain = [
        character if character in font else unicodedata.normalize("NFKD", character)[0]
        for character in text.translate(_SPELLINGS)
    ]
    if unknown := sorted({old for old, new in zip(text, plain, strict=True) if new not in font}):
        warn(f"the lettering has no strokes for {''.join(unknown)!r}, so ? is drawn instead")
    return [font.get(character, font["?"]) for character in plain]


def fixed_pitch(text: str, pitch: float) -> Strokes:
    """A line of equal cells, with the centre of the first at the origin."""
    cells = []
    for place, glyph in enumerate(_glyphs(text)):
        reach = np.abs(glyph.strokes.points[:, 0]).max(initial=0.4)
        points = (glyph.strokes.points - (0, 0.5)) * (_CELL_WIDTH / 2 / reach, _CELL_HEIGHT)
        cells.append(glyph.strokes.at((points + np.array([place, 0])) * pitch))
    return Strokes.joined(cells)


def proportional(text: str, height: float) -> Strokes:
    """A line of capitals `height` high, with the left end of its baseline at the origin."""
    letters, x = [], 0.0
    for glyph in _glyphs(text):
        shift = np.array([x - glyph.left, 0])
        letters.append(glyph.strokes.at((glyph.strokes.points + shift) * height))
        x += glyph.advance
    return Strokes.joined(letters)


def text_width(text: str, height: float) -> float:
    """The length of `proportional`'s line."""
    return height * sum(glyph.advance for glyph in _glyphs(text))


def turned(points: Floats, degrees: float) -> Floats:
    cos, sin = np.cos(np.radians(degrees)), np.sin(np.radians(degrees))
    rotation: Floats = np.array([[cos, sin], [-sin, cos]]).round(15)
    return points @ rotation
