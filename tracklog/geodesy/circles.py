"""Geodesic circles: exact, and as the intersection of two spheroids (Ahn, Cui and Hoffmann)."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..arrays import Floats
from ..errors import ArgumentError
from .angles import atan2d, cosd, latitudes, sind, wrap
from .ellipsoid import Ellipsoid, get_ellipsoid
from .geodesic import destination
from .rings import polygon

_LARGEST_ERROR_SHARE = 1e-6
"""Ahn's curve stands for the circle while its error is at most this share of the radius."""

_LEAST_POINTS = 4
_MOST_POINTS = 1_000_000
"""The vertices of one circle. With a million, the edges of any circle are within 0.1 mm of it."""


@dataclass(frozen=True)
class AhnCircle:
    """Ahn's approximation: where the ellipsoid meets a second spheroid through four exact points.

    That spheroid has the semi-axes `r`/a and `r`/b, and its centre lies `rho1` from the axis and
    `z1` north of the equator's plane. `thickness_m` says how far the circle is from plane, and
    `error_m` is the Hausdorff distance from the exact circle, sampled at every degree.
    `lat` and `lon` are its vertices. `ahn_circle` makes one.

    >>> round(ahn_circle(0, 0, 1_000_000).thickness_m)
    522
    """

    r: float
    rho1: float
    z1: float
    thickness_m: float
    error_m: float
    lat: Floats
    lon: Floats


@dataclass(frozen=True)
class Circle:
    """A geodesic circle: `lat` and `lon` are its vertices, anticlockwise from the north.

    `method` is `ahn`, or `exact` with the reason in `note`. `error_m` is that of the curve
    through the vertices, not of the straight edges between them.

    Whichever is used, `exact_lat` and `exact_lon` are the vertices of the exact circle, and
    `approximation` is Ahn's curve.

    >>> made = circle(49.83, 18.16, 5000, points=36)
    >>> made.method, made.lat.size
    ('ahn', 36)
    """

    centre_lat: float
    centre_lon: float
    radius_m: float
    method: str
    error_m: float
    note: str | None
    lat: Floats
    lon: Floats
    exact_lat: Floats
    exact_lon: Floats
    approximation: AhnCircle

    @property
    def thickness_m(self) -> float:
        """How far the circle is from lying in a plane, in metres."""
        return self.approximation.thickness_m

    @property
    def __geo_interface__(self) -> dict[str, Any]:
        return self.geojson()

    def geojson(self) -> dict[str, Any]:
        """A GeoJSON Feature of the disc, with the method and the errors as properties.

        >>> circle(49.83, 18.16, 5000).geojson()["geometry"]["type"]
        'Polygon'
        """
        edge_error = self.radius_m * (1 - math.cos(math.pi / len(self.lat)))
        names = ("centre_lat", "centre_lon", "radius_m", "method", "error_m", "thickness_m", "note")
        return {
            "type": "Feature",
            "geometry": polygon(self.lat, self.lon),
            "properties": {name: getattr(self, name) for name in names}
            | {"edge_error_m": edge_error},
        }


def _in_space(lat: float, azimuth: Floats, radius_m: float, earth: Ellipsoid) -> Floats:
    """Points of the exact circle as rows x, y, z, with the centre on the meridian y = 0."""
    there, dlon = destination(lat, 0, azimuth, radius_m, earth)
    r = earth.parallel_radius(there)
    return np.array([r * cosd(dlon), r * sind(dlon), earth.height_over_equator(there)])


def _hausdorff(exact: Floats, curve: Callable[[Floats], Floats]) -> float:
    """The largest distance from a point of `exact` to `curve`, found on ever finer grids."""
    nearest = np.full((exact.shape[1], 1), np.pi / 2)  # the curve's parameter, from 0 to π
    reach = np.pi / 2
    for _ in range(16):
        tried = nearest + reach * np.linspace(-1, 1, 21)
        gaps = np.linalg.norm(curve(tried) - exact[..., None], axis=0)
        nearest = np.take_along_axis(tried, gaps.argmin(axis=1)[:, None], 1)
        reach /= 8
    return float(gaps.min(axis=1).max())


def _check(lat: float, lon: float, radius_m: float, earth: Ellipsoid, points: int) -> None:
    if not (np.isfinite(latitudes(lat)) and math.isfinite(lon)):
        raise ArgumentError(f"the centre {lat},{lon} is not a position")
    if not 0 < radius_m < math.pi * earth.b:
        raise ArgumentError(
            f"the radius must be above 0 and below {math.pi * earth.b:,.0f} m, where the circle "
            f"meets itself on the far side; got {radius_m:g} m"
        )
    if not _LEAST_POINTS <= points <= _MOST_POINTS:
        raise ArgumentError(
            f"a circle takes {_LEAST_POINTS} to {_MOST_POINTS:,} points, not {points}"
        )


