"""Speed: the receiver's where it can be believed, else from positions."""

import numpy as np

from ..arrays import BLOCK, WINDOW, Floats, Ints, Mask, differences, indices
from ..cleaning import RECORDED, STOPPED, UNRECORDED, WALKING_M_S, Settings, Track
from ..runs import arriving, at_points, mirrored, running_total, spans, window_medians

_LONG_STEP_S = 2.5
"""A longer step is a window in itself."""

_OUTLIER = 4.5
"""Times the median noise, which makes three standard deviations."""

_PRECISION_M_S = 0.1
"""The window is widened until the median noise of a speed is about this."""

_WIDEST = 10
"""Cells on either side. A wider window would hide real peaks, however noisy the log."""

_SETTLING_S = 10
"""After a gap, a receiver takes this long to catch up with the vehicle."""


_AGREEMENT = 0.7
"""A receiver is believed at all if this share of its readings matches the positions."""


def _median_of_three(a: Floats, b: Floats, c: Floats) -> Floats:
    return np.maximum(np.minimum(a, b), np.minimum(np.maximum(a, b), c))


def _short_steps(speed: Floats, duration: Floats) -> Floats:
    """Hampel's filter over five cells, then a mean of three, or of more where there is noise."""
    padded = mirrored(speed, 2)
    a, b, c, d, e = (padded[i : i + speed.size] for i in range(5))
    low = np.maximum(np.minimum(a, b), np.minimum(d, e))
    median = _median_of_three(c, low, np.minimum(np.maximum(a, b), np.maximum(d, e)))
    roughness = (np.abs(c - (b + d) / 2) + 1e-6) * (median > WALKING_M_S)
    noise = np.repeat(window_medians(roughness, 5), WINDOW)[: speed.size]
    calm = np.where(np.abs(c - median) > _OUTLIER * noise, median, c)
    weight = np.minimum(duration, _SETTLING_S)  # a gap must not drown the steps beside it
    metres, seconds = (running_total(mirrored(x, _WIDEST)) for x in (calm * weight, weight))
    # An error of time or position spoils two steps in opposite ways, so it falls as 1 / width.
    reach = np.clip((noise / (2 * _PRECISION_M_S)).round().astype(int), 1, _WIDEST)
    middle = np.arange(_WIDEST, _WIDEST + speed.size)
    first, last = middle - reach, middle + reach + 1
    return np.asarray((metres[last] - metres[first]) / (seconds[last] - seconds[first]))


def _long_steps(speed: Floats, duration: Floats, cells: Ints) -> Floats:
    """A step's own speed, as far as its neighbours bear it out.

    A wrong time or position makes one step fast and the next slow, so pairs of steps are surer.
    """
    near = np.abs(cells + np.arange(-2, 3)[:, None])
    near = np.abs(speed.size - 1 - np.abs(speed.size - 1 - near)).clip(max=speed.size - 1)
    (first, before, own, after, last), seconds = speed[near], duration[near[1:4]]
    pairs = (speed[near[[1, 3]]] * seconds[::2] + own * seconds[1]) / (seconds[::2] + seconds[1])
    borne_out = np.maximum(
        np.minimum(np.maximum(before, after), pairs.max(axis=0)),
        np.minimum(np.maximum(first, last), pairs.min(axis=0)),
    )
    outweighs = seconds[1] > Settings.gap_factor * seconds[::2].max(axis=0)
    return np.asarray(np.where(outweighs, own, np.minimum(own, borne_out)))


def _at_points(speed: Floats, cells: Floats, seconds: Floats) -> Floats:
    """From the speed in cells, in place of `cells`. The end of a long step takes that step's."""
    middles = np.arange(0.5, speed.size)
    middles *= cells[-1] / speed.size
    for start in range(0, cells.size, BLOCK):
        block, first = slice(start, start + BLOCK), max(start, 1)
        ends = first + indices(seconds[first - 1 : block.stop - 1] >= _LONG_STEP_S)
        arriving_cells = middles.searchsorted(cells[ends] - 1)
        cells[block] = np.interp(cells[block], middles, speed)
        cells[ends] = speed.take(arriving_cells, mode="clip")
    return cells


