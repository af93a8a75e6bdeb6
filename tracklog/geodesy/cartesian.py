"""Positions as Cartesian x, y and z, where poles and the antimeridian are nothing special.

The sphere is good for comparing lengths with thresholds. Lengths that are reported are measured
on latitude and longitude, by the chosen method.

An array of positions or vectors has the three rows x, y and z, and a column for each. The step i
leads from the point i to the point i + 1.
"""

import numpy as np

from ..arrays import BLOCK, Floats, Ints, differences
from .angles import RADIAN

RADIUS = 6_371_000.0
"""The Earth's mean radius, in metres."""

METRES_PER_DEGREE = RADIUS * RADIAN
"""Along a meridian of this sphere. On the ellipsoid, a degree is up to 0.6 % shorter or longer."""

_SHORTEST_VECTOR_M = 1e-9
"""A shorter vector is rounding error, and has no direction."""


def to_cartesian(lat: Floats, lon: Floats) -> Floats:
    """The positions `lat` and `lon`, in degrees, as rows x, y and z in metres.

    >>> to_cartesian(np.array([0.0]), np.array([0.0])).ravel()
    array([6371000.,       0.,       0.])
    """
    xyz = np.empty((3, lat.size))
    for start in range(0, lat.size, BLOCK):
        block = slice(start, start + BLOCK)
        # Sine and cosine from the half angle's tangent: one costly function in place of two.
        # With u = tan(φ/2), sin φ = 2u/(1 + u²) and cos φ = (1 − u²)/(1 + u²); so with v for λ.
        u = np.tan(lat[block] * (RADIAN / 2))
        v = np.tan(lon[block] * (RADIAN / 2))
        uu = u * u
        vv = v * v
        scale = RADIUS / (1 + uu)
        flat = scale * (1 - uu) / (1 + vv)
        xyz[0, block] = flat * (1 - vv)
        xyz[1, block] = 2 * flat * v
        xyz[2, block] = 2 * scale * u
    return xyz


def from_cartesian(xyz: Floats) -> tuple[Floats, Floats]:
    """Latitude and longitude, in degrees, of the positions `xyz`. They may lie off the sphere.

    >>> from_cartesian(np.array([[0.0], [1.0], [1.0]]))
    (array([45.]), array([90.]))
    """
    x, y, z = xyz
    return np.arctan2(z, np.sqrt(x * x + y * y)) / RADIAN, np.arctan2(y, x) / RADIAN


def dot(one: Floats, other: Floats) -> Floats:
    """The scalar product of each vector in `one` with its partner in `other`.

    >>> float(dot(np.array([1.0, 2, 3]), np.array([1.0, 0, 1])))
    4.0
    """
    product: Floats = np.einsum("i...,i...->...", one, other)
    return product


def unit(vectors: Floats) -> Floats:
    """The `vectors` at length 1, or 0 where there is no direction.

    >>> unit(np.array([3.0, 4, 0]))
    array([0.6, 0.8, 0. ])
    """
    return vectors / np.maximum(norm(vectors), _SHORTEST_VECTOR_M)


def norm(vectors: Floats) -> Floats:
    """The length of each of `vectors`.

    >>> float(norm(np.array([3.0, 4, 0])))
    5.0
    """
    return np.sqrt(dot(vectors, vectors))


def between(xyz: Floats, first: Ints, second: Ints) -> Floats:
    """The straight distance in `xyz` from each point in `first` to its partner in `second`.

    >>> corner = np.array([[0.0, 3, 3], [0, 0, 4], [0, 0, 0]])
    >>> between(corner, np.array([0]), np.array([2]))
    array([5.])
    """
    return norm(xyz.take(second, axis=1) - xyz.take(first, axis=1))


def step_lengths(xyz: Floats) -> Floats:
    """The straight distance from each of the points `xyz` to the next.

    >>> corner = np.array([[0.0, 3, 3], [0, 0, 4], [0, 0, 0]])
    >>> step_lengths(corner)
    array([3., 4.])
    """
    if xyz.shape[1] <= BLOCK:
        return norm(differences(xyz))
    lengths = np.empty(xyz.shape[1] - 1)
    for start in range(0, lengths.size, BLOCK):
        lengths[start : start + BLOCK] = norm(differences(xyz[:, start : start + BLOCK + 1]))
    return lengths


def shortcuts(xyz: Floats, steps: Floats) -> Floats:
    """For each inner point of `xyz`, how much shorter the way would be without it.

    `steps` are the lengths from `step_lengths`.

    >>> corner = np.array([[0.0, 3, 3], [0, 0, 4], [0, 0, 0]])
    >>> shortcuts(corner, step_lengths(corner))
    array([2.])
    """
    saved: Floats = steps[1:] + steps[:-1]
    for start in range(0, saved.size, BLOCK):
        points = xyz[:, start : start + BLOCK + 2]
        saved[start : start + BLOCK] -= norm(points[:, 2:] - points[:, :-2])
    return saved


def extents(xyz: Floats, start: Ints, stop: Ints) -> Floats:
    """How far each run of steps strays from its first point, to within a factor of √3.

    A run goes from a point of `xyz` in `start` to its partner in `stop`. The runs must cover all
    steps, one after the other.

    >>> corner = np.array([[0.0, 3, 3], [0, 0, 4], [0, 0, 0]])
    >>> extents(corner, np.array([0]), np.array([2]))
    array([5.])
    """
    first, last = xyz[:, start], xyz[:, stop]
    high = np.maximum(np.maximum.reduceat(xyz, start, axis=1), last)
    low = np.minimum(np.minimum.reduceat(xyz, start, axis=1), last)
    return norm(np.maximum(high - first, first - low))


def against_chord(offset: Floats, chord: Floats) -> tuple[Floats, Floats]:
    """How far along a `chord`, and how far off it, a point at `offset` from its start lies.

    A point beyond an end of the chord is measured from that end.

    >>> along, off = against_chord(np.array([3.0, 4, 0]), np.array([10.0, 0, 0]))
    >>> float(along), float(off)
    (3.0, 4.0)
    """
    direction = unit(chord)
    along = np.clip(dot(offset, direction), 0, norm(chord))
    return along, norm(offset - along * direction)
