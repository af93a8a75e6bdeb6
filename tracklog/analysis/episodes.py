"""The tables of trips and of stops."""

import numpy as np

from ..arrays import NO_TIME, Columns, Floats
from .gaps import BRIDGED, STOPPED
from .motion import Motion
from .options import Options
from .runs import runs_of


def _ratio(metres: Floats, seconds: Floats) -> Floats:
    return metres / np.where(seconds > 0, seconds, np.nan)


def trip_table(motion: Motion, options: Options) -> Columns:
    line, runs = motion.line, runs_of(motion.trip)
    chosen = runs.value > 0
    start, end = runs.start[chosen], runs.stop[chosen]
    timed = np.where(line.time[start] == NO_TIME, np.nan, 1)
    duration = (line.clock[end] - line.clock[start]) * timed
    stopped = runs.sum(motion.seconds * (motion.kind == STOPPED))[chosen] * timed
    timed_m = runs.sum(motion.timed_metres)[chosen]
    moving_speed = _ratio(timed_m, duration - stopped)
    top = np.fmax(np.fmax.reduceat(motion.speed, runs.start)[chosen], motion.speed[end])
    ends = line.lat[start], line.lon[start], line.lat[end], line.lon[end]
    return {
        "trip": runs.value[chosen],
        "start": line.time[start],
        "end": line.time[end],
        "duration_s": duration,
        "moving_s": duration - stopped,
        "stopped_s": stopped,
        "length_m": runs.sum(motion.metres)[chosen],
        "bridged_m": runs.sum(motion.metres * (motion.kind == BRIDGED))[chosen],
        "mean_speed_m_s": _ratio(timed_m, duration),
        "moving_speed_m_s": moving_speed,
        "top_speed_m_s": np.fmax(top, moving_speed),
        "heading_deg": options.bearings(*ends),
        "row": line.row[start],
        **dict(zip(("start_lat", "start_lon", "end_lat", "end_lon"), ends, strict=True)),
    }


def standstill_table(motion: Motion, options: Options) -> Columns:
    """The stops, and any shorter standstill at either end, which another file may continue."""
    line, runs = motion.line, runs_of(motion.kind == STOPPED)
    duration = line.clock[runs.stop] - line.clock[runs.start]
    at_an_end = (runs.start == 0) | (runs.stop == motion.kind.size)
    chosen = runs.value & (duration > 0) & ((duration >= options.settings.min_stop_s) | at_an_end)
    start, end = runs.start[chosen], runs.stop[chosen]
    place = np.where(start == 0, end, start)  # a receiver's first fixes are its worst
    return {
        "trip": motion.trip[start],
        "start": line.time[start],
        "end": line.time[end],
        "duration_s": duration[chosen],
        "lat": line.lat[place],
        "lon": line.lon[place],
    }
