"""Room on a map: where lettering may go, and where it has gone. Millimetres on the page."""

from typing import NamedTuple

import numpy as np

from retroplot.arrays import Bools, Floats, Ints
from retroplot.devices.lettering import turned

#: Clear paper kept round lettering, and the fineness of the bookkeeping, in capital heights.
_HALO, _CELL = 0.25, 0.125


class Box(NamedTuple):
    """A rectangle about a centre, turned by an angle in degrees."""

    centre: Floats
    width: float
    height: float
    angle: float = 0.0

    def samples(self, spacing: float, grown_by: float = 0) -> Floats:
        """Points all over the box, its edges included."""
        across, up = (
            np.linspace(-side / 2 - grown_by, side / 2 + grown_by, int(side / spacing) + 8)
            for side in (self.width, self.height)
        )
        offsets = np.stack(np.meshgrid(across, up), axis=2).reshape(-1, 2)
        return self.centre + turned(offsets, self.angle)


class MapSpace:
    def __init__(self, corner: Floats, size: Floats, has_ground: Bools, lettering: float) -> None:
        """`has_ground[j, i]` samples the map evenly, from edge to edge."""
        self._corner, self._cell, self._halo = corner, _CELL * lettering, _HALO * lettering
        self._shape = np.ceil(size / self._cell).astype(np.int64) + 1
        columns, rows = (
            np.linspace(0, coarse - 1, fine)
            for coarse, fine in zip(has_ground.T.shape, self._shape, strict=True)
        )
        self._is_free = np.ones(self._shape, bool)
        for round_x in (np.floor, np.ceil):
            for round_y in (np.floor, np.ceil):
                self._is_free &= has_ground.T[
                    np.ix_(round_x(columns).astype(int), round_y(rows).astype(int))
                ]
        self._is_free[[0, -1]] = self._is_free[:, [0, -1]] = False
        self._is_lettered = np.zeros(self._shape, bool)
        self._level = np.full(self._shape, -1, np.int16)

    def is_free(self, places: Floats) -> Bools:
        return self._is_free[self._cells(places)]

    def is_lettered(self, places: Floats) -> Bools:
        return self._is_lettered[self._cells(places)]

    def note_ink(self, places: Floats, level: int) -> None:
        self._level[self._cells(places)] = level

    def has_other_ink(self, places: Floats, level: int) -> Bools:
        found = self._level[self._cells(places)]
        is_other: Bools = (found >= 0) & (found != level)
        return is_other

    def keep_clear(self, box: Box) -> None:
        """Bar lettering from a box, but let lines cross it."""
        self._is_free[self._cells(box.samples(self._cell / 2))] = False

    def take(self, box: Box) -> bool:
        """Claim a box for lettering, unless it comes near other lettering or the map's edge."""
        if not self.is_free(box.samples(self._cell / 2, grown_by=3 * self._halo)).all():
            return False
        cells = self._cells(box.samples(self._cell / 3, grown_by=self._halo))
        self._is_free[cells], self._is_lettered[cells] = False, True
        return True

    def _cells(self, places: Floats) -> tuple[Ints, Ints]:
        cells = ((places - self._corner) / self._cell + 0.500001).astype(np.int64)
        return np.clip(cells[..., 0], 0, self._shape[0] - 1), np.clip(
            cells[..., 1], 0, self._shape[1] - 1
        )
