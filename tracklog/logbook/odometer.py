"""The odometer along a logbook, and what the logs do not account for between its readings."""

import numpy as np
import pandas as pd

from ..errors import notify
from ..runs import running_total
from ..unit_sizes import KILOMETRE
from .devices import for_each_device


def with_odometer(trips: pd.DataFrame, start_m: float | None) -> pd.DataFrame:
    """Add the odometer at both ends of each trip, if any reading is known.

    Each trip adds its counted distance to the odometer. After a trip with a reading, the odometer
    goes on from that reading, and the difference stands in the trip's `unaccounted_m`. `start_m`
    is the reading before the first trip. Without it, the odometer is worked out backwards from the
    first reading.

    >>> trips = pd.DataFrame({"counted_m": 4000.0, "odometer_read_km": [np.nan, 109, np.nan]})
    >>> with_odometer(trips, start_m=100_000).iloc[:, 2:]
       unaccounted_m  odometer_start_m  odometer_end_m
    0            NaN          100000.0        104000.0
    1         1000.0          104000.0        108000.0
    2            NaN          109000.0        113000.0
    """
    # These arrays have an element before the first trip, and one after each trip.
    counted_m = running_total(trips["counted_m"].to_numpy(float))
    typed_m = trips["odometer_read_km"].to_numpy(float) * KILOMETRE
    read_m = np.append(np.nan if start_m is None else start_m, typed_m)
    known_m = read_m[~np.isnan(read_m)]
    if (np.diff(known_m) < 0).any():
        notify("an odometer reading is lower than the one before it")

    # The offset is by how much the odometer is ahead of the counted distance.
    offset_m = read_m - counted_m
    latest_offset_m = pd.Series(offset_m).ffill()
    trips = trips.assign(unaccounted_m=offset_m[1:] - latest_offset_m.to_numpy()[:-1])
    if not known_m.size:
        return trips
    offset_at_start_m = latest_offset_m.bfill().to_numpy()[:-1]
    return trips.assign(
        odometer_start_m=offset_at_start_m + counted_m[:-1],
        odometer_end_m=offset_at_start_m + counted_m[1:],
    )


def odometer_spans(trips: pd.DataFrame) -> pd.DataFrame:
    """A row for each reading in a logbook's `trips` that has another reading before it.

    The odometer went from `from_m` to `to_m`, which was read on `date`. The trips account for
    `accounted_m` of that, and `unaccounted_m` is the rest. Each device has its own odometer.
    """
    return for_each_device(trips, _spans_of_one_device)


def _spans_of_one_device(trips: pd.DataFrame) -> pd.DataFrame:
    has_reading = trips["odometer_read_km"].notna()
    read = trips[has_reading]
    to_m = read["odometer_read_km"] * KILOMETRE
    accounted_m = np.diff(trips["counted_m"].cumsum()[has_reading], prepend=0)
    spans = pd.DataFrame(
        {
            "date": read["date"],
            "from_m": to_m - accounted_m - read["unaccounted_m"],
            "to_m": to_m,
            "accounted_m": accounted_m,
            "unaccounted_m": read["unaccounted_m"],
        }
    )
    return spans.dropna(subset="unaccounted_m")
