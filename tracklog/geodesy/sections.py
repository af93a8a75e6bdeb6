"""Methods that measure in a plane through both points: chord, circular arcs, great ellipse."""

import numpy as np

from ..arrays import Floats
from .angles import atan2d, cosd, sind
from .ellipsoid import Ellipsoid
from .pair import Leg, Pair
from .quadrature import integrate
from .spheres import great_circle


def reduced_latitude(lat: Floats, earth: Ellipsoid) -> Floats:
    """β = atan((b/a) tan φ), in degrees."""
    return atan2d((1 - earth.f) * sind(lat), cosd(lat))


def _chord_vector(pair: Pair, earth: Ellipsoid) -> tuple[Floats, Floats, Floats]:
    """From point 1 to point 2: away from the axis at point 1, eastwards, and along the axis."""
    r1, r2 = earth.parallel_radius(pair.lat1), earth.parallel_radius(pair.lat2)
    sin_half = sind(pair.dlon / 2)
    return (
        r2 - r1 - 2 * r2 * sin_half**2,
        2 * r2 * sin_half * cosd(pair.dlon / 2),
        earth.height_over_equator(pair.lat2) - earth.height_over_equator(pair.lat1),
    )


def line_of_sight(pair: Pair, earth: Ellipsoid) -> Floats:
    """The bearing of the chord, seen from above point 1."""
    out, east, axial = _chord_vector(pair, earth)
    return atan2d(east, axial * cosd(pair.lat1) - out * sind(pair.lat1))


def chord(pair: Pair, earth: Ellipsoid) -> Leg:
    out, east, axial = _chord_vector(pair, earth)
    return Leg(np.sqrt(out**2 + east**2 + axial**2), lambda: line_of_sight(pair, earth))


def _arc(pair: Pair, earth: Ellipsoid, centre: float | Floats, radius: Floats) -> Leg:
    """`radius` times the angle that the points subtend at the height `centre` on the axis."""
    seen1, seen2 = (
        atan2d(earth.height_over_equator(lat) - centre, earth.parallel_radius(lat))
        for lat in (pair.lat1, pair.lat2)
    )
    metres = great_circle(Pair(seen1, seen2, pair.dlon), radius).metres
    return Leg(metres, lambda: line_of_sight(pair, earth))


def arc_normal(pair: Pair, earth: Ellipsoid) -> Leg:
    n = earth.normal_radius(pair.mid)
    return _arc(pair, earth, -earth.eccentricity_squared * n * sind(pair.mid), n)


def arc_geocentric(pair: Pair, earth: Ellipsoid) -> Leg:
    radius = np.hypot(earth.parallel_radius(pair.mid), earth.height_over_equator(pair.mid))
    return _arc(pair, earth, 0.0, radius)


def great_ellipse(pair: Pair, earth: Ellipsoid) -> Leg:
    """Stretching the axis by a/b turns the section into a great circle in reduced latitudes."""
    beta1, e2 = reduced_latitude(pair.lat1, earth), earth.eccentricity_squared
    circle = great_circle(Pair(beta1, reduced_latitude(pair.lat2, earth), pair.dlon), 1.0)
    alpha, sin_beta, cos_beta = circle.bearing(), sind(beta1), cosd(beta1)
    climb = cos_beta * cosd(alpha)

    def speed(t: Floats) -> Floats:
        return np.sqrt(1 - e2 * (climb * np.cos(t) - sin_beta * np.sin(t)) ** 2)

    return Leg(
        earth.a * integrate(speed, circle.metres, earth),
        lambda: atan2d(sind(alpha), cosd(alpha) * np.sqrt(1 - e2 * cos_beta**2)),
    )