def ahn_circle(
    lat: float,
    lon: float,
    radius_m: float,
    ellipsoid: str | Ellipsoid = "WGS84",
    points: int = 360,
) -> AhnCircle:
    """Ahn's approximation, however good or bad: its figures are NaN where it does not exist.

    The circle has its centre at `lat` and `lon`, in degrees, and a radius of `radius_m` along the
    surface of `ellipsoid`. `points` is the number of its vertices.

    >>> round(ahn_circle(0, 0, 1_000_000).error_m, 4)
    0.0113
    """
    earth = get_ellipsoid(ellipsoid)
    _check(lat, lon, radius_m, earth, points)
    exact = _in_space(lat, np.arange(181.0), radius_m, earth)
    north, east, south = exact[:, 0], exact[:, 90], exact[:, 180]
    k = (earth.b / earth.a) ** 2
    with np.errstate(all="ignore"):
        # x(0), x(π/2) and x(π) lie on one spheroid: two linear equations for its centre.
        rows = (np.array([east, south]) - north) * [1, 1, k]
        sides = (rows * (np.array([east, south]) + north)).sum(axis=1) / 2
        determinant = rows[0, 0] * rows[1, 2] - rows[0, 2] * rows[1, 0]
        rho1 = (sides[0] * rows[1, 2] - sides[1] * rows[0, 2]) / determinant
        z1 = (sides[1] * rows[0, 0] - sides[0] * rows[1, 0]) / determinant
        r = np.hypot(earth.a * (north[0] - rho1), earth.b * (north[2] - z1))

        # With z linear in u = cos ζ, X is a parabola in u and Y² a quartic with the roots ±1.
        # Dividing those out avoids the difference of squares of the Earth's radius.
        x1, _, dz = (north - south) / 2
        x_mid, _, z_mid = (north + south) / 2
        x2 = (k - 1 / k) * dz**2 / (2 * rho1)

        def curve(zeta: Floats) -> Floats:
            u = np.cos(zeta)
            rest = (x1 + x2 * u) ** 2 + x2 * (2 * x_mid - x2) + dz**2 / k
            x = x_mid + x1 * u + x2 * (u * u - 1)
            return np.array([x, np.sin(zeta) * np.sqrt(rest), z_mid + dz * u])

        across = np.cross(north - south, [0, 1, 0])
        thickness = np.nan_to_num(abs(across @ (east - north)) / np.linalg.norm(across))
        error = _hausdorff(exact, curve)
        x, y, z = curve(-2 * np.pi * np.arange(points) / points)
        ring_lat = atan2d(z, k * np.hypot(x, y))
        ring_lon = wrap(lon + atan2d(y, x))
    return AhnCircle(float(r), float(rho1), float(z1), float(thickness), error, ring_lat, ring_lon)


def circle(
    lat: float,
    lon: float,
    radius_m: float,
    ellipsoid: str | Ellipsoid = "WGS84",
    points: int = 360,
    exact: bool = False,
) -> Circle:
    """The points `radius_m` from a centre: Ahn's curve where it holds, else the exact circle.

    The centre is at `lat` and `lon`, in degrees, on `ellipsoid`. `points` counts the vertices.
    Ahn's curve holds where its error is under a millionth of the radius; `exact` never takes it.

    >>> circle(49.83, 18.16, 5000).method, circle(90, 0, 5000).method
    ('ahn', 'exact')
    """
    ahn = ahn_circle(lat, lon, radius_m, ellipsoid, points)
    true = destination(lat, lon, -360 * np.arange(points) / points, radius_m, ellipsoid)
    if exact:
        note = None
    elif abs(lat) == 90 or not math.isfinite(ahn.error_m):
        note = "Ahn's approximation is not defined here, so this is the exact circle"
    elif ahn.error_m > _LARGEST_ERROR_SHARE * radius_m:
        note = f"Ahn's approximation is {ahn.error_m:.3g} m off here, so this is the exact circle"
    else:
        return Circle(lat, lon, radius_m, "ahn", ahn.error_m, None, ahn.lat, ahn.lon, *true, ahn)
    return Circle(lat, lon, radius_m, "exact", 0.0, note, *true, *true, ahn)
