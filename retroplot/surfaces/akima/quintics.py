"""The fifth-degree polynomial of a triangle, in the coordinates (u, v) along two of its sides."""

from collections.abc import Sequence

import numpy as np

from retroplot.arrays import Floats, Ints, Numbers, chunks
from retroplot.geometry.mesh import Mesh
from retroplot.geometry.vectors import dot
from retroplot.surfaces.akima.derivatives import Jets
from retroplot.surfaces.surface import BLOCK

#: The coefficients of 1, u, u²... are polynomials in v; these slices of the 21 hold them.
_BY_POWER_OF_U = (
    slice(0, 6),
    slice(6, 11),
    slice(11, 15),
    slice(15, 18),
    slice(18, 20),
    slice(20, 21),
)

Ends = tuple[Numbers, Numbers, Numbers]


def between(start: Ends, end: Ends) -> list[Numbers]:
    """The quintic in t with a given value, slope and second derivative at t = 0 and at t = 1."""
    (f0, d0, s0), (f1, d1, s1) = start, end
    a, b, c = f1 - f0 - d0 - s0 / 2, d1 - d0 - s0, s1 - s0
    return [f0, d0, s0 / 2, 10 * a - 4 * b + c / 2, -15 * a + 7 * b - c, 6 * a - 3 * b + c / 2]


def horner(coefficients: Sequence[Numbers] | Numbers, t: Numbers) -> Numbers:
    total: Numbers = coefficients[-1]
    for coefficient in coefficients[-2::-1]:
        total = total * t + coefficient
    return total


def coefficients(mesh: Mesh, jets: Jets) -> Floats:
    table = np.empty((len(mesh.triangles), 21))
    for block in chunks(len(table), BLOCK // 2):
        a, b, c = mesh.corners[:, block]
        at_vertices = (jets.at(vertices) for vertices in mesh.triangles[block].T)
        table[block] = np.transpose(_coefficients(b - a, c - a, *at_vertices))
    return table


def _coefficients(e: Floats, f: Floats, first: Jets, second: Jets, third: Jets) -> list[Floats]:
    """Eighteen conditions match the vertices; three make the slope across each side a cubic."""
    ee, ef, ff = dot(e, e), dot(e, f), dot(f, f)
    p00, p10, p20, p30, p40, p50 = between(first.along(e), second.along(e))
    _, p01, p02, p03, p04, p05 = between(first.along(f), third.along(f))
    p11, p41, p14 = first.bend(e, f), 5 * ef / ee * p50, 5 * ef / ff * p05
    a, b = second.slope(f) - p01 - p11 - p41, second.bend(e, f) - p11 - 4 * p41
    p21, p31 = 3 * a - b, b - 2 * a
    a, b = third.slope(e) - p10 - p11 - p14, third.bend(e, f) - p11 - 4 * p14
    p12, p13 = 3 * a - b, b - 2 * a
    r, s = second.bend(f, f) / 2 - p02 - p12, third.bend(e, e) / 2 - p20 - p21
    g, h = dot(f, f - e), dot(e, e - f)
    p22 = (3 * g - 2 * h) * r + (3 * h - 2 * g) * s + 5 * (g * p50 + h * p05)
    p22 = (p22 - (4 * g - h) * p41 - (4 * h - g) * p14) / dot(f - e, f - e)
    return [
        *(p00, p01, p02, p03, p04, p05),
        *(p10, p11, p12, p13, p14),
        *(p20, p21, p22, s - p22),
        *(p30, p31, r - p22),
        *(p40, p41),
        p50,
    ]


def heights(table: Floats, triangles: Ints, u: Numbers, v: Numbers) -> Numbers:
    gathered = table.take(triangles, axis=0).T
    return horner([horner(gathered[powers], v) for powers in _BY_POWER_OF_U], u)
