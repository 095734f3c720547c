"""What can be seen of solid ground from one place."""

import numpy as np

from retroplot.arrays import Bools, Floats
from retroplot.grid import Grid

_RAYS, _STEPS_TO_A_CELL = 2400, 2


class Horizon:
    """A floating horizon (Wright 1973), kept along rays that fan out from beneath the eye.

    Along each ray it holds the steepest line of sight that nearer ground blocks. `ground` has even
    axes, and NaN where there is none.
    """

    def __init__(self, ground: Grid, eye: Floats) -> None:
        from scipy.ndimage import map_coordinates

        self._eye = eye
        low, high = np.array([[ground.x[0], ground.y[0]], [ground.x[-1], ground.y[-1]]])
        cell = (high - low) / (np.array(ground.z.T.shape) - 1)
        middle, radius = (low + high) / 2 - eye[:2], np.hypot(*(high - low)) / 2
        distance = float(np.hypot(*middle))
        self._bearing = np.arctan2(middle[1], middle[0])
        spread = np.arcsin(radius / distance) if distance > radius else np.pi
        self._angles = np.linspace(-spread, spread, _RAYS)
        step = cell.max() / _STEPS_TO_A_CELL
        self._ranges = np.arange(max(distance - radius, step), distance + radius + step, step)

        bearings = self._bearing + self._angles[:, np.newaxis]
        x, y = eye[0] + self._ranges * np.cos(bearings), eye[1] + self._ranges * np.sin(bearings)
        nodes = [(y - low[1]) / cell[1], (x - low[0]) / cell[0]]
        slopes = (map_coordinates(ground.z, nodes, order=1, cval=np.nan) - eye[2]) / self._ranges
        self._steepest = np.maximum.accumulate(np.nan_to_num(slopes, nan=-np.inf), axis=1)
        #: Ground that rises less than this above a line of sight does not block it.
        self._slack = step / 10

    def shows(self, points: Floats) -> Bools:
        """Which of some (x, y, z) no nearer ground hides."""
        x, y, z = (points - self._eye).T
        ranges = np.maximum(np.hypot(x, y), 1e-12)
        angles = (np.arctan2(y, x) - self._bearing + np.pi) % (2 * np.pi) - np.pi
        ray = np.clip(self._angles.searchsorted(angles), 1, _RAYS - 1)
        # The last step before the point is its own ground, and the lower of two rays is fair.
        step = self._ranges.searchsorted(ranges) - 2
        blocked = np.minimum(*(self._steepest[r, np.maximum(step, 0)] for r in (ray - 1, ray)))
        return np.asarray(np.isfinite(z) & ((step < 0) | ((z + self._slack) / ranges >= blocked)))
