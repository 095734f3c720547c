"""Lines with fewer vertices."""

import numpy as np

from retroplot.arrays import Floats


def simplified(line: Floats, tolerance: float) -> Floats:
    """Keep just the vertices needed to stay within a tolerance of a line.

    This is the method of Douglas and Peucker (1973), with all of one depth's splits made at once.
    """
    is_kept = np.zeros(len(line), bool)
    is_kept[[0, -1]] = True
    while True:
        kept = np.flatnonzero(is_kept)
        span = np.minimum(np.cumsum(is_kept), len(kept) - 1) - 1
        offsets, chords = line - line[kept[span]], np.diff(line[kept], axis=0)[span]
        along = (offsets * chords).sum(axis=1) / np.maximum((chords**2).sum(axis=1), 1e-300)
        # Rounded, so that two vertices equally far off are split alike on every machine.
        misses = np.hypot(*(offsets - along.clip(0, 1)[:, np.newaxis] * chords).T).round(9)
        is_worst = (misses > tolerance) & (misses == np.maximum.reduceat(misses, kept[:-1])[span])
        if not is_worst.any():
            return line[is_kept]
        worst = np.flatnonzero(is_worst)
        is_kept[worst[np.diff(span[worst], prepend=-1) > 0]] = True
