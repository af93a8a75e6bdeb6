"""What the map calls a position or a road."""

import math
from collections.abc import Callable

import numpy as np

from ..arrays import Columns, Floats, Ints, Mask
from ..geodesy.cartesian import norm, to_cartesian
from .features import RIVER, ROAD_CLASSES
from .road_map import RoadMap
from .routes import metres_off_lines

_HOUSE_M = 30
"""From a car at the kerb or in the drive to the middle of its house."""

_STREET_M = 100
"""Across a car park."""


def street_at(
    road_map: RoadMap, lat: float, lon: float, hidden: Callable[[Floats, Floats], Mask]
) -> tuple[str | None, str | None]:
    """The street, with a house number if one is close, and the town if the map names it.

    Nothing that is `hidden` is named.
    """
    here = to_cartesian(np.array([lat]), np.array([lon]))
    if hidden(np.array([lat]), np.array([lon]))[0]:
        return None, None
    reach = _STREET_M / 110_000
    wide = reach / max(math.cos(math.radians(lat)), 0.01)
    near = road_map.addresses[
        slice(*np.searchsorted(road_map.address_lats, [lat - reach, lat + reach]))
    ]
    near = near[np.abs(near["lon"] - lon) <= wide]
    near = near[~hidden(near["lat"], near["lon"])]
    metres = norm(to_cartesian(near["lat"], near["lon"]) - here)
    town = road_map.texts[near["town"][metres.argmin()]] if near.size else None
    if metres.min(initial=np.inf) <= _HOUSE_M:
        return road_map.texts[near["name"][metres.argmin()]], town
    rows = road_map.lines_within(lat - reach, lat + reach, lon - wide, lon + wide)
    rows = rows[(road_map.lines["kind"][rows] < RIVER) & (road_map.lines["name"][rows] > 0)]
    if not rows.size:
        return None, None
    metres = metres_off_lines(road_map, np.repeat(here, rows.size, axis=1), rows)
    name = road_map.texts[road_map.lines["name"][rows[metres.argmin()]]]
    return (name, town) if metres.min() <= _STREET_M else (None, None)


def road_columns(road_map: RoadMap, line: Ints, backward: Mask) -> Columns:
    """Name, class and posted limit for rows of the map's lines. −1 is no road."""
    lines, known = road_map.lines, line >= 0
    kind = np.where(known, lines["kind"][line], -1)
    return {
        "road": road_map.texts[lines["name"][line] * known],
        "road_class": np.array([*ROAD_CLASSES, None], object)[kind],
        "speed_limit_m_s": np.where(known, lines["limits"][line, backward.astype(int)], np.nan),
    }
