"""The cleaned track as GeoJSON.

The lines are held as `vertices`: columns `trip`, `lat` and `lon`, and `starts`, which marks the
first vertex of each line. They are written in pieces, so that a long trip is never one string.
"""

from collections.abc import Iterable, Iterator, Mapping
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
from ..records import plain, to_json
from .lines import DEGREE_DECIMALS, line_breaks
from .text_columns import joined_cells, literal, shortest, texts

Feature = Iterable[bytes]
"""The text of one feature, in pieces."""


def _trip_vertices(points: pd.DataFrame) -> Columns:
    """The points that belong to a trip, trip by trip."""
    trip = points["trip"].fillna(0).to_numpy(np.int32)
    by_trip = np.argsort(trip, kind="stable")
    rows = by_trip[trip[by_trip] > 0]
    starts_trip = np.diff(trip[rows], prepend=0) != 0
    return {
        "trip": trip[rows],
        "lat": points["clean_lat"].to_numpy()[rows],
        "lon": wrap(points["clean_lon"].to_numpy()[rows]),
        "starts": starts_trip | line_breaks(points)[rows],
    }


def _cut_at_antimeridian(vertices: Columns) -> Columns:
    """A line that crosses it ends there, and a new one starts on the other side."""
    lat, lon = vertices["lat"], vertices["lon"]
    crosses = (np.abs(np.diff(lon)) > 180) & ~vertices["starts"][1:]
    cuts = np.flatnonzero(crosses) + 1
    if not cuts.size:
        return vertices
    crossings = [antimeridian_crossing(lat, lon, i - 1, i) for i in cuts.tolist()]
    edge_lon, edge_lat = np.array(crossings).T
    two_at_each_cut: Columns = {
        "trip": vertices["trip"][cuts].repeat(2),
        "lat": edge_lat.repeat(2),
        "lon": np.column_stack([edge_lon, -edge_lon]).ravel(),
        "starts": np.tile([False, True], cuts.size),
    }
    return {
        name: np.insert(column, cuts.repeat(2), two_at_each_cut[name])
        for name, column in vertices.items()
    }


def _without_repeats(vertices: Columns) -> Columns:
    """Rounded, with each position once. A line that is left with one is no line, and goes."""
    lat = vertices["lat"].round(DEGREE_DECIMALS)
    lon = vertices["lon"].round(DEGREE_DECIMALS)
    is_new = vertices["starts"].copy()
    is_new[1:] |= (np.diff(lat) != 0) | (np.diff(lon) != 0)
    lines = runs_of(np.cumsum(vertices["starts"]))
    in_true_line = lines.spread(lines.sum(is_new) > 1)
    return rows_of(vertices | {"lat": lat, "lon": lon}, is_new & in_true_line)


def _json(value: Any) -> bytes:
    return to_json(value, indent=None).rstrip().encode()


def _positions(vertices: Columns, rows: slice) -> Iterator[bytes]:
    """The coordinates of `rows` from the first number to the last, with the brackets between."""
    between_positions, between_lines = texts(["], [", "]], [["])
    for start in range(rows.start, rows.stop, BLOCK):
        tell_progress("Writing", start, vertices["trip"].size)
        block = rows_of(vertices, slice(start, min(start + BLOCK, rows.stop)))
        brackets = np.where(block["starts"][:, None], between_lines, between_positions)
        if start == rows.start:
            brackets[0] = 0  # an empty cell
        comma = literal(", ", len(brackets))
        yield joined_cells(brackets, shortest(block["lon"]), comma, shortest(block["lat"]))


def _trip_feature(vertices: Columns, rows: slice, figures: Mapping[str, Any]) -> Iterator[bytes]:
    if np.count_nonzero(vertices["starts"][rows]) > 1:
        yield b'{"type": "Feature", "geometry": {"type": "MultiLineString", "coordinates": [[['
        closing = b"]]]}"
    else:
        yield b'{"type": "Feature", "geometry": {"type": "LineString", "coordinates": [['
        closing = b"]]}"
    yield from _positions(vertices, rows)
    yield closing + b', "properties": ' + _json({"kind": "trip", **figures}) + b"}"


def _trip_features(shown: VisibleDrive) -> list[Feature]:
    table = shown.hidden_areas.trips(shown.drive.trips).drop(columns="source")
    figures = {row["trip"]: row for row in plain(table)}
    vertices = _without_repeats(_cut_at_antimeridian(_trip_vertices(shown.way)))
    trips = runs_of(vertices["trip"])
    return [
        _trip_feature(vertices, slice(int(start), int(stop)), figures[number])
        for start, stop, number in zip(trips.start, trips.stop, trips.value, strict=True)
    ]


def _point_feature(lat: float, lon: float, kind: str, properties: Mapping[str, Any]) -> Feature:
    feature = {
        "type": "Feature",
        "geometry": {"type": "Point", "coordinates": [lon, lat]},
        "properties": {"kind": kind, **properties},
    }
    return [_json(feature)]


def _features(shown: VisibleDrive) -> list[Feature]:
    features = _trip_features(shown)
    stops = shown.hidden_areas.stops(shown.drive.stops)
    if shown.trip is not None:
        stops = stops[stops["trip"].isin([shown.trip])]
    for stop in plain(stops):
        features.append(_point_feature(stop["lat"], stop["lon"], "stop", stop))
    if not features and len(shown.way):  # a log with no trip and no stop still has a place
        lat, lon, time = shown.way[["clean_lat", "clean_lon", "time"]].iloc[0]
        features.append(_point_feature(lat, lon, "position", {"time": time}))
    for waypoint in shown.waypoints:
        features.append(_point_feature(waypoint.lat, waypoint.lon, "waypoint", vars(waypoint)))
    return features


def write_geojson(shown: VisibleDrive, path: Path) -> None:
    """Write what is `shown` of a drive to `path`: trips as lines, stops and waypoints as points."""
    with path.open("wb") as file:
        file.write(b'{"type": "FeatureCollection", "features": [')
        for number, feature in enumerate(_features(shown)):
            if number > 0:
                file.write(b", ")
            file.writelines(feature)
        file.write(b"]")
        if shown.privacy_note:
            file.write(b', "note": ' + _json(shown.privacy_note))
        file.write(b"}\n")
