"""drawcontour (McLain 1974)."""

from collections.abc import Callable

import numpy as np

from retroplot import limits
from retroplot.arrays import Floats, Ints
from retroplot.contours.three_directions import step_windows
from retroplot.devices.arguments import finite, number_array
from retroplot.devices.plotter import IncrementalPlotter
from retroplot.errors import RetroplotError
from retroplot.programs.arguments import wrong


def drawcontour(
    contour: float,
    xmin: float,
    xmax: float,
    ymin: float,
    ymax: float,
    step: float,
    f: Callable[[float, float], float],
    plotter: IncrementalPlotter | None = None,
) -> list[Floats]:
    """Step along f(x, y) = contour in one window, by the paper's three-direction rule.

    `f` and the plotter were global in ALGOL.

    Parameters
    ----------
    contour : float
        The level.
    xmin, xmax, ymin, ymax : float
        The window, in the plotter's units.
    step : float
        The length of a step along x or y, in the same units.
    f : callable
        Gives the height at (x, y).
    plotter : IncrementalPlotter, optional
        It draws the arcs, through `movepento` and `graphstep`.

    Returns
    -------
    list of ndarray, each of shape (n, 2)
        Each arc's pen positions.

    References
    ----------
    McLain (1974), Drawing contours from arbitrary data points, section 3.

    Examples
    --------
    >>> drawcontour(1, 0, 2, 0, 1, 0.5, lambda x, y: x)[0].tolist()
    [[1.0, 0.0], [1.0, 0.5], [1.0, 1.0], [1.0, 1.5]]
    """
    contour, step = finite(contour, "contour"), finite(step, "step")
    xmin, xmax = finite(xmin, "xmin"), finite(xmax, "xmax")
    ymin, ymax = finite(ymin, "ymin"), finite(ymax, "ymax")
    if not callable(f):
        raise wrong("f", "a function of x and y", f)
    if plotter is not None and not hasattr(plotter, "graphstep"):
        raise wrong("plotter", "an IncrementalPlotter", plotter)
    if not 0 < step <= min(xmax - xmin, ymax - ymin) * (1 + 1e-9):
        raise RetroplotError(
            "the step must be above 0, and the window a step or more each way, "
            "from xmin to xmax and from ymin to ymax"
        )
    columns, rows = (int(min(span / step + 0.1, 1e18)) for span in (xmax - xmin, ymax - ymin))
    if 2 * (columns + rows) > limits.PLOTTER_STEPS:
        raise RetroplotError(
            f"the window's edge is past the limit of {limits.PLOTTER_STEPS:,} steps"
        )
    function = np.vectorize(f, otypes=[object])

    def heights(column: Ints, row: Ints) -> Floats:
        return number_array(function(xmin + column * step, ymin + row * step), "the results of f")

    arcs = step_windows(heights, contour, np.array([0, columns]), np.array([0, rows]))
    lines = list(arcs.at(arcs.points * step + (xmin, ymin)))
    if plotter is not None:
        for line in lines:
            plotter.movepento(*line[0].tolist())
            for dx, dy in np.diff(line, axis=0).tolist():
                plotter.graphstep(dx, dy)
    return lines
