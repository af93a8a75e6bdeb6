"""How many trips passed each place."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from ...arrays import Floats, Ints
from ...geodesy.cartesian import METRES_PER_DEGREE


class PassClass(NamedTuple):
    """How a road is drawn that was driven by at least so many trips."""

    least_trips: int
    label: str
    colour: str
    width: float


PASS_CLASSES = (
    PassClass(1, "once", "#9fb3c8", 1.2),
    PassClass(2, "2–4 times", "#4b8fc4", 1.8),
    PassClass(5, "5–19 times", "#7b3fa0", 2.8),
    PassClass(20, "20–99 times", "#d9480f", 3.8),
    PassClass(100, "100 times or more", "#9c0f1e", 5.2),
)

_CELL_M = 100
"""Trips through one cell of this size count as on the same road, whatever their lane and noise."""

_MOST_SAMPLES = 200_000
"""Each cell is sampled twice. A way too long for that gets larger cells."""

_CELLS_IN_A_COLUMN = 2**21
"""More than there are from pole to pole, so that one number names a cell."""


def count_passes(x: Floats, y: Floats, distance_m: Floats, trip: Ints, at: Floats) -> Ints:
    """The number of trips that came by each of some positions on a way.

    Args:
        x, y: The points of the way on the map, in degrees.
        distance_m: The distance driven up to each point.
        trip: The number of each point's trip.
        at: A row of x and y for each position to count at.

    One trip goes 2 km north, and a second comes half of the way back:

    >>> y, metres = np.array([0, 0.018, 0.009]), np.array([0, 2000, 3000])
    >>> count_passes(0 * y, y, metres, np.array([1, 1, 2]), np.array([[0, 0.004], [0, 0.012]]))
    array([1, 2])
    """
    spacing_m = max(_CELL_M / 2, distance_m[-1] / _MOST_SAMPLES)
    cell_deg = 2 * spacing_m / METRES_PER_DEGREE
    sampled_m = np.arange(0, distance_m[-1] + spacing_m, spacing_m)
    samples = np.column_stack([np.interp(sampled_m, distance_m, axis) for axis in (x, y)])
    sample_trips = trip[np.searchsorted(distance_m, sampled_m).clip(max=trip.size - 1)]

    passes = np.ones(len(at), int)
    for shift in 0, 0.5:  # a road along the edge of one grid's cells lies within the other's
        visits = pd.DataFrame({"cell": _cells(samples / cell_deg + shift), "trip": sample_trips})
        trips_by_cell = visits.drop_duplicates()["cell"].value_counts()
        counts = trips_by_cell.reindex(_cells(at / cell_deg + shift), fill_value=1)
        passes = np.maximum(passes, counts.to_numpy())
    return passes


def _cells(xy_in_cells: Floats) -> Ints:
    column, row = np.floor(xy_in_cells).astype(np.int64).T
    return np.asarray(column * _CELLS_IN_A_COLUMN + row)


def pass_class(passes: Ints) -> Ints:
    """For each number of `passes`, its place in `PASS_CLASSES`.

    >>> [PASS_CLASSES[i].label for i in pass_class(np.array([1, 4, 5]))]
    ['once', '2–4 times', '5–19 times']
    """
    return np.asarray(np.digitize(passes, [each.least_trips for each in PASS_CLASSES[1:]]))
