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


@dataclass(frozen=True)
class AhnCircle:
    """Ahn's approximation: where the ellipsoid meets a second spheroid through four exact points.

    That spheroid has the semi-axes `r`/a and `r`/b, and its centre lies `rho1` from the axis and
    `z1` north of the equator's plane. `thickness_m` says how far the circle is from plane, and
    `error_m` is the Hausdorff distance from the exact circle, sampled at every degree.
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
        return self.approximation.thickness_m

    @property
    def __geo_interface__(self) -> dict[str, Any]:
        return self.geojson()

    def geojson(self) -> dict[str, Any]:
        """A GeoJSON Feature of the disc, with the method and the errors as properties."""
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
    nearest, reach = np.full((exact.shape[1], 1), np.pi / 2), np.pi / 2
    for _ in range(16):
        tried = nearest + reach * np.linspace(-1, 1, 21)
        gaps = np.linalg.norm(curve(tried) - exact[..., None], axis=0)
        nearest, reach = np.take_along_axis(tried, gaps.argmin(axis=1)[:, None], 1), reach / 8
    return float(gaps.min(axis=1).max())


def _check(lat: float, lon: float, radius_m: float, earth: Ellipsoid, points: int) -> None:
    if not (np.isfinite(latitudes(lat)) and math.isfinite(lon)):
        raise ArgumentError(f"the centre {lat},{lon} is not a position")
    if not 0 < radius_m < math.pi * earth.b:
        raise ArgumentError(
            f"the radius must be above 0 and below {math.pi * earth.b:,.0f} m, where the circle "
            f"meets itself on the far side; got {radius_m:g} m"
        )
    if not 4 <= points <= 1_000_000:
        raise ArgumentError(f"a circle takes 4 to 1,000,000 points, not {points}")


def ahn_circle(
    lat: float,
    lon: float,
    radius_m: float,
    ellipsoid: str | Ellipsoid = "WGS84",
    points: int = 360,
) -> AhnCircle:
    """Ahn's approximation, however good or bad: its figures are NaN where it does not exist.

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
        (x1, _, dz), (x_mid, _, z_mid) = (north - south) / 2, (north + south) / 2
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
        ring_lat, ring_lon = atan2d(z, k * np.hypot(x, y)), wrap(lon + atan2d(y, x))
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

    It holds where its error is under a millionth of the radius.

    >>> circle(49.83, 18.16, 5000).method, circle(90, 0, 5000).method
    ('ahn', 'exact')
    """
    ahn = ahn_circle(lat, lon, radius_m, ellipsoid, points)
    true = destination(lat, lon, -360 * np.arange(points) / points, radius_m, ellipsoid)
    if exact:
        note = None
    elif abs(lat) == 90 or not math.isfinite(ahn.error_m):
        note = "Ahn's approximation is not defined here, so this is the exact circle"
    elif ahn.error_m > 1e-6 * radius_m:
        note = f"Ahn's approximation is {ahn.error_m:.3g} m off here, so this is the exact circle"
    else:
        return Circle(lat, lon, radius_m, "ahn", ahn.error_m, None, ahn.lat, ahn.lon, *true, ahn)
    return Circle(lat, lon, radius_m, "exact", 0.0, note, *true, *true, ahn)
