"""Comparing our output with the files that were looked at and kept."""

import io
from dataclasses import dataclass
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
from PIL import Image, ImageChops

from retroplot.drawing.png import to_png
from retroplot.drawing.sheet import Mark, Pen, Sheet
from retroplot.drawing.strokes import Strokes


@dataclass
class Golden:
    folder: Path
    failures: Path
    refreshes: bool = False

    def check(self, name, actual):
        """`name` ends in .svg for a frame or .txt for a listing; `actual` is its bytes."""
        path = self.folder / ("frames" if name.endswith(".svg") else "listings") / name
        if self.refreshes:
            path.write_bytes(actual)
        expected = path.read_bytes()
        if actual != expected:
            self._leave_evidence(path, expected, actual)
            raise AssertionError(f"{name} has changed; see {self.failures}")

    def _leave_evidence(self, path, expected, actual):
        self.failures.mkdir(exist_ok=True)
        (self.failures / f"{path.stem}-actual{path.suffix}").write_bytes(actual)
        if path.suffix == ".svg":
            pictures = {"expected": picture(expected), "actual": picture(actual)}
            old, new = pictures.values()
            pictures["difference"] = ImageChops.invert(ImageChops.difference(old, new))
            for role, image in pictures.items():
                image.save(self.failures / f"{path.stem}-{role}.png")


def read_svg(content):
    """One of our SVG files as a sheet again."""
    root = ElementTree.fromstring(content)
    width, height = map(float, root.get("viewBox").split()[2:])
    marks, pens = [], {}
    for number, layer in enumerate(root.findall("{*}g"), start=1):
        pens[number] = Pen("", layer.get("stroke"), float(layer.get("stroke-width")))
        for path in layer:
            texts = path.get("d").replace("L", "").replace(",", " ").split("M")[1:]
            lines = [np.array(text.split(), float).reshape(-1, 2) for text in texts]
            strokes = Strokes.of([line * (1, -1) + (0, height) for line in lines])
            marks.append(Mark(number, strokes, path.get("aria-label")))
    return Sheet(width, height, marks, pens)


def picture(svg):
    return Image.open(io.BytesIO(to_png(read_svg(svg))))
