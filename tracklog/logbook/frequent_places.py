"""The places at which trips end most often."""

from collections import defaultdict
from itertools import product
from typing import Unpack

import numpy as np
import pandas as pd

from ..arrays import Floats, Ints
from ..batch import Inputs
from ..drives import Drive, Stats
from ..geodesy.cartesian import from_cartesian, norm, to_cartesian
from ..measuring import UndatedKeywords
from ..privacy import HiddenAreas, Hide
from ..quantities import Day
from ..reading import Place, Places, as_places
from .local_times import Zone, with_local_times
from .named_trips import analysed, in_period
from .names import Gazetteer

_CELL_M = 50
_NIGHT = pd.Timedelta(hours=3)
"""A stay counts a night for each time that the local clock shows this."""


def _visits(trips: pd.DataFrame, hole_m: float) -> pd.DataFrame:
    """Each arrival, and each departure from where no arrival was recorded."""
    stayed = trips["unrecorded_before_m"].shift(-1) <= hole_m
    left = trips["start"].shift(-1).where(stayed)
    nights = [
        0
        if pd.isna(end) or pd.isna(start)
        else ((start.tz_convert(end.tz) - _NIGHT).date() - (end - _NIGHT).date()).days
        for end, start in zip(trips["end_local"], left, strict=True)
    ]
    seconds = (left - trips["end"]).dt.total_seconds().fillna(0).clip(lower=0)
    arrivals = pd.DataFrame(
        {"lat": trips["end_lat"], "lon": trips["end_lon"], "nights": nights, "duration_s": seconds}
    )
    fresh = trips[~stayed.shift(1, fill_value=False)]
    departures = pd.DataFrame(
        {"lat": fresh["start_lat"], "lon": fresh["start_lon"], "nights": 0, "duration_s": 0.0}
    )
    return pd.concat([arrivals, departures], ignore_index=True)


def _clusters(xyz: Floats) -> Ints:
    """Around the fullest cell first, each takes what is left within the radius of a place."""
    _, cell, counts = np.unique(xyz // _CELL_M, axis=1, return_inverse=True, return_counts=True)
    centres = np.array([np.bincount(cell.ravel(), axis) for axis in xyz]) / counts
    # What lies within the radius lies in one of the 27 cubes of that size around.
    cubes = (centres // Place.radius_m).astype(int).T.tolist()
    inside = defaultdict[tuple[int, ...], list[int]](list)
    for i, cube in enumerate(cubes):
        inside[tuple(cube)].append(i)
    cluster = np.full(counts.size, -1)
    for seed in np.argsort(-counts, kind="stable"):
        if cluster[seed] < 0:
            around = product(*((k - 1, k, k + 1) for k in cubes[seed]))
            near = np.array([i for cube in around for i in inside.get(cube, ())])
            near = near[norm(centres[:, near] - centres[:, [seed]]) <= Place.radius_m]
            cluster[near[cluster[near] < 0]] = seed
    return cluster[cell.ravel()]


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
    """The `most` places at which trips end, with visits, nights and time spent, most visited first.

    Those within the given `places`, or hidden, are left out.
    """
    own, found = as_places(places), analysed(source, keywords)
    gazetteer = Gazetteer(own, found.road_map, HiddenAreas(hide, own))
    trips = in_period(with_local_times(found.trips, ("start_", "end_"), tz), since, until)
    visits = _visits(trips, found.options.settings.resume_radius_m)
    lat, lon = visits["lat"].to_numpy(float), visits["lon"].to_numpy(float)
    new = np.array([place is None for place in gazetteer.own_places(lat, lon)], bool)
    new &= ~gazetteer.hidden.covers(lat, lon)
    xyz = to_cartesian(lat[new], lon[new])
    visits = visits[new].assign(x=xyz[0], y=xyz[1], z=xyz[2], visits=1)
    sums = visits.groupby(_clusters(xyz) if new.any() else np.empty(0)).sum()
    sums = sums.sort_values(["visits", "duration_s"], ascending=False, kind="stable")[:most]
    lat, lon = from_cartesian(sums[["x", "y", "z"]].to_numpy().T)
    names = pd.Series([name or "Place" for name in gazetteer.names(lat, lon)[0]], dtype=object)
    repeats = names.groupby(names).cumcount()
    unique = [
        f"{name} ({count + 1})" if count else name
        for name, count in zip(names, repeats, strict=True)
    ]
    table = pd.DataFrame(
        {
            "name": pd.Series(unique, dtype=object),
            "lat": lat,
            "lon": lon,
            "radius_m": float(Place.radius_m),
        }
    )
    return table.join(sums[["visits", "nights", "duration_s"]].reset_index(drop=True))
