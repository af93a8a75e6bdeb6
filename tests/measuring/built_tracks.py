"""Cleaned tracks that are built step by step, so that measuring is tested without cleaning."""

from dataclasses import replace

import numpy as np
from helpers import on_plane

from tracklog.cleaning import RECORDED, Evidence, Track
from tracklog.measuring import Options, measure, standstill_table, summarise, trip_table
from tracklog.modes import FOOT


def steps(count, metres, seconds=1, kind=RECORDED, **more):
    """`count` equal steps. `more` may give north_m, mode, on_foot, stay_s, noise_m and corner_m."""
    return [dict(east_m=metres, seconds=seconds, kind=kind, **more)] * count


def track_of(*parts, **changes):
    rows = [step for part in parts for step in part]

    def column(name):
        return np.array([row.get(name, 0) for row in rows], float)

    east, north, clock = (
        np.append(0, column(x).cumsum()) for x in ("east_m", "north_m", "seconds")
    )
    points = on_plane(east, north, clock, origin=(0, 0))
    track = Track(
        row=np.arange(clock.size),
        time=points["time"].dt.as_unit("ns").to_numpy("i8"),
        clock=clock,
        lat=points["lat"].to_numpy(copy=True),
        lon=points["lon"].to_numpy(copy=True),
        kind=column("kind").astype(np.int8),
        mode=np.where(column("on_foot") > 0, FOOT, column("mode")).astype(np.int8),
        doubtful=column("doubtful") > 0,
        stay_s=column("stay_s"),
        reason=np.zeros(clock.size, np.int8),
        evidence=Evidence(column("noise_m"), column("corner_m")),
    )
    return replace(track, **changes)


class Measured:
    def __init__(self, track, receiver=None, **options):
        options = Options(**options)
        columns = {"elevation_m": np.full(track.row.size, np.nan)}
        if receiver is not None:
            columns["receiver_speed_m_s"] = np.broadcast_to(receiver, track.row.size) * 1.0
        self.motion = measure(columns, track, options)
        self.trips = trip_table(self.motion, options)
        self.standstills = standstill_table(self.motion, options)
        self.summary = summarise(columns, self.motion, 0, self.trips, 0, options)


def measured(*parts, **keywords):
    return Measured(track_of(*parts), **keywords)
