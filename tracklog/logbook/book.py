"""Trips and stops with local times and the names of places."""

from typing import Unpack

import numpy as np
import pandas as pd

from ..arrays import ending_with
from ..drives import Drive, HiddenAreas, Hide, Inputs, Stats, as_drive, stats
from ..errors import ArgumentError, unknown_name
from ..measuring import LATER_TRIP_COLUMNS, Keywords
from ..quantities import Day, days_between
from ..reading import Places, as_places
from .local_times import Zone, with_local_times
from .names import Gazetteer

PERIODS = {"day": "%Y-%m-%d", "week": "%G-W%V", "month": "%Y-%m", "year": "%Y"}
GROUPINGS = (*PERIODS, "tag")


def _analysed(source: Stats | Drive | Inputs, keywords: Keywords) -> Stats | Drive:
    if isinstance(source, Drive):
        return as_drive(source, keywords)
    if isinstance(source, Stats):
        return source
    found = stats(source, **keywords)
    if found.errors:
        raise found.errors[0]
    return found


def _within(table: pd.DataFrame, since: Day, until: Day) -> pd.DataFrame:
    if since is None and until is None:
        return table
    first, last = days_between(since, until)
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
    hide: Hide = (),
    **keywords: Unpack[Keywords],
) -> pd.DataFrame:
    """The logbook: a row per trip, or totals `by` day, week, month, year or tag.

    Times are local to each end of a trip unless `tz` is given. `since` and `until` are local
    dates of the start, both included. `odometer_m` is the reading before the first trip listed.
    A trip has the tag of the place where it ends, or else of the one where it starts. Ends
    within the circles in `hide`, or within hidden `places`, have no position; lengths stay true.
    """
    if odometer_m is not None and not odometer_m >= 0:
        raise ArgumentError("an odometer reading cannot be negative")
    own = as_places(places)
    areas, found = HiddenAreas(hide, own), _analysed(source, keywords)
    _check_use(areas, found)
    table = areas.trips(
        trip_book(found, tz, Gazetteer(own, found.road_map, areas), since, until, odometer_m)
    )
    return group_trips(table, by) if by else table


def _check_use(areas: HiddenAreas, found: Stats | Drive) -> None:
    if areas:
        ends = found.trips
        lat, lon = (
            np.concatenate([ends[f"start_{k}"], ends[f"end_{k}"], found.stops[k]])
            for k in ("lat", "lon")
        )
        areas.check_use(lat, lon)


def trip_book(
    found: Stats | Drive,
    tz: Zone,
    gazetteer: Gazetteer,
    since: Day = None,
    until: Day = None,
    odometer_m: float | None = None,
) -> pd.DataFrame:
    table = _within(with_local_times(found.trips, ("start_", "end_"), tz), since, until)
    (origin, left), (goal, reached) = (
        gazetteer.names(table[f"{end}_lat"].to_numpy(), table[f"{end}_lon"].to_numpy())
        for end in ("start", "end")
    )
    tags = [
        (second and second.tag) or (first and first.tag)
        for first, second in zip(left, reached, strict=True)
    ]
    for name, values in ("from", origin), ("to", goal), ("tag", tags):
        table[name] = pd.Series(values, dtype=object)
    if odometer_m is not None:
        readings = odometer_m + np.append(0, table["length_m"].cumsum())
        table["odometer_start_m"], table["odometer_end_m"] = readings[:-1], readings[1:]
    return table[ending_with(list(table.columns), LATER_TRIP_COLUMNS)]


def stops(
    source: Stats | Drive | Inputs,
    *,
    tz: Zone = None,
    places: Places = None,
    since: Day = None,
    until: Day = None,
    hide: Hide = (),
    **keywords: Unpack[Keywords],
) -> pd.DataFrame:
    """A row per stop, with its local times and place. The arguments are those of `trips`.

    Stops in hidden places are left out.
    """
    own = as_places(places)
    areas, found = HiddenAreas(hide, own), _analysed(source, keywords)
    _check_use(areas, found)
    return areas.stops(
        stop_book(found, tz, Gazetteer(own, found.road_map, areas), since, until)
    ).reset_index(drop=True)


def stop_book(
    found: Stats | Drive, tz: Zone, gazetteer: Gazetteer, since: Day = None, until: Day = None
) -> pd.DataFrame:
    table = _within(with_local_times(found.stops, ("", ""), tz), since, until)
    names, own = gazetteer.names(table["lat"].to_numpy(), table["lon"].to_numpy())
    tags = [place and place.tag for place in own]
    return table.drop(columns="end_time_zone").assign(
        place=pd.Series(names, dtype=object), tag=pd.Series(tags, dtype=object)
    )
