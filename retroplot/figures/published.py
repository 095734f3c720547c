"""The numbers that the papers printed, and comparisons with them."""

import csv

import numpy as np
from numpy.typing import ArrayLike

from retroplot.arrays import Floats
from retroplot.files.reading import bundled, read_text
from retroplot.page.gallery import Check

NO_DRAWING = "The drawing itself is not available to us."


def published_text(name: str) -> str:
    return read_text(bundled(f"golden/published/{name}"))


def published_rows(name: str) -> list[dict[str, str]]:
    return list(csv.DictReader(published_text(name).splitlines()))


def published_columns(name: str, *columns: str) -> Floats:
    rows = published_rows(name)
    return np.array([[row[column] for row in rows] for column in columns], float)


def numbers_agree(what: str, published: ArrayLike, ours: ArrayLike, tolerance: float) -> Check:
    """Compare many numbers, and show the one that agrees least."""
    theirs, mine = np.ravel(published), np.ravel(ours)
    differences = np.abs(mine - theirs)
    worst = int(differences.argmax())
    return Check(
        f"{what} ({len(theirs)} numbers)",
        f"{theirs[worst]:.9g}, where we differ most",
        f"{mine[worst]:.9g}",
        f"{differences[worst]:.2g}; {tolerance:g} is allowed",
        bool(differences[worst] <= tolerance),
    )


def words_agree(what: str, published: list[str], ours: list[str]) -> Check:
    """Whether each published line is among ours. The scans do not keep spacing or case."""

    def bare(line: str) -> str:
        return line.replace(" ", "").upper()

    own = {bare(line): line for line in ours}
    missing = [line for line in published if bare(line) not in own]
    example = (missing or published)[-1]
    return Check(
        what,
        example + f" (one of {len(published)} lines)" * (len(published) > 1),
        " ".join(own.get(bare(example), "no such line").split()),
        f"{len(missing)} of them differ" if missing else "none",
        not missing,
    )
