"""The holes in a car's logbook: the distance between trips that the car may have driven unrecorded.

What a ferry, a train or a flight carried is no hole, and neither is a journey from which the
traveller came back to the parked car.
"""

import numpy as np
import pandas as pd

from ..arrays import Floats, Mask
from ..batch import holes_before
from ..measuring import Options
from ..privacy import HiddenAreas
from ..runs import running_total, runs_of
from .devices import has_several_devices, rows_by_device

_CARRIERS = ("rail", "boat", "flight")

_FASTEST_CAR_M_S = 50
"""No car keeps up 180 km/h as the crow flies."""

_SHORTEST_FLIGHT_M = 100_000
"""A shorter gap that was crossed too fast for a car is more likely a receiver that woke up late."""

_SAME_PACE_RATIO = 2
"""A train or ship went on through a gap if that was crossed at its speed, to within this factor."""


def gap_seconds(trips: pd.DataFrame, stops: pd.DataFrame) -> Floats:
    """For each of `trips`, the time since the one before that was not spent at one of the `stops`.

    It is NaN for each device's first trip, and for those without times.
    """
    gaps_s = np.full(len(trips), np.nan)
    stops_of = rows_by_device(stops)
    for name, rows in rows_by_device(trips).items():
        own_stops = stops.iloc[stops_of.get(name, slice(0))]
        gaps_s[rows] = _gaps_of_one_device(trips.iloc[rows], own_stops)
    return gaps_s


def _gaps_of_one_device(trips: pd.DataFrame, stops: pd.DataFrame) -> Floats:
    start_s, end_s = _seconds(trips["start"]), _seconds(trips["end"])
    stop_start_s = _seconds(stops["start"])
    stood_s = running_total(stops["duration_s"].to_numpy(float))
    stood_by_start_s = stood_s[stop_start_s.searchsorted(start_s)]
    stood_by_end_s = stood_s[stop_start_s.searchsorted(end_s)]
    gaps_s = np.full(len(trips), np.nan)
    gaps_s[1:] = (start_s - stood_by_start_s)[1:] - (end_s - stood_by_end_s)[:-1]
    return gaps_s


def _seconds(times: "pd.Series[pd.Timestamp]") -> Floats:
    return (times - pd.Timestamp(0, tz="UTC")).dt.total_seconds().to_numpy(float)


