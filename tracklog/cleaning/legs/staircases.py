"""Several fixes a second with rounded coordinates: the way is a staircase from cell to cell."""

import numpy as np

from ...arrays import Floats, Ints
from ...geodesy.cartesian import norm
from ...runs import running_total
from ..model.rounding import rounding_m
from ..model.timeline import Timeline

_STAIRS_IN_CELLS = 2
"""Steps that are usually no longer than this many cells follow the grid, and not the road."""

_MEAN_REACH_S = 1
"""Positions are averaged over so long on either side. That cuts a corner by under a metre."""

_FURTHEST_MOVE_IN_CELLS = 2
"""A fix that lies further from the mean is off by more than rounding, and stays where it is."""


def _means(xyz: Floats, first: Ints, last: Ints) -> Floats:
    from_start = xyz - xyz[:, :1]  # which keeps the sums small
    sums = np.array([running_total(axis) for axis in from_start])
    return np.asarray(xyz[:, :1] + (sums[:, last + 1] - sums[:, first]) / (last + 1 - first))


def without_staircases(line: Timeline) -> Timeline:
    """Average the positions of a dense log with rounded coordinates. None leaves its cell by far.

    >>> from dataclasses import replace
    >>> from tracklog.cleaning.model.timeline import example
    >>> line = example(np.arange(100) * 2.4, np.arange(100) * 1.8, np.arange(100) / 5)  # 297 m
    >>> line = replace(line, lat=line.lat.round(4), lon=line.lon.round(4))
    >>> line.metres.sum() > 400, abs(without_staircases(line).metres.sum() - 297) < 6
    (np.True_, np.True_)
    """
    cell_m = rounding_m(line)
    if not cell_m:
        return line
    moves = (line.metres > 0) & (line.seconds > 0)
    if not moves.any() or np.median(line.seconds[moves]) >= _MEAN_REACH_S:
        return line
    if np.median(line.metres[moves]) > _STAIRS_IN_CELLS * cell_m:
        return line
    # As many fixes on either side, so that the mean does not slide along the way at an end.
    fixes = np.arange(line.size)
    before = fixes - line.clock.searchsorted(line.clock - _MEAN_REACH_S)
    after = line.clock.searchsorted(line.clock + _MEAN_REACH_S, "right") - 1 - fixes
    reach = np.minimum(before, after)
    mean = _means(_means(line.xyz, fixes - reach, fixes + reach), fixes - reach, fixes + reach)
    is_near = norm(mean - line.xyz) <= _FURTHEST_MOVE_IN_CELLS * cell_m
    return line.with_positions(mean, is_near & (reach > 0))
