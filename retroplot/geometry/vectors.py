"""Plane vectors, held along an array's last axis, and comparisons that allow for rounding."""

import numpy as np

from retroplot.arrays import Floats, Ints, Numbers


def cross(a: Numbers, b: Numbers) -> Numbers:
    product: Numbers = a[..., 0] * b[..., 1] - a[..., 1] * b[..., 0]
    return product


def dot(a: Numbers, b: Numbers) -> Numbers:
    product: Numbers = a[..., 0] * b[..., 0] + a[..., 1] * b[..., 1]
    return product


def turns(a: Floats, b: Floats, rounding: float) -> Floats:
    """The cross product of two rays, or 0 where they are in line but for rounding."""
    product = cross(a, b)
    return np.where(product**2 <= 2 * rounding**2 * (dot(a, a) + dot(b, b)), 0.0, product)


def ranks(rising: Floats, rounding: float) -> Ints:
    """Number sorted lengths along the last axis, giving those that tie the same number."""
    return np.cumsum(np.diff(rising, prepend=rising[..., :1]) > rounding, axis=-1)


def rising_order(lengths: Floats, tie_breaks: Ints | Floats, rounding: float) -> Ints:
    """The order of some lengths, with those that tie taken in the order of their tie-breaks."""
    order = np.argsort(lengths)
    rank = ranks(lengths[order], rounding)
    has_ties = len(rank) and rank[-1] < len(rank) - 1
    return order[np.lexsort((tie_breaks[order], rank))] if has_ties else order
