"""Methods that scale the great-circle angle, taking geodetic coordinates as spherical."""

import numpy as np

from ..arrays import Floats
from ..unit_sizes import NAUTICAL_MILE
from .angles import atan2d
from .ellipsoid import Ellipsoid
from .pair import Leg, Pair, shared

NAVIGATION_RADIUS = NAUTICAL_MILE * 60 * 360 / (2 * np.pi)
"""The sphere on which a minute of arc is one nautical mile (Earle)."""


@shared
def _half_angle_squares(pair: Pair) -> tuple[Floats, Floats]:
    """sin²(σ/2) and cos²(σ/2), each a sum of squares, so neither end of the range loses digits."""
    half, mid = pair.half_dlat, pair.mid
    sin2, cos2 = pair.half_dlon.sin**2, pair.half_dlon.cos**2
    return half.sin**2 * cos2 + mid.cos**2 * sin2, half.cos**2 * cos2 + mid.sin**2 * sin2


@shared
def _half_angle(pair: Pair) -> Floats:
    """σ/2, in radians."""
    sin2, cos2 = _half_angle_squares(pair)
    half: Floats = np.arctan2(np.sqrt(sin2), np.sqrt(cos2))
    return half


@shared
def _bearing(pair: Pair) -> Floats:
    half, cos_lat2 = pair.half_dlon, pair.phi2.cos
    east = 2 * cos_lat2 * half.sin * half.cos
    north = np.sin(pair.dphi) + 2 * cos_lat2 * pair.phi1.sin * half.sin**2
    return atan2d(east, north)


def great_circle(pair: Pair, radius: float | Floats) -> Leg:
    """The great circle between the points of `pair`, on a sphere of `radius` metres.

    >>> round(float(great_circle(Pair.checked(0, 0, 90, 0), 2.0).metres), 6)
    3.141593
    """
    return Leg(2 * radius * _half_angle(pair), lambda: _bearing(pair))


def sphere(pair: Pair, earth: Ellipsoid) -> Leg:
    """The great circle at the mean radius, which is what most tools call haversine."""
    return great_circle(pair, earth.mean_radius)


def sphere_equatorial(pair: Pair, earth: Ellipsoid) -> Leg:
    """Carter's method 2: the great circle at the equatorial radius."""
    return great_circle(pair, earth.a)


def sphere_navigation(pair: Pair, earth: Ellipsoid) -> Leg:
    """The great circle on the navigation sphere, whatever `earth` is."""
    return great_circle(pair, NAVIGATION_RADIUS)


def sphere_gaussian(pair: Pair, earth: Ellipsoid) -> Leg:
    """The great circle at Homola's R, the Gaussian radius at φm."""
    return great_circle(pair, earth.gaussian_radius(pair.mid))


def andoyer(pair: Pair, earth: Ellipsoid) -> Leg:
    """Carter's method 3, in half angles. At the antipode it takes the limit along a meridian."""
    sigma, bearing = great_circle(pair, 1.0)
    sin2, cos2 = _half_angle_squares(pair)
    half, mid = pair.half_dlat, pair.mid
    difference = np.where(sin2 > 0, (mid.cos * half.sin) ** 2 / sin2, 0)
    total = half.cos**2 * np.where(cos2 > 0, mid.sin**2 / cos2, 1)
    sine = 3 * np.sin(sigma)
    first_order = (sigma + sine) * difference + (sigma - sine) * total
    return Leg(earth.a * (sigma - earth.f / 2 * first_order), bearing)
