"""Tell slow progress from wander, in a spell in which the vehicle is never clearly under way.

The model: the vehicle follows a line of a few straight legs and never goes back along it. The
line is Douglas and Peucker's. Whatever else the fixes do is wander.
"""

from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Ints, differences
from ..geodesy.cartesian import against_chord, norm, unit
from ..runs import Runs, running_total, spans

_CAR_M = 5
"""Less progress than a car's length cannot be told from a receiver's drift."""

_BEND_M = 2.5
"""A leg is bent where the fixes leave it by more than half a lane's width and their own noise."""


class Legs(NamedTuple):
    """Each runs from the point `first` to the point `last`."""

    first: Ints
    last: Ints

    def fit(self, xyz: Floats) -> tuple[Ints, Runs, Floats, Floats, Floats]:
        """Every point but a leg's last: its run, how far along and off it lies, and the length."""
        points, runs = spans(self.first, self.last)
        origin, size = xyz[:, self.first], self.last - self.first
        chord = xyz[:, self.last] - origin
        offset = xyz[:, points] - origin.repeat(size, axis=1)
        return points, runs, *against_chord(offset, chord.repeat(size, axis=1)), norm(chord)


def legs_of_progress(xyz: Floats, spells: Legs, radius: Floats) -> Legs:
    """The legs of those `spells` that get somewhere. A fix may wander by its `radius`."""
    done, legs, whole = [Legs(spells.first[:0], spells.last[:0])], spells, True
    while legs.first.size:
        points, runs, along, off, length = legs.fit(xyz)
        astray = off > radius[points]
        real = np.ones(length.size, bool)
        if whole:  # progress must stand out from the wander that the spell itself shows
            real = length > np.clip(2 * runs.max(off), _CAR_M, radius[legs.last])
            real |= runs.max(astray)
        room = np.minimum(along, runs.spread(length) - along)
        bend = (off > _BEND_M) & (room > np.maximum(off, 2 * _CAR_M))
        score = off * (astray | (bend & ~runs.spread(runs.max(astray))))
        best = runs.first_peak(score)
        split = real & (score[best] > 0)
        done.append(Legs(legs.first[real & ~split], legs.last[real & ~split]))
        middle = points[best[split]]
        legs = Legs(np.append(legs.first[split], middle), np.append(middle, legs.last[split]))
        whole = False
    first, last = map(np.concatenate, zip(*done, strict=True))
    return Legs(np.sort(first), np.sort(last))


def project(xyz: Floats, legs: Legs) -> tuple[Ints, Runs, Floats]:
    """Move the points onto their legs, in place. Returns the legs' steps, runs and progress."""
    points, runs, along, _, length = legs.fit(xyz)
    before = runs.spread(running_total(length)[:-1])
    along += before
    # Halfway between the furthest so far and the least from here on: it never falls.
    along = (np.maximum.accumulate(along) + np.minimum.accumulate(along[::-1])[::-1]) / 2
    along[runs.start] = before[runs.start]
    size, origin = legs.last - legs.first, xyz[:, legs.first]
    direction = np.repeat(unit(xyz[:, legs.last] - origin), size, axis=1)
    xyz[:, points] = origin.repeat(size, axis=1) + (along - before) * direction
    return points, runs, differences(np.append(along, length.sum()))
