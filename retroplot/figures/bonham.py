"""Bonham (1971): Figures 4 to 8 and the example printout."""

import re
from collections.abc import Iterator

import numpy as np

from retroplot.drawing.frame import Frame
from retroplot.figures.bonham_diagrams import design_regions, sampling_design
from retroplot.figures.published import (
    NO_DRAWING,
    numbers_agree,
    published_rows,
    published_text,
    words_agree,
)
from retroplot.files.reading import bundled
from retroplot.page.gallery import Check, Exhibit
from retroplot.programs.running import run

_SOURCE = "Bonham (1971)"
_MADE_UP = (
    "The field data were never printed. Twelve of the 25 values follow from the example "
    f"printout; the other 13 are made up, so this is not the report's terrain. {NO_DRAWING}"
)
_BY_DESIGN = (
    "The variance depends on the design alone, so the made-up field values do not touch it, "
    f"but the report prints none of its values. {NO_DRAWING}"
)
_NUMBER = re.compile(r"-?\.\d+E[+-]\d\d|(?<= )0\.(?= |$)", re.M)


def exhibits() -> Iterator[Exhibit]:
    unchecked = (
        f"The text gives the count, size and spacing; the square layout is ours. {NO_DRAWING}"
    )
    yield Exhibit(
        "bonham-figure-1",
        _SOURCE,
        "Figure 1. The sampling design",
        sampling_design(),
        [],
        unchecked,
    )
    frame, checks = design_regions()
    yield Exhibit("bonham-figure-3", _SOURCE, "Figure 3. Design regions", frame, checks, NO_DRAWING)

    frames = run(bundled("decks/bouteloua.deck")).frames
    titles = ("Response surface", "Contour map", "Profile", "Variance surface", "Variance map")
    for number, (title, frame) in enumerate(zip(titles, frames, strict=True), start=4):
        unchecked = _MADE_UP if number < 7 else _BY_DESIGN
        heading = f"Figure {number}. {title}"
        yield Exhibit(
            f"bonham-figure-{number}", _SOURCE, heading, frame, [_wording(number, frame)], unchecked
        )

    listing = run(bundled("decks/bouteloua-recovered.deck")).listing.partition("\f")[0]
    yield Exhibit(
        "bonham-printout",
        _SOURCE,
        "The example printout",
        listing,
        _printout(listing),
        "The twelve field values were recovered from these same two regressions. That they agree "
        "on the six points they share is evidence; the rest shows only that our arithmetic and "
        "printing are the report's. The scan shows eight of nine digits, and no columns.",
    )


def _wording(number: int, frame: Frame) -> Check:
    lines = [
        row["line"] for row in published_rows("bonham-wording.csv") if row["figure"] == str(number)
    ]
    return words_agree("Lettering", lines, [mark.text for mark in frame.marks if mark.text])


def _printout(listing: str) -> list[Check]:
    matrices, *regressions = listing.split("REGRESSION ABOUT THE POINT")
    theirs = np.array(published_text("bonham-matrices.txt").split(), float)
    checks = [
        numbers_agree(
            "The design and its inverse", theirs, np.array(_NUMBER.findall(matrices), float), 0
        )
    ]
    for row, printed in zip(published_rows("bonham-regressions.csv"), regressions, strict=True):
        x, y, *numbers = row.values()
        # The scan cuts off the ninth digit.
        ours = [re.sub(r"(\.\d{8})\d", r"\1", number) for number in _NUMBER.findall(printed)]
        what = f"The regression about ({x}, {y})"
        checks.append(numbers_agree(what, np.array(numbers, float), np.array(ours, float), 0))
    return checks
