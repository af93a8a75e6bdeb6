"""Trips and stops with local times and the names of places."""

from datetime import date
from typing import cast

import pandas as pd

from ..batch import Inputs
from ..drives import Drive, Stats, as_drive, stats
from ..measuring import Keywords, UndatedKeywords
from ..quantities import Day, days_between
from ..reading import Place
from .holes import gap_seconds
from .local_times import Zone, in_period, object_column, with_local_times
from .names import Gazetteer


def analysed(source: Stats | Drive | Inputs, keywords: UndatedKeywords) -> Stats | Drive:
    """Measure the logs in `source` with `keywords`, unless it is a result already.

    A log that is refused raises its error, since a logbook must not lack a trip in silence.
    """
    if isinstance(source, Drive):
        return as_drive(source, cast(Keywords, keywords))
    if isinstance(source, Stats):
        return source
    found = stats(source, **keywords)
    if found.errors:
        raise found.errors[0]
    return found


def trip_book(found: Stats | Drive, tz: Zone, gazetteer: Gazetteer) -> pd.DataFrame:
    """The trips of `found` with local times, the names of their ends, a tag and a purpose.

    `gap_s` is the unrecorded time before each trip, by which `car_holes` tells a flight. Hidden
    positions are still in it: `HiddenAreas.trips` takes them out.
    """
    table = with_local_times(found.trips, tz)
    from_names, from_places = gazetteer.names(
        table["start_lat"].to_numpy(), table["start_lon"].to_numpy()
    )
    to_names, to_places = gazetteer.names(table["end_lat"].to_numpy(), table["end_lon"].to_numpy())
    tags = [
        _tag_of(end) or _tag_of(start) for start, end in zip(from_places, to_places, strict=True)
    ]
    table["from"] = object_column(from_names, table)
    table["to"] = object_column(to_names, table)
    table["tag"] = object_column(tags, table)
    table["purpose"] = object_column([end.purpose if end else None for end in to_places], table)
    table["gap_s"] = gap_seconds(found.trips, found.stops)
    return table


def stop_book(
    found: Stats | Drive, tz: Zone, gazetteer: Gazetteer, since: Day = None, until: Day = None
) -> pd.DataFrame:
    """The stops of `found` in a period, with local times and the name and tag of their place.

    Hidden stops are still in it: `HiddenAreas.stops` takes them out.
    """
    table = with_local_times(found.stops, tz, start_prefix="", end_prefix="")
    table = in_period(table, since, until).drop(columns="end_time_zone")
    names, places = gazetteer.names(table["lat"].to_numpy(), table["lon"].to_numpy())
    table["place"] = object_column(names, table)
    table["tag"] = object_column([_tag_of(place) for place in places], table)
    if "device" in table:
        table["device"] = table.pop("device")  # as the last column
    return table


def _tag_of(place: Place | None) -> str | None:
    return place.tag if place else None


def period_covered(trips: pd.DataFrame, since: Day, until: Day) -> tuple[date, date]:
    """The first and last day that were asked for, or else those of the trips."""
    first, last = days_between(since, until)
    days = trips["date"].dropna()
    if not since:
        first = days.min()
    if not until:
        last = days.max()
    return first, last
