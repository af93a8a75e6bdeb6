"""Where the way turns more sharply than roads do."""

import numpy as np

from ...arrays import Ints, Mask, indices
from ...geodesy.cartesian import dot, unit
from ..model.timeline import Timeline

_REVERSAL_COSINE = -0.5
"""A turn of over 120° is sharper than any street corner."""

TURNING_ROUND_S = 60
"""Turning round and getting back up to speed takes a car about this long."""


def kinks(line: Timeline) -> Ints:
    """The fixes whose leaving out shortens the way by more than noise would."""
    return indices(line.shortcuts > line.settings.fix_error_m) + 1


def reverses_at(line: Timeline, fixes: Ints) -> Mask:
    """Whether the way turns back at each of these `fixes`."""
    cosine = dot(unit(line.step_vectors(fixes - 1)), unit(line.step_vectors(fixes)))
    return np.asarray(cosine < _REVERSAL_COSINE)
