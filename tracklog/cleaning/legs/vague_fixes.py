"""Fixes of which the receiver itself says that it was unsure."""

import numpy as np

from ...arrays import indices
from ...geodesy.cartesian import against_chord, norm
from ...runs import quantile_around
from ..model.timeline import Timeline
from ..model.warning_codes import SPIKE

_FIXES_AROUND = np.arange(-10, 11)
_GOOD_FIX_QUANTILE = 0.2
"""The accuracy that is to be had at a place is that of the best fifth of the fixes around."""

_VAGUE_RATIO = 3
"""A fix is vague if its stated error is this many times that."""

_LEAST_VAGUE_FIX_ERRORS = 2
"""A stated error of up to this many times `fix_error_m` is noise, and is left to smoothing."""

_TRUE_TO_STATED_ERROR = 2
"""Phones state the error that two fixes in three stay under. Nearly all stay under twice that."""

_DETOUR_RATIO = 1.1
"""A vague fix that lengthens the way by less does no harm, and may show a bend."""


def without_vague_fixes(line: Timeline) -> Timeline:
    """Set aside vague fixes that lengthen the way, and lie off it by no more than their error.

    >>> from tracklog.cleaning.model.timeline import example
    >>> north_m, accuracy_m = [0, 0, 300, 0, 0], [5, 5, 400, 5, 5]
    >>> without_vague_fixes(example(np.arange(5) * 400, north_m, accuracy_m=accuracy_m)).row
    array([0, 1, 3, 4])
    """
    accuracy_m, fix_error_m = line.column("accuracy_m"), line.settings.fix_error_m
    if accuracy_m is None:
        return line
    vague = indices(accuracy_m > _LEAST_VAGUE_FIX_ERRORS * fix_error_m)
    good_m = quantile_around(np.nan_to_num(accuracy_m), vague, _FIXES_AROUND, _GOOD_FIX_QUANTILE)
    vague = vague[accuracy_m[vague] > _VAGUE_RATIO * good_m]

    sure = np.delete(np.arange(line.size), vague)
    place = sure.searchsorted(vague)
    before = line.xyz[:, sure.take(place - 1, mode="clip")]
    after = line.xyz[:, sure.take(place, mode="clip")]
    here = line.xyz[:, vague]
    _, off_m = against_chord(here - before, after - before)
    way_m = norm(here - before) + norm(after - here)
    is_detour = way_m > _DETOUR_RATIO * norm(after - before) + fix_error_m
    wrong = np.zeros(line.size, bool)
    wrong[vague] = is_detour & (off_m < _TRUE_TO_STATED_ERROR * accuracy_m[vague])
    return line.setting_aside(wrong, SPIKE)
