"""The cleaned track as GeoJSON."""

from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from ...arrays import BLOCK, Columns, rows_of
from ...drives import VisibleDrive
from ...geodesy.angles import wrap
from ...geodesy.rings import antimeridian_crossing
from ...progress import tell_progress
from ...runs import runs_of
from ..records import to_json
from .lines import line_breaks
from .text_columns import joined_cells, literal, shortest

_DECIMALS = 9
"""Of a degree: a tenth of a millimetre."""


def _cut_at_antimeridian(vertices: Columns) -> Columns:
    """A line that crosses it ends there, and a new one starts on the other side."""
    lat, lon = vertices["lat"], vertices["lon"]
    cuts = np.flatnonzero((np.abs(np.diff(lon)) > 180) & ~vertices["starts"][1:]) + 1
    if not cuts.size:
        return vertices
    crossings = [antimeridian_crossing(lat, lon, i - 1, i) for i in cuts.tolist()]
    edge, crossing = np.array(crossings).T
    added: Columns = {
        "trip": vertices["trip"][cuts].repeat(2),
        "lat": crossing.repeat(2),
        "lon": np.column_stack([edge, -edge]).ravel(),
        "starts": np.tile([False, True], cuts.size),
    }
    return {name: np.insert(vertices[name], cuts.repeat(2), added[name]) for name in vertices}


def _vertices(points: pd.DataFrame) -> Columns:
    """Trip by trip, those of the lines with two or more. `starts` marks the first of each line."""
    trip = points["trip"].fillna(0).to_numpy(np.int32)
    rows = np.argsort(trip, kind="stable")[np.count_nonzero(trip == 0) :]
    vertices = _cut_at_antimeridian(
        {
            "trip": trip[rows],
            "lat": points["clean_lat"].to_numpy()[rows],
            "lon": wrap(points["clean_lon"].to_numpy()[rows]),
            "starts": line_breaks(points)[rows] | (np.diff(trip[rows], prepend=0) != 0),
        }
    )
    distinct = vertices["starts"].copy()
    for name in "lat", "lon":
        vertices[name] = vertices[name].round(_DECIMALS)
        distinct[1:] |= np.diff(vertices[name]) != 0
    lines = runs_of(np.cumsum(vertices["starts"]))
    return rows_of(vertices, distinct & lines.spread(lines.sum(distinct) > 1))


def _json(value: Any) -> bytes:
    return to_json(value, None).rstrip().encode()


def _positions(vertices: Columns, first: int, stop: int) -> Iterator[bytes]:
    """From the first number to the last, with the brackets between positions and lines."""
    for start in range(first, stop, BLOCK):
        tell_progress("Writing", start, vertices["trip"].size)
        part = rows_of(vertices, slice(start, min(start + BLOCK, stop)))
        count, starts = part["trip"].size, part["starts"][:, None]
        before = np.where(starts, literal("]], [[", count), literal("], [\0\0", count))
        before[: start == first] = 0
        yield joined_cells(
            before, shortest(part["lon"]), literal(", ", count), shortest(part["lat"])
        )


def _trips(shown: VisibleDrive) -> Iterator[Iterator[bytes]]:
    """The text of each feature, in pieces."""
    figures = shown.hidden_areas.trips(shown.drive.trips).drop(columns="source").to_dict("records")
    vertices = _vertices(shown.way)

    def feature(first: int, stop: int, number: int) -> Iterator[bytes]:
        several = vertices["starts"][first + 1 : stop].any()
        shape, depth = (b"MultiLineString", 3) if several else (b"LineString", 2)
        yield b'{"type": "Feature", "geometry": {"type": "%b", "coordinates": ' % shape
        yield b"[" * depth
        yield from _positions(vertices, first, stop)
        properties = {"kind": "trip"} | figures[number - figures[0]["trip"]]
        yield b'%b}, "properties": %b}' % (b"]" * depth, _json(properties))

    return map(feature, *(part.tolist() for part in runs_of(vertices["trip"])))


def _point(lat: float, lon: float, kind: str, properties: Any) -> list[bytes]:
    geometry = {"type": "Point", "coordinates": [lon, lat]}
    properties = {"kind": kind} | properties
    return [_json({"type": "Feature", "geometry": geometry, "properties": properties})]


def write_geojson(shown: VisibleDrive, path: Path) -> None:
    """A line a trip, and a point for each stop and waypoint."""
    stops = shown.hidden_areas.stops(shown.drive.stops)
    stops = stops if shown.trip is None else stops[stops["trip"].isin([shown.trip])]
    features: list[Iterable[bytes]] = [*_trips(shown)]
    features += (
        _point(stop["lat"], stop["lon"], "stop", stop) for stop in stops.to_dict("records")
    )
    if not features and len(shown.way):
        lat, lon, time = shown.way[["clean_lat", "clean_lon", "time"]].iloc[0]
        features.append(_point(lat, lon, "position", {"time": time}))
    features += (_point(w.lat, w.lon, "waypoint", vars(w)) for w in shown.waypoints)
    with path.open("wb") as file:
        file.write(b'{"type": "FeatureCollection", "features": [')
        for number, pieces in enumerate(features):
            file.write(b", " if number else b"")
            file.writelines(pieces)
        note = b', "note": ' + _json(shown.privacy_note) if shown.privacy_note else b""
        file.write(b"]%b}\n" % note)
