"""The reference ellipsoid and its radii."""

import math
import re
from dataclasses import dataclass, field
from types import MappingProxyType

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Floats
from ..errors import ArgumentError, unknown_name
from .angles import Angle, as_latitude


@dataclass(frozen=True)
class Ellipsoid:
    """An oblate ellipsoid of revolution, or a sphere.

    `a` is the semi-major axis in metres and `f` the flattening (a − b)/a. The `name` is only shown.
    Each method takes a geodetic latitude `lat` in degrees, or an array of them.

    >>> round(Ellipsoid(6378137, 1 / 298.257223563).b, 3)
    6356752.314
    """

    a: float
    f: float
    name: str = field(default="", compare=False)

    def __post_init__(self) -> None:
        if not (0 < self.a < math.inf and 0 <= self.f < 1):
            raise ArgumentError(
                f"an ellipsoid needs a > 0 and a flattening 0 ≤ f < 1, not a={self.a}, f={self.f}"
            )

    def __str__(self) -> str:
        return self.name or f"{self.a!r},{self.f!r}"

    @property
    def b(self) -> float:
        """Semi-minor axis a(1 − f), in metres."""
        return self.a * (1 - self.f)

    @property
    def eccentricity_squared(self) -> float:
        """e² = f(2 − f)."""
        return self.f * (2 - self.f)

    @property
    def mean_radius(self) -> float:
        """(2a + b)/3, in metres."""
        return (2 * self.a + self.b) / 3

    def _w(self, lat: ArrayLike | Angle) -> Floats:
        return np.sqrt(1 - self.eccentricity_squared * as_latitude(lat).sin ** 2)

    def normal_radius(self, lat: ArrayLike | Angle) -> Floats:
        """N = a/W with W² = 1 − e² sin²φ: the radius of curvature east-west, in metres.

        >>> float(WGS84.normal_radius(0))
        6378137.0
        """
        return self.a / self._w(lat)

    def meridian_radius(self, lat: ArrayLike | Angle) -> Floats:
        """M = a(1 − e²)/W³: the radius of curvature north-south, in metres.

        >>> round(float(WGS84.meridian_radius(0)), 3)
        6335439.327
        """
        return self.a * (1 - self.eccentricity_squared) / self._w(lat) ** 3

    def gaussian_radius(self, lat: ArrayLike | Angle) -> Floats:
        """√(MN): the radius of the sphere with the same curvature, in metres (Homola's R).

        >>> round(float(WGS84.gaussian_radius(0)), 3)
        6356752.314
        """
        return self.b / self._w(lat) ** 2

    def parallel_radius(self, lat: ArrayLike | Angle) -> Floats:
        """N cos φ: the distance from the axis, in metres.

        >>> float(WGS84.parallel_radius(90))
        0.0
        """
        phi = as_latitude(lat)
        return self.normal_radius(phi) * phi.cos

    def height_over_equator(self, lat: ArrayLike | Angle) -> Floats:
        """N(1 − e²) sin φ: the distance north of the equator's plane, in metres.

        >>> round(float(WGS84.height_over_equator(90)), 3)
        6356752.314
        """
        phi = as_latitude(lat)
        return self.normal_radius(phi) * (1 - self.eccentricity_squared) * phi.sin


WGS84 = Ellipsoid(6378137.0, 1 / 298.257223563, "WGS84")

ELLIPSOIDS = MappingProxyType(
    {
        ellipsoid.name: ellipsoid
        for ellipsoid in (
            WGS84,
            Ellipsoid(6378137.0, 1 / 298.257222101, "GRS80"),
            Ellipsoid(6378135.0, 1 / 298.26, "WGS72"),
            Ellipsoid(6377563.396, 1 / 299.3249646, "Airy1830"),
            Ellipsoid(6377397.155, 1 / 299.1528128, "Bessel1841"),
            Ellipsoid(6378206.4, 1 - 6356583.8 / 6378206.4, "Clarke1866"),
            Ellipsoid(6378388.0, 1 / 297, "International1924"),
            Ellipsoid(6378245.0, 1 / 298.3, "Krassowsky1940"),
        )
    }
)


def get_ellipsoid(ellipsoid: str | Ellipsoid) -> Ellipsoid:
    """The `ellipsoid` of a name, or of the text `a,f`, where an f above 1 is taken as 1/f.

    Letter case and punctuation in a name do not matter, and a year can be left out.

    >>> get_ellipsoid("6378137,298.257223563") == get_ellipsoid("wgs-84")
    True
    """
    if isinstance(ellipsoid, Ellipsoid):
        return ellipsoid
    wanted = "".join(filter(str.isalnum, str(ellipsoid))).lower()
    for name, known in ELLIPSOIDS.items():
        without_year = re.sub(r"\d{4}$", "", name)
        if wanted in (name.lower(), without_year.lower()):
            return known
    try:
        a, f = (float(part.strip().removeprefix("1/")) for part in str(ellipsoid).split(","))
    except ValueError:
        raise unknown_name("ellipsoid", ellipsoid, ELLIPSOIDS) from None
    return Ellipsoid(a, 1 / f if f > 1 else f)
