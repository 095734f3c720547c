"""Lawson's estimate of each node's gradient (MATH77's STGPD; Lawson 1977).

With (u, v) a nearby node's offset, divided by the root mean square of those offsets' lengths,

    c1 u² + c2 u v + c3 v² + c4 u + c5 v = its rise in height

is solved by least squares, and (c4, c5) gives the gradient. An ill-conditioned fit takes in one
more node at a time. When there are no more to take, c1, c2 and c3 are damped towards 0.
"""

import numpy as np

from retroplot.arrays import Bools, Floats, Ints, chunks
from retroplot.geometry.mesh import Mesh
from retroplot.progress import tracked
from retroplot.surfaces.lawson.fronts import MOST_NODES, Fronts

RULES = ("ring", "short")

_UNKNOWNS = 5
#: STGPD's first fit has at least this many nodes, one more than the unknowns.
_WANTED = 6
#: STGPD accepts a fit if no diagonal element of its QR factor R is smaller than this.
_LEAST_PIVOT = 0.01
_NODES_IN_A_BLOCK = 4096


def estimate_gradients(mesh: Mesh, z: Floats, rule: str) -> Floats:
    gradients = np.empty((len(z), 2))
    for block in tracked("gradients", chunks(len(z), _NODES_IN_A_BLOCK)):
        nodes = mesh.points.spatial_order[block]
        gradients[nodes] = _estimate(Fronts(mesh, nodes, whole_ring=rule == "ring"), z)
    return gradients


def _estimate(fronts: Fronts, z: Floats) -> Floats:
    others = len(z) - 1
    while len(short := np.flatnonzero((fronts.counts < min(_WANTED, others)) & ~fronts.is_stuck)):
        fronts.grow(short)
    rows = np.arange(len(fronts.nodes))
    dx, dy, _ = _differences(fronts, rows, z)
    radius = np.sqrt((dx**2 + dy**2).sum(axis=0) / fronts.counts)
    gradients = np.empty((len(rows), 2))
    while len(rows):
        gradients[rows], is_sound = _fit(fronts, rows, z, radius[rows], damped=False)
        rows = rows[~is_sound]
        is_exhausted = fronts.is_stuck[rows] | (fronts.counts[rows] >= min(MOST_NODES, others))
        if len(exhausted := rows[is_exhausted]):
            gradients[exhausted], _ = _fit(fronts, exhausted, z, radius[exhausted], damped=True)
        rows = rows[~is_exhausted]
        fronts.grow(rows)
    return gradients


def _differences(fronts: Fronts, rows: Ints, z: Floats) -> list[Floats]:
    """x, y and z of each set's members less those of its node, a member to a row."""
    members, nodes = fronts.members[rows, : fronts.counts[rows].max()].T, fronts.nodes[rows]
    return [values[members] - values[nodes] for values in (*fronts.mesh.points.local.T, z)]


def _fit(
    fronts: Fronts, rows: Ints, z: Floats, radius: Floats, damped: bool
) -> tuple[Floats, Bools]:
    """Least squares for many nodes side by side, by modified Gram-Schmidt.

    Only the last two unknowns are wanted, so there is little to substitute back.
    """
    dx, dy, dz = _differences(fronts, rows, z)
    u, v = dx / radius, dy / radius
    columns = np.array([u * u, u * v, v * v, u, v, dz])
    if damped:  # three more equations, which ask for no curvature
        damping = np.broadcast_to(np.eye(6, 3)[..., np.newaxis], (6, 3, len(rows)))
        columns = np.concatenate([columns, damping], axis=1)
    is_sound = fronts.counts[rows] >= _UNKNOWNS
    projections = []
    for k in range(_UNKNOWNS):
        square = np.einsum("ij,ij->j", columns[k], columns[k])
        is_sound &= square >= _LEAST_PIVOT**2
        # The tiny term keeps a zero column from dividing by zero; that fit is unsound anyway.
        projections.append(
            np.einsum("ij,cij->cj", columns[k], columns[k + 1 :]) / (square + 1e-100)
        )
        columns[k + 1 :] -= projections[-1][:, np.newaxis] * columns[k]
    (v_in_u, z_in_u), (slope_v,) = projections[-2:]
    slopes = np.column_stack([z_in_u - v_in_u * slope_v, slope_v])
    return slopes / radius[:, np.newaxis], is_sound
