"""A speed from positions must be borne out by the seconds around it.

Some speeds are in doubt: while a receiver settles, where durations are estimates, and beside a
change of speed that no vehicle makes. Those are held to the highest speed nearby that is not.
"""

import numpy as np

from ..arrays import Floats, Ints, Mask, differences, indices
from ..cleaning import RECORDED, WALKING_M_S, Settings, Track
from ..runs import running_total, runs_of, spans

_SETTLING_S = 10
"""After a gap longer than this, a receiver takes as long again to catch up with the vehicle."""

_COLD_START_S = 20
_COLD_START_RATIO = 1.25
"""A receiver that starts on the move may slide onto the road for this long. That is suspected if
the speed is then this many times any that follows soon after."""

_ENGINE_W_KG = 120
"""The power of a fast car for its mass. Divided by the speed, it is the most acceleration."""

_TAKE_OFF_M_S2 = 3
"""An aircraft gains this much each second, however fast it is."""

_BESIDE_A_LURCH_S = 10
"""An impossible change of speed puts this much time on either side of it in doubt."""

_WITNESS_S = 20
"""A speed in doubt is judged by those that are no further from it than this."""


def _points_between(clock: Floats, begin_s: Floats, end_s: Floats) -> Ints:
    return spans(clock.searchsorted(begin_s), clock.searchsorted(end_s, "right"))[0]


def _settling(track: Track) -> Ints:
    """The points soon after a gap. Between sparse fixes, a receiver has had time to settle."""
    gaps = indices((track.kind != RECORDED) & (track.seconds > _SETTLING_S))
    settled = track.clock.searchsorted(track.clock[gaps + 1] + _SETTLING_S)
    dense = settled > gaps + 2
    return spans(gaps[dense] + 2, settled[dense])[0]


def _starting_cold(speed: Floats, clock: Floats) -> Ints:
    ends_s = clock[0] + np.array([_COLD_START_S, 2 * _COLD_START_S + _WITNESS_S])
    settled, witnessed = clock.searchsorted(ends_s)
    if settled <= 2 or witnessed == clock.size:  # too sparse or too short to tell
        return np.arange(0)
    later = np.fmax.reduce(speed[settled : witnessed + 1])
    slides = np.fmax.reduce(speed[:settled]) > _COLD_START_RATIO * later
    starts_moving = speed[0] > WALKING_M_S
    return np.arange(settled if slides and starts_moving else 0)


def _lurching(speed: Floats, track: Track, settings: Settings) -> Ints:
    """The points beside a change of speed that is beyond any engine or brake."""
    change = differences(speed)
    steps = indices(np.abs(change) > _TAKE_OFF_M_S2 * track.seconds)
    steps = steps[(steps > 0) & (track.seconds[steps] > 0)]
    # The speed at a point is that of the step to it, so it dates from the middle of that step.
    acceleration = change[steps] / ((track.seconds[steps - 1] + track.seconds[steps]) / 2)
    by_engine = np.maximum(2 * _ENGINE_W_KG / (speed[steps] + speed[steps + 1]), _TAKE_OFF_M_S2)
    by_tyres = settings.max_acceleration_m_s2
    steps = steps[(acceleration > by_engine) | (np.abs(acceleration) > by_tyres)]
    begin_s, end_s = track.clock[steps], track.clock[steps + 1]
    return _points_between(track.clock, begin_s - _BESIDE_A_LURCH_S, end_s + _BESIDE_A_LURCH_S)


def _in_doubt(speed: Floats, track: Track, settings: Settings) -> Mask:
    doubtful = np.zeros(speed.size, bool)
    doubtful[_settling(track)] = True
    doubtful[_starting_cold(speed, track.clock)] = True
    doubtful[_lurching(speed, track, settings)] = True
    if track.estimated_s is not None:
        doubtful[_points_between(track.clock, *track.estimated_s)] = True
    return doubtful


def borne_out(speed: Floats, track: Track, metres: Floats, settings: Settings) -> Floats:
    """The `speed` at each point, with those in doubt held to what the time around them shows.

    That is the highest speed that is not in doubt, or the mean over all that time if it is higher.
    `metres` is what each step of the `track` adds to the length.
    """
    doubtful, clock = _in_doubt(speed, track, settings), track.clock
    if not doubtful.any():
        return speed
    start, stop = runs_of(doubtful).marked()
    first = np.minimum(clock.searchsorted(clock[start] - _WITNESS_S), start - 1).clip(min=0)
    last = np.maximum(clock.searchsorted(clock[stop - 1] + _WITNESS_S, "right") - 1, stop)
    last = last.clip(max=clock.size - 1)
    around, each = spans(first, last + 1)
    witnessed = each.max(np.where(doubtful[around], 0, np.nan_to_num(speed[around])))
    along_m = running_total(metres)
    mean = (along_m[last] - along_m[first]) / np.maximum(clock[last] - clock[first], 1)
    limit = np.maximum(np.maximum(witnessed, mean), WALKING_M_S)

    points, runs = spans(start, stop)
    limited = speed.copy()
    limited[points] = np.minimum(speed[points], runs.spread(limit))
    return limited
