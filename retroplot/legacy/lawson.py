"""STGGRD, STGPD, STGFI and STGREC (Lawson, MATH77)."""

from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from retroplot.arrays import Bools, Floats, Ints, as_floats
from retroplot.errors import RetroplotError, check_choice
from retroplot.geometry.mesh import Mesh
from retroplot.geometry.points import clean_points
from retroplot.geometry.soundness import checked_mesh
from retroplot.grid import check_size
from retroplot.surfaces.lawson import Lawson
from retroplot.surfaces.lawson.gradients import RULES, estimate_gradients
from retroplot.surfaces.lawson.numbering import Sweep

_DONE, _MANY_FLIPS, _COLLINEAR, _DUPLICATE, _MB_TOO_SMALL, _MT_TOO_SMALL = range(6)
_INSIDE, _OUTSIDE, _NOT_FOUND = range(3)
_HULL_TOLERANCE = 1e-4


def stggrd(
    x: ArrayLike, y: ArrayLike, *, mt: int | None = None, mb: int | None = None
) -> tuple[Ints, Ints, int, tuple[int, int, int]]:
    """Build the Delaunay mesh, and return TRIANG, B, NT and INFO.

    TRIANG has a row for each triangle: three neighbours, then three vertices. B has four rows,
    and a column for each cell. INFO is the status, NB, and the least MB that would do. Give `mt`
    or `mb` only to learn whether arrays of that size would have sufficed.

    >>> triang, b, nt, info = stggrd([0, 2, 0, 3], [0, 0, 1, 2])
    >>> triang.tolist(), info
    ([[0, 2, 0, 1, 2, 3], [1, 0, 0, 3, 2, 4]], (0, 4, 5))
    """

    def failed(status: int) -> tuple[Ints, Ints, int, tuple[int, int, int]]:
        return np.zeros((0, 6), np.int64), np.zeros((4, 0), np.int64), 0, (status, 0, 0)

    if np.size(x) < 3:
        raise RetroplotError(f"too few points: found {np.size(x)}, and 3 are needed")
    points = clean_points(x, y, np.zeros(np.shape(x)), least=1)
    origin = np.lexsort((points.y, points.x))[0]
    if points.line is not None or (points.source == origin).sum() > 1:
        return failed(_COLLINEAR)
    if len(points.x) < len(points.source):
        return failed(_DUPLICATE)
    points.require_area()
    sweep = Sweep(points)
    count = len(sweep.triangles)
    if mb is not None and mb <= sweep.largest_hull:
        return failed(_MB_TOO_SMALL)
    if mt is not None and mt < 6 * count:
        return failed(_MT_TOO_SMALL)
    mesh = sweep.mesh()
    triang = np.hstack([mesh.twin.reshape(-1, 3) // 3, mesh.triangles]) + 1
    info = (
        _MANY_FLIPS if sweep.most_flips >= 100 else _DONE,
        len(sweep.hull),
        sweep.largest_hull + 1,
    )
    return triang, _boundary(sweep), count, info


def _boundary(sweep: Sweep) -> Ints:
    nodes, cells = sweep.hull, np.array([sweep.cells[node] for node in sweep.hull])
    triangles = [sweep.owner[edge] for edge in zip(nodes, nodes[1:] + nodes[:1], strict=True)]
    b = np.zeros((4, sweep.largest_hull + 1), np.int64)
    b[:, cells - 1] = np.roll(cells, -1), np.roll(cells, 1), np.add(nodes, 1), np.add(triangles, 1)
    return b


def stgpd(
    x: ArrayLike, y: ArrayLike, z: ArrayLike, triang: ArrayLike, *, rule: str = "short"
) -> Floats:
    """Estimate the gradients at the nodes, and return DZ, shaped (2, NP).

    The "short" rule is the library's own; "ring" is what Lawson designed, and is better.

    >>> x, y = [0, 2, 0, 3], [0, 0, 1, 2]
    >>> stgpd(x, y, [0, 2, 5, 13], stggrd(x, y)[0]).round(9)
    array([[1., 1., 1., 1.],
           [5., 5., 5., 5.]])
    """
    check_choice("rule", rule, RULES)
    mesh = _mesh(*_as_bytes(x, y, z, triang))
    return estimate_gradients(mesh, mesh.points.z, rule).T


def stgfi(
    x: ArrayLike,
    y: ArrayLike,
    z: ArrayLike,
    dz: ArrayLike | None,
    triang: ArrayLike,
    b: ArrayLike,
    ncont: int,
    q: ArrayLike,
    wantdz: bool = True,
) -> tuple[float, Floats | None, int]:
    """Interpolate at the point q, and return ZOUT, DZOUT and MODE.

    MODE is 0 inside the hull, 1 outside it, and 2, with zeros for results, if q is nowhere.

    >>> x, y = [0, 2, 0, 3], [0, 0, 1, 2]
    >>> triang, b, nt, info = stggrd(x, y)
    >>> stgfi(x, y, [0, 2, 5, 13], None, triang, b, 0, (1, 0.25))
    (2.25, array([1., 5.]), 0)
    """
    surface, mesh = _surface(ncont, *_as_bytes(x, y, z, triang, _pairs(dz) if ncont else ()))
    place = as_floats(q, "q")
    if place.shape != (2,):
        raise RetroplotError("q must be one point, (x, y)")
    if np.isnan(height := surface(*place)):
        return 0.0, np.zeros(2) if wantdz else None, _NOT_FOUND
    mode = _OUTSIDE if _is_beyond_hull(mesh, place[:1], place[1:])[0] else _INSIDE
    return float(height), np.array(surface.gradient(*place)) if wantdz else None, mode


def stgrec(
    x: ArrayLike,
    y: ArrayLike,
    z: ArrayLike,
    dz: ArrayLike | None,
    triang: ArrayLike,
    b: ArrayLike,
    xylim: ArrayLike,
    nx: int,
    ny: int,
    zfill: float,
    ncont: int,
    wantpd: bool = False,
) -> tuple[Floats, Floats | None]:
    """Interpolate on a grid, and return ZVALS, shaped (NX, NY), and DZVALS, (NX, NY, 2).

    Outside the hull both hold `zfill`; a `zfill` of 0 asks for extrapolation instead.

    >>> x, y = [0, 2, 0], [0, 0, 2]
    >>> triang, b, nt, info = stggrd(x, y)
    >>> stgrec(x, y, [1, 3, 5], None, triang, b, (0, 2, 0, 2), 2, 2, -99, 0)[0]
    array([[  1.,   5.],
           [  3., -99.]])
    """
    surface, mesh = _surface(ncont, *_as_bytes(x, y, z, triang, _pairs(dz) if ncont else ()))
    limits = as_floats(xylim, "xylim")
    if limits.shape != (4,) or not np.isfinite(limits).all() or min(nx, ny) < 1:
        raise RetroplotError("xylim must be four finite numbers, and nx and ny 1 or more")
    check_size(nx, ny)
    left, right, bottom, top = limits
    xs, ys = np.meshgrid(np.linspace(left, right, nx), np.linspace(bottom, top, ny), indexing="ij")
    values = np.stack([surface(xs, ys), *(surface.gradient(xs, ys) if wantpd else ())], axis=2)
    if zfill != 0:
        values[_is_beyond_hull(mesh, xs.ravel(), ys.ravel()).reshape(nx, ny)] = zfill
    return values[..., 0], values[..., 1:] if wantpd else None


def _is_beyond_hull(mesh: Mesh, x: Floats, y: Floats) -> Bools:
    """STGFND's test, which forgives a little beside an edge that is not parallel to an axis."""
    hull, places = mesh.hull, np.column_stack(mesh.points.to_local(x, y))
    is_beyond = ~hull.contains(places)
    outside = places[is_beyond]
    edge, is_corner = hull.nearest(outside)
    plus, minus = (hull.edges[edge] * (outside - hull.corners[edge])[:, ::-1]).T
    is_beyond[is_beyond] = is_corner | (
        plus - minus < -_HULL_TOLERANCE * (np.abs(plus) + np.abs(minus))
    )
    return is_beyond


def _pairs(dz: ArrayLike | None) -> Floats:
    if dz is None or np.ndim(dz) != 2 or np.shape(dz)[0] != 2:
        raise RetroplotError("ncont 1 needs dz, shaped (2, NP), as stgpd returns it")
    return as_floats(dz, "dz").T


def _as_bytes(*arrays: ArrayLike) -> list[bytes]:
    """Arrays in a form that can be remembered, as SAVWRK remembered work between calls."""
    return [as_floats(array, "each array").tobytes() for array in arrays]


def _mesh(x: bytes, y: bytes, z: bytes, triang: bytes) -> Mesh:
    points = clean_points(np.frombuffer(x), np.frombuffer(y), np.frombuffer(z), least=3)
    table = np.frombuffer(triang)
    vertices = table[: len(table) // 6 * 6].reshape(-1, 6)[:, 3:].astype(np.int64) - 1
    is_whole = np.array_equal(np.unique(vertices), np.arange(len(points.source)))
    if len(table) % 6 or not is_whole or len(points.x) != len(points.source):
        raise RetroplotError("triang must be what stggrd returned for these x and y, each with a z")
    return checked_mesh(points, vertices)


@lru_cache(maxsize=2)
def _surface(
    ncont: int, x: bytes, y: bytes, z: bytes, triang: bytes, dz: bytes
) -> tuple[Lawson, Mesh]:
    check_choice("ncont", ncont, (0, 1))
    mesh = _mesh(x, y, z, triang)
    return Lawson._on_mesh(mesh, ncont, np.frombuffer(dz).reshape(-1, 2)), mesh
