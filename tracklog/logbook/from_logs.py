"""`trips` and `stops`: the logbook worked out from logs, with entries from a spreadsheet."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Unpack

import numpy as np
import pandas as pd

from ..batch import Inputs
from ..drives import Drive, Stats
from ..measuring import UndatedKeywords
from ..privacy import HiddenAreas, Hide
from ..quantities import Day
from ..reading import Places, as_places
from .choices import Choices
from .entries import Entries
from .local_times import Zone
from .mileage import Logbook, make_logbook
from .named_trips import analysed, stop_book, trip_book
from .names import Gazetteer
from .notes.parsing import read_entries
from .totals import group_trips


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
    """The logbook: a row per trip, or totals.

    Args:
        source: Logs as `stats` takes them, or a result of `stats` or `analyse`.
        by: Give totals by "day", "week", "month", "year", "tag" or "device".
        tz: The zone of all times. Without it, times are local to each end of a trip.
        places: The user's places, as a file or a list of `Place`. They name the ends of trips. A
            trip has the tag of the place where it ends, or else of the one where it starts.
        since, until: The first and the last day, month or year to list, such as "2025-05". A trip
            belongs to the local date of its start.
        odometer_m: The odometer before the first trip listed.
        hide: Circles as (lat, lon, radius_m). Ends within them, or within hidden `places`, have no
            position and no street. Lengths stay true.
        notes: A logbook with the driver's entries, as .csv or .xlsx. An entry that fits no trip
            gives a `Notice`.
        rates: The money due per kilometre, by tag.
        mode: List only the trips by this means: "drive", "foot", "bicycle", "rail", "boat" or
            "flight". A mode that was typed into the `notes` goes before ours.
        **keywords: How to read, clean and measure the logs, as for `analyse`.

    Returns:
        A table in SI units, but for `corrected_km` and `odometer_read_km`. `counted_m` is the
        distance that counts for the odometer and for the `amount`.

    >>> book = trips(
    ...     "sample_tracks/day.gpx", places="sample_tracks/places.toml", rates={"business": 0.30}
    ... )
    >>> book.loc[0, ["from", "to", "tag"]].tolist()
    ['Home', 'Workshop', 'business']
    >>> print(round(book["counted_m"][0], -2), round(book["amount"][0], 1))
    10100.0 3.0
    """
    choices = Choices(
        tz=tz,
        places=as_places(places),
        since=since,
        until=until,
        odometer_m=odometer_m,
        hide=hide,
        notes=notes,
        rates=rates or {},
        mode=mode,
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
    """A row per stop, with its local times, its place and that place's tag.

    Args:
        source: Logs as `stats` takes them, or a result of `stats` or `analyse`.
        tz: The zone of all times. Without it, times are local to each stop.
        places: The user's places, as a file or a list of `Place`.
        since, until: The first and the last day, month or year to list, such as "2025-05". A stop
            belongs to the local date of its start.
        hide: Circles as (lat, lon, radius_m). Stops within them, or within hidden `places`, are
            left out.
        **keywords: How to read, clean and measure the logs, as for `analyse`.

    >>> table = stops("sample_tracks/day.gpx", places="sample_tracks/places.toml")
    >>> table.loc[table["tag"] == "business", "place"].tolist()
    ['Workshop']
    """
    own_places = as_places(places)
    hidden = HiddenAreas(hide, own_places)
    found = analysed(source, keywords)
    _tell_of_unused_areas(hidden, found)
    table = stop_book(found, tz, Gazetteer(own_places, found.road_map, hidden), since, until)
    return hidden.stops(table).reset_index(drop=True)


def logbook_of(found: Stats | Drive, choices: Choices) -> Logbook:
    """The logbook of the trips in `found`, with the entries in the file `choices.notes`."""
    own_places = as_places(choices.places)
    hidden = HiddenAreas(choices.hide, own_places)
    _tell_of_unused_areas(hidden, found)
    named_trips = trip_book(found, choices.tz, Gazetteer(own_places, found.road_map, hidden))
    entries = Entries()
    if choices.notes is not None:
        days = set(named_trips["date"])
        entries = read_entries(Path(choices.notes), days, found.options.encoding)
    return make_logbook(named_trips, entries, choices, hidden, found.options)


def _tell_of_unused_areas(hidden: HiddenAreas, found: Stats | Drive) -> None:
    """An area that hides no stop and no end of a trip was probably mistyped."""
    if hidden:
        lat = np.concatenate([found.trips["start_lat"], found.trips["end_lat"], found.stops["lat"]])
        lon = np.concatenate([found.trips["start_lon"], found.trips["end_lon"], found.stops["lon"]])
        hidden.check_use(lat, lon)