def car_holes(
    trips: pd.DataFrame,
    options: Options,
    by_car: Mask | None = None,
    entered_m: Floats | None = None,
    only_drives: bool = False,
) -> Floats:
    """The metres that are missing before each trip.

    Args:
        trips: The recorded trips by every means, from `trip_book`. Each device has its own holes.
        options: Those with which they were measured.
        by_car: Which of them the car made. By default, those of the mode "drive".
        entered_m: The distance that the driver entered between each trip and the one before.
        only_drives: Whether the other trips will not be listed. Each drive then gets all that is
            missing since the drive before it.

    A drive of 11 km, a ferry of 22 km, and a drive that starts 11 km beyond the far port:

    >>> trips = pd.DataFrame({"mode": ["drive", "boat", "drive"], "start_lon": [0, 0.1, 0.4]})
    >>> trips = trips.assign(end_lon=[0.1, 0.3, 0.5], start_lat=0.0, end_lat=0.0)
    >>> trips = trips.assign(gap_s=3600.0, moving_speed_m_s=10.0)
    >>> car_holes(trips, Options(), only_drives=True).round(-3).tolist()
    [0.0, 0.0, 11000.0]
    """
    if by_car is None:
        by_car = (trips["mode"] == "drive").to_numpy()
    if entered_m is None:
        entered_m = np.zeros(len(trips))
    if has_several_devices(trips):
        of_all_m = np.zeros(len(trips))
        for rows in rows_by_device(trips).values():
            own = trips.iloc[rows]
            of_all_m[rows] = car_holes(own, options, by_car[rows], entered_m[rows], only_drives)
        return of_all_m
    apart_m = _from_end_to_start(trips, options)
    carried_across = _was_flown(trips, apart_m, options) | _same_carrier_went_on(trips, apart_m)
    holes_m = np.where(carried_across, 0, np.maximum(apart_m - entered_m, 0))
    if not by_car.any():
        return holes_m

    # An interval holds the trips after a drive, up to and including the next drive.
    intervals = runs_of(running_total(by_car[:-1]))
    other_vehicle = ~by_car & (trips["mode"] != "foot").to_numpy()
    by_other_means = intervals.max(other_vehicle | carried_across)
    is_hole = holes_m > options.settings.resume_radius_m
    missing_m = intervals.sum(np.where(is_hole, holes_m, 0))
    drives = np.flatnonzero(by_car)
    car_moved_m = _from_end_to_start(trips[by_car], options)
    car_moved_m = np.maximum(car_moved_m - intervals.sum(entered_m)[: drives.size], 0)

    if only_drives:
        least_m = np.minimum(car_moved_m, missing_m[: drives.size])
        holes_m[drives] = np.where(by_other_means[: drives.size], least_m, car_moved_m)
        return holes_m
    for number in np.flatnonzero(by_other_means).tolist():
        start, stop = intervals.start[number], intervals.stop[number]
        if number == 0:  # before the first drive, only the way to its start can be the car's
            holes_m[start : stop - 1] = 0
        elif number == drives.size:  # after the last drive, only the way from its end
            holes_m[start + 1 : stop] = 0
        elif car_moved_m[number] < missing_m[number] - options.settings.resume_radius_m:
            holes_m[start:stop] = 0
            holes_m[stop - 1] = car_moved_m[number]
    return holes_m


def with_hidden_ends(trips: pd.DataFrame, hidden: HiddenAreas, by_car: Mask) -> pd.DataFrame:
    """`HiddenAreas.trips` for `trips` whose holes are from `car_holes`.

    The hole before a drive may be measured from any end since the drive before. If one of those is
    hidden, the hole would tell how far away it is, and is left unknown.
    """
    if hidden and has_several_devices(trips):
        devices = rows_by_device(trips).values()
        parts = [with_hidden_ends(trips.iloc[rows], hidden, by_car[rows]) for rows in devices]
        return pd.concat(parts).sort_index()
    trips = hidden.trips(trips)
    if hidden and by_car.any():
        intervals = runs_of(running_total(by_car[:-1]))
        touches_hidden = intervals.max(trips["unrecorded_before_m"].isna().to_numpy())
        trips.loc[by_car & intervals.spread(touches_hidden), "unrecorded_before_m"] = np.nan
    return trips


def _from_end_to_start(trips: pd.DataFrame, options: Options) -> Floats:
    return holes_before({name: trips[name].to_numpy() for name in trips.columns}, options)


def _was_flown(trips: pd.DataFrame, apart_m: Floats, options: Options) -> Mask:
    """The long gaps that were crossed faster than by any car, and no faster than by an airliner."""
    gap_s = trips["gap_s"].to_numpy(float)
    too_fast_for_car = apart_m > _FASTEST_CAR_M_S * gap_s
    can_be_flown = apart_m < options.settings.max_speed_m_s * gap_s
    return np.asarray((apart_m >= _SHORTEST_FLIGHT_M) & too_fast_for_car & can_be_flown)


def _same_carrier_went_on(trips: pd.DataFrame, apart_m: Floats) -> Mask:
    """The gaps in the middle of a crossing, a train ride or a flight."""
    mode = trips["mode"]
    same_carrier = mode.isin(_CARRIERS) & (mode == mode.shift())
    expected_m = trips["gap_s"] * trips["moving_speed_m_s"].shift()
    same_pace = expected_m.between(apart_m / _SAME_PACE_RATIO, apart_m * _SAME_PACE_RATIO)
    return (same_carrier & same_pace).to_numpy()
