"""Douglas and Peucker's method: a line of many points as a few straight chords.

A chord is split at the point that lies furthest from it, and so are its two halves, until every
point is near enough. Here all open chords are split in each round, so Python never loops over
points.

Positions are Cartesian, with a row for each axis: two for a map, or the three of `to_cartesian`.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Ints, Mask, indices
from ..runs import Runs, spans
from .cartesian import against_chord, norm

_MOST_LIMITED_ROUNDS = 40
"""Where the splits are limited, so is the time. Laps of one circuit can take a round each."""

_LEAST_SPLITS_A_ROUND = 500
"""The last few splits of a limit are made together, as their order hardly shows."""


class Chords(NamedTuple):
    """Chord i runs straight from the point `first[i]` to the later point `last[i]`."""

    first: Ints
    last: Ints

    def only(self, chosen: Mask) -> "Chords":
        return Chords(self.first[chosen], self.last[chosen])


class ChordFit(NamedTuple):
    """How the points lie against their chords. The last point of each chord is left out."""

    points: Ints  # their numbers, chord after chord
    runs: Runs  # the part of `points` that belongs to each chord
    along: Floats  # for each of `points`, how far from the chord's start
    off: Floats  # for each of `points`, how far from the chord
    length: Floats  # of each chord


def fit_chords(positions: Floats, chords: Chords) -> ChordFit:
    """Measure the points that each of the `chords` stands for.

    >>> roof = np.array([[0.0, 4, 8], [0, 3, 0]])
    >>> fit = fit_chords(roof, Chords(np.array([0]), np.array([2])))
    >>> fit.along, fit.off, fit.length
    (array([0., 4.]), array([0., 3.]), array([8.]))
    """
    points, runs = spans(chords.first, chords.last)
    sizes = chords.last - chords.first
    origin = positions[:, chords.first]
    chord = positions[:, chords.last] - origin
    offset = positions.take(points, axis=1) - origin.repeat(sizes, axis=1)
    along, off = against_chord(offset, chord.repeat(sizes, axis=1))
    return ChordFit(points, runs, along, off, norm(chord))


def split_chords(
    positions: Floats,
    chords: Chords,
    misfit: Callable[[ChordFit], Floats],
    most_splits: int | None = None,
) -> Chords:
    """Split each of the `chords` at its worst point, and so on, until every point fits.

    Args:
        positions: A row for each axis, and a column for each point.
        chords: Those to start from. They must not overlap.
        misfit: Says how badly each point of a fit lies: 0 if it needs no split.
        most_splits: Stop after so many, the worst first. Points may then be left that do not fit.

    Returns:
        The chords that are left, in the order of their points.

    >>> roof = np.array([[0.0, 4, 8], [0, 3, 0]])
    >>> split_chords(roof, Chords(np.array([0]), np.array([2])), lambda fit: fit.off)
    Chords(first=array([0, 1]), last=array([1, 2]))
    """
    finished: list[Chords] = []
    splits_left = most_splits
    while chords.first.size:
        if splits_left is not None and (splits_left <= 0 or len(finished) == _MOST_LIMITED_ROUNDS):
            break
        fit = fit_chords(positions, chords)
        badness = misfit(fit)
        worst = fit.runs.first_peak(badness)
        is_open = badness[worst] > 0
        finished.append(chords.only(~is_open))
        chords, worst = chords.only(is_open), worst[is_open]

        due: Ints = np.arange(worst.size)
        if splits_left is not None:
            due = _worst_first(badness[worst], splits_left)
            splits_left -= due.size
        chords = _split_at(chords, due, fit.points[worst[due]])
    finished.append(chords)
    first = np.concatenate([part.first for part in finished])
    last = np.concatenate([part.last for part in finished])
    return Chords(np.sort(first), np.sort(last))


def _worst_first(badness: Floats, splits_left: int) -> Ints:
    """The chords to split in this round. Half the splits are saved for what their halves show."""
    count = min(max(splits_left // 2, _LEAST_SPLITS_A_ROUND), splits_left)
    return np.argsort(badness)[::-1][:count]


def _split_at(chords: Chords, due: Ints, middles: Ints) -> Chords:
    """Each chord that is `due` ends at its middle, and its second half is added."""
    last = chords.last.copy()
    last[due] = middles
    return Chords(np.concatenate([chords.first, middles]), np.concatenate([last, chords.last[due]]))


def simplify(
    positions: Floats, tolerance: float, keep: Mask | None = None, most_added: int | None = None
) -> Mask:
    """Choose the points of a line that keep its shape.

    Only the shape is kept, not the length: going back and forth along a chord leaves no trace.

    Args:
        positions: A row for each axis, and a column for each point. All must be finite.
        tolerance: How far a point that is left out may lie from the line through the others,
            in the unit of `positions`.
        keep: Points that stay in any case, as do the first and the last. For several lines in
            one array, mark the ends of each.
        most_added: A limit for the points that are chosen beyond those. It serves drawing, where
            size matters more than the tolerance, which then may not be met.

    Returns:
        For each point, whether it stays.

    >>> corner = np.array([[0.0, 50, 100, 100], [0, 1, 0, 80]])
    >>> simplify(corner, tolerance=5)
    array([ True, False,  True,  True])
    """
    kept = np.zeros(positions.shape[1], bool) if keep is None else keep.copy()
    if not kept.size:
        return kept
    kept[[0, -1]] = True
    corners = indices(kept)

    def beyond_tolerance(fit: ChordFit) -> Floats:
        return np.where(fit.off > tolerance, fit.off, 0)

    chords = Chords(corners[:-1], corners[1:])
    kept[split_chords(positions, chords, beyond_tolerance, most_added).first] = True
    return kept
