"""Methods that measure in a plane through both points: chord, circular arcs, great ellipse."""

import numpy as np

from ..arrays import Floats
from .angles import Angle, atan2d
from .ellipsoid import Ellipsoid
from .pair import Leg, Pair, shared
from .quadrature import integrate
from .spheres import great_circle


def reduced_latitude(lat: Angle, earth: Ellipsoid) -> Floats:
    """The reduced latitude β = atan((b/a) tan φ) of `lat` on `earth`, in degrees.

    >>> reduced_latitude(Angle(np.array([45.0])), Ellipsoid(2, 0.5)).round(3)
    array([26.565])
    """
    return atan2d((1 - earth.f) * lat.sin, lat.cos)


@shared
def at_reduced_latitudes(pair: Pair, earth: Ellipsoid) -> Pair:
    """The same `pair`, with each latitude replaced by its reduced latitude on `earth`."""
    return pair.at_latitudes(*(reduced_latitude(lat, earth) for lat in (pair.phi1, pair.phi2)))


@shared
def _in_meridian_planes(pair: Pair, earth: Ellipsoid) -> list[tuple[Floats, Floats]]:
    """For both points, the distance from the axis and from the equator's plane."""
    ends = pair.phi1, pair.phi2
    return [(earth.parallel_radius(lat), earth.height_over_equator(lat)) for lat in ends]


def _chord_vector(pair: Pair, earth: Ellipsoid) -> tuple[Floats, Floats, Floats]:
    """From point 1 to point 2: away from the axis at point 1, eastwards, and along the axis."""
    (r1, z1), (r2, z2) = _in_meridian_planes(pair, earth)
    half = pair.half_dlon
    out = r2 - r1 - 2 * r2 * half.sin**2  # r2 cos Δλ − r1
    east = 2 * r2 * half.sin * half.cos  # r2 sin Δλ
    return out, east, z2 - z1


@shared
def line_of_sight(pair: Pair, earth: Ellipsoid) -> Floats:
    """The bearing of the chord, seen from above point 1."""
    out, east, axial = _chord_vector(pair, earth)
    return atan2d(east, axial * pair.phi1.cos - out * pair.phi1.sin)


def chord(pair: Pair, earth: Ellipsoid) -> Leg:
    """The straight line through the ground: Homola's u."""
    out, east, axial = _chord_vector(pair, earth)
    return Leg(np.sqrt(out**2 + east**2 + axial**2), lambda: line_of_sight(pair, earth))


def _arc(pair: Pair, earth: Ellipsoid, centre: float | Floats, radius: Floats) -> Leg:
    """`radius` times the angle that the points subtend at the height `centre` on the axis."""
    seen = (atan2d(z - centre, r) for r, z in _in_meridian_planes(pair, earth))
    metres = great_circle(pair.at_latitudes(*seen), radius).metres
    return Leg(metres, lambda: line_of_sight(pair, earth))


def arc_normal(pair: Pair, earth: Ellipsoid) -> Leg:
    """Homola's s(N): an arc about the point where the normal at φm meets the axis."""
    n = earth.normal_radius(pair.mid)
    return _arc(pair, earth, -earth.eccentricity_squared * n * pair.mid.sin, n)


def arc_geocentric(pair: Pair, earth: Ellipsoid) -> Leg:
    """Homola's s(R): an arc about the centre, with the distance from it at φm as the radius."""
    radius = np.hypot(earth.parallel_radius(pair.mid), earth.height_over_equator(pair.mid))
    return _arc(pair, earth, 0.0, radius)


def great_ellipse(pair: Pair, earth: Ellipsoid) -> Leg:
    """Stretching the axis by a/b turns the section into a great circle in reduced latitudes."""
    e2 = earth.eccentricity_squared
    reduced = at_reduced_latitudes(pair, earth)
    circle = great_circle(reduced, 1.0)
    alpha = Angle(circle.bearing())
    beta = reduced.phi1
    climb = beta.cos * alpha.cos

    def speed(t: Floats) -> Floats:
        """Length on the ellipse, in units of a, for each radian of the circle at the angle t."""
        return np.sqrt(1 - e2 * (climb * np.cos(t) - beta.sin * np.sin(t)) ** 2)

    return Leg(
        earth.a * integrate(speed, circle.metres, earth),
        lambda: atan2d(alpha.sin, alpha.cos * np.sqrt(1 - e2 * beta.cos**2)),
    )