def _in_cells(metres: Floats, seconds: Floats, cells: Floats) -> tuple[Floats, Floats]:
    """The speed and the duration of equal cells, of which so many lie before each point."""
    count = max(round(cells[-1]), 1)
    width, speed, duration = cells[-1] / count, np.empty(count), np.empty(count)
    for start in range(0, count, BLOCK):
        edges = np.arange(start, min(start + BLOCK, count) + 1) * width
        low, high = cells.searchsorted(edges[[0, -1]])
        low, block = max(low - 1, 0), slice(start, start + BLOCK)
        speed[block], duration[block] = (
            differences(np.interp(edges, cells[low : high + 1], running_total(x[low:high])))
            for x in (metres, seconds)
        )
    speed /= duration
    return speed, duration


def _filtered(speed: Floats, duration: Floats) -> Floats:
    filtered = np.empty(speed.size)
    for start in range(0, speed.size, BLOCK):
        low, block = max(start - WINDOW, 0), slice(start, start + BLOCK)
        part = _short_steps(*(x[low : block.stop + WINDOW] for x in (speed, duration)))
        filtered[block] = part[start - low :][:BLOCK]
        if (long := start + indices(duration[block] >= _LONG_STEP_S)).size:
            filtered[long] = _long_steps(speed, duration, long)
    return filtered


def from_positions(metres: Floats, seconds: Floats) -> Floats:
    """Speed at each point. Steps that say nothing of speed must have no metres and no seconds.

    The track is cut into cells of a second, or of one step where steps are longer.
    """

    def cells() -> Floats:  # worked out twice, as holding them would set the peak of memory
        return running_total(np.minimum(seconds, 1))

    if not seconds.any():
        return np.full(seconds.size + 1, np.nan)
    return _at_points(_filtered(*_in_cells(metres, seconds, cells())), cells(), seconds)


def _limit_after_gaps(speed: Floats, track: Track, metres: Floats) -> None:
    """While a receiver settles, allow no more than the pace of the gap or the speeds soon after."""
    gaps = indices((track.kind != RECORDED) & (track.seconds > _SETTLING_S))
    if not gaps.size:
        return
    gaps = gaps[track.kind.take(gaps + 1, mode="clip") == RECORDED]
    later = track.clock[gaps + 1] + _SETTLING_S * np.arange(1, 4)[:, None]
    settled = track.clock.searchsorted(later).clip(max=speed.size - 1)
    dense = settled[0] > gaps + 2
    gaps, settled = gaps[dense], settled[:, dense]
    limit = np.fmax(np.fmax.reduce(speed[settled]), metres[gaps] / track.seconds[gaps])
    points, each = spans(gaps, settled[0])
    speed[points] = np.minimum(speed[points], each.spread(np.maximum(limit, WALKING_M_S)))


def believed(receiver: Floats, positions: Floats, clock: Floats, moving: Mask) -> Mask:
    """Where the receiver's speed is used in place of the speed from `positions`."""
    margin = 3 + 0.2 * positions
    agrees = np.abs(receiver - positions) <= margin
    tested = moving & (receiver > 0) & ~np.isnan(positions)
    if np.count_nonzero(agrees & tested) < _AGREEMENT * np.count_nonzero(tested):
        return np.zeros(receiver.size, bool)
    # A lone reading that needs 0.5 g to reach and again to leave is a glitch.
    allowed = 5 * np.maximum(differences(clock), 0.2)
    rise = differences(receiver)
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
    seconds = track.seconds * (kind != UNRECORDED) if UNRECORDED in kind else track.seconds
    from_receiver = np.zeros(track.row.size, bool)
    if track.raw:
        return np.append(np.nan, metres / np.where(seconds > 0, seconds, np.nan)), from_receiver
    result = from_positions(metres if seconds.all() else metres * (seconds > 0), seconds)
    result[~at_points(seconds > 0)] = np.nan
    _limit_after_gaps(result, track, metres)
    if receiver is not None:
        from_receiver = believed(receiver, result, track.clock, at_points(kind < STOPPED))
        np.copyto(result, receiver, where=from_receiver)
    result[arriving(kind, RECORDED) == STOPPED] = 0
    return result, from_receiver
