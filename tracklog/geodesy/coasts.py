"""Coasts and borders, from Natural Earth. `scripts/make_world.py` writes the data."""

import math
from functools import cache
from importlib.resources import files

import numpy as np

from ..arrays import Floats, Ints, Mask, indices


@cache
def world_lines(name: str) -> tuple[Floats, Ints]:
    """The rings of the `land`, or the lines of each `border`. They are good to about a kilometre.

    Returns a row of longitude and latitude for each vertex, and the number of its line. Longitudes
    run on past ±180°.
    """
    with (files(__package__) / "data/world.npz").open("rb") as file, np.load(file) as data:
        sizes = data[f"{name}_sizes"]
        # The file holds each vertex as a whole number of small units from the one before.
        lon_lat = np.cumsum(data[name], axis=1).T / data["per_degree"]
    return lon_lat, np.repeat(np.arange(sizes.size, dtype=np.int32), sizes)


@cache
def _edges_at(degree: int) -> Floats:
    """The edges of the land that reach into one degree of latitude, as rows x1, y1, x2 and y2."""
    vertices, ring = world_lines("land")
    x, y = vertices.T
    reaches = (np.maximum(y[:-1], y[1:]) >= degree) & (np.minimum(y[:-1], y[1:]) <= degree + 1)
    edges = indices(reaches & (ring[:-1] == ring[1:]))
    return np.array([x[edges], y[edges], x[edges + 1], y[edges + 1]])


def at_sea(lat: Floats, lon: Floats) -> Mask:
    """Whether each of a few positions is at sea. Lakes and rivers count as land.

    A position is on land if a line from it to the east crosses the coast an odd number of times.

    >>> at_sea(np.array([54.58, 50.0]), np.array([11.29, 14.0]))  # the Fehmarn Belt, and Bohemia
    array([ True, False])
    """
    sea = np.ones(lat.size, bool)
    for place, (north, east) in enumerate(zip(lat, (lon + 180) % 360 - 180, strict=True)):
        edges = _edges_at(math.floor(north))
        x1, y1, x2, y2 = edges[:, (edges[1] > north) != (edges[3] > north)]
        crossings = x1 + (north - y1) * (x2 - x1) / (y2 - y1)
        # A ring may run on past ±180°, so the position is tried once round either way too.
        crossed = (crossings > east + np.array([[-360], [0], [360]])).sum(axis=1)
        sea[place] = not (crossed % 2).any()
    return sea
