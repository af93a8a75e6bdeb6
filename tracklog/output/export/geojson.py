"""The cleaned track as GeoJSON."""

from itertools import groupby
from pathlib import Path
from typing import Any

import numpy as np

from ...arrays import Floats
from ...drives import VisibleDrive
from ...geodesy.angles import wrap
from ...geodesy.rings import antimeridian_crossing
from ..records import to_json
from .lines import line_breaks, split_at


def _lines(lat: Floats, lon: Floats) -> list[list[list[float]]]:
    """A line as [lon, lat] pairs, cut where it crosses the antimeridian."""
    lon = wrap(lon)
    cuts = np.flatnonzero(np.abs(np.diff(lon)) > 180) + 1
    lines = [part.tolist() for part in np.split(np.column_stack([lon, lat]).round(9), cuts)]
    for number, i in enumerate(cuts.tolist()):
        edge, crossing = antimeridian_crossing(lat, lon, i - 1, i)
        lines[number].append([edge, crossing])
        lines[number + 1].insert(0, [-edge, crossing])
    distinct = ([position for position, _ in groupby(line)] for line in lines)
    return [line for line in distinct if len(line) > 1]


def write_geojson(shown: VisibleDrive, path: Path) -> None:
    """A line a trip, and a point for each stop and waypoint."""

    def feature(shape: str, coordinates: Any, kind: str, properties: Any) -> dict[str, Any]:
        geometry = {"type": shape, "coordinates": coordinates}
        return {"type": "Feature", "geometry": geometry, "properties": {"kind": kind} | properties}

    points, features, trip = shown.way, [], shown.trip
    trips = shown.hidden_areas.trips(shown.drive.trips).drop(columns="source").to_dict("records")
    for number, whole in points.groupby("trip"):
        lines = [
            line
            for part in split_at(whole, line_breaks(whole))
            for line in _lines(part["clean_lat"].to_numpy(), part["clean_lon"].to_numpy())
        ]
        if lines:
            figures = trips[int(str(number)) - trips[0]["trip"]]
            shape, coordinates = (
                ("LineString", lines[0]) if len(lines) == 1 else ("MultiLineString", lines)
            )
            features.append(feature(shape, coordinates, "trip", figures))
    stops = shown.hidden_areas.stops(shown.drive.stops)
    for stop in (stops if trip is None else stops[stops["trip"].isin([trip])]).to_dict("records"):
        features.append(feature("Point", [stop["lon"], stop["lat"]], "stop", stop))
    if not features and len(points):
        place = points[["clean_lon", "clean_lat"]].iloc[0].tolist()
        features.append(feature("Point", place, "position", {"time": points["time"].iloc[0]}))
    features += [feature("Point", [w.lon, w.lat], "waypoint", vars(w)) for w in shown.waypoints]
    note = {"note": shown.privacy_note} if shown.privacy_note else {}
    path.write_bytes(
        to_json({"type": "FeatureCollection", "features": features} | note, None).encode()
    )
