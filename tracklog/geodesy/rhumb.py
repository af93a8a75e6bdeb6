"""Lines of constant course."""

import numpy as np

from ..arrays import Floats
from .angles import RADIAN
from .ellipsoid import Ellipsoid
from .pair import Leg, Pair
from .planes import pythagoras
from .quadrature import integrate
from .spheres import NAVIGATION_RADIUS


def rhumb(pair: Pair, earth: Ellipsoid) -> Leg:
    """hypot(Δm, Δλ Δm/Δq), with the meridian arc m and the isometric latitude q.

    Neither difference is found by subtraction, so their ratio holds next to a parallel.
    """
    e2, phi1 = earth.eccentricity_squared, pair.lat1 * RADIAN
    e = np.sqrt(e2)

    def meridian_radius(t: Floats) -> Floats:
        m: Floats = earth.a * (1 - e2) * (1 - e2 * np.sin(phi1 + t) ** 2) ** -1.5
        return m

    north = integrate(meridian_radius, pair.dphi, earth) if e2 else earth.a * pair.dphi
    cos1, cos2 = pair.phi1.cos, pair.phi2.cos
    half = pair.dphi / 2
    # sin φ2 − sin φ1. The product keeps its digits on short steps, but fails from pole to pole.
    dsin = (cos1 + cos2) * np.tan(half)
    dsin = np.where(np.abs(half) < 1, dsin, pair.phi2.sin - pair.phi1.sin)
    dq_on_sphere = np.arcsinh(dsin / (cos1 * cos2))
    dq = dq_on_sphere - e * np.arctanh(e * dsin / (1 - e2 * pair.phi1.sin * pair.phi2.sin))
    along_a_parallel = np.abs(half) < 1e-100
    radius = np.where(along_a_parallel, earth.parallel_radius(pair.phi1), north / dq)
    return pythagoras(north, radius * pair.dlam)


def rhumb_sphere(pair: Pair, earth: Ellipsoid) -> Leg:
    """The rhumb line on the navigation sphere, whatever `earth` is."""
    return rhumb(pair, Ellipsoid(NAVIGATION_RADIUS, 0))
