"""CalComp's plotting routines, in the three packages in which they were sold."""

from retroplot.devices.calcomp.general import General
from retroplot.devices.calcomp.scientific import Scientific


class CalComp(General, Scientific):
    """CalComp's routines on an incremental plotter whose paper fits the ink.

    Each method takes the arguments of the Fortran routine of its name, in the same order. Angles
    are in degrees anticlockwise from the x axis. docs/calcomp.md describes every routine.

    Parameters
    ----------
    step : float or None, default 0.01
        The plotter's step in inches. None gives an ideal pen, which draws straight lines.
    units : {"in", "cm", "mm"}, default "in"
        The unit of every length that the routines take.

    Attributes
    ----------
    frames : list of Frame
        The pictures so far, the unfinished one included.

    References
    ----------
    The rules follow M_calcomp, a library that descends from CalComp's Fortran of 1969, and the
    Versatec routines of Xplot11.

    Examples
    --------
    >>> years, rain = [1950, 1960, 1975], [301, 912, 640]
    >>> plotter = CalComp()
    >>> x_scale, y_scale = plotter.scale(years, 6), plotter.scale(rain, 4)
    >>> plotter.axis(0, 0, "YEAR", -4, 6, 0, *x_scale)
    >>> plotter.axis(0, 0, "RAIN", 4, 4, 90, *y_scale)
    >>> plotter.line(years, rain, lintyp=1, icode=2, x_scale=x_scale, y_scale=y_scale)
    >>> plotter.frames[0].save("rain.svg")
    """
