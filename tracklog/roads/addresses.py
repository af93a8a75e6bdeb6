"""What the map calls a position or a road."""

import math
from collections.abc import Callable

import numpy as np

from ..arrays import Columns, Floats, Ints, Mask
from ..geodesy.cartesian import METRES_PER_DEGREE, norm, to_cartesian
from .features import RIVER, ROAD_CLASSES
from .road_map import NO_LINE, Box, RoadMap

_HOUSE_M = 30
"""A house this near names a position: from a car at the kerb to the middle of its house."""

_STREET_M = 100
"""A street this near names a position: across a car park."""

_SEARCH_MARGIN = 1.01
"""The box that is searched reaches this many times `_STREET_M`: the lines' bounds are rounded."""


def street_at(
    road_map: RoadMap, lat: float, lon: float, hidden: Callable[[Floats, Floats], Mask]
) -> tuple[str | None, str | None]:
    """The house or street at `lat` and `lon`, and its town. Each is None if the map has none.

    `hidden` marks positions that are private. Such a position gets no name, and a house at one
    gives its name and town to no other.

        street_at(road_map, 49.83, 18.16, areas.covers)  # "Low Street 12", "Lowton"
    """
    position = np.array([lat]), np.array([lon])
    if hidden(*position)[0]:
        return None, None
    here = to_cartesian(*position)
    box = _search_box(lat, lon)
    houses = road_map.addresses_within(*box)
    houses = houses[~hidden(houses["lat"], houses["lon"])]
    town = None
    if houses.size:
        metres = norm(to_cartesian(houses["lat"], houses["lon"]) - here)
        nearest = houses[metres.argmin()]
        town = road_map.texts[nearest["town"]]
        if metres.min() <= _HOUSE_M:
            return road_map.texts[nearest["name"]], town
    street = _nearest_street(road_map, here, box)
    if street is None:
        return None, None
    return street, town


def _search_box(lat: float, lon: float) -> Box:
    half_height = _SEARCH_MARGIN * _STREET_M / METRES_PER_DEGREE
    half_width = half_height / math.cos(math.radians(lat))
    return Box(lat - half_height, lat + half_height, lon - half_width, lon + half_width)


def _nearest_street(road_map: RoadMap, here: Floats, box: Box) -> str | None:
    """The name of the nearest road that has one, if it lies within `_STREET_M`."""
    rows = road_map.lines_within(*box)
    lines = road_map.lines[rows]
    rows = rows[(lines["kind"] < RIVER) & (lines["name"] != 0)]
    if not rows.size:
        return None
    metres = road_map.metres_off_lines(np.repeat(here, rows.size, axis=1), rows)
    if metres.min() > _STREET_M:
        return None
    nearest = road_map.lines[rows[metres.argmin()]]
    return str(road_map.texts[nearest["name"]])


def road_columns(road_map: RoadMap, line: Ints, backward: Mask) -> Columns:
    """The columns `road`, `road_class` and `speed_limit_m_s`, for steps on the map's lines.

    `line` has a row of `road_map.lines` for each step, or −1 for a step on no road. `backward`
    marks the steps that run against their line, where another limit may hold.

        road_columns(road_map, match.line, match.backward)["road"]  # "Low Street", None, ...
    """
    lines = road_map.lines
    on_road = line != NO_LINE
    names = road_map.texts[np.where(on_road, lines["name"][line], 0)]
    classes = np.full(line.size, None, object)
    classes[on_road] = np.array(ROAD_CLASSES, object)[lines["kind"][line[on_road]]]
    limits = np.where(on_road, lines["limits"][line, backward.astype(int)], np.nan)
    return {"road": names, "road_class": classes, "speed_limit_m_s": limits}
