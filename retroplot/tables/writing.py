"""Tables, grids and contour lines as files."""

import csv
import io
import re
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from retroplot.arrays import chunks
from retroplot.errors import printable
from retroplot.grid import Grid
from retroplot.progress import tracked
from retroplot.tables.numbers import plain_spelling

_FORMULA = re.compile(r"'*\s*[-=+@]")
_ROWS_IN_A_BLOCK = 100_000


def guarded(text: str) -> str:
    """Text that a spreadsheet will show and not run, and that a terminal will not obey."""
    is_formula = _FORMULA.match(text) and not plain_spelling(text.strip(), ".")
    return ("'" if is_formula else "") + printable(text)


def unguarded(text: str) -> str:
    return text[1:] if text.startswith("'") and guarded(text[1:]) == text else text


def table_csv(columns: Mapping[str, NDArray[Any]], raw_text: bool = False) -> bytes:
    """CSV with a header, numbers at full precision, and an empty cell for NaN."""
    protect = str if raw_text else guarded
    has_text = any(column.dtype.kind == "U" for column in columns.values())
    blocks = [_quoted([map(protect, columns)])]
    for block in tracked("writing", chunks(len(next(iter(columns.values()))), _ROWS_IN_A_BLOCK)):
        cells = [
            [protect(text.rstrip()) for text in column[block].tolist()]
            if column.dtype.kind == "U"
            else _spelled(column[block])
            for column in columns.values()
        ]
        rows = zip(*cells, strict=True)
        blocks.append(
            _quoted(rows) if has_text else "\n".join(map(",".join, rows)).encode() + b"\n"
        )
    return b"".join(blocks)


def _quoted(rows: Iterable[Iterable[str]]) -> bytes:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(rows)
    return text.getvalue().encode(errors="replace")


def _spelled(numbers: NDArray[Any]) -> list[str]:
    if numbers.dtype.kind != "f":
        return list(map(str, numbers.tolist()))
    # A grid repeats its coordinates many times, and spelling a float is the costly part.
    distinct, which = np.unique(numbers + 0.0, return_inverse=True)
    spellings = np.array(["" if x != x else repr(x) for x in distinct.tolist()], object)
    return list(spellings[which])


def grid_csv(grid: Grid) -> bytes:
    x, y = np.meshgrid(grid.x, grid.y)
    columns = {"x": x, "y": y, "z": grid.z, "variance": grid.variance}
    return table_csv({name: array.ravel() for name, array in columns.items() if array is not None})


def arrays_npz(arrays: Mapping[str, Any]) -> bytes:
    output = io.BytesIO()
    np.savez(output, **arrays)
    return output.getvalue()
