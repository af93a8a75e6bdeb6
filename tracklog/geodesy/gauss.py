"""Gauss's conformal mapping of the ellipsoid to a sphere (1843), and its minimax variant."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Floats
from .angles import RADIAN, Angle, as_latitude, latitudes, sind
from .ellipsoid import Ellipsoid, get_ellipsoid
from .pair import Leg, Pair, shared
from .spheres import great_circle

_NEAR_POLE = 90 - 1e-7
"""The scale is singular at a pole unless c1 = 1, so a band is fitted up to a centimetre from it."""

_WIDE_DEG = 2
"""On a narrower band, the standard constants err by less than 2e-8."""


def _isometric(lat: Angle, earth: Ellipsoid) -> Floats:
    """The isometric latitude q = arsinh(tan φ) − e artanh(e sin φ), kept finite at the poles."""
    e, sin = np.sqrt(earth.eccentricity_squared), lat.sin
    q: Floats = np.arcsinh(sin / np.maximum(lat.cos, 1e-100)) - e * np.arctanh(e * sin)
    return q


@dataclass(frozen=True)
class GaussConstants:
    """The mapping λ′ = c1 λ, q′ = c1 q + c2 (q: isometric latitude) to a sphere of radius a eᵏ.

    `c1`, `c2` and `k` have no unit, and can be arrays for many mappings of the `ellipsoid` at once.
    `gauss_constants` and `gauss_minimax_constants` choose them.

    >>> round(float(gauss_constants(45, "GRS80").distance(40, 0, 50, 0)))
    1111318
    """

    c1: Floats
    c2: Floats
    k: Floats
    ellipsoid: Ellipsoid

    def log_scale(self, lat: ArrayLike) -> Floats:
        """log σ, where σ is length on the sphere over length on the ellipsoid at `lat`, in degrees.

        >>> abs(float(gauss_constants(45).log_scale(45))) < 1e-14
        True
        """
        earth = self.ellipsoid
        near = Angle(np.clip(latitudes(lat), -_NEAR_POLE, _NEAR_POLE))
        sech = 1 / np.cosh(self.c1 * _isometric(near, earth) + self.c2)
        return self.k + np.log(self.c1 * sech * earth.a / earth.parallel_radius(near))

    def distance(
        self, lat1: ArrayLike, lon1: ArrayLike, lat2: ArrayLike, lon2: ArrayLike
    ) -> Floats:
        """Metres on the great circle between the images of two points, with these constants.

        The points are `lat1`, `lon1` and `lat2`, `lon2`, in degrees. The arguments broadcast.
        """
        return self._leg(Pair.checked(lat1, lon1, lat2, lon2)).metres

    def _leg(self, pair: Pair) -> Leg:
        image1, image2 = (
            np.arctan(np.sinh(self.c1 * _isometric(lat, self.ellipsoid) + self.c2)) / RADIAN
            for lat in (pair.phi1, pair.phi2)
        )
        radius = self.ellipsoid.a * np.exp(self.k)
        return great_circle(Pair(image1, image2, self.c1 * pair.dlon), radius)


def gauss_constants(lat: ArrayLike | Angle, ellipsoid: str | Ellipsoid = "WGS84") -> GaussConstants:
    """The mapping of `ellipsoid` whose scale is 1, to second order, on the standard parallel `lat`.

    c1² = 1 + e′² cos⁴φ, c2 = artanh(sin φ / c1) − c1 q, and the radius is √(MN).

    >>> round(float(gauss_constants(45, "GRS80").c1), 13)
    1.0008420825454
    """
    earth, phi = get_ellipsoid(ellipsoid), as_latitude(lat)
    sin, cos = np.abs(phi.sin), np.maximum(phi.cos, 1e-100)
    e = np.sqrt(earth.eccentricity_squared)
    eta2 = (e * cos / (1 - earth.f)) ** 2
    c1 = np.sqrt(1 + eta2 * cos**2)
    # Both terms of c2 grow without bound towards a pole; here their logarithms are cancelled.
    c2 = (
        np.log((c1 + sin) / np.sqrt(1 + eta2))
        - c1 * (np.log1p(sin) - e * np.arctanh(e * sin))
        + (c1 - 1) * np.log(cos)
    )
    return GaussConstants(
        c1, np.sign(phi.degrees) * c2, np.log(earth.gaussian_radius(phi) / earth.a), earth
    )


def _turning_latitudes(mapping: GaussConstants, grid: Floats) -> tuple[Floats, Floats]:
    """The first three latitudes of each row of `grid` where log σ turns, and how many there are."""

    def rising(lat: Floats) -> Floats:
        q = mapping.c1 * _isometric(Angle(lat), mapping.ellipsoid) + mapping.c2
        return np.sign(sind(lat) - mapping.c1 * np.tanh(q))

    signs = rising(grid)
    turns = signs[:, 1:] != signs[:, :-1]
    cell = np.argsort(~turns, axis=1, kind="stable")[:, :3]
    low = np.take_along_axis(grid, cell, 1)
    high = np.take_along_axis(grid, cell + 1, 1)
    before = np.take_along_axis(signs, cell, 1)
    for _ in range(16):  # bisection
        middle = (low + high) / 2
        same = rising(middle) == before
        low = np.where(same, middle, low)
        high = np.where(same, high, middle)
    return (low + high) / 2, turns.sum(axis=1, keepdims=True)


def _newton_step(mapping: GaussConstants, nodes: Floats) -> Floats:
    """Rows of what to take from c1, c2 and k, and the size of the error at the `nodes` after it."""
    q = _isometric(Angle(nodes), mapping.ellipsoid)
    tanh = np.tanh(mapping.c1 * q + mapping.c2)
    # The derivatives of log σ by c1, c2 and k, and the sign that the error is to have at each node.
    slopes = np.broadcast_arrays(1 / mapping.c1 - q * tanh, -tanh, 1.0, [1.0, -1.0, 1.0, -1.0])
    system = np.nan_to_num(np.stack(slopes, axis=2), posinf=0, neginf=0)
    step: Floats = (np.linalg.pinv(system) @ mapping.log_scale(nodes)[..., None])[..., 0]
    return step


def _exchange(south: Floats, north: Floats, earth: Ellipsoid) -> Floats:
    """Rows of (c1, c2, k) for columns of band edges, by Remez's exchange on all bands at once.

    Each round takes one Newton step towards errors of equal size and alternating sign at four
    latitudes, then moves those latitudes to the extremes of the new error.
    """
    grid = south + (north - south) * (1 - np.cos(np.linspace(0, np.pi, 49))) / 2
    nodes = grid[:, [0, 15, 31, 48]]  # off centre, since a band about the equator is symmetric
    mapping = gauss_constants((south + north) / 2, earth)
    constants = np.hstack([mapping.c1, mapping.c2, mapping.k])
    best = constants
    least_error = np.abs(mapping.log_scale(grid)).max(axis=1, keepdims=True)
    for _ in range(20):
        step = _newton_step(mapping, nodes)
        constants = constants - step[:, :3]
        mapping = GaussConstants(constants[:, :1], constants[:, 1:2], constants[:, 2:], earth)
        turns, turn_count = _turning_latitudes(mapping, grid)
        extremes = np.hstack([south, turns, north])
        errors = np.abs(mapping.log_scale(extremes))
        nodes = np.where(turn_count == 2, extremes[:, [0, 1, 2, 4]], nodes)
        # A band across the equator can have five extremes: the smaller end is left out.
        four_of_five = np.where(errors[:, :1] < errors[:, 4:], extremes[:, 1:], extremes[:, :4])
        nodes = np.where(turn_count > 2, four_of_five, nodes)
        error = errors.max(axis=1, keepdims=True)
        best = np.where(error < least_error, constants, best)
        least_error = np.fmin(error, least_error)
        if not (error[:, 0] - np.abs(step[:, 3]) > 1e-14).any():
            break
    return best


def gauss_minimax_constants(
    lat1: ArrayLike, lat2: ArrayLike, ellipsoid: str | Ellipsoid = "WGS84"
) -> GaussConstants:
    """The mapping of `ellipsoid` with the least max |log σ| from the parallel `lat1` to `lat2`.

    Parallels under 2° apart get the standard constants of the one midway, which err by less
    than 2e-8 there.

    >>> round(float(gauss_minimax_constants(40, 50, "GRS80").c1), 9)
    1.000836138
    """
    earth = get_ellipsoid(ellipsoid)
    one, two = np.broadcast_arrays(latitudes(lat1), latitudes(lat2))
    standard = gauss_constants((one + two) / 2, earth)
    wide = np.abs(two - one) >= _WIDE_DEG
    if earth.f == 0 or not wide.any():
        return standard
    edges = np.clip(np.sort([one[wide], two[wide]], axis=0), -_NEAR_POLE, _NEAR_POLE)
    constants = np.stack([standard.c1, standard.c2, standard.k], axis=-1)
    with np.errstate(all="ignore"):
        constants[wide] = _exchange(edges[0, :, None], edges[1, :, None], earth)
    return GaussConstants(constants[..., 0], constants[..., 1], constants[..., 2], earth)


@shared
def gauss(pair: Pair, earth: Ellipsoid) -> Leg:
    """The great circle on Gauss's sphere, with the standard parallel midway between the points."""
    return gauss_constants(pair.mid, earth)._leg(pair)


def gauss_minimax(pair: Pair, earth: Ellipsoid) -> Leg:
    """The great circle on the sphere that errs least between the latitudes of the points."""
    if not (np.abs(pair.lat2 - pair.lat1) >= _WIDE_DEG).any():
        return gauss(pair, earth)
    return gauss_minimax_constants(pair.lat1, pair.lat2, earth)._leg(pair)
