"""The odometer along a logbook, and what the logs do not account for between its readings."""

import numpy as np
import pandas as pd

from ..errors import notify
from ..runs import running_total


def with_odometer(trips: pd.DataFrame, start_m: float | None) -> pd.DataFrame:
    """It runs on by what counts, and starts afresh from each reading, taken at the end of a trip.

    The difference stands in that row's `unaccounted_m`. Before the first, it runs backwards.
    """
    driven = running_total(trips["counted_m"].to_numpy(float))
    read = np.append(
        np.nan if start_m is None else start_m, 1000 * trips["odometer_read_km"].to_numpy(float)
    )
    if (np.diff(read[~np.isnan(read)]) < 0).any():
        notify("an odometer reading is lower than the one before it")
    offsets = pd.Series(read - driven).ffill()
    trips = trips.assign(unaccounted_m=(read - driven)[1:] - offsets.to_numpy()[:-1])
    if offsets.isna().all():
        return trips
    offset = offsets.bfill().to_numpy()[:-1]
    return trips.assign(odometer_start_m=offset + driven[:-1], odometer_end_m=offset + driven[1:])


def odometer_spans(trips: pd.DataFrame) -> pd.DataFrame:
    """A row for each reading that has one before it."""
    driven = trips["counted_m"].cumsum()
    read = trips["odometer_read_km"].notna()
    spans = pd.DataFrame(
        {
            "date": trips["date"],
            "to_m": 1000 * trips["odometer_read_km"],
            "unaccounted_m": trips["unaccounted_m"],
        }
    )[read]
    spans["accounted_m"] = np.diff(driven[read], prepend=0)
    spans["from_m"] = spans["to_m"] - spans["accounted_m"] - spans["unaccounted_m"]
    return spans.dropna(subset="unaccounted_m")[
        ["date", "from_m", "to_m", "accounted_m", "unaccounted_m"]
    ]
