"""What every method takes and what it returns.

A method is a function of `pair`, the points to measure between, and `earth`, the ellipsoid. It
returns a `Leg`. Where it has special cases it works out both sides, so callers silence NumPy's
warnings, as `table.distance` does.

>>> from . import WGS84, spheres
>>> leg = spheres.sphere_navigation(Pair.checked(0, 0, 0, 1 / 60), WGS84)
>>> round(float(leg.metres), 6), float(leg.heading())
(1852.0, 90.0)
"""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from functools import wraps
from typing import Any, Concatenate, NamedTuple, ParamSpec, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Floats, Mask
from ..errors import ArgumentError
from ..threads import once
from .angles import RADIAN, Angle, compass, latitudes, numbers, wrap

Others = ParamSpec("Others")
Result = TypeVar("Result")


@dataclass(frozen=True, eq=False)
class Pair:
    """Pairs of points as arrays in degrees, with the longitude difference within ±180°.

    Methods that are given the same pair share its sines and cosines, and all that is `shared`.
    """

    lat1: Floats
    lat2: Floats
    dlon: Floats
    results: dict[Hashable, Any] = field(default_factory=dict, repr=False)

    @classmethod
    def checked(cls, lat1: ArrayLike, lon1: ArrayLike, lat2: ArrayLike, lon2: ArrayLike) -> "Pair":
        """A pair from a caller's coordinates in degrees, in their common shape.

        >>> float(Pair.checked(0, 179, 0, -179).dlon)
        2.0
        """
        first, second = latitudes(lat1), latitudes(lat2)
        lon1, lon2 = numbers(lon1, "longitude"), numbers(lon2, "longitude")
        try:
            with np.errstate(invalid="ignore"):
                dlon = np.asarray(wrap(lon2 - lon1))
            if not first.shape == second.shape == dlon.shape:
                first, second, dlon = np.broadcast_arrays(first, second, dlon)
        except ValueError as error:
            raise ArgumentError(f"the coordinates differ in length: {error}") from None
        return cls(first, second, dlon)

    @once
    def phi1(self) -> Angle:
        return Angle(self.lat1)

    @once
    def phi2(self) -> Angle:
        return Angle(self.lat2)

    @once
    def mid(self) -> Angle:
        """φm, the mean of the two latitudes."""
        return Angle((self.lat1 + self.lat2) / 2)

    @once
    def half_dlat(self) -> Angle:
        return Angle((self.lat2 - self.lat1) / 2)

    @once
    def half_dlon(self) -> Angle:
        return Angle(self.dlon / 2)

    @property
    def dphi(self) -> Floats:
        """Δφ, in radians."""
        return (self.lat2 - self.lat1) * RADIAN

    @property
    def dlam(self) -> Floats:
        """Δλ, in radians."""
        return self.dlon * RADIAN

    def where(self, chosen: Mask | slice) -> "Pair":
        """Only the `chosen` pairs."""
        return Pair(self.lat1[chosen], self.lat2[chosen], self.dlon[chosen])

    def at_latitudes(self, lat1: Floats, lat2: Floats) -> "Pair":
        """Points on the same meridians, at the latitudes `lat1` and `lat2`."""
        pair = Pair(lat1, lat2, self.dlon)
        vars(pair)["half_dlon"] = self.half_dlon  # with the sine and cosine that it has already
        return pair


def shared(
    compute: Callable[Concatenate[Pair, Others], Result],
) -> Callable[Concatenate[Pair, Others], Result]:
    """Keep the result of `compute` with the pair, for the next method. Nobody may change it."""

    @wraps(compute)
    def recall(pair: Pair, /, *others: Others.args, **named: Others.kwargs) -> Result:
        key = (compute, *others, *named.items())
        if key not in pair.results:
            pair.results[key] = compute(pair, *others, **named)
        result: Result = pair.results[key]
        return result

    return recall


class Leg(NamedTuple):
    """Lengths, and a way to get the initial bearings (degrees), which most callers never need."""

    metres: Floats
    bearing: Callable[[], Floats]

    def heading(self) -> Floats:
        """The bearings in [0, 360), and NaN where the points coincide."""
        with np.errstate(all="ignore"):
            return np.where(self.metres > 0, compass(self.bearing()), np.nan)

    def patched(self, chosen: Mask, other: "Leg") -> "Leg":
        """This leg with the `chosen` elements taken from `other`, which holds only those."""

        def bearing() -> Floats:
            degrees = self.bearing().copy()
            degrees[chosen] = other.bearing()
            return degrees

        metres = self.metres.copy()
        metres[chosen] = other.metres
        return Leg(metres, bearing)
