"""The length of steps as the library gpxpy measures them, to compare with the methods."""

from typing import Any

import numpy as np

from ..arrays import Floats

GPXPY = "gpxpy"

_FLAT_UP_TO_DEG = 0.2
"""Beyond this change of latitude or longitude, gpxpy turns to the haversine formula."""


def gpxpy_metres(lat1: Floats, lon1: Floats, lat2: Floats, lon2: Floats) -> Floats:
    """What gpxpy's `length_2d` adds for each step. It measures back from the later point.

    For a short step that is the flat formula at the later point, worked out here for all at once.
    The few long ones are left to gpxpy itself.
    """
    from gpxpy import geo

    north, east = lat2 - lat1, lon2 - lon1
    metres: Floats = np.hypot(north, east * np.cos(np.radians(lat2))) * geo.ONE_DEGREE
    long = np.maximum(np.abs(north), np.abs(east)) > _FLAT_UP_TO_DEG
    distance_of_each: Any = np.frompyfunc(geo.distance, nin=6, nout=1)
    metres[long] = distance_of_each(lat2[long], lon2[long], None, lat1[long], lon1[long], None)
    return metres
