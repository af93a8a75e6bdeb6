"""The cleaned track as GPX 1.1."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any
from xml.sax.saxutils import escape

import numpy as np
import pandas as pd

from ...arrays import Floats
from ...drives import VisibleDrive
from ...geodesy import distance
from ...geodesy.angles import wrap
from ...progress import rows_in_blocks
from ...reading import ILLEGAL_IN_XML, Waypoint
from ...runs import runs_of
from ...version import __version__
from .lines import line_breaks
from .text_columns import Cells, coarsest_unit, decimals, element, iso_times, joined_cells, literal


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


def _name(text: str | None) -> str:
    """Characters that XML cannot hold become U+FFFD. Line ends and tabs are kept."""
    if not text:
        return ""
    escaped = escape(ILLEGAL_IN_XML.sub("\ufffd", text), {c: f"&#{ord(c)};" for c in "\t\n\r"})
    return f"<name>{escaped}</name>"


def _point_cells(
    tag: str, lat: Floats, lon: Floats, height: Floats, time: Any, unit: str
) -> list[Cells]:
    """All but the end tag."""
    east = wrap(lon).round(9)
    return [
        literal(f'<{tag} lat="', lat.size),
        decimals(lat, 9),
        literal('" lon="', lat.size),
        decimals(np.where(east == 180, -180, east), 9),  # GPX allows −180 but not 180
        literal('">', lat.size),
        element("ele", decimals(height, 6)),
        element("time", iso_times(time, unit)),
    ]


def _waypoints(waypoints: list[Waypoint]) -> Iterator[bytes]:
    lat, lon, height = np.array([(w.lat, w.lon, w.elevation_m) for w in waypoints], float).T
    time = np.array([w.time and w.time.replace(tzinfo=None) for w in waypoints], "M8[ns]")
    cells = _point_cells("wpt", lat, lon, height, time, coarsest_unit(time))
    starts = joined_cells(*cells, literal("\n", lat.size)).splitlines()
    return (a + f"{_name(w.name)}</wpt>\n".encode() for a, w in zip(starts, waypoints, strict=True))


def _tracks(points: pd.DataFrame) -> Iterator[bytes]:
    """A step that is not part of the length lies between two segments, so that a plain sum over
    the segments gives the cleaned length."""
    trips = points["trip"].ffill().bfill().fillna(0).to_numpy(int)
    new_track = np.diff(trips, prepend=-1) != 0
    segments = runs_of(np.cumsum(new_track | line_breaks(points) | points["drifted"].to_numpy()))
    time = points["time"].dt.tz_convert(None).to_numpy().astype("M8[us]")
    columns = [points[name].to_numpy() for name in ("clean_lat", "clean_lon", "elevation_m")]
    unit = coarsest_unit(time)
    for block in rows_in_blocks(len(points)):
        lat, lon, height = (column[block] for column in columns)
        cells = np.column_stack(
            [
                *_point_cells("trkpt", lat, lon, height, time[block], unit),
                literal("</trkpt>\n", lat.size),
            ]
        )
        low, high = np.searchsorted(segments.start, [block.start, block.stop])
        done = 0
        for row in segments.start[low:high].tolist():
            yield joined_cells(cells[done : (done := row - block.start)])
            name = _name(f"Trip {trips[row]}" if trips[row] else "Standing")
            closing = ("</trkseg>\n" + "</trk>\n" * int(new_track[row])) * (row > 0)
            yield (closing + f"<trk>{name}\n" * int(new_track[row]) + "<trkseg>\n").encode()
        yield joined_cells(cells[done:])
    yield b"</trkseg>\n</trk>\n"


def write_gpx(shown: VisibleDrive, path: Path) -> None:
    """A track a trip, and the waypoints."""
    creator = f"tracklog {__version__}" + ("" if shown.drive.raw else " (cleaned)")
    about = _name(shown.drive.names[0] if shown.drive.names else None)
    about += f"<desc>{shown.privacy_note}</desc>" if shown.privacy_note else ""
    head = (
        '<?xml version="1.0" encoding="UTF-8"?>\n'
        f'<gpx xmlns="http://www.topografix.com/GPX/1/1" version="1.1" creator="{creator}">\n'
    )
    with path.open("wb") as file:
        file.write((head + f"<metadata>{about}</metadata>\n" * bool(about)).encode())
        if shown.waypoints:
            file.writelines(_waypoints(shown.waypoints))
        if len(shown.way):
            file.writelines(_tracks(_with_time_to_drift(shown.way)))
        file.write(b"</gpx>\n")
