"""Root-mean-square error on Franke's function, within the hull of random points."""

from functools import partial

import numpy as np
from scipy import interpolate

from retroplot import Lawson, McLain
from tests.bench.jobs import franke, scattered
from tests.bench.measure import print_head, print_row
from tests.bench.speed import TRIANGULATED

COUNTS = (100, 1000, 10_000)


def _scipy(interpolator, **options):
    def build(x, y, z):
        surface = interpolator(np.column_stack([x, y]), z, **options)
        return lambda xq, yq: surface(np.column_stack([xq, yq]))

    return build


METHODS = {
    "McLain": McLain,
    **TRIANGULATED,
    "Lawson C0 (`linear`)": partial(Lawson, continuity=0),
    "scipy linear": _scipy(interpolate.LinearNDInterpolator),
    "scipy Clough-Tocher": _scipy(interpolate.CloughTocher2DInterpolator),
    "scipy RBF": _scipy(interpolate.RBFInterpolator, neighbors=100),
}


def main(wanted):
    print_head("Method", *(f"{count:,} points" for count in COUNTS))
    xq, yq = (axis.ravel() for axis in np.meshgrid(*[np.linspace(0, 1, 101)] * 2))
    for name, method in METHODS.items():
        if wanted in name:
            errors = []
            for points in map(scattered, COUNTS):
                inside = np.isfinite(Lawson(*points, continuity=0)(xq, yq))
                misses = method(*points)(xq[inside], yq[inside]) - franke(xq[inside], yq[inside])
                errors.append(f"{np.sqrt(np.mean(misses**2)):.1e}")
            print_row(name, *errors)
