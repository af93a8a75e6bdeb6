"""The speed that a receiver states: where it can be believed, and the length that it implies."""

import numpy as np

from ..arrays import Floats, Mask, differences, indices
from ..cleaning import STOPPED, Track

_MARGIN_M_S = 3
_MARGIN_SHARE = 0.2
"""A reading matches the positions if it is within the sum of these two, which covers their lag."""

_LEAST_MATCHING_SHARE = 0.7
"""A receiver is believed at all if this share of its readings matches the positions."""

_GLITCH_M_S2 = 5
"""A lone reading that needs half a g to reach, and again to leave, is a glitch."""

_SHORTEST_INTERVAL_S = 0.2
"""Readings that follow each other faster are allowed the same change, for their noise."""

_GLITCH_ABOVE_POSITIONS_M_S = 1
"""A lone reading that is no further than this above the positions is borne out by them."""

_STUCK_SHARE = 0.2
_STUCK_ABOVE_M_S = 1
"""A reading is stuck if it is under this share of a speed from positions that is above noise."""

_LONGEST_COUNTED_HALT_S = 10
"""Across a longer step at rest, the readings at its ends say nothing of the time between."""


def _glitches(receiver: Floats, positions: Floats, clock: Floats) -> Mask:
    """Lone readings far above those beside them. An end or a missing reading bears nothing out."""
    allowed = _GLITCH_M_S2 * np.maximum(differences(clock), _SHORTEST_INTERVAL_S)
    rise = differences(receiver)
    reached_gently = np.append(False, rise <= allowed)
    left_gently = np.append(-rise <= allowed, False)
    above_positions = receiver > positions + _GLITCH_ABOVE_POSITIONS_M_S
    return np.asarray(above_positions & ~reached_gently & ~left_gently)


def believed(receiver: Floats, positions: Floats, clock: Floats, moving: Mask) -> Mask:
    """The points at which the `receiver`'s speed is used in place of the speed from `positions`.

    A reading that is merely slower than the positions is believed, since their errors nearly
    always add speed.

    >>> receiver = np.array([20.0, 21, 60, 21, 0, 20])
    >>> believed(receiver, np.full(6, 20.0), np.arange(6.0), np.ones(6, bool))
    array([ True,  True, False,  True, False,  True])
    """
    margin = _MARGIN_M_S + _MARGIN_SHARE * positions
    unchecked = np.isnan(positions)
    tested = moving & (receiver > 0) & ~unchecked
    matching = tested & (np.abs(receiver - positions) <= margin)
    if np.count_nonzero(matching) < _LEAST_MATCHING_SHARE * np.count_nonzero(tested):
        return np.zeros(receiver.size, bool)
    stuck = moving & (receiver < _STUCK_SHARE * positions) & (positions > _STUCK_ABOVE_M_S)
    plausible = (receiver <= positions + margin) & ~stuck & ~_glitches(receiver, positions, clock)
    return np.where(unchecked, receiver >= 0, plausible)


def receiver_length(receiver: Floats, track: Track) -> float | None:
    """The integral of the `receiver`'s speed at the points of `track`, by the trapezoid rule."""
    brief_halt = (track.kind == STOPPED) & (track.seconds <= _LONGEST_COUNTED_HALT_S)
    steps = indices(((track.kind < STOPPED) | brief_halt) & (track.seconds > 0))
    metres = (receiver[steps] + receiver[steps + 1]) / 2 * track.seconds[steps]
    return None if np.isnan(metres).all() else float(np.nansum(metres))
