"""ECOMAP's design regions: which samples each one holds, and which nodes it owns.

They are the overlapping regions of Bonham (1971), Figure 3: rectangles, or sectors in a polar deck.
"""

from dataclasses import dataclass, replace

import numpy as np

from retroplot.arrays import Bools, Floats, Ints

_TURN = 360.0
#: A place within this share of a region's width of its edge is on the edge.
_SLACK = 1e-9


def _slack(low: float, high: float) -> float:
    # The second term covers the rounding of coordinates that are far from the origin.
    return _SLACK * abs(high - low) + 1e-15 * max(abs(low), abs(high))


def _within(values: Floats, low: float, high: float) -> Bools:
    slack = _slack(low, high)
    return (values >= low - slack) & (values <= high + slack)


@dataclass(frozen=True)
class Rectangle:
    """A region's limits in x (u) and y (v)."""

    u_min: float
    u_max: float
    v_min: float
    v_max: float
    #: Whether it owns its top edge even where another region begins.
    owns_top: bool = False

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

    def holds(self, u: Floats, v: Floats) -> Bools:
        """Which samples are inside, edges included."""
        return _within(u, self.u_min, self.u_max) & _within(v, self.v_min, self.v_max)

    def claims(self, x: Floats, y: Floats) -> Ints:
        """The region's claim to each node. The regions with the strongest claim own the node.

        It is 4 inside and on the right and bottom edges, so regions that share an edge never both
        count a node on it. It is less on the left and top edges, which are thus owned only where
        the survey ends, and 0 outside.
        """
        on_left = x <= self.u_min + _slack(self.u_min, self.u_max)
        on_top = (y >= self.v_max - _slack(self.v_min, self.v_max)) & (not self.owns_top)
        return np.where(Rectangle.holds(self, x, y), 4 - on_left - 2 * on_top, 0)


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

    def holds(self, u: Floats, v: Floats) -> Bools:
        return super().holds(u, self._own_angles(u, v))

    def claims(self, x: Floats, y: Floats) -> Ints:
        radii = np.hypot(x, y)
        return super().claims(radii, self._own_angles(radii, np.degrees(np.arctan2(y, x))))

    def _own_angles(self, radii: Floats, angles: Floats) -> Floats:
        """Angles within the turn that begins at the sector's first. The origin has every angle."""
        slack = _slack(self.v_min, self.v_max)
        angles = self.v_min + (angles - self.v_min + slack / 2) % _TURN - slack / 2
        return np.where(np.abs(radii) <= _slack(self.u_min, self.u_max), self.v_min, angles)


def with_seam(sectors: list[Rectangle]) -> list[Rectangle]:
    """Where a design goes exactly once round, both sides own the angle at which it closes."""
    first = reached = min(sector.v_min for sector in sectors)
    for sector in sorted(sectors, key=lambda sector: sector.v_min):
        reached = max(reached, sector.v_max) if sector.v_min <= reached else reached
    is_whole = abs(reached - first - _TURN) < _SLACK
    return [replace(s, owns_top=is_whole and s.v_max == reached) for s in sectors]
