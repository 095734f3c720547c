"""Writing small programs."""

import re

import pytest

import retroplot
from retroplot.drawing.svg import to_svg
from tests.places import written


def cards(text):
    """Fixed form, from lines that may begin with a label, or with + to continue."""
    made = []
    for line in text.strip().splitlines():
        label, body = re.fullmatch(r"(\d+ |\+|)(.*)", line.strip()).groups()
        made.append(f"     +{body}" if label == "+" else f"{label:<6}{body}")
    return made


def program(text, name="test.f"):
    return written(cards(text), name)


def run(text, **options):
    return retroplot.run_fortran(program(text), **options)


def printed(text, **options):
    """The words that a program prints."""
    with pytest.warns(retroplot.RetroplotWarning, match="drew nothing"):
        return run(text, **options).listing.split()


def pictures(owner):
    return [to_svg(frame) for frame in owner.frames]
