"""Trips and stops with local times and the names of places."""

from datetime import date, datetime
from typing import Unpack

import numpy as np
import pandas as pd

from ..arrays import ending_with
from ..drives import Drive, Inputs, Stats, as_drive, stats
from ..errors import ArgumentError, unknown_name
from ..measuring import LATER_TRIP_COLUMNS, Keywords
from .local_times import Zone, with_local_times
from .places import Places, as_places, name_positions

PERIODS = {"day": "%Y-%m-%d", "week": "%G-W%V", "month": "%Y-%m", "year": "%Y"}
GROUPINGS = (*PERIODS, "tag")

Day = str | date | None


def _analysed(source: Stats | Drive | Inputs, keywords: Keywords) -> Stats | Drive:
    if isinstance(source, Drive):
        return as_drive(source, keywords)
    if isinstance(source, Stats):
        return source
    found = stats(source, **keywords)
    if found.errors:
        raise found.errors[0]
    return found


def as_day(day: str | date) -> date:
    try:
        return day.date() if isinstance(day, datetime) else date.fromisoformat(str(day))
    except ValueError:
        raise ArgumentError(f"{day!r} is not a date: write it as 2025-05-14") from None


def _within(table: pd.DataFrame, since: Day, until: Day) -> pd.DataFrame:
    if since is None and until is None:
        return table
    first, last = as_day(since or date.min), as_day(until or date.max)
    if first > last:
        raise ArgumentError(f"since ({first}) is after until ({last})")
    chosen = np.array([day is not None and first <= day <= last for day in table["date"]], bool)
    return table[chosen].reset_index(drop=True)


def group_trips(logbook: pd.DataFrame, by: str) -> pd.DataFrame:
    """Totals by local `day`, ISO `week`, `month` or `year` of the start, or by `tag`."""
    if by not in GROUPINGS:
        raise unknown_name("grouping", by, GROUPINGS)
    keys = (
        logbook["tag"] if by == "tag" else [d and d.strftime(PERIODS[by]) for d in logbook["date"]]
    )
    timed_m = logbook["moving_speed_m_s"] * logbook["moving_s"]
    groups = logbook.assign(key=keys, timed_m=timed_m).groupby("key", dropna=False)
    table = groups[["length_m", "duration_s", "moving_s", "timed_m"]].sum(min_count=1)
    table.insert(0, "trips", groups.size())
    timed = table.pop("timed_m")
    table["mean_speed_m_s"] = timed / table["duration_s"]
    table["moving_speed_m_s"] = timed / table["moving_s"]
    table["top_speed_m_s"] = groups["top_speed_m_s"].max()
    if "odometer_end_m" in logbook and by != "tag":
        table["odometer_start_m"] = groups["odometer_start_m"].min()
        table["odometer_end_m"] = groups["odometer_end_m"].max()
    table["time_zone"] = [", ".join(zones.dropna().unique()) for _, zones in groups["time_zone"]]
    return table.rename_axis("tag" if by == "tag" else "period").reset_index()


def trips(
    source: Stats | Drive | Inputs,
    *,
    by: str | None = None,
    tz: Zone = None,
    places: Places = None,
    since: Day = None,
    until: Day = None,
    odometer_m: float | None = None,
    **keywords: Unpack[Keywords],
) -> pd.DataFrame:
    """The logbook: a row per trip, or totals `by` day, week, month, year or tag.

    Times are local to each end of a trip unless `tz` is given. `since` and `until` are local
    dates of the start, both included. `odometer_m` is the reading before the first trip listed.
    A trip has the tag of the place where it ends, or else of the one where it starts.
    """
    own = as_places(places)
    table = with_local_times(_analysed(source, keywords).trips, ("start_", "end_"), tz)
    table = _within(table, since, until)
    (origin, left), (goal, reached) = (
        name_positions(table[f"{end}_lat"].to_numpy(), table[f"{end}_lon"].to_numpy(), own)
        for end in ("start", "end")
    )
    tags = [second or first for first, second in zip(left, reached, strict=True)]
    for name, values in ("from", origin), ("to", goal), ("tag", tags):
        table[name] = pd.Series(values, dtype=object)
    if odometer_m is not None:
        readings = odometer_m + np.append(0, table["length_m"].cumsum())
        table["odometer_start_m"], table["odometer_end_m"] = readings[:-1], readings[1:]
    table = table[ending_with(list(table.columns), LATER_TRIP_COLUMNS)]
    return group_trips(table, by) if by else table


def stops(
    source: Stats | Drive | Inputs,
    *,
    tz: Zone = None,
    places: Places = None,
    since: Day = None,
    until: Day = None,
    **keywords: Unpack[Keywords],
) -> pd.DataFrame:
    """A row per stop, with its local times and place. The arguments are those of `trips`."""
    own = as_places(places)
    table = _within(with_local_times(_analysed(source, keywords).stops, ("", ""), tz), since, until)
    names, tags = name_positions(table["lat"].to_numpy(), table["lon"].to_numpy(), own)
    return table.drop(columns="end_time_zone").assign(
        place=pd.Series(names, dtype=object), tag=pd.Series(tags, dtype=object)
    )
