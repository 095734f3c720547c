"""Reading back what is on a frame."""

import numpy as np


def words(frame):
    return [mark.text for mark in frame.marks if mark.text is not None]


def lines(frame, pen=None):
    """The strokes that are not lettering, in millimetres."""
    marks = [mark for mark in frame.marks if mark.text is None and pen in (None, mark.pen)]
    return [stroke for mark in marks for stroke in mark.strokes]


def addresses(millimetres):
    return (np.asarray(millimetres) / 0.254 + 0.5).round(6)


def box_of(frame, text):
    """The lower left and upper right of a piece of lettering, in raster units."""
    points = addresses(next(mark for mark in frame.marks if mark.text == text).strokes.points)
    return points.min(axis=0), points.max(axis=0)
