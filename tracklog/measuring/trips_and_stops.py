"""The tables of trips and of stops."""

import numpy as np

from ..arrays import NO_TIME, Columns, Floats, Ints, Mask, dated
from ..cleaning import BRIDGED, STOPPED, Settings
from ..modes import DRIVE, FOOT, MODES
from ..runs import runs_of
from .length_range import length_ranges
from .motion import Motion
from .options import Options

LATER_TRIP_COLUMNS = (
    "length_low_m",
    "length_high_m",
    "on_foot_m",
    "mode",
    "matched_m",
    "unrecorded_before_m",
)
"""These follow the columns of the first release, in every table of trips."""

LAST_TRIP_COLUMNS = ("mode_doubtful", "driven_m", "device")
"""These follow all columns of the second release."""


def _speed_over(metres: Floats, seconds: Floats) -> Floats:
    return metres / np.where(seconds > 0, seconds, np.nan)


def _modes_of_trips(metres_by_mode: Floats, settings: Settings) -> Ints:
    """The vehicle of each trip, or `FOOT` if it has none. A row for each mode, a column a trip.

    Less of a vehicle than a parked receiver wanders is a car's last metres, or noise.
    """
    by_vehicle_m = metres_by_mode.copy()
    by_vehicle_m[FOOT] = 0
    wander_m = 2 * settings.stop_radius_m
    walked = by_vehicle_m.sum(axis=0) < np.minimum(metres_by_mode[FOOT], wander_m)
    return np.where(walked, FOOT, by_vehicle_m.argmax(axis=0))


def trip_table(motion: Motion, options: Options) -> Columns:
    """A row per trip. `row` is the place of its first point in the log."""
    track = motion.track
    runs = runs_of(motion.trip)
    is_trip = runs.value > 0
    start, end = runs.start[is_trip], runs.stop[is_trip]

    def total(per_step: Floats, where: Mask | None = None) -> Floats:
        return runs.sum(per_step if where is None else np.where(where, per_step, 0))[is_trip]

    timed = track.time[start] != NO_TIME
    duration_s = np.where(timed, track.clock[end] - track.clock[start], np.nan)
    stopped_s = np.where(timed, total(track.seconds, track.kind == STOPPED), np.nan)
    timed_m = total(motion.timed_metres)
    moving_speed = _speed_over(timed_m, duration_s - stopped_s)
    top_speed = np.fmax(np.fmax.reduceat(motion.speed, runs.start)[is_trip], motion.speed[end])
    length_m = total(motion.metres)
    metres_by_mode = np.zeros((len(MODES), start.size))
    for code in np.unique(runs_of(track.mode).value).tolist():
        metres_by_mode[code] = total(motion.metres, track.mode == code)
    low_m, high_m = length_ranges(motion, options.settings)
    mode = _modes_of_trips(metres_by_mode, options.settings)
    lat, lon = track.lat, track.lon
    return {
        "trip": runs.value[is_trip],
        "start": dated(track.time[start]),
        "end": dated(track.time[end]),
        "duration_s": duration_s,
        "moving_s": duration_s - stopped_s,
        "stopped_s": stopped_s,
        "length_m": length_m,
        "bridged_m": total(motion.metres, track.kind == BRIDGED),
        "mean_speed_m_s": _speed_over(timed_m, duration_s),
        "moving_speed_m_s": moving_speed,
        "top_speed_m_s": np.fmax(top_speed, moving_speed),
        "heading_deg": options.bearings(lat[start], lon[start], lat[end], lon[end]),
        "row": track.row[start],
        "start_lat": lat[start],
        "start_lon": lon[start],
        "end_lat": lat[end],
        "end_lon": lon[end],
        "length_low_m": low_m,
        "length_high_m": high_m,
        "on_foot_m": metres_by_mode[FOOT],
        "mode": np.array(MODES, object)[mode],
        "matched_m": total(motion.matched_metres),
        "mode_doubtful": runs.max(track.doubtful)[is_trip],
        "driven_m": metres_by_mode[DRIVE],
    }


def standstill_table(motion: Motion, options: Options) -> Columns:
    """The stops, and any shorter standstill at either end, which another file may continue."""
    track = motion.track
    start, end = runs_of(track.kind == STOPPED).marked()
    duration_s = track.clock[end] - track.clock[start]
    at_an_end = (start == 0) | (end == track.kind.size)
    listed = (at_an_end | (duration_s >= options.settings.min_stop_s)) & (duration_s > 0)
    start, end = start[listed], end[listed]
    place = np.where(start == 0, end, start)  # a receiver's first fixes are its worst
    return {
        "trip": motion.trip[start],
        "start": dated(track.time[start]),
        "end": dated(track.time[end]),
        "duration_s": duration_s[listed],
        "lat": track.lat[place],
        "lon": track.lon[place],
    }
