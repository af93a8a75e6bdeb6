"""Take noise out of positions without cutting corners, by shrinking detail scale by scale.

The detail of a point is its sixth difference over 1, 2, 4… steps: steady speed, steady
acceleration and gentle bends have next to none. The noise at each scale is estimated from the
detail nearby and removed. Detail far above the noise stays, and so do clear turns. A log without
noise is not touched. "Power" is the square of a size, in m².
"""

from dataclasses import replace

import numpy as np

from ...arrays import BLOCK, WINDOW, Floats, Mask, differences
from ...geodesy.cartesian import dot, norm, unit
from ...runs import mirrored, running_total, window_medians
from ..model.course import Course
from ..model.step_kinds import RECORDED

_DRIVING_DETAIL_M = 0.01
"""Detail that driving alone causes at an interval of 1 s. It grows with the fourth power."""

_ROUNDING_DETAIL_M = 0.01
"""Detail from coordinates with seven decimals."""

_NOISE_GROWTH = 4
"""From one scale to the next, the power of noise grows at most this much: a random walk's
doubles, and a receiver's own filter adds to that. A manoeuvre's grows up to 4,096 times."""

_NOISE_POWER_RATIO = 100
"""Detail up to this many times the median power of the noise is removed whole: ten times
its size, since the errors of a receiver have long tails."""

_CLEAR_STEP_RATIO = 50
"""Steps with this many times the power of the finest noise have a direction to go by."""

_NOISY_NEIGHBOURS = 8
"""Points on either side, most of which must show some noise for a point to be smoothed."""

_BEND_COSINE = 0.766
"""A turn of over 40° between clear steps is more and more the road's own."""

_HALT_RATIO = 4
"""Where one step is this many times as long as the next, the vehicle halts or starts."""

_RESTORED_SHARE = 1e-4
"""Restoring the bends may lengthen a way by this share, and by no more."""

_FIXES_BESIDE_A_BLOCK = 16 * WINDOW
"""Fixes further away than this have no say in a correction."""

_TINY = np.float32(1e-12)


def _power(vectors: Floats) -> Floats:
    return dot(vectors, vectors)


def _detail(steps: Floats, seconds: Floats, usable: Mask, scale: int) -> Floats:
    """Three times over, half of what separates a value from the line between its neighbours."""
    weight = 1 / (2 * (seconds[scale:] + seconds[:-scale]) + _TINY)
    weight[~(usable[scale:] & usable[:-scale])] = 0
    of_arriving, of_leaving = seconds[scale:] * weight, seconds[:-scale] * weight
    detail = np.zeros((3, steps.shape[1] + scale), np.float32)
    inner = detail[:, scale:-scale]
    for repeat in range(3):
        if repeat:
            steps = detail[:, scale:] - detail[:, :-scale]
        np.subtract(of_arriving * steps[:, :-scale], of_leaving * steps[:, scale:], out=inner)
    return detail


def _steadiness(steps: Floats, finest_noise: Floats, scale: int) -> Floats:
    """1 up to a turn of 40° between steps, falling to 0 at 90°, and 0 at a halt or a start.

    Where noise hides what the steps do, it is 1.
    """
    power = _power(steps)
    clear = _CLEAR_STEP_RATIO * finest_noise[scale:-scale]
    larger = np.maximum(power[scale:], power[:-scale])
    product = np.sqrt(power[scale:] * power[:-scale])
    cosine = dot(steps[:, scale:], steps[:, :-scale]) / (product + _TINY)
    share: Floats = np.clip(cosine / _BEND_COSINE, 0, 1)
    share[product <= clear] = 1
    share[(larger > clear) & (_HALT_RATIO * product < larger)] = 0
    return share


def _feathered(change: Floats, reach: int) -> Floats:
    """Blurred over about ±`reach` points, so that a coarse change has no edges of its own."""
    while reach:
        wider = 2 * change
        wider[:, reach:] += change[:, :-reach]
        wider[:, :-reach] += change[:, reach:]
        change = wider / 4
        reach //= 2
    return change


def _among_noise(power: Floats, noise: Floats) -> Mask:
    """A window may hold a noisy stretch and a clean one, as on leaving a garage."""
    rough = running_total(mirrored(_NOISE_POWER_RATIO * power > noise, _NOISY_NEIGHBOURS))
    width = 2 * _NOISY_NEIGHBOURS + 1
    return np.asarray(rough[width:] - rough[:-width] > _NOISY_NEIGHBOURS)


