"""Lengths along the meridian, by the two routes that Homola compares."""

import math

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Floats
from .angles import RADIAN, latitudes
from .ellipsoid import Ellipsoid, get_ellipsoid


def meridian_arc(lat: ArrayLike, ellipsoid: str | Ellipsoid = "WGS84") -> Floats:
    """Metres along a meridian of `ellipsoid` from the equator to `lat`, in degrees, by series.

    a(1 − e²) Σ C(−3/2, n) (−e²)ⁿ ∫ sin²ⁿφ dφ, summed until the terms vanish. South is negative.

    >>> round(float(meridian_arc(90)), 3)
    10001965.729
    """
    earth, phi = get_ellipsoid(ellipsoid), latitudes(lat) * RADIAN
    e2 = earth.eccentricity_squared
    sin2 = np.sin(phi) ** 2
    n = 0
    coefficient = 1.0
    integral = phi  # of sin²ⁿφ, each from the one before by partial integration
    boundary = np.sin(phi) * np.cos(phi)  # sin²ⁿ⁺¹φ cos φ
    total = phi
    while coefficient > 1e-18:
        n += 1
        coefficient *= e2 * (2 * n + 1) / (2 * n)
        integral = ((2 * n - 1) * integral - boundary) / (2 * n)
        boundary = boundary * sin2
        total = total + coefficient * integral
    return earth.a * (1 - e2) * total


def meridian_arc_agm(lat: ArrayLike, ellipsoid: str | Ellipsoid = "WGS84") -> Floats:
    """The `meridian_arc` to `lat` on `ellipsoid`, by the arithmetic-geometric mean.

    a (E(φ, e) − e² sin φ cos φ / W), with the elliptic integral E from Landen's transformation.

    >>> round(float(meridian_arc_agm(90)), 3)
    10001965.729
    """
    earth, phi = get_ellipsoid(ellipsoid), latitudes(lat) * RADIAN
    e2 = earth.eccentricity_squared
    a, b = 1.0, 1 - earth.f
    angle = phi
    scale = 1  # 2ⁿ
    squares = e2 / 2  # Σ 2ⁿ⁻¹ cₙ²
    sines = np.zeros_like(phi)  # Σ cₙ sin φₙ
    while a - b > 4e-16:
        sin, cos = np.sin(angle), np.cos(angle)
        angle = 2 * angle - np.arctan((a - b) * sin * cos / (a * cos**2 + b * sin**2))
        c = (a - b) / 2
        a, b = (a + b) / 2, math.sqrt(a * b)
        squares += scale * c * c
        sines = sines + c * np.sin(angle)
        scale *= 2
    second_kind = angle / (scale * a) * (1 - squares) + sines
    arc: Floats = earth.a * second_kind - e2 * np.sin(phi) * np.cos(phi) * earth.normal_radius(lat)
    return arc


def arc_second_lengths(
    lat: ArrayLike, ellipsoid: str | Ellipsoid = "WGS84"
) -> tuple[Floats, Floats]:
    """Metres in one second of arc along the meridian (from M) and the parallel (from N cos φ).

    Both are taken at `lat`, in degrees, on `ellipsoid`.

    >>> [round(float(x), 3) for x in arc_second_lengths(0)]
    [30.715, 30.922]
    """
    earth, second = get_ellipsoid(ellipsoid), RADIAN / 3600
    return earth.meridian_radius(lat) * second, earth.parallel_radius(lat) * second
