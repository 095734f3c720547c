"""HP-GL, in the few instructions that every plotter knows."""

import numpy as np

from retroplot.drawing.sheet import Sheet

_UNITS_PER_MM = 40


def to_hpgl(sheet: Sheet) -> bytes:
    """One point to an instruction, so that an old plotter's small buffer never overflows."""
    lines = ["IN;PA;"]
    for number, ink in sheet.ink().items():
        lines.append(f"SP{number};")
        lines += ink.at(np.rint(ink.points * _UNITS_PER_MM)).spelled("PU%d,%d;", "PD%d,%d;")
    return "\n".join([*lines, "PU;SP0;", ""]).encode("ascii")
