"""The cleaned track as GPX 1.1."""

import numpy as np
import pandas as pd

from ... import __version__
from ...drives import VisibleDrive
from ...geodesy import distance
from ...geodesy.angles import wrap
from ...units import missing
from ..records import plain
from ..text import printable
from .lines import line_breaks, split_at


def _with_time_to_drift(points: pd.DataFrame) -> pd.DataFrame:
    """Without the last held points of each standstill, and with `drifted` set where it ends.

    The hole between arrival and departure is then long enough to read back as a stop.
    """
    lat, lon = points["clean_lat"], points["clean_lon"]
    moved = pd.Series(distance(lat.shift(), lon.shift(), lat, lon), points.index)
    stopped = points["step_kind"] == "stopped"
    drifted = stopped & (moved > 0)
    hole = pd.to_timedelta((2 * moved).clip(3, 1e6), "s")
    begins = (points["time"] - hole).where(drifted).groupby((~stopped).cumsum()).bfill()
    return points.assign(drifted=drifted)[~(stopped & ~drifted & (points["time"] > begins))]


def gpx_text(shown: VisibleDrive) -> str:
    """A track a trip. A step that is not part of the length lies between two segments, so that a
    plain sum over the segments gives the cleaned length."""
    from gpxpy import gpx

    def position(lat: float, lon: float) -> tuple[float, float]:
        east = round(lon, 9)
        return round(lat, 9), -180 if east == 180 else east

    points = _with_time_to_drift(shown.kept)
    points = points.assign(clean_lon=wrap(points["clean_lon"].to_numpy()))
    document = gpx.GPX()
    document.creator = f"tracklog {__version__}" + ("" if shown.drive.raw else " (cleaned)")
    document.name = printable(shown.drive.names[0]) if shown.drive.names else None
    document.waypoints = [
        gpx.GPXWaypoint(
            *position(w.lat, float(wrap(np.asarray(w.lon)))),
            w.elevation_m,
            w.time,
            w.name and printable(w.name),
        )
        for w in shown.waypoints
    ]
    trips = points["trip"].ffill().bfill().fillna(0)
    for trip, whole in points.groupby(trips, sort=False):
        track = gpx.GPXTrack(name=f"Trip {trip}" if trip else "Standing")
        for part in split_at(whole, line_breaks(whole) | whole["drifted"].to_numpy()):
            times = pd.DatetimeIndex(part["time"]).floor("us").to_pydatetime()
            rows = zip(
                part["clean_lat"], part["clean_lon"], part["elevation_m"], times, strict=True
            )
            track.segments.append(
                gpx.GPXTrackSegment(
                    [
                        gpx.GPXTrackPoint(*position(lat, lon), plain(z), None if missing(t) else t)
                        for lat, lon, z, t in rows
                    ]
                )
            )
        document.tracks.append(track)
    return document.to_xml("1.1") + "\n"
