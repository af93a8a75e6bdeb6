"""Methods that scale the great-circle angle, taking geodetic coordinates as spherical."""

import numpy as np

from ..arrays import Floats
from .angles import atan2d, cosd, sind
from .ellipsoid import Ellipsoid
from .pair import Leg, Pair

NAVIGATION_RADIUS = 1852 * 21600 / (2 * np.pi)
"""The sphere on which a minute of arc is one nautical mile (Earle)."""


def _half_angle_squares(pair: Pair) -> tuple[Floats, Floats]:
    """sin²(σ/2) and cos²(σ/2), each a sum of squares, so neither end of the range loses digits."""
    half, mid = (pair.lat2 - pair.lat1) / 2, pair.mid
    sin2, cos2 = sind(pair.dlon / 2) ** 2, cosd(pair.dlon / 2) ** 2
    return (
        sind(half) ** 2 * cos2 + cosd(mid) ** 2 * sin2,
        cosd(half) ** 2 * cos2 + sind(mid) ** 2 * sin2,
    )


def great_circle(pair: Pair, radius: float | Floats) -> Leg:
    def bearing() -> Floats:
        sin_half, cos_lat2 = sind(pair.dlon / 2), cosd(pair.lat2)
        east = 2 * cos_lat2 * sin_half * cosd(pair.dlon / 2)
        north = np.sin(pair.dphi) + 2 * cos_lat2 * sind(pair.lat1) * sin_half**2
        return atan2d(east, north)

    sin2, cos2 = _half_angle_squares(pair)
    return Leg(2 * radius * np.arctan2(np.sqrt(sin2), np.sqrt(cos2)), bearing)


def sphere(pair: Pair, earth: Ellipsoid) -> Leg:
    return great_circle(pair, earth.mean_radius)


def sphere_equatorial(pair: Pair, earth: Ellipsoid) -> Leg:
    return great_circle(pair, earth.a)


def sphere_navigation(pair: Pair, earth: Ellipsoid) -> Leg:
    return great_circle(pair, NAVIGATION_RADIUS)


def sphere_gaussian(pair: Pair, earth: Ellipsoid) -> Leg:
    return great_circle(pair, earth.gaussian_radius(pair.mid))


def andoyer(pair: Pair, earth: Ellipsoid) -> Leg:
    """Carter's method 3, in half angles. At the antipode it takes the limit along a meridian."""
    sigma, bearing = great_circle(pair, 1.0)
    sin2, cos2 = _half_angle_squares(pair)
    half = (pair.lat2 - pair.lat1) / 2
    difference = np.where(sin2 > 0, (cosd(pair.mid) * sind(half)) ** 2 / sin2, 0)
    total = cosd(half) ** 2 * np.where(cos2 > 0, sind(pair.mid) ** 2 / cos2, 1)
    sine = 3 * np.sin(sigma)
    first_order = (sigma + sine) * difference + (sigma - sine) * total
    return Leg(earth.a * (sigma - earth.f / 2 * first_order), bearing)
