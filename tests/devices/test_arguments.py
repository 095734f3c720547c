"""A Python caller's wrong types are refused by the argument's name."""

import io
from pathlib import Path

import numpy as np
import pytest

from retroplot import CalComp, IncrementalPlotter, Microfilm, Raster, RetroplotError


def frame():
    plotter = IncrementalPlotter()
    plotter.graphstep(1, 1)
    return plotter.frame()


CALLS = [
    ("paper", lambda value: IncrementalPlotter(paper=value)),
    ("step", lambda value: CalComp(step=value)),
    ("points", lambda value: IncrementalPlotter().polyline(value)),
    ("dy", lambda value: IncrementalPlotter().graphstep(1.0, value)),
    ("Y", lambda value: Microfilm().vector(0, value)),
    ("X2", lambda value: Microfilm().line(0, 0, Raster(value), 0)),
    ("X", lambda value: Microfilm().curve(value, [0, 1])),
    ("YD", lambda value: Microfilm().set(0, 1, 0, 1, 0, 1, 0, value)),
    ("MINY", lambda value: Microfilm().perim(1, 1, 1, value)),
    ("IPEN", lambda value: CalComp().plot(1.0, 1.0, value)),
    ("N", lambda value: CalComp().curve([1], [1], value, 1)),
    ("THETA", lambda value: CalComp().polar([1], value)),
    ("y_scale", lambda value: CalComp().line([1], [1], y_scale=value)),
    ("heights", lambda value: CalComp().uneven_grid(0, 0, [1], value)),
    ("margin", lambda value: frame().to_bytes(margin=value)),
    ("optimize", lambda value: frame().to_bytes(optimize=value)),
    ("page", lambda value: frame().to_bytes(page=value)),
]


@pytest.mark.parametrize(("name", "call"), CALLS, ids=[name for name, _ in CALLS])
def test_a_wrong_type_is_refused_by_name(name, call):
    for value in ("nonsense", ["1", "2"], [None, None], {}, 1j, [[1], [2, 3]], np.array([1j, 2])):
        with pytest.raises(RetroplotError, match=rf"\b{name}\b"):
            call(value)


@pytest.mark.parametrize("device", [Microfilm, IncrementalPlotter, CalComp])
def test_a_title_is_text(device):
    with pytest.raises(RetroplotError, match="title must be text"):
        device().frame(3)


def test_an_array_is_a_paper_size():
    assert IncrementalPlotter(paper=np.array([10, 5])).frame().width == 254


def test_a_frame_is_saved_to_an_open_file():
    picture, binary, text = frame(), io.BytesIO(), io.StringIO()
    picture.save(binary, format="pdf")
    picture.save(text, format="svg")
    with Path("named.hpgl").open("wb") as file:
        picture.save(file)
    assert binary.getvalue() == picture.to_bytes("pdf")
    assert text.getvalue().encode() == picture.to_bytes()
    assert Path("named.hpgl").read_bytes() == picture.to_bytes("hpgl")
    with pytest.raises(RetroplotError, match="give format"):
        picture.save(io.BytesIO())
    with pytest.raises(RetroplotError, match="path must be"):
        picture.save(None)
