"""The numbers that the papers printed or other programs computed, and comparisons with them."""

import csv

import numpy as np
from numpy.typing import ArrayLike

from retroplot.arrays import Floats
from retroplot.files.reading import bundled, read_text
from retroplot.html.gallery import Check, Evidence

NO_DRAWING = "The drawing itself is not available to us."


def published_text(name: str) -> str:
    return read_text(bundled(f"golden/published/{name}"))


def published_rows(name: str) -> list[dict[str, str]]:
    return list(csv.DictReader(published_text(name).splitlines()))


def published_columns(name: str, *columns: str) -> Floats:
    rows = published_rows(name)
    return np.array([[row[column] for row in rows] for column in columns], float)


def reference_columns(name: str, *columns: str) -> Floats:
    rows = list(csv.DictReader(read_text(bundled(f"golden/reference/{name}")).splitlines()))
    return np.array([[row[column] for row in rows] for column in columns], float)


def numbers_agree(
    evidence: Evidence, what: str, expected: ArrayLike, ours: ArrayLike, tolerance: float
) -> Check:
    """Compare many numbers, and show the one that agrees least."""
    theirs, mine = np.ravel(expected), np.ravel(ours)
    differences = np.abs(mine - theirs)
    # Rounding noise differs between processors, so it neither picks the worst nor is shown.
    shown = np.where(differences < tolerance / 10, 0, differences)
    worst = int(shown.argmax())
    is_close = tolerance > 0 and shown[worst] == 0
    difference = f"under {tolerance / 10:g}" if is_close else f"{shown[worst]:.2g}"
    return Check(
        evidence,
        f"{what} ({len(theirs)} numbers)",
        f"{theirs[worst]:.9g}, " + ("where we differ most" if shown[worst] else "for one"),
        f"{mine[worst]:.9g}",
        f"{difference}; {tolerance:g} is allowed",
        bool(differences.max() <= tolerance),
    )


def triangles_agree(expected: ArrayLike, ours: ArrayLike) -> Check:
    """Whether two meshes have the same triangles, in whatever order."""
    theirs, mine = ({frozenset(row) for row in np.asarray(t).tolist()} for t in (expected, ours))
    return Check(
        Evidence.INDEPENDENT,
        "The triangles",
        f"{len(theirs)} triangles",
        f"{len(mine)} triangles",
        f"{len(theirs ^ mine)} are in one mesh only",
        theirs == mine,
    )


def words_agree(evidence: Evidence, what: str, published: list[str], ours: list[str]) -> Check:
    """Whether each published line is among ours. The scans do not keep spacing or case."""

    def bare(line: str) -> str:
        return line.replace(" ", "").upper()

    own = {bare(line): line for line in ours}
    missing = [line for line in published if bare(line) not in own]
    example = (missing or published)[-1]
    return Check(
        evidence,
        what,
        f"{example} (one of {len(published)} lines)" if len(published) > 1 else example,
        " ".join(own.get(bare(example), "no such line").split()),
        f"{len(missing)} of them differ" if missing else "none",
        not missing,
    )
