"""Highs and lows, by the rule of ECOMAP's HILO."""

import numpy as np

from retroplot.arrays import Floats, Ints

_REACH = 2


def highs_and_lows(z: Floats) -> tuple[Ints, Ints]:
    """The (row, column) of nodes strictly above, and strictly below, their sixteen neighbours.

    Those are the nodes one and two steps away in the eight directions.
    """
    rows, columns = (max(0, size - 2 * _REACH) for size in z.shape)

    def shifted(down: int, right: int) -> Floats:
        return z[_REACH + down :, _REACH + right :][:rows, :columns]

    is_high, is_low = np.ones((2, rows, columns), bool)
    for steps in range(1, _REACH + 1):
        for down in (-steps, 0, steps):
            for right in (-steps, 0, steps):
                if down or right:
                    is_high &= shifted(0, 0) > shifted(down, right)
                    is_low &= shifted(0, 0) < shifted(down, right)
    return np.argwhere(is_high) + _REACH, np.argwhere(is_low) + _REACH
