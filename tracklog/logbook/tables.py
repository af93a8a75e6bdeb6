"""`trips` and `stops`, and totals of trips."""

import os
from collections.abc import Mapping
from typing import Unpack

import pandas as pd

from ..batch import Inputs
from ..drives import Drive, Stats
from ..errors import unknown_name
from ..measuring import UndatedKeywords
from ..privacy import HiddenAreas, Hide
from ..quantities import Day
from ..reading import Places, as_places
from .local_times import Zone
from .mileage import Choices, logbook_of
from .named_trips import analysed, check_hidden_areas, stop_book
from .names import Gazetteer

PERIODS = {"day": "%Y-%m-%d", "week": "%G-W%V", "month": "%Y-%m", "year": "%Y"}
GROUPINGS = (*PERIODS, "tag")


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
    if "counted_m" in logbook:
        for name in "counted_m", "amount", "unrecorded_before_m":
            table[name] = groups[name].sum(min_count=1)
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
    notes: str | os.PathLike[str] | None = None,
    rates: Mapping[str, float] | None = None,
    mode: str | None = None,
    **keywords: Unpack[UndatedKeywords],
) -> pd.DataFrame:
    """The logbook: a row per trip, or totals `by` day, week, month, year or tag.

    Times are local to each end of a trip unless `tz` is given. `since` and `until` are local
    dates of the start, both included. `odometer_m` is the reading before the first trip listed.
    A trip has the tag of the place where it ends, or else of the one where it starts. Ends
    within the circles in `hide`, or within hidden `places`, have no position; lengths stay true.

    `notes` is a logbook with the driver's entries; each that fits no trip gives a `Notice`.
    `rates` is the money due per kilometre, by tag. `mode` is "drive" or "foot".
    """
    choices = Choices(
        tz, as_places(places), since, until, odometer_m, hide, notes, rates or {}, mode
    )
    table = logbook_of(analysed(source, keywords), choices).trips
    return group_trips(table, by) if by else table


def stops(
    source: Stats | Drive | Inputs,
    *,
    tz: Zone = None,
    places: Places = None,
    since: Day = None,
    until: Day = None,
    hide: Hide = (),
    **keywords: Unpack[UndatedKeywords],
) -> pd.DataFrame:
    """A row per stop, with its local times and place. The arguments are those of `trips`.

    Stops in hidden places are left out.
    """
    own = as_places(places)
    areas, found = HiddenAreas(hide, own), analysed(source, keywords)
    check_hidden_areas(areas, found)
    return areas.stops(
        stop_book(found, tz, Gazetteer(own, found.road_map, areas), since, until)
    ).reset_index(drop=True)
