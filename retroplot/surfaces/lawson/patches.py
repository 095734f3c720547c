"""The reduced Clough-Tocher element: three cubics to a triangle, split at its centroid.

This is the surface of MATH77's STGC1 (Lawson 1976), written in Bézier form. The cubic on the side
from vertex i to vertex j has these ordinates, with `centre` at the centroid:

               centre
             di      dj
          ci   middle   cj
       zi    eij    eji    zj
"""

import numpy as np

from retroplot.arrays import Floats, Ints, Numbers, chunks
from retroplot.geometry.mesh import Mesh
from retroplot.geometry.vectors import dot
from retroplot.surfaces.surface import BLOCK


def ordinates(mesh: Mesh, z: Floats, gradients: Floats) -> Floats:
    """The ten Bézier ordinates of each cubic; cubic 3t + k stands on side k of triangle t."""
    table = np.empty((len(mesh.triangles), 3, 10))
    for block in chunks(len(table), BLOCK // 4):
        vertices = mesh.triangles[block].T
        table[block] = _ordinates(mesh.corners[:, block], z[vertices], gradients[vertices]).T
    return table.reshape(-1, 10)


def _ordinates(corners: Floats, zi: Floats, gi: Floats) -> Floats:
    def at_end(values: Floats) -> Floats:
        return values[[1, 2, 0]]

    side, inward = at_end(corners) - corners, corners.mean(axis=0) - corners
    zj = at_end(zi)
    # The ordinates next to a vertex lie in its tangent plane.
    eij, eji = zi + dot(gi, side) / 3, zj - dot(at_end(gi), side) / 3
    ci = zi + dot(gi, inward) / 3
    cj = at_end(ci)
    # The middle ordinate makes the slope across the side linear along it.
    foot = dot(inward, side) / dot(side, side)
    middle = (ci + cj) / 2 + (1 - foot) * (eij - (zi + eji) / 2) + foot * (eji - (zj + eij) / 2)
    # Each inner ordinate is the mean of the three round it, so the cubics join smoothly.
    di = (ci + middle + middle[[2, 0, 1]]) / 3
    centre = np.broadcast_to(di.mean(axis=0), di.shape)
    return np.array([zi, zj, centre, eij, eji, ci, cj, di, at_end(di), middle])


def heights(table: Floats, triangles: Ints, u: Numbers, v: Numbers) -> Numbers:
    r = 1 - u - v
    # A place lies in the cubic on the side that faces its smallest barycentric coordinate.
    faces_r = (r.real < u.real) & (r.real < v.real)
    faces_u = ~faces_r & (u.real < v.real)
    least = np.where(faces_r, r, np.where(faces_u, u, v))
    a = np.where(faces_r, u, np.where(faces_u, v, r)) - least
    # a, b and w are barycentric in that cubic's own triangle: vertex i, vertex j, centroid.
    w = 3 * least
    b = 1 - a - w
    cubics = 3 * triangles + faces_r + 2 * faces_u
    zi, zj, centre, eij, eji, ci, cj, di, dj, middle = table.take(cubics, axis=0).T
    outer = a * a * (zi * a + 3 * (eij * b + ci * w)) + b * b * (zj * b + 3 * (eji * a + cj * w))
    values: Numbers = outer + w * (w * (centre * w + 3 * (di * a + dj * b)) + 6 * middle * a * b)
    return values
