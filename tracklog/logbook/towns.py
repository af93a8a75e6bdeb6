"""The towns of the world, to name positions without a network. Data: GeoNames, CC BY 4.0."""

from functools import cache
from importlib.resources import files
from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Ints
from ..geodesy.angles import wrap
from ..geodesy.cartesian import METRES_PER_DEGREE, norm, to_cartesian

TOWNS_LINK = "https://www.geonames.org"
TOWNS_CREDIT = f"Town names: GeoNames ({TOWNS_LINK}), CC BY 4.0"

_FARTHEST_TOWN_M = 100_000
"""A town that is farther away names nothing."""

_FIRST_SEARCH_M = 10_000
"""Most positions have a town this near, so looking here first saves time. It changes no name."""

_STORED_STEPS_PER_DEGREE = 1000
"""The file has positions in whole thousandths of a degree."""


class Town(NamedTuple):
    name: str
    lat: float
    lon: float


class _Towns(NamedTuple):
    """All towns, from south to north. `size` grows with the population."""

    names: list[str]
    lat: Floats
    lon: Floats
    size: Ints


@cache
def _towns() -> _Towns:
    with (files(__package__) / "data/towns.npz").open("rb") as file, np.load(file) as data:
        return _Towns(
            names=data["names"].tobytes().decode().split("\n"),
            lat=np.cumsum(data["lat_steps"]) / _STORED_STEPS_PER_DEGREE,
            lon=data["lon"] / _STORED_STEPS_PER_DEGREE,
            size=data["size"],
        )


@cache
def _town_xyz() -> Floats:
    return to_cartesian(_towns().lat, _towns().lon)


def nearest_town(lat: float, lon: float) -> str | None:
    """The name of the town nearest to a position, or None if that is far from any.

    >>> nearest_town(49.594, 17.251), nearest_town(0, -140)
    ('Olomouc', None)
    """
    towns = _towns()
    here = to_cartesian(np.array([lat]), np.array([lon]))
    for reach_m in _FIRST_SEARCH_M, _FARTHEST_TOWN_M:
        reach_deg = reach_m / METRES_PER_DEGREE
        first, stop = np.searchsorted(towns.lat, [lat - reach_deg, lat + reach_deg])
        metres = norm(_town_xyz()[:, first:stop] - here)
        if metres.min(initial=np.inf) <= reach_m:
            return towns.names[int(first + metres.argmin())]
    return None


def towns_within(south: float, north: float, west: float, east: float, most: int) -> list[Town]:
    """The `most` largest towns in a box, the largest first.

    The box's longitudes may run past ±180°. Those of the towns then do so too.

    >>> [town.name for town in towns_within(48.6, 51, 14, 17, most=2)]
    ['Prague', 'Brno']
    """
    towns = _towns()
    middle = (west + east) / 2
    in_band = np.arange(*np.searchsorted(towns.lat, [south, north]))
    in_box = in_band[np.abs(wrap(towns.lon[in_band] - middle)) <= (east - west) / 2]
    largest_first = in_box[np.argsort(towns.size[in_box], kind="stable")[::-1]]
    return [
        Town(towns.names[i], float(towns.lat[i]), float(middle + wrap(towns.lon[i] - middle)))
        for i in largest_first[:most]
    ]
