"""How many trips passed each place."""

import numpy as np
import pandas as pd

from ...arrays import Floats, Ints

PASS_CLASSES = (
    (1, "once", "#9fb3c8", 1.2),
    (2, "2–4 times", "#4b8fc4", 1.8),
    (5, "5–19 times", "#7b3fa0", 2.8),
    (20, "20–99 times", "#d9480f", 3.8),
    (100, "100 times or more", "#9c0f1e", 5.2),
)
"""The least number of trips, the key, and the colour and width of the line."""

_CELL_M = 100
_MOST_SAMPLES = 200_000


def count_passes(way: pd.DataFrame, xy: tuple[Floats, Floats], at: Floats) -> Ints:
    """For each position in `at`. `xy` are those of the `way`, in degrees on the map."""
    along = way["distance_m"].to_numpy()
    spacing = max(_CELL_M / 2, along[-1] / _MOST_SAMPLES)
    reached = np.arange(0, along[-1] + spacing, spacing)
    samples = np.column_stack([np.interp(reached, along, axis) for axis in xy])
    rows = np.searchsorted(along, reached).clip(max=along.size - 1)
    trip = way["trip"].iloc[rows].fillna(0).to_numpy(int)
    passes = np.ones(len(at), int)
    for shift in 0, 0.5:  # a road along the edge of one grid's cells lies within the other's
        cells, wanted = (
            (p / (2 * spacing / 111_000) + shift) // 1 @ (2.0**21, 1) for p in (samples, at)
        )
        counts = (
            pd.DataFrame({"cell": cells, "trip": trip}).drop_duplicates()["cell"].value_counts()
        )
        passes = np.maximum(passes, counts.reindex(wanted, fill_value=1).to_numpy())
    return passes
