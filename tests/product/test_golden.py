from pathlib import Path

import pytest
from PIL import Image

import retroplot
from retroplot.drawing.svg import to_svg
from tests.golden import Golden
from tests.places import ROOT
from tests.programs.surveys import bouteloua

PLOTS = ["surface", "map"]
VARIANCE = ["variance-surface", "variance-map"]
#: bouteloua.deck's frames are kept among the published figures.
FRAMES = {
    "bouteloua": [None] * 5,
    "bouteloua-recovered": [*PLOTS, "profile", *VARIANCE],
    "polar": [*PLOTS, "profile"],
    "uneven": [*PLOTS, "profile-at-x", "profile-at-y", *VARIANCE],
    "hillside": [*PLOTS, "profile-at-x", "profile-at-y", *VARIANCE],
    "seasons": [f"{month}-{plot}" for month in ("may", "july", "september") for plot in PLOTS],
    "test-card": ["every-call"],
    "hilo": ["marks", "map", "surface"],
    "pursuit": ["curves"],
}


@pytest.mark.filterwarnings("ignore:.*(not orthogonal|negative response)")
@pytest.mark.parametrize("deck", FRAMES)
def test_the_bundled_decks(golden, deck):
    job = retroplot.run(f"decks/{deck}.deck")
    for name, frame in zip(FRAMES[deck], job.frames, strict=True):
        if name:
            golden.check(f"{deck}-{name}.svg", to_svg(frame))
    if job.grids:
        golden.check(f"{deck}.txt", job.listing.encode())


def test_the_comparison_can_fail_and_leaves_pictures():
    changed = retroplot.run(bouteloua((30, 1, "     2.9"))).frames[1]
    with pytest.raises(AssertionError, match="has changed"):
        Golden(ROOT / "golden", Path("failures")).check("bonham-figure-5.svg", to_svg(changed))
    for role in ("expected", "actual", "difference"):
        with Image.open(f"failures/bonham-figure-5-{role}.png") as image:
            assert image.convert("L").getextrema()[0] < 128
