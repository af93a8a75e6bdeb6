"""The geodesic: a closed form on short steps, Karney's algorithm (pyproj) on the rest."""

from functools import lru_cache
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Floats
from .angles import RADIAN, Angle, atan2d, cosd, latitudes, numbers, sind, wrap
from .ellipsoid import Ellipsoid, get_ellipsoid
from .pair import Leg, Pair
from .quadrature import integrate
from .sections import chord, line_of_sight, reduced_latitude

if TYPE_CHECKING:
    from pyproj import Geod

SERIES_FLATTENING = 0.01
"""Up to this flattening the series of Karney, and the closed form, are exact to rounding."""

SHORT = 2.5e-4
"""The longest step for the closed form, as a share of a: 1.6 km on the Earth."""


@lru_cache(maxsize=8)
def _geod(earth: Ellipsoid) -> "Geod":
    from pyproj import Geod

    return Geod(a=earth.a, f=earth.f)


def _for_pyproj(values: Floats) -> Any:
    """pyproj would take an array of one element for a scalar."""
    return values.tolist() if values.size == 1 else values


def _sine_squared(degrees: Floats) -> Floats:
    """By way of the tangent, which NumPy computes several times faster than the sine."""
    square: Floats = np.tan(degrees * RADIAN) ** 2
    return square / (1 + square)


def _short(pair: Pair, earth: Ellipsoid) -> Floats:
    """The chord to third order, bent into an arc. What it leaves out is of order f s³/a²."""
    e2 = earth.eccentricity_squared
    dphi2 = pair.dphi**2
    dphi2 *= 1 - dphi2 / 12  # 4 sin²(Δφ/2)
    cos2 = _sine_squared(90 - np.abs(pair.mid.degrees))  # cos²φm
    n2 = 1 / (1 - e2 + e2 * cos2)  # N², with all lengths in units of a
    north2 = (1 - e2) ** 2 * n2 * n2 * n2 * dphi2  # (M Δφ)²
    radii = n2 * cos2 * (4 - dphi2) - north2 * (1 - cos2)  # 4 r1 r2
    chord2 = north2 + radii * _sine_squared(pair.dlon / 2)
    return np.where(dphi2 < 1e-4, earth.a * np.sqrt(chord2 * (1 + chord2 / 12)), np.inf)


def _travel(lat: Floats, azimuth: Floats, metres: Floats, earth: Ellipsoid) -> tuple[Floats, ...]:
    """Latitude, longitude gained and azimuth after `metres`, by quadrature: any flattening."""
    f = earth.f
    beta = reduced_latitude(Angle(lat), earth)
    sin_beta = sind(beta)
    cos_beta = np.maximum(cosd(beta), 1e-150)
    # Karney's symbols: α0 is the azimuth at the equator, and σ the arc from there on his sphere.
    sin0 = sind(azimuth) * cos_beta
    cos0 = np.hypot(cosd(azimuth), sind(azimuth) * sin_beta)
    sigma1 = np.arctan2(sin_beta, cosd(azimuth) * cos_beta)
    k2 = earth.eccentricity_squared / (1 - f) ** 2 * cos0**2

    def stretch(t: Floats) -> Floats:
        rate: Floats = np.sqrt(1 + k2 * np.sin(sigma1 + t) ** 2)
        return rate

    arc = metres / earth.b / np.sqrt(1 + k2 / 2)
    for _ in range(30):
        change = (integrate(stretch, arc, earth) - metres / earth.b) / stretch(arc)
        arc = arc - np.clip(change, -0.5, 0.5)
        if not (np.abs(change) > 1e-14).any():
            break
    omega = np.arctan2(
        np.sin(arc) * sind(azimuth), cos_beta * np.cos(arc) - sin_beta * np.sin(arc) * cosd(azimuth)
    )
    lag = f * sin0 * integrate(lambda t: (2 - f) / (1 + (1 - f) * stretch(t)), arc, earth)
    north = cos0 * np.cos(sigma1 + arc)
    lat2 = atan2d(cos0 * np.sin(sigma1 + arc), (1 - f) * np.hypot(north, sin0))
    return lat2, (omega - lag) / RADIAN, atan2d(sin0, north)


