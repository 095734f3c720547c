"""ECOMAP's design regions: which samples each one holds, and which nodes it owns."""

from dataclasses import dataclass

import numpy as np

from retroplot.arrays import Bools, Floats

_TURN = 360.0
_SLACK = 1e-9


def _slack(low: float, high: float) -> float:
    return _SLACK * abs(high - low) + 1e-15 * max(abs(low), abs(high))


def _within(values: Floats, low: float, high: float, with_low: bool, with_high: bool) -> Bools:
    slack = _slack(low, high)
    above = values >= low - slack if with_low else values > low + slack
    return above & (values <= high + slack if with_high else values < high - slack)


@dataclass(frozen=True)
class Rectangle:
    """A region's limits in x (u) and y (v). It owns its right and bottom edges.

    Regions that share an edge thus never both count a node on it.
    """

    u_min: float
    u_max: float
    v_min: float
    v_max: float

    @property
    def reach(self) -> tuple[float, float]:
        """The range of u outside which the region holds no sample."""
        slack = _slack(self.u_min, self.u_max)
        return self.u_min - slack, self.u_max + slack

    @property
    def middle(self) -> tuple[float, float]:
        return (self.u_min + self.u_max) / 2, (self.v_min + self.v_max) / 2

    def box(self) -> tuple[float, float, float, float]:
        """Cartesian limits, a little wide, round every node that the region may own."""
        slack = _slack(self.v_min, self.v_max)
        return *self.reach, self.v_min - slack, self.v_max + slack

    def cartesian(self, u: Floats, v: Floats) -> tuple[Floats, Floats]:
        return u, v

    def holds(
        self, u: Floats, v: Floats, with_u_min: bool = True, with_v_max: bool = True
    ) -> Bools:
        across = _within(u, self.u_min, self.u_max, with_u_min, True)
        return across & _within(v, self.v_min, self.v_max, True, with_v_max)

    def owns(self, x: Floats, y: Floats, first_u: float, last_v: float) -> Bools:
        """Which nodes are this region's. The design's first u and last v are owned too."""
        return self.holds(x, y, *self._outer_edges(first_u, last_v))

    def _outer_edges(self, first_u: float, last_v: float) -> tuple[bool, bool]:
        return (
            self.u_min <= first_u + _slack(self.u_min, self.u_max),
            self.v_max >= last_v - _slack(self.v_min, self.v_max),
        )


class Sector(Rectangle):
    """A region's limits in radius (u) and degrees (v), with v_min < v_max."""

    @classmethod
    def between(cls, inner: float, outer: float, first: float, last: float) -> "Sector":
        """A sector that runs anticlockwise from one angle to another, perhaps through 0."""
        sweep = min(last - first, _TURN) if last > first else (last - first) % _TURN
        return cls(inner, outer, first, first + (sweep or _TURN))

    def box(self) -> tuple[float, float, float, float]:
        quarters = (np.ceil(self.v_min / 90) + np.arange(5)) * 90
        angles = np.minimum([self.v_min, *quarters, self.v_max], self.v_max)
        x, y = self.cartesian(np.array([[self.u_min], [self.u_max]]), angles)
        slack = 100 * _SLACK * abs(self.u_max)
        return x.min() - slack, x.max() + slack, y.min() - slack, y.max() + slack

    def cartesian(self, u: Floats, v: Floats) -> tuple[Floats, Floats]:
        return u * np.cos(np.radians(v)), u * np.sin(np.radians(v))

    def holds(
        self, u: Floats, v: Floats, with_u_min: bool = True, with_v_max: bool = True
    ) -> Bools:
        slack = _slack(self.v_min, self.v_max)
        angles = self.v_min + (v - self.v_min + slack / 2) % _TURN - slack / 2
        is_origin = np.abs(u) <= _slack(self.u_min, self.u_max)
        return super().holds(u, np.where(is_origin, self.v_min, angles), with_u_min, with_v_max)

    def owns(self, x: Floats, y: Floats, first_u: float, last_v: float) -> Bools:
        return super().owns(np.hypot(x, y), np.degrees(np.arctan2(y, x)), first_u, last_v)
