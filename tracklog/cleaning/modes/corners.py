"""Street corners, which a car turns and a train never does."""

import numpy as np

from ...arrays import Ints
from ...geodesy.cartesian import dot, unit
from ...runs import Runs, running_total
from .cells import Cells

_CORNER_COSINE = 0.64
"""A turn of over 50° from one chord to the next is a corner."""


def corners_in(cells: Cells, runs: Runs, chord_m: float) -> Ints:
    """How many corners each run has, seen at the scale of chords of this length.

    >>> from tracklog.cleaning.modes.cells import example
    >>> straight, square = example((100, 15)), example((100, 15), turn_deg=90)
    >>> [corners_in(c, c.stretches(c.parked), 150) for c in (straight, square)]
    [array([0]), array([8])]
    """
    at_m = np.arange(0, cells.along_m[-1], chord_m)
    chords = unit(np.diff([np.interp(at_m, cells.along_m, axis) for axis in cells.xyz]))
    # Corner i lies between the chords that span `at_m[i]` to `at_m[i + 2]`.
    before = running_total(dot(chords[:, :-1], chords[:, 1:]) < _CORNER_COSINE)
    first = at_m.searchsorted(cells.along_m[runs.start]).clip(max=before.size - 1)
    last = (at_m.searchsorted(cells.along_m[runs.stop], "right") - 2).clip(first, before.size - 1)
    return np.asarray(before[last] - before[first], int)
