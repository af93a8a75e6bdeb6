"""Methods that apply Pythagoras to a northing and an easting."""

import numpy as np

from ..arrays import Floats
from .angles import atan2d
from .ellipsoid import Ellipsoid
from .pair import Leg, Pair


def pythagoras(north: Floats, east: Floats) -> Leg:
    return Leg(np.sqrt(north * north + east * east), lambda: atan2d(east, north))


def plane(pair: Pair, earth: Ellipsoid) -> Leg:
    """Homola's tangent plane as published: N serves northwards too."""
    n = earth.normal_radius(pair.mid)
    return pythagoras(n * pair.dphi, n * pair.mid.cos * pair.dlam)


def plane_mn(pair: Pair, earth: Ellipsoid) -> Leg:
    mid = pair.mid
    north = earth.meridian_radius(mid) * pair.dphi
    return pythagoras(north, earth.parallel_radius(mid) * pair.dlam)


def flat(pair: Pair, earth: Ellipsoid) -> Leg:
    return pythagoras(earth.a * pair.dphi, earth.a * pair.phi1.cos * pair.dlam)


def flat_ab(pair: Pair, earth: Ellipsoid) -> Leg:
    return pythagoras(earth.b * pair.dphi, earth.a * pair.phi1.cos * pair.dlam)
