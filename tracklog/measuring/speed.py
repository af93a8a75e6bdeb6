"""The speed at each point: the receiver's where it can be believed, else from positions."""

import numpy as np

from ..arrays import Floats, Mask, indices
from ..cleaning import RECORDED, STOPPED, UNRECORDED, WALKING_M_S, Settings, Track
from ..runs import arriving, at_points, spans
from .position_speed import speed_from_positions
from .receiver_speed import believed

_SETTLING_S = 10
"""After a gap longer than this, a receiver takes as long again to catch up with the vehicle."""


def _limit_after_gaps(speed: Floats, track: Track, metres: Floats) -> None:
    """While a receiver settles, allow no more than the pace of the gap or the speeds soon after."""
    gaps = indices((track.kind != RECORDED) & (track.seconds > _SETTLING_S))
    if not gaps.size:
        return
    gaps = gaps[track.kind.take(gaps + 1, mode="clip") == RECORDED]
    # A row each for the points one, two and three times the settling time after the gaps.
    later_s = track.clock[gaps + 1] + _SETTLING_S * np.arange(1, 4)[:, None]
    settled = track.clock.searchsorted(later_s).clip(max=speed.size - 1)
    dense = settled[0] > gaps + 2
    gaps, settled = gaps[dense], settled[:, dense]
    limit = np.fmax(np.fmax.reduce(speed[settled]), metres[gaps] / track.seconds[gaps])
    points, runs = spans(gaps, settled[0])
    speed[points] = np.minimum(speed[points], runs.spread(np.maximum(limit, WALKING_M_S)))


def point_speeds(
    track: Track, metres: Floats, receiver: Floats | None, settings: Settings
) -> tuple[Floats, Mask]:
    """The speed at each point of `track`, and the points at which it is the receiver's.

    `metres` is what each step adds to the length, and `receiver` the speed that the log states at
    each point, if it does. A raw track gets the plain speed of each step.
    """
    kind, seconds = track.kind, track.seconds
    if UNRECORDED in kind:
        seconds = np.where(kind == UNRECORDED, 0, seconds)
    timed = seconds > 0
    from_receiver = np.zeros(track.row.size, bool)
    if track.raw:
        return np.append(np.nan, metres / np.where(timed, seconds, np.nan)), from_receiver

    timed_metres = metres if timed.all() else np.where(timed, metres, 0)
    speed = speed_from_positions(timed_metres, seconds, settings)
    speed[~at_points(timed)] = np.nan
    _limit_after_gaps(speed, track, metres)
    if receiver is not None:
        from_receiver = believed(receiver, speed, track.clock, at_points(kind < STOPPED))
        np.copyto(speed, receiver, where=from_receiver)
    speed[arriving(kind, RECORDED) == STOPPED] = 0
    return speed, from_receiver
