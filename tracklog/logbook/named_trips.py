"""Trips and stops with local times and the names of places."""

from datetime import date
from typing import cast

import numpy as np
import pandas as pd

from ..batch import Inputs
from ..drives import Drive, Stats, as_drive, stats
from ..measuring import Keywords, UndatedKeywords
from ..privacy import HiddenAreas
from ..quantities import Day, days_between
from .local_times import Zone, with_local_times
from .names import Gazetteer


def analysed(source: Stats | Drive | Inputs, keywords: UndatedKeywords) -> Stats | Drive:
    if isinstance(source, Drive):
        return as_drive(source, cast(Keywords, keywords))
    if isinstance(source, Stats):
        return source
    found = stats(source, **keywords)
    if found.errors:
        raise found.errors[0]
    return found


def in_period(table: pd.DataFrame, since: Day, until: Day) -> pd.DataFrame:
    if since is None and until is None:
        return table
    first, last = days_between(since, until)
    chosen = np.array([day is not None and first <= day <= last for day in table["date"]], bool)
    return table[chosen].reset_index(drop=True)


def check_hidden_areas(areas: HiddenAreas, found: Stats | Drive) -> None:
    if areas:
        ends = found.trips
        lat, lon = (
            np.concatenate([ends[f"start_{k}"], ends[f"end_{k}"], found.stops[k]])
            for k in ("lat", "lon")
        )
        areas.check_use(lat, lon)


def trip_book(found: Stats | Drive, tz: Zone, gazetteer: Gazetteer) -> pd.DataFrame:
    table = with_local_times(found.trips, ("start_", "end_"), tz)
    (origin, left), (goal, reached) = (
        gazetteer.names(table[f"{end}_lat"].to_numpy(), table[f"{end}_lon"].to_numpy())
        for end in ("start", "end")
    )
    tags = [
        (to and to.tag) or (start and start.tag) for start, to in zip(left, reached, strict=True)
    ]
    purposes = [place and place.purpose for place in reached]
    for name, values in ("from", origin), ("to", goal), ("tag", tags), ("purpose", purposes):
        table[name] = pd.Series(values, dtype=object)
    return table


def stop_book(
    found: Stats | Drive, tz: Zone, gazetteer: Gazetteer, since: Day = None, until: Day = None
) -> pd.DataFrame:
    table = in_period(with_local_times(found.stops, ("", ""), tz), since, until)
    names, own = gazetteer.names(table["lat"].to_numpy(), table["lon"].to_numpy())
    tags = [place and place.tag for place in own]
    return table.drop(columns="end_time_zone").assign(
        place=pd.Series(names, dtype=object), tag=pd.Series(tags, dtype=object)
    )


def period_covered(trips: pd.DataFrame, since: Day, until: Day) -> tuple[date, date]:
    """The first and last day that were asked for, or else those of the trips."""
    days, (first, last) = trips["date"].dropna(), days_between(since, until)
    return first if since else days.min(), last if until else days.max()
