"""Positions as Cartesian x, y and z, where poles and the antimeridian are nothing special.

The sphere is good for comparing lengths with thresholds. Lengths that are reported are measured
on latitude and longitude, by the chosen method.
"""

import numpy as np

from ..arrays import BLOCK, Floats, Ints, differences
from .angles import RADIAN

RADIUS = 6_371_000.0

METRES_PER_DEGREE = RADIUS * RADIAN
"""Along a meridian of this sphere. On the ellipsoid, a degree is up to 0.6 % shorter or longer."""


def to_cartesian(lat: Floats, lon: Floats) -> Floats:
    """Rows x, y and z, in metres."""
    xyz = np.empty((3, lat.size))
    for start in range(0, lat.size, BLOCK):
        block = slice(start, start + BLOCK)
        # Sine and cosine from the half angle's tangent: one costly function in place of two.
        u, v = np.tan(lat[block] * (RADIAN / 2)), np.tan(lon[block] * (RADIAN / 2))
        uu, vv = u * u, v * v
        scale = RADIUS / (1 + uu)
        flat = scale * (1 - uu) / (1 + vv)
        xyz[0, block], xyz[1, block], xyz[2, block] = flat * (1 - vv), 2 * flat * v, 2 * scale * u
    return xyz


def from_cartesian(xyz: Floats) -> tuple[Floats, Floats]:
    x, y, z = xyz
    return np.arctan2(z, np.sqrt(x * x + y * y)) / RADIAN, np.arctan2(y, x) / RADIAN


def dot(one: Floats, other: Floats) -> Floats:
    product: Floats = np.einsum("i...,i...->...", one, other)
    return product


def unit(vectors: Floats) -> Floats:
    """Of length 1, or 0 where there is no direction."""
    return vectors / np.maximum(norm(vectors), 1e-9)


def norm(vectors: Floats) -> Floats:
    return np.sqrt(dot(vectors, vectors))


def between(xyz: Floats, first: Ints, second: Ints) -> Floats:
    return norm(xyz[:, second] - xyz[:, first])


def step_lengths(xyz: Floats) -> Floats:
    if xyz.shape[1] <= BLOCK:
        return norm(differences(xyz))
    lengths = np.empty(xyz.shape[1] - 1)
    for start in range(0, lengths.size, BLOCK):
        lengths[start : start + BLOCK] = norm(differences(xyz[:, start : start + BLOCK + 1]))
    return lengths


def shortcuts(xyz: Floats, steps: Floats) -> Floats:
    """For each inner point, by how much the `steps` beside it exceed the way past it."""
    saved: Floats = steps[1:] + steps[:-1]
    for start in range(0, saved.size, BLOCK):
        points = xyz[:, start : start + BLOCK + 2]
        saved[start : start + BLOCK] -= norm(points[:, 2:] - points[:, :-2])
    return saved


def extents(xyz: Floats, start: Ints, stop: Ints) -> Floats:
    """How far each run of steps strays from its first point, to within a factor of √3."""
    first, last = xyz[:, start], xyz[:, stop]
    high = np.maximum(np.maximum.reduceat(xyz, start, axis=1), last)
    low = np.minimum(np.minimum.reduceat(xyz, start, axis=1), last)
    return norm(np.maximum(high - first, first - low))


def against_chord(offset: Floats, chord: Floats) -> tuple[Floats, Floats]:
    """How far along a chord, and how far off it, a point at `offset` from its start lies."""
    direction = unit(chord)
    along = np.clip(dot(offset, direction), 0, norm(chord))
    return along, norm(offset - along * direction)
