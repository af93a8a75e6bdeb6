"""The speed at each point: the receiver's where it can be believed, else from positions."""

import numpy as np

from ..arrays import Floats, Mask
from ..cleaning import RECORDED, STOPPED, UNRECORDED, Settings, Track
from ..runs import arriving, at_points
from .bearing_out import borne_out
from .position_speed import speed_from_positions
from .receiver_speed import believed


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
    if receiver is not None:
        from_receiver = believed(receiver, speed, track.clock, at_points(kind < STOPPED))
    speed = borne_out(speed, track, timed_metres, settings)
    if receiver is not None:
        np.copyto(speed, receiver, where=from_receiver)
    speed[arriving(kind, RECORDED) == STOPPED] = 0
    return speed, from_receiver
