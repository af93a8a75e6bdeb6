"""Choose the points of a long drive that are worth drawing."""

import numpy as np
import pandas as pd

from ...arrays import Floats, Ints, Mask
from ...geodesy.cartesian import METRES_PER_DEGREE
from ...geodesy.douglas_peucker import simplify
from ...runs import Runs, at_points
from ..maps import Projection
from .speeding import Speeding

BREAK, SOLID, DASHED = range(3)
"""How the step to a point is drawn: not at all, as recorded, or as a bridged gap."""

_DRAWN_WHOLE_UP_TO = 3000
"""Points. So few cost a page less than its scripts do."""

_TOLERANCE_M = 1.5
"""Less than a receiver's error."""

_LEAST_BUCKETS, _MOST_BUCKETS = 1000, 5000
"""A chart keeps the lowest and the highest value of each bucket of points. It is about a thousand
pixels wide, and a long drive needs more, since one trip of it may be picked."""

_POINTS_FOR_ANOTHER_BUCKET = 100

_SHAPE_POINTS_PER_BUCKET = 6
"""The map can be zoomed, so it gets more points than the charts."""

_MOST_CANDIDATES = 200_000
"""For the shape of the line: several times as many points as are drawn."""

_MOST_GAPS = 10_000
"""Of more, only the breaks are kept, and not each bridged gap."""

_MOST_LIMIT_CHANGES = 2000
"""More changes of the limit, or crossings of it, are too dense to be told apart."""


def rows_worth_drawing(
    points: pd.DataFrame,
    xy: tuple[Floats, Floats],
    projection: Projection,
    link: Ints,
    speeding: Speeding,
    modes: Ints,
) -> Ints:
    """Enough rows for the shape of the way, with every peak of speed and height.

    Args:
        points: Those of a way.
        xy: Their positions on the map.
        projection: That of the map.
        link: For each point `BREAK`, `SOLID` or `DASHED`.
        speeding: The stretches above the limit keep their ends.
        modes: The means of travel at each point. Each part by one means keeps its ends too.
    """
    count = len(points)
    if count <= _DRAWN_WHOLE_UP_TO:
        return np.arange(count)
    buckets = min(_LEAST_BUCKETS + count // _POINTS_FOR_ANOTHER_BUCKET, _MOST_BUCKETS)
    needed = _ends_of_gaps_and_trips(points, link) | _ends_of_speeding(speeding)
    needed |= at_points(np.diff(modes) != 0)
    needed[extremes(points["speed_m_s"].to_numpy(), buckets)] = True
    needed[extremes(points["elevation_m"].to_numpy(), buckets // 2)] = True

    is_candidate = needed.copy()
    is_candidate[:: count // _MOST_CANDIDATES + 1] = True
    rows = np.flatnonzero(is_candidate)
    x, y = xy[0][rows], xy[1][rows]
    metres = METRES_PER_DEGREE * np.array([x * projection.x_scale(float(np.median(y))), y])
    return rows[simplify(metres, _TOLERANCE_M, needed[rows], _SHAPE_POINTS_PER_BUCKET * buckets)]


def _ends_of_gaps_and_trips(points: pd.DataFrame, link: Ints) -> Mask:
    starts_trip = np.diff(points["trip"].fillna(0)) != 0
    is_gap = link[1:] != SOLID
    if np.count_nonzero(is_gap) > _MOST_GAPS:
        is_gap = link[1:] == BREAK
    ends = at_points(is_gap | starts_trip)
    ends[[0, -1]] = True
    return ends


def _ends_of_speeding(speeding: Speeding) -> Mask:
    ends = np.zeros(len(speeding.points), bool)
    if speeding.limit is None:
        return ends
    crosses_limit = np.diff(speeding.above)
    changes_limit = np.diff(np.nan_to_num(speeding.limits)) != 0
    for steps in crosses_limit, changes_limit:
        if np.count_nonzero(steps) <= _MOST_LIMIT_CHANGES:
            ends |= at_points(steps)
    return ends


def extremes(values: Floats, buckets: int) -> Ints:
    """The rows of the lowest and the highest of the `values` in each of some equal `buckets`.

    >>> sorted(extremes(np.array([5, 1, 9, 4, np.nan, np.nan, np.nan]), buckets=2).tolist())
    [1, 2]
    """
    starts = np.arange(0, values.size, values.size // buckets + 1)
    each = Runs(starts, np.append(starts[1:], values.size), starts)
    unknown = np.isnan(values)
    highest = each.first_peak(np.where(unknown, -np.inf, values))
    lowest = each.first_peak(np.where(unknown, -np.inf, -values))
    rows = np.concatenate([lowest, highest])
    return np.asarray(rows[~unknown[rows]])
