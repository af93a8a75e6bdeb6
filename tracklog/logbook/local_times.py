"""Times as the clocks showed them where a trip began and ended, and periods of local dates."""

from collections.abc import Callable
from datetime import tzinfo
from functools import cache, partial
from typing import Any

import numpy as np
import pandas as pd

from ..batch import zone_at
from ..quantities import Day, days_between
from ..units import missing

Zone = str | tzinfo | None
"""A time zone or its name. None and "auto" stand for the zone of each position."""


def object_column(values: list[Any], table: pd.DataFrame) -> "pd.Series[Any]":
    """A column for `table` in which None stays None, and each time keeps its own zone."""
    return pd.Series(values, index=table.index, dtype=object)


def with_local_times(
    table: pd.DataFrame, tz: Zone, start_prefix: str = "start_", end_prefix: str = "end_"
) -> pd.DataFrame:
    """Add the local date, the local times and their zones to a table of trips or of stops.

    The prefixes are those of the columns `lat` and `lon` for the start and for the end.
    """
    zone_of = cache(partial(zone_at, chosen=tz))  # a stop ends where it began
    starts = _local_times(table, "start", start_prefix, zone_of)
    ends = _local_times(table, "end", end_prefix, zone_of)
    return table.assign(
        date=object_column([None if missing(start) else start.date() for start in starts], table),
        start_local=object_column(starts, table),
        end_local=object_column(ends, table),
        time_zone=object_column(_zone_names(starts), table),
        end_time_zone=object_column(_zone_names(ends), table),
    )


def _local_times(
    table: pd.DataFrame, column: str, prefix: str, zone_of: Callable[[float, float], tzinfo]
) -> list[pd.Timestamp]:
    rows = zip(table[column], table[f"{prefix}lat"], table[f"{prefix}lon"], strict=True)
    return [utc if missing(utc) else utc.tz_convert(zone_of(lat, lon)) for utc, lat, lon in rows]


def _zone_names(times: list[pd.Timestamp]) -> list[str | None]:
    return [None if time.tzinfo is None else str(time.tzinfo) for time in times]


def in_period(table: pd.DataFrame, since: Day, until: Day) -> pd.DataFrame:
    """The rows whose `date` is in the period. A row without a date is in no period."""
    if since is None and until is None:
        return table
    first, last = days_between(since, until)
    chosen = np.array([day is not None and first <= day <= last for day in table["date"]], bool)
    return table[chosen].reset_index(drop=True)
