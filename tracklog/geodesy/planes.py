"""Methods that apply Pythagoras to a northing and an easting."""

import numpy as np

from ..arrays import Floats
from .angles import atan2d
from .ellipsoid import Ellipsoid
from .pair import Leg, Pair


def pythagoras(north: Floats, east: Floats) -> Leg:
    """The straight line that goes so many metres `north` and `east`.

    >>> pythagoras(np.array([3.0]), np.array([4.0])).metres
    array([5.])
    """
    return Leg(np.sqrt(north * north + east * east), lambda: atan2d(east, north))


def plane(pair: Pair, earth: Ellipsoid) -> Leg:
    """Homola's tangent plane as published: N serves northwards too."""
    n = earth.normal_radius(pair.mid)
    return pythagoras(n * pair.dphi, n * pair.mid.cos * pair.dlam)


def plane_mn(pair: Pair, earth: Ellipsoid) -> Leg:
    """The tangent plane with each direction's own radius: M northwards, and N eastwards."""
    mid = pair.mid
    north = earth.meridian_radius(mid) * pair.dphi
    return pythagoras(north, earth.parallel_radius(mid) * pair.dlam)


def flat(pair: Pair, earth: Ellipsoid) -> Leg:
    """Carter's method 1: the equatorial radius both ways, and the first point's latitude."""
    return pythagoras(earth.a * pair.dphi, earth.a * pair.phi1.cos * pair.dlam)


def flat_ab(pair: Pair, earth: Ellipsoid) -> Leg:
    """Carter's method 1A: as `flat`, with the polar radius northwards."""
    return pythagoras(earth.b * pair.dphi, earth.a * pair.phi1.cos * pair.dlam)
