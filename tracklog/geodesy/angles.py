"""Angles in degrees: checks, wrapping, and a cosine that is exactly zero at the poles."""

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Floats
from ..errors import ArgumentError
from ..threads import once

RADIAN = np.pi / 180


def numbers(values: ArrayLike, what: str) -> Floats:
    """`values` as an array of floats, or a refusal that names `what` they are."""
    try:
        return np.asarray(values, dtype=np.float64)
    except (TypeError, ValueError) as error:
        raise ArgumentError(f"{what} must be a number: {error}") from None


def latitudes(values: ArrayLike) -> Floats:
    """`values` as checked latitudes. NaN passes."""
    lat = numbers(values, "latitude")
    beyond = np.abs(lat) > 90
    if beyond.any():
        raise ArgumentError(f"latitude {lat[beyond][0]:g} is beyond ±90° (latitude comes first)")
    return lat


def wrap(degrees: Floats) -> Floats:
    """The same angle within ±180°. One that is already inside is not touched."""
    wrapped: Floats = degrees - 360 * np.rint(degrees / 360)
    return wrapped


def compass(degrees: Floats) -> Floats:
    """The same direction in [0, 360)."""
    turned = degrees - 360 * np.floor(degrees / 360)
    return np.where((turned >= 360) | (turned < 0), 0.0, turned)


def sind(degrees: Floats) -> Floats:
    sine: Floats = np.sin(degrees * RADIAN)
    return sine


def cosd(degrees: Floats) -> Floats:
    """Cosine with full relative precision near ±90°."""
    return sind(90 - np.abs(degrees))


def atan2d(y: Floats, x: Floats) -> Floats:
    return np.arctan2(y, x) / RADIAN


class Angle:
    """Degrees with their sine and cosine, each worked out once: they cost more than all else."""

    def __init__(self, degrees: Floats) -> None:
        self.degrees = degrees

    @once
    def sin(self) -> Floats:
        return sind(self.degrees)

    @once
    def cos(self) -> Floats:
        return cosd(self.degrees)


def as_latitude(lat: ArrayLike | Angle) -> Angle:
    """An `Angle` is taken as checked."""
    return lat if isinstance(lat, Angle) else Angle(latitudes(lat))