def _aim(pair: Pair, earth: Ellipsoid, metres: Floats, azimuth: Floats) -> Leg:
    """Correct the series' answer by Newton's method until the integrated geodesic hits point 2."""

    def miss(azimuth: Floats) -> tuple[Floats, Floats]:
        """How far point 2 lies ahead of the geodesic's end, and how far to its right."""
        lat, dlon, arrival = _travel(pair.lat1, azimuth, metres, earth)
        rest = Pair(lat, pair.lat2, wrap(pair.dlon - dlon))
        size = np.nan_to_num(chord(rest, earth).metres)
        turn = line_of_sight(rest, earth) - arrival
        return size * cosd(turn), size * sind(turn)

    nudge = 1e-4  # degrees, for the derivative by the azimuth
    for _ in range(12):
        ahead, aside = miss(azimuth)
        slope = (aside - miss(azimuth + nudge)[1]) / nudge
        metres = metres + ahead
        turn = np.where(np.abs(slope) > 1e-9 * earth.a, aside / slope, 0)
        azimuth = wrap(azimuth + np.clip(turn, -5, 5))
        if not (np.hypot(ahead, aside) > 1e-13 * earth.a).any():
            break
    return Leg(np.abs(metres), lambda: azimuth)


def _karney(pair: Pair, earth: Ellipsoid) -> Leg:
    given = (np.zeros_like(pair.dlon), pair.lat1, pair.dlon, pair.lat2)
    solved = _geod(earth).inv(*map(_for_pyproj, given))
    azimuth, metres = np.asarray(solved[0]), np.asarray(solved[2])
    if earth.f > SERIES_FLATTENING:
        return _aim(pair, earth, metres, azimuth)
    return Leg(metres, lambda: azimuth)


def geodesic(pair: Pair, earth: Ellipsoid) -> Leg:
    """The shortest path on the ellipsoid."""
    if earth.f > SERIES_FLATTENING:
        return _karney(pair, earth)
    leg = Leg(_short(pair, earth), lambda: line_of_sight(pair, earth))
    long = ~(leg.metres <= SHORT * earth.a)  # or NaN
    if not long.any():
        return leg
    if long.all():
        return _karney(pair, earth)
    return leg.patched(long, _karney(pair.where(long), earth))


def destination(
    lat: ArrayLike,
    lon: ArrayLike,
    bearing_deg: ArrayLike,
    distance_m: ArrayLike,
    ellipsoid: str | Ellipsoid = "WGS84",
) -> tuple[Floats, Floats]:
    """Latitude and longitude reached after `distance_m` along a geodesic of `ellipsoid`.

    It starts at `lat` and `lon`, in degrees, in the direction `bearing_deg`, clockwise from north.
    The arguments broadcast.

    >>> [round(float(x), 6) for x in destination(0, 0, 0, 10_001_965.729 / 2)]
    [45.144318, 0.0]
    """
    earth = get_ellipsoid(ellipsoid)
    given = np.broadcast_arrays(
        numbers(lon, "longitude"),
        latitudes(lat),
        wrap(numbers(bearing_deg, "bearing")),
        numbers(distance_m, "distance"),
    )
    lon1, lat1, azimuth, metres = (values.ravel() for values in given)
    if earth.f > SERIES_FLATTENING:
        lat2, dlon, _ = _travel(lat1, azimuth, metres, earth)
        lon2 = wrap(lon1 + dlon)
    else:
        lon2, lat2, _ = _geod(earth).fwd(*map(_for_pyproj, (lon1, lat1, azimuth, metres)))
    return np.reshape(lat2, given[0].shape), np.reshape(lon2, given[0].shape)
