"""What every method takes and what it returns."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Floats, Mask
from ..errors import ArgumentError
from .angles import RADIAN, latitudes, numbers, wrap


class Pair(NamedTuple):
    """Pairs of points as arrays in degrees, with the longitude difference within ±180°."""

    lat1: Floats
    lat2: Floats
    dlon: Floats

    @classmethod
    def checked(cls, lat1: ArrayLike, lon1: ArrayLike, lat2: ArrayLike, lon2: ArrayLike) -> "Pair":
        """A pair from a caller's coordinates, in their common shape."""
        first, second = latitudes(lat1), latitudes(lat2)
        west, east = numbers(lon1, "longitude"), numbers(lon2, "longitude")
        try:
            with np.errstate(invalid="ignore"):
                return cls(*np.broadcast_arrays(first, second, wrap(east - west)))
        except ValueError as error:
            raise ArgumentError(f"the coordinates differ in length: {error}") from None

    @property
    def mid(self) -> Floats:
        """φm, in degrees."""
        return (self.lat1 + self.lat2) / 2

    @property
    def dphi(self) -> Floats:
        """Δφ, in radians."""
        return (self.lat2 - self.lat1) * RADIAN

    @property
    def dlam(self) -> Floats:
        """Δλ, in radians."""
        return self.dlon * RADIAN

    def where(self, chosen: Mask | slice) -> "Pair":
        return Pair(self.lat1[chosen], self.lat2[chosen], self.dlon[chosen])


class Leg(NamedTuple):
    """Lengths, and a way to get the initial bearings (degrees), which most callers never need."""

    metres: Floats
    bearing: Callable[[], Floats]

    def patched(self, chosen: Mask, other: "Leg") -> "Leg":
        """This leg with the `chosen` elements taken from `other`, which holds only those."""

        def bearing() -> Floats:
            degrees = self.bearing()
            degrees[chosen] = other.bearing()
            return degrees

        metres = self.metres.copy()
        metres[chosen] = other.metres
        return Leg(metres, bearing)
