"""A closed curve on the globe as a GeoJSON geometry (RFC 7946)."""

from typing import Any

import numpy as np

from ..arrays import Floats
from .angles import wrap

Ring = list[list[float]]

_CORNERS = {1: [180.0, 90.0], 2: [-180.0, 90.0], 3: [-180.0, -90.0], 4: [180.0, -90.0]}
"""The map's corners by their place along its border, anticlockwise from the south-east."""

_MARGIN_DEG = 1e-11
"""Vertices stay a micrometre inside the map: one on the antimeridian would belong to both sides."""


def _along_border(point: list[float]) -> float:
    """The place of a point on the map's east or west edge, in the numbers of `_CORNERS`."""
    share = (point[1] + 90) / 180
    return share if point[0] > 0 else 3 - share


def antimeridian_crossing(lat: Floats, lon: Floats, i: int, j: int) -> tuple[float, float]:
    """The side, ±180, by which an edge leaves the map, and the latitude at which it does.

    The edge leads from the vertex `i` to the vertex `j` of the curve `lat`, `lon`, in degrees.

    >>> antimeridian_crossing(np.array([10.0, 20.0]), np.array([179.0, -179.0]), 0, 1)
    (180.0, 15.0)
    """
    edge = float(np.copysign(180, lon[i]))
    span = wrap(lon[j] - lon[i]) or 1  # from 180° to −180°, any span gives the first latitude
    return edge, float(lat[i] + (lat[j] - lat[i]) * (edge - lon[i]) / span)


def _cut(lat: Floats, lon: Floats) -> list[Ring]:
    """The parts of the curve between crossings of the antimeridian; one part if it never does."""
    parts: list[Ring] = [[]]
    for i in range(len(lat)):
        j = (i + 1) % len(lat)
        parts[-1].append([float(lon[i]), float(lat[i])])
        if abs(lon[j] - lon[i]) > 180:
            edge, crossing = antimeridian_crossing(lat, lon, i, j)
            parts[-1].append([edge, crossing])
            parts.append([[-edge, crossing]])
    if len(parts) == 1:
        return parts
    return [parts[-1] + parts[0], *parts[1:-1]]  # the curve is closed, so its ends are one part


def _corners_passed(start: float, way: float) -> Ring:
    """The corners, in order, on a `way` anticlockwise along the border from the place `start`."""
    ways_to_corners = sorted(((place - start) % 4, corner) for place, corner in _CORNERS.items())
    return [corner for to_corner, corner in ways_to_corners if 0 < to_corner < way]


def _close(parts: list[Ring]) -> list[Ring]:
    """Join cut parts into rings by walking the map's border anticlockwise from each end."""
    rings = []
    while parts:
        ring = parts.pop()
        while True:
            here = _along_border(ring[-1])
            ways = [(_along_border(part[0]) - here) % 4 for part in [*parts, ring]]
            nearest = int(np.argmin(ways))
            ring += _corners_passed(here, ways[nearest])
            if nearest == len(parts):  # back at the ring's own start
                break
            ring += parts.pop(nearest)
        rings.append([*ring, ring[0]])
    return rings


def polygon(lat: Floats, lon: Floats) -> dict[str, Any]:
    """The area to the left of a closed curve, cut at the antimeridian and closed over poles.

    `lat` and `lon` are the curve's vertices in degrees, without the first repeated at the end.

    >>> polygon(np.array([0.0, 0.0, 1.0]), np.array([0.0, 1.0, 0.0]))["coordinates"]
    [[[0.0, 0.0], [1.0, 0.0], [0.0, 1.0], [0.0, 0.0]]]
    """
    lat = np.clip(lat, -90 + _MARGIN_DEG, 90 - _MARGIN_DEG)
    lon = np.clip(wrap(lon), -180 + _MARGIN_DEG, 180 - _MARGIN_DEG)
    parts = _cut(lat, lon)
    first_lon, _ = parts[0][0]
    if abs(first_lon) == 180:  # the curve was cut
        rings = _close(parts)
        if len(rings) > 1:
            return {"type": "MultiPolygon", "coordinates": [[ring] for ring in rings]}
        return {"type": "Polygon", "coordinates": rings}
    x, y = lon - lon[0], lat - lat[0]
    clockwise = np.sum(x * np.roll(y, -1) - np.roll(x, -1) * y) < 0
    ring = [*parts[0], parts[0][0]]
    if clockwise:  # the area is all the world but for a hole
        world = [*_CORNERS.values(), _CORNERS[1]]
        return {"type": "Polygon", "coordinates": [world, ring]}
    return {"type": "Polygon", "coordinates": [ring]}
