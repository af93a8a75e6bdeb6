"""Which steps are gaps, and what happened in them: a stay, a drive, both, or something unknown."""

from typing import NamedTuple

import numpy as np

from ...arrays import Floats, Ints, Mask, indices
from ...runs import quantile_around
from ...unit_sizes import DAY_S
from ..model.speeds import TOWN_M_S, WALKING_M_S
from ..model.step_kinds import BRIDGED, RECORDED, STOPPED, UNRECORDED
from ..model.timeline import APART, Timeline

_STEPS_AROUND = np.arange(-10, 11)
_USUAL_STEP_QUANTILE = 0.8
"""Adaptive loggers wait longer on a straight road, so their longer steps count as usual."""

_FASTER_IN_A_GAP_RATIO = 1.5
"""A vehicle may be this much faster in a gap than beside it."""

_STRAIGHT_LINE_SHARE = 0.5
"""A straight line is covered at about half of the speed on the road."""

_AT_SPEED_M_S = 5
"""A vehicle that enters or leaves a gap this fast is not parking."""

_WIDER_STEPS_AROUND = 3 * _STEPS_AROUND
_OWN_PACE_QUANTILE = 0.8
"""The pace of a log is taken from its faster steps near the gap, as many of them are at rest."""

_WAKING_WAY_M = 3000
"""How far a car gets in the minutes that a logger may need to wake and find itself."""

_LONGEST_SILENT_STAY_S = 4 * DAY_S
"""After more than a long weekend of silence, nothing says that the vehicle stood all the while."""


class Gaps(NamedTuple):
    kind: Ints  # of every step, as far as gaps decide it
    stay_s: Floats  # for every step, the part of a bridged gap in which the vehicle stood


def find_gaps(line: Timeline) -> Mask:
    """Steps between segments, and those that take much longer than the ones around them.

    >>> from tracklog.cleaning.model.timeline import example
    >>> find_gaps(example(np.zeros(12), seconds=[*range(11), 60])).nonzero()
    (array([10]),)
    """
    settings = line.settings
    gap = ~line.joined
    long = indices(line.seconds > settings.min_gap_s)
    if long.size:
        usual_s = quantile_around(line.seconds, long, _STEPS_AROUND, _USUAL_STEP_QUANTILE)
        limit_s = np.minimum(settings.gap_factor * usual_s, settings.max_interval_s)
        gap[long[line.seconds[long] > limit_s]] = True
    return gap


def _could_be_driven(line: Timeline, steps: Ints, beside: Floats) -> Mask:
    settings, metres, seconds = line.settings, line.metres[steps], line.seconds[steps]
    fastest = np.maximum(settings.bridge_speed_m_s, _FASTER_IN_A_GAP_RATIO * beside)
    in_reach = metres <= fastest * seconds + settings.fix_error_m
    allowed = (seconds <= settings.bridge_limit_s) & (line.link[steps + 1] != APART)
    if line.clock[-1] > 0:
        return np.asarray(in_reach & allowed)
    return np.asarray(allowed & (metres == 0))  # without any times, segments are not joined


def _spare_seconds(line: Timeline, steps: Ints) -> Floats:
    """What is left of each step after a drive at the pace of a town, or of this log if slower."""
    own = quantile_around(line.pace, steps, _WIDER_STEPS_AROUND, _OWN_PACE_QUANTILE)
    pace = np.where(own > line.settings.stop_speed_m_s, np.minimum(own, TOWN_M_S), TOWN_M_S)
    return np.asarray(np.floor(line.seconds[steps] - line.metres[steps] / pace))


def classify_gaps(line: Timeline) -> Gaps:
    """Judge each gap, and each step that is long enough to hold a stop between trips.

    >>> from tracklog.cleaning.model.step_kinds import STEP_KINDS
    >>> from tracklog.cleaning.model.timeline import example
    >>> tunnel = example([0, 20, 1220, 1240], seconds=[0, 1, 61, 62], segment=[0, 0, 1, 1])
    >>> [STEP_KINDS[kind] for kind in classify_gaps(tunnel).kind]
    ['recorded', 'bridged', 'recorded']
    """
    settings, gap = line.settings, find_gaps(line)
    gaps = Gaps(np.full(gap.size, RECORDED, np.int8), np.zeros(gap.size))
    steps = indices(gap | (line.seconds >= settings.trip_stop_s))
    if not steps.size:
        return gaps
    metres, seconds, pace = line.metres[steps], line.seconds[steps], line.pace[steps]
    beside = np.maximum(line.pace_before(steps), line.pace_after(steps))

    resumes_near = (metres <= settings.resume_radius_m) & (pace <= settings.stop_speed_m_s)
    on_the_spot = (resumes_near & (seconds > 0)) | line.stayed[steps]

    possible = _could_be_driven(line, steps, beside)
    short = seconds <= settings.max_bridge_s
    fitting_pace = np.clip(_STRAIGHT_LINE_SHARE * beside, settings.stop_speed_m_s, TOWN_M_S)
    least_beside = np.where(short, settings.stop_speed_m_s, _AT_SPEED_M_S)
    drove_through = (pace >= fitting_pace) & (beside > least_beside)

    spare_s = _spare_seconds(line, steps)
    time_to_stand = (spare_s >= max(settings.min_stop_s, 1)) & (~short | (pace < WALKING_M_S))
    woke_nearby = (metres <= _WAKING_WAY_M) & (seconds <= _LONGEST_SILENT_STAY_S)
    holds_a_stay = possible & time_to_stand & woke_nearby & ~drove_through & ~on_the_spot

    gaps.kind[steps] = np.select(
        [on_the_spot, holds_a_stay, ~gap[steps], possible & (short | drove_through)],
        [STOPPED, BRIDGED, RECORDED, BRIDGED],
        UNRECORDED,
    )
    gaps.stay_s[steps[holds_a_stay]] = spare_s[holds_a_stay]
    return gaps
