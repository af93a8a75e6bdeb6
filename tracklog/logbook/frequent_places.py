"""The places at which trips end most often."""

from collections import Counter
from collections.abc import Iterable
from typing import Unpack

import numpy as np
import pandas as pd

from ..batch import Inputs
from ..drives import Drive, Stats
from ..geodesy.cartesian import from_cartesian, to_cartesian
from ..measuring import UndatedKeywords
from ..privacy import HiddenAreas, Hide
from ..quantities import Day
from ..reading import Place, Places, as_places
from .clusters import clusters_of
from .devices import rows_by_device
from .local_times import Zone, in_period, object_column, with_local_times
from .named_trips import analysed
from .names import Gazetteer

_NIGHT_HOUR = 3
"""A stay counts a night for each time that the local clock shows this hour."""


def places(
    source: Stats | Drive | Inputs,
    *,
    places: Places = None,
    most: int = 30,
    since: Day = None,
    until: Day = None,
    tz: Zone = None,
    hide: Hide = (),
    **keywords: Unpack[UndatedKeywords],
) -> pd.DataFrame:
    """The places at which trips end, the most visited first.

    Args:
        source: Logs as `stats` takes them, or a result of `stats` or `analyse`.
        places: The places that the user has already, as a file or a list of `Place`. Visits to
            them are left out.
        most: List at most so many.
        since, until: The first and the last day, month or year of the trips to look at.
        tz: The zone in which dates and nights are counted. Without it, that of each place.
        hide: Circles as (lat, lon, radius_m). Visits within them are left out.
        **keywords: How to read, clean and measure the logs, as for `analyse`.

    Returns:
        A row per place, with `name`, `lat`, `lon`, `radius_m`, `visits`, `nights`, and the time
        spent there in `duration_s`.

    Of the four places at which the three trips of this day start or end, two are in the file:

    >>> new = places("sample_tracks/day.gpx", places="sample_tracks/places.toml")
    >>> new["visits"].tolist()
    [1, 1]
    """
    own_places = as_places(places)
    found = analysed(source, keywords)
    gazetteer = Gazetteer(own_places, found.road_map, HiddenAreas(hide, own_places))
    trips = in_period(with_local_times(found.trips, tz), since, until)
    visits = _visits(trips, hole_m=found.options.settings.resume_radius_m)
    totals = _totals_by_place(_at_new_places(visits, gazetteer))
    totals = totals.sort_values(["visits", "duration_s"], ascending=False, kind="stable")
    totals = totals[:most].reset_index(drop=True)

    # The sum of a place's positions points at their middle.
    lat, lon = from_cartesian(totals[["x", "y", "z"]].to_numpy().T)
    names, _ = gazetteer.names(lat, lon)
    return pd.DataFrame(
        {
            "name": object_column(_numbered(name or "Place" for name in names), totals),
            "lat": lat,
            "lon": lon,
            "radius_m": float(Place.radius_m),
            "visits": totals["visits"],
            "nights": totals["nights"],
            "duration_s": totals["duration_s"],
        }
    )


def _visits(trips: pd.DataFrame, hole_m: float) -> pd.DataFrame:
    devices = rows_by_device(trips).values()
    visits = [_visits_of_one_device(trips.iloc[rows], hole_m) for rows in devices]
    return pd.concat(visits, ignore_index=True)


def _visits_of_one_device(trips: pd.DataFrame, hole_m: float) -> pd.DataFrame:
    """Each arrival, and each departure from where no arrival was recorded.

    The length of a stay is known only if the next trip starts within `hole_m` of the arrival.
    """
    next_starts_here = trips["unrecorded_before_m"].shift(-1) <= hole_m
    departure = trips["start"].shift(-1).where(next_starts_here)
    stays = zip(trips["end_local"], departure, strict=True)
    arrivals = pd.DataFrame(
        {
            "lat": trips["end_lat"],
            "lon": trips["end_lon"],
            "nights": [_nights(arrived, left) for arrived, left in stays],
            "duration_s": (departure - trips["end"]).dt.total_seconds().fillna(0).clip(lower=0),
        }
    )
    last_ended_here = next_starts_here.shift(1, fill_value=False)
    after_hole = trips[~last_ended_here]
    departures = pd.DataFrame(
        {
            "lat": after_hole["start_lat"],
            "lon": after_hole["start_lon"],
            "nights": 0,
            "duration_s": 0.0,
        }
    )
    return pd.concat([arrivals, departures], ignore_index=True)


def _nights(arrived: pd.Timestamp, left: pd.Timestamp) -> int:
    """The nights of a stay, by the clock of the zone of `arrived`."""
    if pd.isna(arrived) or pd.isna(left):
        return 0
    after_midnight = pd.Timedelta(hours=_NIGHT_HOUR)
    first_day = (arrived - after_midnight).date()
    last_day = (left.tz_convert(arrived.tz) - after_midnight).date()
    return (last_day - first_day).days


def _at_new_places(visits: pd.DataFrame, gazetteer: Gazetteer) -> pd.DataFrame:
    """The visits that are neither at one of the user's places nor hidden."""
    lat, lon = visits["lat"].to_numpy(float), visits["lon"].to_numpy(float)
    is_new = np.array([place is None for place in gazetteer.own_places(lat, lon)], bool)
    is_new &= ~gazetteer.hidden.covers(lat, lon)
    return visits[is_new]


def _totals_by_place(visits: pd.DataFrame) -> pd.DataFrame:
    """For each place, the sums of its visits, nights, durations and Cartesian positions."""
    xyz = to_cartesian(visits["lat"].to_numpy(float), visits["lon"].to_numpy(float))
    clusters = clusters_of(xyz, Place.radius_m) if len(visits) else np.empty(0, int)
    return visits.assign(x=xyz[0], y=xyz[1], z=xyz[2], visits=1).groupby(clusters).sum()


def _numbered(names: Iterable[str]) -> list[str]:
    """
    >>> _numbered(["Brno", "Zlín", "Brno"])
    ['Brno', 'Zlín', 'Brno (2)']
    """
    seen = Counter[str]()
    unique = []
    for name in names:
        seen[name] += 1
        unique.append(name if seen[name] == 1 else f"{name} ({seen[name]})")
    return unique
