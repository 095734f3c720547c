"""IDBVIP and IDSFFT (Akima 1975)."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from retroplot.arrays import Floats
from retroplot.devices.arguments import number_array, whole
from retroplot.errors import RetroplotError
from retroplot.surfaces.akima import Akima


class _Work(NamedTuple):
    """What the Fortran kept in WK from one call to the next."""

    surface: Akima
    sizes: tuple[int, int]
    xi: Floats
    yi: Floats


_work: dict[str, _Work] = {}


def idbvip(
    md: int, xd: ArrayLike, yd: ArrayLike, zd: ArrayLike, xi: ArrayLike, yi: ArrayLike, nnp: int = 4
) -> Floats:
    """Interpolate, or extrapolate, at the points (xi, yi), and return ZI.

    Parameters
    ----------
    md : {1, 2, 3}
        1 starts afresh; 2 reuses the last call's xd and yd; 3 reuses its xi and yi as well.
    xd, yd, zd : array_like
        The data: 4 points or more.
    xi, yi : array_like
        The places to interpolate at, of one length.
    nnp : int, default 4
        How many neighbours give each point's derivatives: 2 or more, and fewer than the points.

    Returns
    -------
    zi : ndarray
        The height at each place.

    References
    ----------
    Akima (1975), A method of bivariate interpolation and smooth surface fitting for values given
    at irregularly distributed points.

    Examples
    --------
    >>> xd, yd = [0, 4, 0, 4, 1], [0, 0, 4, 4, 2]
    >>> idbvip(1, xd, yd, [0, 4, 8, 12, 5], [2], [3]).round(9)
    array([8.])
    >>> idbvip(3, xd, yd, [0, 4, 0, 4, 1], [2], [3]).round(9)
    array([2.])
    """
    work = _prepare("IDBVIP", md, (xd, yd, zd), xi, yi, nnp)
    return work.surface(work.xi, work.yi)


def idsfft(
    md: int, xd: ArrayLike, yd: ArrayLike, zd: ArrayLike, xi: ArrayLike, yi: ArrayLike, nnp: int = 4
) -> Floats:
    """Interpolate on the grid xi by yi. ZI is indexed by x first, as in Fortran.

    Parameters
    ----------
    md : {1, 2, 3}
        1 starts afresh; 2 reuses the last call's xd and yd; 3 reuses its xi and yi as well.
    xd, yd, zd : array_like
        The data: 4 points or more.
    xi, yi : array_like
        The grid's lines.
    nnp : int, default 4
        How many neighbours give each point's derivatives: 2 or more, and fewer than the points.

    Returns
    -------
    zi : ndarray, shape (len(xi), len(yi))
        The height at each node.

    References
    ----------
    Akima (1975), A method of bivariate interpolation and smooth surface fitting for values given
    at irregularly distributed points.

    Examples
    --------
    >>> idsfft(1, [0, 4, 0, 4, 1], [0, 0, 4, 4, 2], [0, 4, 8, 12, 5], [1, 2, 3], [1, 3]).round(9)
    array([[3., 7.],
           [4., 8.],
           [5., 9.]])
    """
    work = _prepare("IDSFFT", md, (xd, yd, zd), xi, yi, nnp)
    return work.surface.grid(work.xi, work.yi).z.T


def _prepare(
    routine: str, md: int, data: tuple[ArrayLike, ...], xi: ArrayLike, yi: ArrayLike, nnp: int
) -> _Work:
    md, nnp = whole(md, "md"), whole(nnp, "nnp")
    xd, yd, zd = map(number_array, data, ("xd", "yd", "zd"))
    xs, ys = number_array(xi, "xi").flatten(), number_array(yi, "yi").flatten()
    ndp, last = np.size(xd), _work.get(routine)
    queries = f"NIP = {len(xs)}" if routine == "IDBVIP" else f"NXI = {len(xs)}, NYI = {len(ys)}"
    rules = {
        "MD must be 1, 2 or 3": md in (1, 2, 3),
        "NDP must be 4 or more": ndp >= 4,
        "XD, YD and ZD must be of one length": zd.size == ndp and (md != 1 or yd.size == ndp),
        "NNP must be 2 or more, and less than NDP": 2 <= nnp < ndp,
        "there must be at least one place to interpolate at": len(xs) and len(ys),
        "XI and YI must be of one length": routine == "IDSFFT" or len(xs) == len(ys),
        "MD 2 and 3 need an earlier call with the same NDP and NNP": md == 1
        or (last and last.sizes == (ndp, nnp)),
        "MD 3 needs an earlier call with as many XI and YI": md != 3
        or (last and (len(last.xi), len(last.yi)) == (len(xs), len(ys))),
    }
    if broken := next((rule for rule, holds in rules.items() if not holds), None):
        raise RetroplotError(
            f"improper input parameter value(s) in {routine}: "
            f"MD = {md}, NDP = {ndp}, {queries}, NNP = {nnp}; {broken}"
        )
    if md == 1 or last is None:
        surface = Akima(xd, yd, zd, nnp, extrapolate=True)
    else:
        surface = last.surface.with_heights(zd)
        xs, ys = (last.xi, last.yi) if md == 3 else (xs, ys)
    _work[routine] = _Work(surface, (ndp, nnp), xs, ys)
    return _work[routine]
