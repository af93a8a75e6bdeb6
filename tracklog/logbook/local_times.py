"""Times as the clocks showed them where a trip began and ended."""

from collections.abc import Callable
from datetime import tzinfo
from functools import cache, partial
from typing import Any

import pandas as pd

from ..batch import zone_at

Zone = str | tzinfo | None


def _local(
    table: pd.DataFrame, time: str, place: str, zone: Callable[[float, float], tzinfo]
) -> tuple[list[Any], list[str | None]]:
    """Local times and their zones' names, for the columns `time`, `<place>lat` and `<place>lon`."""
    rows = zip(table[time], table[f"{place}lat"], table[f"{place}lon"], strict=True)
    times: list[Any] = [t if t is pd.NaT else t.tz_convert(zone(lat, lon)) for t, lat, lon in rows]
    return times, [t.tzinfo and str(t.tzinfo) for t in times]


def with_local_times(table: pd.DataFrame, places: tuple[str, str], tz: Zone) -> pd.DataFrame:
    known_zone = cache(partial(zone_at, chosen=tz))  # a stop ends where it began
    start, zone = _local(table, "start", places[0], known_zone)
    end, end_zone = _local(table, "end", places[1], known_zone)
    return table.assign(
        date=pd.Series([None if t is pd.NaT else t.date() for t in start], dtype=object),
        start_local=pd.Series(start, dtype=object),
        end_local=pd.Series(end, dtype=object),
        time_zone=pd.Series(zone, dtype=object),
        end_time_zone=pd.Series(end_zone, dtype=object),
    )
