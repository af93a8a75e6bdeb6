"""A closed curve on the globe as a GeoJSON geometry (RFC 7946)."""

from typing import Any

import numpy as np

from ..arrays import Floats
from .angles import wrap

Ring = list[list[float]]

_CORNERS = {1: [180.0, 90.0], 2: [-180.0, 90.0], 3: [-180.0, -90.0], 4: [180.0, -90.0]}
"""The map's corners by their place along its border, anticlockwise from the south-east."""


def _along_border(point: list[float]) -> float:
    share = (point[1] + 90) / 180
    return share if point[0] > 0 else 3 - share


def antimeridian_crossing(lat: Floats, lon: Floats, i: int, j: int) -> tuple[float, float]:
    """The side, ±180, by which the edge from vertex i to j leaves the map, and the latitude."""
    edge, span = float(np.copysign(180, lon[i])), wrap(lon[j] - lon[i]) or 1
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
    return parts if len(parts) == 1 else [parts[-1] + parts[0], *parts[1:-1]]


def _close(parts: list[Ring]) -> list[Ring]:
    """Join cut parts into rings by walking the map's border anticlockwise from each end."""
    rings = []
    while parts:
        ring = parts.pop()
        while True:
            here = _along_border(ring[-1])
            ways = [(_along_border(part[0]) - here) % 4 for part in [*parts, ring]]
            nearest = int(np.argmin(ways))
            passed = [c for c in _CORNERS if 0 < (c - here) % 4 < ways[nearest]]
            ring += [_CORNERS[c] for c in sorted(passed, key=lambda c: (c - here) % 4)]
            if nearest == len(parts):
                break
            ring += parts.pop(nearest)
        rings.append([*ring, ring[0]])
    return rings


def polygon(lat: Floats, lon: Floats) -> dict[str, Any]:
    """The area to the left of a closed curve, cut at the antimeridian and closed over poles."""
    edge = 180 - 1e-11  # a vertex on the antimeridian would belong to both sides
    lat, lon = np.clip(lat, -90 + 1e-11, 90 - 1e-11), np.clip(wrap(lon), -edge, edge)
    parts = _cut(lat, lon)
    if abs(parts[0][0][0]) == 180:
        rings = _close(parts)
        if len(rings) > 1:
            return {"type": "MultiPolygon", "coordinates": [[ring] for ring in rings]}
        return {"type": "Polygon", "coordinates": rings}
    x, y = lon - lon[0], lat - lat[0]
    clockwise = np.sum(x * np.roll(y, -1) - np.roll(x, -1) * y) < 0
    world = [[*_CORNERS.values(), _CORNERS[1]]] if clockwise else []
    return {"type": "Polygon", "coordinates": [*world, [*parts[0], parts[0][0]]]}
