"""The tables of trips and of stops."""

import numpy as np

from ..arrays import NO_TIME, Columns, Floats
from ..cleaning import BRIDGED, STOPPED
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


def _ratio(metres: Floats, seconds: Floats) -> Floats:
    return metres / np.where(seconds > 0, seconds, np.nan)


def trip_table(motion: Motion, options: Options) -> Columns:
    track, runs = motion.track, runs_of(motion.trip)
    chosen = runs.value > 0
    start, end = runs.start[chosen], runs.stop[chosen]
    timed = np.where(track.time[start] == NO_TIME, np.nan, 1)
    duration = (track.clock[end] - track.clock[start]) * timed
    stopped = runs.sum(track.seconds * (track.kind == STOPPED))[chosen] * timed
    timed_m = runs.sum(motion.timed_metres)[chosen]
    moving_speed = _ratio(timed_m, duration - stopped)
    top = np.fmax(np.fmax.reduceat(motion.speed, runs.start)[chosen], motion.speed[end])
    length, on_foot = (runs.sum(m)[chosen] for m in (motion.metres, motion.metres * track.on_foot))
    low, high = length_ranges(motion, options.settings)
    ends = track.lat[start], track.lon[start], track.lat[end], track.lon[end]
    return {
        "trip": runs.value[chosen],
        "start": track.time[start],
        "end": track.time[end],
        "duration_s": duration,
        "moving_s": duration - stopped,
        "stopped_s": stopped,
        "length_m": length,
        "bridged_m": runs.sum(motion.metres * (track.kind == BRIDGED))[chosen],
        "mean_speed_m_s": _ratio(timed_m, duration),
        "moving_speed_m_s": moving_speed,
        "top_speed_m_s": np.fmax(top, moving_speed),
        "heading_deg": options.bearings(*ends),
        "row": track.row[start],
        **dict(zip(("start_lat", "start_lon", "end_lat", "end_lon"), ends, strict=True)),
        "length_low_m": low,
        "length_high_m": high,
        "on_foot_m": on_foot,
        # Less driving than a receiver wanders is the car's last metres, or noise.
        "mode": np.where(
            length - on_foot < np.minimum(on_foot, 2 * options.settings.stop_radius_m),
            "foot",
            "drive",
        ).astype(object),
        "matched_m": runs.sum(motion.matched_metres)[chosen],
    }


def standstill_table(motion: Motion, options: Options) -> Columns:
    """The stops, and any shorter standstill at either end, which another file may continue."""
    track = motion.track
    runs = runs_of(track.kind == STOPPED)
    duration = track.clock[runs.stop] - track.clock[runs.start]
    at_an_end = (runs.start == 0) | (runs.stop == track.kind.size)
    chosen = runs.value & (duration > 0) & ((duration >= options.settings.min_stop_s) | at_an_end)
    start, end = runs.start[chosen], runs.stop[chosen]
    place = np.where(start == 0, end, start)  # a receiver's first fixes are its worst
    return {
        "trip": motion.trip[start],
        "start": track.time[start],
        "end": track.time[end],
        "duration_s": duration[chosen],
        "lat": track.lat[place],
        "lon": track.lon[place],
    }
