"""Angles in degrees: checks, wrapping, and a cosine that is exactly zero at the poles."""

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Floats
from ..errors import ArgumentError
from ..threads import once

RADIAN = np.pi / 180


def numbers(values: ArrayLike, what: str) -> Floats:
    """`values` as an array of floats, or a refusal that names `what` they are.

    >>> numbers(["49.83", 50], "latitude")
    array([49.83, 50.  ])
    """
    try:
        return np.asarray(values, dtype=np.float64)
    except (TypeError, ValueError) as error:
        raise ArgumentError(f"{what} must be a number: {error}") from None


def latitudes(values: ArrayLike) -> Floats:
    """`values` as an array of latitudes in degrees. One beyond ±90° is refused, and NaN passes.

    >>> latitudes([90, np.nan])
    array([90., nan])
    """
    lat = numbers(values, "latitude")
    beyond = np.abs(lat) > 90
    if beyond.any():
        raise ArgumentError(f"latitude {lat[beyond][0]:g} is beyond ±90° (latitude comes first)")
    return lat


def wrap(degrees: Floats) -> Floats:
    """The same angle as `degrees` within ±180°. One that is already inside is not touched.

    >>> wrap(np.array([190.0, -180.0]))
    array([-170., -180.])
    """
    wrapped: Floats = degrees - 360 * np.rint(degrees / 360)
    return wrapped


def compass(degrees: Floats) -> Floats:
    """The same direction as `degrees` in [0, 360).

    >>> compass(np.array([-90.0, 360.0]))
    array([270.,   0.])
    """
    turned = degrees - 360 * np.floor(degrees / 360)
    return np.where((turned >= 360) | (turned < 0), 0.0, turned)


def sind(degrees: Floats) -> Floats:
    """The sine of an angle in `degrees`.

    >>> sind(np.array([30.0]))
    array([0.5])
    """
    sine: Floats = np.sin(degrees * RADIAN)
    return sine


def cosd(degrees: Floats) -> Floats:
    """The cosine of an angle in `degrees`, with full relative precision near ±90°.

    >>> cosd(np.array([60.0, 90.0]))
    array([0.5, 0. ])
    """
    return sind(90 - np.abs(degrees))


def atan2d(y: Floats, x: Floats) -> Floats:
    """The angle of the point (`x`, `y`) from the x axis, in degrees within ±180°.

    >>> atan2d(np.array([1.0]), np.array([-1.0]))
    array([135.])
    """
    return np.arctan2(y, x) / RADIAN


class Angle:
    """Degrees with their sine and cosine, each worked out once: they cost more than all else.

    >>> Angle(np.array([30.0])).sin
    array([0.5])
    """

    def __init__(self, degrees: Floats) -> None:
        self.degrees = degrees

    @once
    def sin(self) -> Floats:
        return sind(self.degrees)

    @once
    def cos(self) -> Floats:
        return cosd(self.degrees)


def as_latitude(lat: ArrayLike | Angle) -> Angle:
    """`lat` in degrees as an `Angle`, after the check of `latitudes`. An `Angle` is taken as it is.

    >>> float(as_latitude(90).cos)
    0.0
    """
    return lat if isinstance(lat, Angle) else Angle(latitudes(lat))
