"""Which steps are gaps, and what happened in them: a stay, a drive, both, or something unknown."""

import numpy as np

from ..arrays import Floats, Ints, Mask, indices
from ..runs import quantile_around
from .parameters import CLEARLY, FAR, MOSTLY, NEARBY, TOWN_M_S, WALKING_M_S
from .settings import Settings
from .timeline import APART, JOINED, Timeline

STEP_KINDS = ("recorded", "bridged", "stopped", "unrecorded")
RECORDED, BRIDGED, STOPPED, UNRECORDED = range(4)


_FEW_STREETS_M = 3000
"""How far a car gets in the minutes that a logger may need to wake and find itself."""


_LONG_WEEKEND_S = 4 * 86_400
"""After a longer silence, nothing says that the vehicle stood all the while."""


def find_gaps(line: Timeline, settings: Settings) -> Mask:
    """Steps between segments, and those that take much longer than the ones around them."""
    gap: Mask = line.link[1:] != JOINED
    long = indices(line.seconds > settings.min_gap_s)
    # Adaptive loggers wait longer on a straight road, so their longer steps count as usual.
    usual = quantile_around(line.seconds, long, NEARBY, MOSTLY)
    limit = np.minimum(settings.gap_factor * usual, settings.max_interval_s)
    gap[long] |= line.seconds[long] > limit
    return gap


def classify_gaps(line: Timeline, settings: Settings) -> tuple[Ints, Ints, Floats]:
    """The kind of every step, as far as gaps decide it; the steps with a stay; and its seconds."""
    gap = find_gaps(line, settings)
    steps = indices(gap | (line.seconds >= settings.trip_stop_s))
    kind = np.full(gap.size, RECORDED, np.int8)
    if not steps.size:
        return kind, steps, np.empty(0)
    far, long, pace = line.metres[steps], line.seconds[steps], line.pace[steps]
    beside = np.maximum(line.pace_beside(steps, -1), line.pace_beside(steps, 1))
    on_the_spot = (far <= settings.resume_radius_m) & (pace <= settings.stop_speed_m_s) & (long > 0)

    reach = np.maximum(settings.bridge_speed_m_s, CLEARLY * beside) * long + settings.fix_error_m
    possible = (far <= reach) & (long <= settings.bridge_limit_s) & (line.link[steps + 1] != APART)
    possible &= (long > 0) | (far == 0) | (line.clock[-1] > 0)
    short = long <= settings.max_bridge_s
    # A straight line is covered at about half of the speed on the road.
    fits = pace >= np.clip(beside / 2, settings.stop_speed_m_s, TOWN_M_S)
    travel = short | (fits & (beside > 2 * WALKING_M_S))

    # The drive beside a stay is taken at the pace of a town, or of this log if that is slower.
    own = quantile_around(line.pace, steps, FAR * NEARBY, MOSTLY)
    stay_s = long - far / np.where(
        own > settings.stop_speed_m_s, np.minimum(own, TOWN_M_S), TOWN_M_S
    )
    stay_s = np.floor(stay_s)
    stay = (stay_s >= max(settings.min_stop_s, 1)) & (far <= _FEW_STREETS_M) & ~on_the_spot
    stay &= possible & ~(fits & travel & (beside > settings.stop_speed_m_s))
    stay &= long <= _LONG_WEEKEND_S
    stay &= ~short | (pace < WALKING_M_S)

    kind[steps] = np.select(
        [on_the_spot, stay, ~gap[steps], possible & travel],
        [STOPPED, BRIDGED, RECORDED, BRIDGED],
        UNRECORDED,
    )
    return kind, steps[stay], stay_s[stay]