def _share_of_noise(power: Floats, noise: Floats, scale: int) -> Floats:
    """How much of the detail at each inner point is noise, judged with the points beside it."""
    around = power[scale:-scale] / 2 + (power[: -2 * scale] + power[2 * scale :]) / 4
    limit = (_NOISE_POWER_RATIO * noise).repeat(WINDOW)[scale : power.size - scale]
    return np.asarray(np.minimum(limit / (around + _TINY), 1) ** 2)


def _across_only(steps: Floats, correction: Floats) -> Floats:
    """Leave each point where it was along the way, as far as it keeps clear of its neighbours.

    That does not change the length, and speed has a filter of its own.
    """
    steps = steps - differences(correction)
    way, power = unit(steps[:, 1:] + steps[:, :-1]), _power(steps)
    room_m = np.sqrt(np.minimum(power[1:], power[:-1])) / 4
    correction[:, 1:-1] -= np.clip(dot(correction[:, 1:-1], way), -room_m, room_m) * way
    return correction


def _lengthens(steps: Floats, correction: Floats) -> bool:
    """Noise adds length. A correction that adds some has taken uneven stamps for noise."""
    before_m, after_m = norm(steps).sum(), norm(steps - differences(correction)).sum()
    return bool(after_m > (1 + _RESTORED_SHARE) * before_m)


def _correction(xyz: Floats, clock: Floats, joined: Mask, longest_s: float) -> Floats:
    """What to subtract from a stretch of positions."""
    count, piece = clock.size, running_total(~joined)
    interval_s = window_medians(np.append(differences(clock), 0))
    correction = np.zeros((3, count), np.float32)
    noise = np.where(interval_s > 0, np.inf, 0).astype(np.float32)
    scale = 1
    while 2 * scale < count and noise[interval_s * scale <= longest_s].any():
        seconds = (clock[scale:] - clock[:-scale]).astype(np.float32)
        recorded = (xyz[:, scale:] - xyz[:, :-scale]).astype(np.float32)
        steps = recorded - (correction[:, scale:] - correction[:, :-scale])
        usable = (piece[scale:] == piece[:-scale]) & (seconds <= longest_s)
        detail = _detail(steps, seconds, usable, scale)
        power = _power(detail)
        noise = np.minimum(window_medians(power), _NOISE_GROWTH * noise)
        if scale == 1:
            recorded_steps = recorded
            driving_m = _DRIVING_DETAIL_M * np.minimum(interval_s, longest_s) ** 4
            noise = np.maximum(noise - (driving_m + _ROUNDING_DETAIL_M) ** 2, 0)
            finest_noise = noise.repeat(WINDOW)[:count]
            is_quiet = ~_among_noise(power, finest_noise)
        share = _share_of_noise(power, noise, scale)
        share[is_quiet[scale:-scale]] = 0
        if scale > 1:
            share *= _steadiness(steps, finest_noise, scale)
        detail[:, scale:-scale] *= share
        correction += _feathered(detail, scale // 8)
        scale *= 2
    if scale == 1:
        return correction
    correction = _across_only(recorded_steps, correction)
    return np.zeros_like(correction) if _lengthens(recorded_steps, correction) else correction


def smoothed(course: Course) -> Course:
    """Remove the noise from the recorded steps. Points that were smoothed before are left alone.

    >>> from tracklog.cleaning.legs.judging import judge_steps
    >>> from tracklog.cleaning.model.timeline import example
    >>> course = judge_steps(example(np.arange(101) * 10, np.arange(101) % 2 * 3))
    >>> round(course.travelled_m().sum()), round(smoothed(course).travelled_m().sum())
    (1044, 1000)
    """
    line = course.line
    joined = (course.kind == RECORDED) & (line.seconds > 0)
    before = line.column("smoothed")
    if before is not None:  # smoothing twice would cut corners
        joined[before[1:] == 1] = False
    xyz, moved = course.xyz.copy(), course.moved.copy()
    for start in range(0, line.size, BLOCK):
        first = max(start - _FIXES_BESIDE_A_BLOCK, 0)
        stop = start + BLOCK + _FIXES_BESIDE_A_BLOCK
        change = _correction(
            course.xyz[:, first:stop],
            line.clock[first:stop],
            joined[first : stop - 1],
            line.settings.smoothing_s,
        )[:, start - first :][:, :BLOCK]
        xyz[:, start : start + BLOCK] -= change
        moved[start : start + BLOCK][_power(change) > 0] = True
    return replace(course, xyz=xyz, moved=moved)
