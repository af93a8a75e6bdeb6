"""The cleaned track as GPX 1.1."""

from collections.abc import Iterator, Mapping
from pathlib import Path
from xml.sax.saxutils import escape

import numpy as np
import pandas as pd

from ...arrays import Floats
from ...drives import VisibleDrive
from ...geodesy import distance
from ...geodesy.angles import wrap
from ...progress import rows_in_blocks
from ...reading import ILLEGAL_IN_XML, Waypoint
from ...version import __version__
from .lines import DEGREE_DECIMALS, line_breaks
from .text_columns import (
    Cells,
    Times,
    coarsest_unit,
    decimals,
    element,
    iso_times,
    joined_cells,
    literal,
)

_HEIGHT_DECIMALS = 6
"""Of a metre: more than any log states, so a height is written as it was read."""

_DRIFT_SPEED_M_S = 0.5
"""A parked receiver's drift is given time to happen at this speed, which reads back as standing."""

_SHORTEST_DRIFT_S = 3
"""Even the least drift gets so long, to stand apart from the steps of a second around it."""

_LONGEST_DRIFT_S = 1_000_000
"""No drift gets longer, so that the time at which it begins is always a valid one."""

_KEPT_WHITE_SPACE = {"\t": "&#9;", "\n": "&#10;", "\r": "&#13;"}


def _with_time_to_drift(points: pd.DataFrame) -> pd.DataFrame:
    """`points` without the last seconds of each standstill in which the receiver drifted.

    Cleaning holds a standstill at the place of arrival, and its last point jumps to the place of
    departure. Read back, a jump within a second would be travel. After a hole in the log it is
    slow enough to be part of the stop. The new column `drifted` marks the point after each hole.
    """
    lat, lon = points["clean_lat"], points["clean_lon"]
    moved_m = pd.Series(distance(lat.shift(), lon.shift(), lat, lon), points.index)
    stopped = points["step_kind"] == "stopped"
    drifted = stopped & (moved_m > 0)
    held = stopped & ~drifted

    drift_s = (moved_m / _DRIFT_SPEED_M_S).clip(_SHORTEST_DRIFT_S, _LONGEST_DRIFT_S)
    drift_start = (points["time"] - pd.to_timedelta(drift_s, "s")).where(drifted)
    standstill_number = (~stopped).cumsum()
    next_drift_start = drift_start.groupby(standstill_number).bfill()
    in_hole = held & (points["time"] > next_drift_start)
    return points.assign(drifted=drifted)[~in_hole]


def _name_element(text: str | None) -> str:
    """Characters that XML cannot hold become U+FFFD. Line ends and tabs are kept."""
    if not text:
        return ""
    legal = ILLEGAL_IN_XML.sub("\ufffd", text)
    return f"<name>{escape(legal, _KEPT_WHITE_SPACE)}</name>"


def _point_cells(
    tag: str, lat: Floats, lon: Floats, height: Floats, time: Times, time_unit: str
) -> list[Cells]:
    """The text of each point up to its end tag, which is left to the caller."""
    lon = wrap(lon).round(DEGREE_DECIMALS)
    lon = np.where(lon == 180, -180, lon)  # GPX allows −180 but not 180
    return [
        literal(f'<{tag} lat="', lat.size),
        decimals(lat, DEGREE_DECIMALS),
        literal('" lon="', lat.size),
        decimals(lon, DEGREE_DECIMALS),
        literal('">', lat.size),
        element("ele", decimals(height, _HEIGHT_DECIMALS)),
        element("time", iso_times(time, time_unit)),
    ]


def _waypoints(waypoints: list[Waypoint]) -> Iterator[bytes]:
    lat, lon, height = np.array([(w.lat, w.lon, w.elevation_m) for w in waypoints], float).T
    utc_times = [w.time.replace(tzinfo=None) if w.time else None for w in waypoints]
    time = np.array(utc_times, "datetime64[ns]")
    cells = _point_cells("wpt", lat, lon, height, time, coarsest_unit(time))
    beginnings = joined_cells(*cells, literal("\n", lat.size)).splitlines()
    for beginning, waypoint in zip(beginnings, waypoints, strict=True):
        yield beginning + f"{_name_element(waypoint.name)}</wpt>\n".encode()


def _segment_opening(trip: int, mode: str | None, is_first: bool, starts_track: bool) -> bytes:
    """The tags before the first point of a segment. `trip` is 0 in a log without any trip."""
    if not starts_track:
        return b"</trkseg>\n<trkseg>\n"
    closing = "" if is_first else "</trkseg>\n</trk>\n"
    name = _name_element(f"Trip {trip}" if trip else "Standing")
    kind = f"<type>{mode}</type>" if mode else ""
    return f"{closing}<trk>{name}{kind}\n<trkseg>\n".encode()


def _tracks(points: pd.DataFrame, modes: Mapping[int, str]) -> Iterator[bytes]:
    """A track for each trip, with the standstill that follows it. `modes` are by trip number.

    A step that is not part of the length lies between two segments, so that a plain sum within
    the segments gives the cleaned length.
    """
    trip = points["trip"].ffill().bfill().fillna(0).to_numpy(int)
    starts_track = np.diff(trip, prepend=-1) != 0
    starts_segment = starts_track | line_breaks(points) | points["drifted"].to_numpy()
    lat = points["clean_lat"].to_numpy()
    lon = points["clean_lon"].to_numpy()
    height = points["elevation_m"].to_numpy()
    time = points["time"].dt.tz_convert(None).to_numpy().astype("datetime64[us]")
    time_unit = coarsest_unit(time)

    for block in rows_in_blocks(len(points)):
        cells = _point_cells("trkpt", lat[block], lon[block], height[block], time[block], time_unit)
        lines = np.column_stack([*cells, literal("</trkpt>\n", block.stop - block.start)])
        written = 0
        for start in np.flatnonzero(starts_segment[block]).tolist():
            yield joined_cells(lines[written:start])
            row = block.start + start
            yield _segment_opening(trip[row], modes.get(trip[row]), row == 0, starts_track[row])
            written = start
        yield joined_cells(lines[written:])
    yield b"</trkseg>\n</trk>\n"


def _head(shown: VisibleDrive) -> str:
    creator = f"tracklog {__version__}"
    if not shown.drive.raw:
        creator += " (cleaned)"  # by which the reader knows not to smooth it again
    head = (
        '<?xml version="1.0" encoding="UTF-8"?>\n'
        f'<gpx xmlns="http://www.topografix.com/GPX/1/1" version="1.1" creator="{creator}">\n'
    )
    metadata = _name_element(shown.drive.names[0]) if shown.drive.names else ""
    if shown.privacy_note:
        metadata += f"<desc>{shown.privacy_note}</desc>"
    if metadata:
        head += f"<metadata>{metadata}</metadata>\n"
    return head


def write_gpx(shown: VisibleDrive, path: Path) -> None:
    """Write what is `shown` of a drive to `path`: its waypoints, and a track for each trip."""
    with path.open("wb") as file:
        file.write(_head(shown).encode())
        if shown.waypoints:
            file.writelines(_waypoints(shown.waypoints))
        if len(shown.way):
            trips = shown.drive.trips
            modes = dict(zip(trips["trip"], trips["mode"], strict=True))
            file.writelines(_tracks(_with_time_to_drift(shown.way), modes))
        file.write(b"</gpx>\n")
