"""The method table. Help, `methods`, `compare` and the docs all follow from its rows."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from types import MappingProxyType

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import BLOCK, Floats
from ..errors import unknown_name
from . import gauss, geodesic, planes, rhumb, sections, spheres, vincenty
from .ellipsoid import Ellipsoid, get_ellipsoid
from .pair import Leg, Pair


@dataclass(frozen=True)
class Method:
    """One way to measure a step.

    `name` is what users choose it by, and `family` groups it with its like. `model` says in a few
    words what it computes, and `source` who published it. `solve` is the function (see `pair`).

    `error` bounds the relative difference from the geodesic on WGS84, for steps up to `range_m`
    that start within 70° of the equator.

    >>> METHODS["flat"].family, METHODS["flat"].source
    ('plane', 'Carter 1')
    """

    name: str
    family: str
    model: str
    source: str
    range_m: float
    error: float
    solve: Callable[[Pair, Ellipsoid], Leg] = field(repr=False)


_ANY = math.inf

# fmt: off
_ROWS = (
    Method("ellipsoid", "geodesic", "shortest path on the ellipsoid",
           "Karney", _ANY, 0, geodesic.geodesic),
    Method("vincenty", "geodesic", "the geodesic by Vincenty's iteration",
           "Vincenty", _ANY, 1e-9, vincenty.vincenty),
    Method("andoyer", "geodesic", "σ with a first-order term in f",
           "Carter 3", 10e6, 1.5e-5, spheres.andoyer),
    Method("plane", "plane", "hypot(N Δφ, N cos φm Δλ)",
           "Homola §5", 10e3, 6.8e-3, planes.plane),
    Method("plane-mn", "plane", "hypot(M Δφ, N cos φm Δλ)",
           "Homola, corrected", 10e3, 1e-6, planes.plane_mn),
    Method("flat", "plane", "a hypot(Δφ, cos φ1 Δλ)",
           "Carter 1", 10e3, 6.8e-3, planes.flat),
    Method("flat-ab", "plane", "hypot(b Δφ, a cos φ1 Δλ)",
           "Carter 1A", 10e3, 6.1e-3, planes.flat_ab),
    Method("sphere", "sphere", "σ (2a + b)/3",
           "mean radius", _ANY, 5.7e-3, spheres.sphere),
    Method("sphere-equatorial", "sphere", "σ a",
           "Carter 2", _ANY, 6.8e-3, spheres.sphere_equatorial),
    Method("sphere-navigation", "sphere", "σ at 1852 m per minute of arc",
           "Earle", _ANY, 5.2e-3, spheres.sphere_navigation),
    Method("sphere-gaussian", "sphere", "σ √(MN) at φm",
           "Homola's R", 1e6, 3.4e-3, spheres.sphere_gaussian),
    Method("chord", "section", "straight line through the ground",
           "Homola's u", 10e3, 1.1e-7, sections.chord),
    Method("arc-normal", "section", "N(φm) × angle at the normal's foot",
           "Homola's s(N)", 1e6, 1e-5, sections.arc_normal),
    Method("arc-geocentric", "section", "radius at φm × angle at the centre",
           "Homola's s(R)", 1e6, 2e-5, sections.arc_geocentric),
    Method("great-ellipse", "section", "arc of the central section",
           "Earle", 10e6, 2e-6, sections.great_ellipse),
    Method("rhumb", "rhumb", "constant course on the ellipsoid",
           "Earle §7", 10e3, 1e-6, rhumb.rhumb),
    Method("rhumb-sphere", "rhumb", "constant course, navigation sphere",
           "Earle §7", 10e3, 5e-3, rhumb.rhumb_sphere),
    Method("gauss", "conformal", "Gauss's sphere, standard parallel φm",
           "Gauss", 1e6, 1e-7, gauss.gauss),
    Method("gauss-minimax", "conformal", "Gauss's sphere, minimax on [φ1, φ2]",
           "Gauss, minimax", 1e6, 1e-7, gauss.gauss_minimax),
)
# fmt: on

METHODS = MappingProxyType({method.name: method for method in _ROWS})


_OTHER_NAMES = {"geodesic": "ellipsoid", "karney": "ellipsoid", "haversine": "sphere"}


def get_method(name: str) -> Method:
    """The row for `name`, in any letter case. An unknown name is refused with the nearest one.

    >>> get_method("Haversine").name
    'sphere'
    """
    try:
        wanted = str(name).strip().lower().replace("_", "-")
        return METHODS[_OTHER_NAMES.get(wanted, wanted)]
    except KeyError:
        raise unknown_name("method", name, METHODS) from None


def _solve(
    given: Pair, method: str, ellipsoid: str | Ellipsoid, take: Callable[[Leg], Floats]
) -> Floats:
    """Solve the `given` pairs block by block, and `take` one result from each `Leg`."""
    solve = get_method(method).solve
    earth = get_ellipsoid(ellipsoid)
    pairs = Pair(given.lat1.ravel(), given.lat2.ravel(), given.dlon.ravel())
    result = np.empty(pairs.dlon.size)
    with np.errstate(all="ignore"):  # kernels evaluate both sides of their special cases
        for start in range(0, result.size, BLOCK):
            block = slice(start, start + BLOCK)
            result[block] = take(solve(pairs.where(block), earth))
    return result.reshape(given.dlon.shape)[()]  # a scalar for scalars


def distance(
    lat1: ArrayLike,
    lon1: ArrayLike,
    lat2: ArrayLike,
    lon2: ArrayLike,
    method: str = "ellipsoid",
    ellipsoid: str | Ellipsoid = "WGS84",
) -> Floats:
    """Metres from `lat1`, `lon1` to `lat2`, `lon2`, which are in degrees.

    `method` is a name in `METHODS`, and `ellipsoid` anything that `get_ellipsoid` takes. The
    coordinates broadcast, and NaN gives NaN.

    >>> round(float(distance(49.83, 18.16, 50.08, 14.42)), 3)
    269800.069
    """
    return _solve(Pair.checked(lat1, lon1, lat2, lon2), method, ellipsoid, lambda leg: leg.metres)


def bearing(
    lat1: ArrayLike,
    lon1: ArrayLike,
    lat2: ArrayLike,
    lon2: ArrayLike,
    method: str = "ellipsoid",
    ellipsoid: str | Ellipsoid = "WGS84",
) -> Floats:
    """Initial direction from point 1 to point 2 in [0, 360); NaN where they coincide.

    It is in degrees, clockwise from north. The arguments are those of `distance`.

    >>> float(bearing(0, 0, 0, -1))
    270.0
    """
    return _solve(Pair.checked(lat1, lon1, lat2, lon2), method, ellipsoid, Leg.heading)
