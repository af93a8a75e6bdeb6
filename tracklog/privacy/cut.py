"""The circle that is cut out around a hidden place.

Cutting at the circle that was asked for would show its centre, since three ends of the track
fix a circle. So a larger one is cut, offset in a way that only the user's secret determines.

The way from secret to cut is a stored format. If a cut moved, the maps shared before and after
would together narrow the place down.
"""

import hmac
import math

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Mask
from ..geodesy import destination, distance
from ..geodesy.cartesian import METRES_PER_DEGREE
from ..reading import Place

_LEAST_GROWTH_M = 200
"""However small the place, it may lie anywhere within this of the cut's centre: a few streets."""

_DEGREE_MARGIN = 0.99
"""No degree of latitude on the ellipsoid is shorter than this share of `METRES_PER_DEGREE`."""


def cut_around(place: Place, secret: bytes) -> Place:
    """The cut that the user's `secret` gives for `place`. It contains the place's own circle.

    The radius grows, and the centre moves by up to as much. The move is uniform over a disc, so
    no part of that disc is likelier than another to hold the place.

    >>> cut_around(Place("Home", 49.83, 18.16, radius_m=50), b"0" * 64).radius_m
    250
    """
    key = f"{place.lat:.3f},{place.lon % 360:.3f},{place.radius_m:.0f}".encode()
    digest = hmac.digest(secret, key, "sha256")
    share_of_turn = int.from_bytes(digest[:8], "big") / 2**64
    share_of_area = int.from_bytes(digest[8:16], "big") / 2**64
    growth_m = max(place.radius_m, _LEAST_GROWTH_M)
    move_m = growth_m * math.sqrt(share_of_area)
    lat, lon = destination(place.lat, place.lon, 360 * share_of_turn, move_m)
    return Place(place.name, float(lat), float(lon), place.radius_m + growth_m)


def within(circle: Place, lat: ArrayLike, lon: ArrayLike, margin_m: float = 0) -> Mask:
    """Which positions lie in `circle`, or at most `margin_m` outside it.

    >>> within(Place("", 50, 18, radius_m=200), [50.001, 50.002], [18, 18]).tolist()
    [True, False]
    """
    lat = np.asarray(lat, float)
    lon = np.asarray(lon, float)
    radius_m = circle.radius_m + margin_m
    # The latitude alone rules out most positions, and costs less than a distance.
    least_m = np.abs(lat - circle.lat) * _DEGREE_MARGIN * METRES_PER_DEGREE
    inside = np.asarray(least_m <= radius_m)
    inside[inside] = distance(lat[inside], lon[inside], circle.lat, circle.lon) <= radius_m
    return inside
