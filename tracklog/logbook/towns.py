"""Names for positions, without a network. Town data: GeoNames, CC BY 4.0."""

from functools import cache
from importlib.resources import files
from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Ints
from ..geodesy.angles import wrap
from ..geodesy.cartesian import norm, to_cartesian

TOWNS_LINK = "https://www.geonames.org"
TOWNS_CREDIT = f"Town names: GeoNames ({TOWNS_LINK}), CC BY 4.0"

_REACH_DEG = 0.9
"""A town more than 100 km away names nothing."""


class Town(NamedTuple):
    name: str
    lat: float
    lon: float


@cache
def _table() -> tuple[Floats, Floats, Ints, list[str]]:
    with (files(__package__) / "data/towns.npz").open("rb") as file, np.load(file) as data:
        names = data["names"].tobytes().decode().split("\n")
        return np.cumsum(data["lat_steps"]) / 1000, data["lon"] / 1000, data["size"], names


@cache
def _positions() -> Floats:
    return to_cartesian(*_table()[:2])


def nearest_town(lat: float, lon: float) -> str | None:
    """
    >>> nearest_town(49.594, 17.251), nearest_town(0, -140)
    ('Olomouc', None)
    """
    lats, _, _, names = _table()
    here = to_cartesian(np.array([lat]), np.array([lon]))
    for reach in 0.1, _REACH_DEG:
        low, high = np.searchsorted(lats, [lat - reach, lat + reach])
        metres = norm(_positions()[:, low:high] - here)
        if metres.min(initial=np.inf) <= reach * 111_000:
            return names[int(low + metres.argmin())]
    return None


def towns_within(south: float, north: float, west: float, east: float, most: int) -> list[Town]:
    """The largest towns in a box, whose longitudes may run past ±180°; so do those returned."""
    lats, lons, sizes, names = _table()
    rows = np.arange(*np.searchsorted(lats, [south, north]))
    middle = (west + east) / 2
    rows = rows[np.abs(wrap(lons[rows] - middle)) <= (east - west) / 2]
    rows = rows[np.argsort(sizes[rows], kind="stable")[::-1][:most]]
    return [Town(names[i], float(lats[i]), float(middle + wrap(lons[i] - middle))) for i in rows]
