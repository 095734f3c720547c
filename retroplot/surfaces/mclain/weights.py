"""How a point's weight falls with D, its squared distance from the query."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from retroplot.arrays import Floats, as_floats
from retroplot.errors import RetroplotError, check_choice
from retroplot.geometry.points import Points

WEIGHTS = ("interpolating", "smoothing", "power")

#: Points whose weight is down by this many powers of e are lost in rounding.
_CUT_OFF = 36


@dataclass(frozen=True)
class Weight:
    """exp(-αD) / (D + ε), or exp(-αD) alone, or (D + ε) to the minus `power`."""

    kind: str
    alpha: float
    epsilon: float
    power: float
    #: The logarithm of each point's significance.
    significance: Floats

    @classmethod
    def chosen(
        cls,
        points: Points,
        density: float,
        kind: str,
        alpha: float | None,
        epsilon: float | None,
        power: float,
        significance: ArrayLike | None,
    ) -> "Weight":
        """Fill in the defaults from the number of points to a unit of area."""
        check_choice("weight", kind, WEIGHTS)
        default = density / 4 if kind == "smoothing" else density
        alpha = positive(default if alpha is None else alpha, "alpha")
        # An epsilon of 0 is the paper's own weight; the least that avoids 1/0 stands in for it.
        epsilon = (
            1e-12 / alpha if epsilon is None else positive(epsilon or 1e-30 / alpha, "epsilon")
        )
        given = (
            np.ones(len(points.x))
            if significance is None
            else points.merged(significance, "significance")
        )
        if given.ndim != 1 or not ((given > 0) & np.isfinite(given)).all():
            raise RetroplotError("significance must be one finite number above 0 for each point")
        return cls(kind, alpha, epsilon, positive(power, "power"), np.log(given))

    @property
    def reach(self) -> float:
        """How much greater than that of the points that fix the fit D may be, and still count."""
        spread = float(np.ptp(self.significance))
        return np.inf if self.kind == "power" else (_CUT_OFF + spread) / self.alpha

    def logarithm(self, squares: Floats) -> Floats:
        if self.kind == "power":
            return -self.power * np.log(squares + self.epsilon)
        falling = -self.alpha * squares
        return falling if self.kind == "smoothing" else falling - np.log(squares + self.epsilon)

    def overwriting(self, squares: Floats) -> Floats:
        """The weights themselves, which may underflow. `squares` is used as working space."""
        if self.kind == "power":
            squares += self.epsilon
            return np.power(squares, -self.power, out=squares)
        weights = squares * -self.alpha
        np.exp(weights, out=weights)
        if self.kind == "interpolating":
            squares += self.epsilon
            weights /= squares
        return weights


def positive(value: float, name: str) -> float:
    number = as_floats(value, name)
    if number.ndim or not 1e-200 < number < 1e200:
        raise RetroplotError(f"{name} must be a finite number above 0; found {value!r}")
    return float(number)
