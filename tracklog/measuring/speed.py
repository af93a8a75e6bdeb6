"""Speed: the receiver's where it can be believed, else from positions."""

import numpy as np

from ..arrays import BLOCK, Floats, Mask
from ..cleaning import RECORDED, STOPPED, UNRECORDED, Track
from ..runs import arriving, at_points, running_total

_LONG_STEP_S = 2.5

_AGREEMENT = 0.7
"""A receiver is believed at all if this share of its readings matches the positions."""


def _median_of_three(a: Floats, b: Floats, c: Floats) -> Floats:
    return np.maximum(np.minimum(a, b), np.minimum(np.maximum(a, b), c))


def _filtered(speed: Floats, duration: Floats) -> Floats:
    """A median of five cells removes glitches and keeps a burst of eight seconds; a mean of three
    takes out the rest. The three cells at either end only serve their neighbours."""
    a, b, c, d, e = (speed[i : speed.size - 4 + i] for i in range(5))
    low = np.maximum(np.minimum(a, b), np.minimum(d, e))
    median = _median_of_three(c, low, np.minimum(np.maximum(a, b), np.maximum(d, e)))
    result = (median[:-2] + median[1:-1] + median[2:]) / 3
    long = np.flatnonzero(duration >= _LONG_STEP_S)
    # A long step is a window in itself. It yields to its neighbours only as far as a wrong
    # second or a wrong position can explain, and stands above them only as far as a car could.
    own, seconds = speed[long + 3], duration[long]
    near, slack = _median_of_three(speed[long + 2], own, speed[long + 4]), (own + 10) / seconds
    result[long] = np.where(own - near > 2 * seconds, near, np.clip(near, own - slack, own + slack))
    return result


def from_positions(metres: Floats, seconds: Floats) -> Floats:
    """Speed at each point. Steps that say nothing of speed must have no metres and no seconds.

    The track is cut into cells of a second, or of one step where steps are longer.
    """
    cells = running_total(np.minimum(seconds, 1))
    if cells[-1] == 0:
        return np.full(cells.size, np.nan)
    count = max(round(cells[-1]), 1)
    edges = np.linspace(0, cells[-1], count + 1)
    speed, duration = (
        np.diff(np.interp(edges, cells, running_total(x))) for x in (metres, seconds)
    )
    speed /= duration
    speed = np.pad(speed, 3, mode="reflect")
    for start in range(0, count, BLOCK):
        block = slice(start, start + BLOCK)
        duration[block] = _filtered(speed[start : start + BLOCK + 6], duration[block])
    speed = duration
    edges += edges[1] / 2
    return np.interp(cells, edges[:-1], speed)


def believed(receiver: Floats, positions: Floats, clock: Floats, moving: Mask) -> Mask:
    """Where the receiver's speed is used in place of the speed from `positions`."""
    margin = 3 + 0.2 * positions
    agrees = np.abs(receiver - positions) <= margin
    tested = moving & (receiver > 0) & ~np.isnan(positions)
    if np.count_nonzero(agrees & tested) < _AGREEMENT * np.count_nonzero(tested):
        return np.zeros(receiver.size, bool)
    # A lone reading that needs 0.5 g to reach and again to leave is a glitch.
    allowed = 5 * np.maximum(np.diff(clock), 0.2)
    rise = np.diff(receiver)
    lone = np.append(True, ~(rise <= allowed)) & np.append(~(-rise <= allowed), True)
    lone &= receiver > positions + 1
    # Merely slower than the positions is believed, since their errors nearly always add speed.
    stuck = moving & (receiver < positions / 5) & (positions > 1)
    plausible = receiver <= positions + margin
    trusted: Mask = np.where(np.isnan(positions), receiver >= 0, plausible & ~lone & ~stuck)
    return trusted


def receiver_length(receiver: Floats, seconds: Floats, counted: Mask) -> float | None:
    """The integral of the receiver's speed over the `counted` steps, by the trapezoid rule."""
    parts = ((receiver[1:] + receiver[:-1]) / 2 * seconds)[counted & (seconds > 0)]
    return None if np.isnan(parts).all() else float(np.nansum(parts))


def point_speeds(track: Track, metres: Floats, receiver: Floats | None) -> tuple[Floats, Mask]:
    """The speed at each point, and where it is the `receiver`'s."""
    kind = track.kind
    seconds = track.seconds * (kind != UNRECORDED)
    from_receiver = np.zeros(track.row.size, bool)
    if track.raw:
        return np.append(np.nan, metres / np.where(seconds > 0, seconds, np.nan)), from_receiver
    result = from_positions(metres * (seconds > 0), seconds)
    result[~at_points(seconds > 0)] = np.nan
    if receiver is not None:
        from_receiver = believed(receiver, result, track.clock, at_points(kind < STOPPED))
        np.copyto(result, receiver, where=from_receiver)
    result[arriving(kind, RECORDED) == STOPPED] = 0
    return result, from_receiver
