"""Fixes that agree among themselves for minutes are never outliers.

Whatever lies before and after them, they travel or stay somewhere. If no vehicle could get there,
it is the step to them that is unrecorded.
"""

import numpy as np

from ...arrays import Mask
from ...geodesy.cartesian import extents
from ...runs import at_points, runs_of
from ..model.speeds import WALKING_M_S
from ..model.timeline import Timeline

_AGREEING_S = 120
"""Reflections and the positions of masts come and go sooner than this."""

_LEAST_AGREEING_MOVES = 3
"""Fewer steps do not agree on anything, and neither does one position that is written again."""

_ORDINARY_STEP_RATIO = 1.5
"""A step at an end of a stretch belongs to it if it is within this ratio of the next one in."""

_LAPS_RATIO = 3
"""Fixes go round in circles if their way is this many times as long as they get from its start."""


def borne_out(line: Timeline, jump: Mask) -> Mask:
    """The fixes of each stretch that lasts for minutes without a `jump`.

    A stretch that only goes round in circles, between two steps that not even an aircraft could
    make, neither travels nor stays: that is what a jammed receiver reports.

    >>> from tracklog.cleaning.model.timeline import example
    >>> line = example([0, 9e5, 9e5 + 600, 9e5 + 1200, 9e5 + 1800, 0], seconds=np.arange(6) * 60)
    >>> borne_out(line, line.metres > 1e5)
    array([False,  True,  True,  True,  True, False])
    """
    stretches = runs_of(jump)
    start, stop = stretches.start, stretches.stop
    seconds = line.clock[stop] - line.clock[start]
    moves = stretches.sum(line.metres > 0)
    lasts = (seconds >= _AGREEING_S) & (moves >= _LEAST_AGREEING_MOVES)
    agrees = (lasts | stretches.max(line.stayed)) & ~stretches.value

    way_m = stretches.sum(line.metres)
    laps = way_m > _LAPS_RATIO * extents(line.xyz, start, stop)
    impossible = stretches.max(line.pace) > line.settings.max_speed_m_s
    out_of_reach = np.append(False, impossible[:-1]) & np.append(impossible[1:], False)
    jammed = laps & out_of_reach & (way_m > WALKING_M_S * seconds)

    is_evidence = agrees & ~jammed
    steps = stretches.spread(is_evidence)
    # The turn into a jump puts the step beside it in doubt too, however ordinary that step is.
    for inner, outer in (start, start - 1), (stop - 1, stop):
        inner, outer = inner[is_evidence], outer[is_evidence].clip(0, jump.size - 1)
        ordinary_m = _ORDINARY_STEP_RATIO * line.metres[inner] + line.settings.fix_error_m
        steps[outer[line.metres[outer] <= ordinary_m]] = True
    return at_points(steps)
