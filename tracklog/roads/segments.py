"""The nearest segment of a line to a point, for many points at once."""

from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Ints
from ..geodesy.cartesian import against_chord
from ..runs import spans


class Nearest(NamedTuple):
    """For each point its nearest segment, and how far along it and off it the point lies."""

    segment: Ints
    along_m: Floats
    off_m: Floats


def nearest_segments(points: Floats, vertices: Floats, first: Ints, stop: Ints) -> Nearest:
    """Point i chooses among the segments first[i]:stop[i]. Segment k leads from vertex k to k + 1.

    `points` and `vertices` have the rows x, y and z.

    >>> corner = np.array([[0, 0, 0], [10, 0, 0], [10, 10, 0]]).T
    >>> nearest_segments(np.array([[12, 7, 0]]).T, corner, np.array([0]), np.array([2]))
    Nearest(segment=array([1]), along_m=array([7.]), off_m=array([2.]))
    """
    segments, by_point = spans(first, stop)
    start = vertices[:, segments]
    offsets = np.repeat(points, stop - first, axis=1) - start
    along_m, off_m = against_chord(offsets, vertices[:, segments + 1] - start)
    best = by_point.first_peak(-off_m)
    return Nearest(segments[best], along_m[best], off_m[best])
