"""Vincenty's inverse solution (1975)."""

import numpy as np

from .angles import atan2d
from .ellipsoid import Ellipsoid
from .geodesic import geodesic
from .pair import Leg, Pair
from .sections import at_reduced_latitudes

_EARTHLIKE = 1 / 290
"""Above this flattening the terms that Vincenty leaves out pass 0.1 mm."""


def vincenty(pair: Pair, earth: Ellipsoid) -> Leg:
    """The geodesic by Vincenty's iteration, in the symbols of his paper.

    Where the iteration does not settle, next to the antipode, `geodesic` stands in.
    """
    if earth.f > _EARTHLIKE:
        return geodesic(pair, earth)
    f, big_l = earth.f, pair.dlam
    reduced = at_reduced_latitudes(pair, earth)
    sin1, cos1 = reduced.phi1.sin, reduced.phi1.cos
    sin2, cos2 = reduced.phi2.sin, reduced.phi2.cos
    lam = big_l
    for _ in range(40):
        cos_lam = np.cos(lam)
        east = cos2 * np.sin(lam)
        north = cos1 * sin2 - sin1 * cos2 * cos_lam
        sin_sigma = np.hypot(east, north)
        cos_sigma = sin1 * sin2 + cos1 * cos2 * cos_lam
        sigma = np.arctan2(sin_sigma, cos_sigma)
        sin_alpha = np.where(sin_sigma > 0, cos1 * east / sin_sigma, 0)
        cos2_alpha = 1 - sin_alpha**2
        cos_2m = np.where(cos2_alpha > 1e-15, cos_sigma - 2 * sin1 * sin2 / cos2_alpha, 0)
        c = f / 16 * cos2_alpha * (4 + f * (4 - 3 * cos2_alpha))
        bracket = sigma + c * sin_sigma * (cos_2m + c * cos_sigma * (2 * cos_2m**2 - 1))
        before = lam
        lam = big_l + (1 - c) * f * sin_alpha * bracket
        unsettled = np.abs(lam - before) > 1e-14 * np.abs(lam)
        if not unsettled.any():
            break
    u_sq = cos2_alpha * earth.eccentricity_squared / (1 - f) ** 2
    big_a = 1 + u_sq / 16384 * (4096 + u_sq * (-768 + u_sq * (320 - 175 * u_sq)))
    big_b = u_sq / 1024 * (256 + u_sq * (-128 + u_sq * (74 - 47 * u_sq)))
    third_order = big_b / 6 * cos_2m * (4 * sin_sigma**2 - 3) * (4 * cos_2m**2 - 3)
    inner = cos_sigma * (2 * cos_2m**2 - 1) - third_order
    delta_sigma = big_b * sin_sigma * (cos_2m + big_b / 4 * inner)
    leg = Leg(earth.b * big_a * (sigma - delta_sigma), lambda: atan2d(east, north))
    near_antipode = sigma > np.pi * (1 - 4 * f)
    doubtful = unsettled | near_antipode
    if not doubtful.any():
        return leg
    return leg.patched(doubtful, geodesic(pair.where(doubtful), earth))
