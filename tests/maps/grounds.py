"""Made-up surveys with the gaps of real ones, over a field 300 by 200."""

import numpy as np


def ground(x, y, is_rough=True):
    """Waves of many lengths; on rough ground the short ones are stronger, and there is noise."""
    chance = np.random.default_rng(3)
    lengths, turns, phases = np.geomspace(500, 6, 40), *chance.uniform(0, 2 * np.pi, (2, 40))
    along = np.multiply.outer(x, np.cos(turns)) + np.multiply.outer(y, np.sin(turns))
    heights = 9 * (lengths / 500) ** (0.8 if is_rough else 2.2)
    z = 100 + np.sin(2 * np.pi * along / lengths + phases) @ heights
    return z + is_rough * chance.normal(0, 0.3, z.shape)


def clusters():
    chance = np.random.default_rng(0)
    centres = chance.random((9, 2)) * (300, 200)
    return (centres + chance.normal(0, 7, (45, 9, 2))).reshape(-1, 2).T


def corridor():
    chance = np.random.default_rng(1)
    x = chance.uniform(0, 300, 500)
    return chance.normal([x, 100 + 80 * np.sin(x / 28)], [[2], [3]])


def tracks():
    chance, along = np.random.default_rng(2), np.linspace(0, 1, 100)[:, np.newaxis]
    x = np.hstack([300 * along + np.zeros(4), [30, 140, 260] + 30 * along]).ravel()
    y = np.hstack([[10, 70, 120, 180] + 15 * along, 200 * along + np.zeros(3)]).ravel()
    return chance.normal([x, y], 0.1)


LAYOUTS = {"Clusters": clusters, "A winding corridor": corridor, "Crossing tracks": tracks}
