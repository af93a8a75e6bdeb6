"""Take noise out of positions without cutting corners, by shrinking detail scale by scale.

The detail of a point is its sixth difference over 1, 2, 4… steps: steady speed, steady
acceleration and gentle bends have next to none. The noise at each scale is estimated from the
detail nearby and removed. Detail far above the noise stays, and so do clear turns. A log without
noise is not touched.
"""

import numpy as np

from ..arrays import BLOCK, WINDOW, Floats, Mask, differences
from ..geodesy.cartesian import dot, unit
from ..runs import mirrored, running_total, window_medians
from .settings import Settings

_MANOEUVRE_M = 0.01
"""Detail that driving alone causes at an interval of 1 s. It grows with the fourth power."""

_ROUNDING_M = 0.01
"""Detail from coordinates with seven decimals."""

_GROWTH = 4
"""From one scale to the next, the power of noise grows at most this much: a random walk's
doubles, and a receiver's own filter adds to that. A manoeuvre's grows up to 4,096 times."""

_THRESHOLD = 100
"""Detail up to this many times the median power of the noise is removed whole: ten times
its size, since the errors of a receiver have long tails."""

_CLEAR = 50
"""Steps with this many times the power of the finest noise have a direction to go by."""

_NEAR = 8
"""Points on either side, most of which must show some noise for a point to be smoothed."""

_BEND = 0.766
"""The cosine of 40°. A sharper turn between clear steps is more and more the road's own."""

_ONE, _TINY = np.float32(1), np.float32(1e-12)


def _power(vectors: Floats) -> Floats:
    power: Floats = np.einsum("ij,ij->j", vectors, vectors)
    return power


def _detail(steps: Floats, seconds: Floats, usable: Mask, s: int) -> Floats:
    """Three times over, half of what separates a value from the line between its neighbours."""
    scale = (usable[s:] & usable[:-s]) / (2 * (seconds[s:] + seconds[:-s]) + _TINY)
    back, forth = seconds[s:] * scale, seconds[:-s] * scale
    detail = np.zeros((3, steps.shape[1] + s), np.float32)
    for again in range(3):
        if again:
            steps = detail[:, s:] - detail[:, :-s]
        np.subtract(back * steps[:, :-s], forth * steps[:, s:], out=detail[:, s:-s])
    return detail


def _steadiness(steps: Floats, finest: Floats, s: int) -> Floats:
    """1 up to a turn of 40° between steps, falling to 0 at 90°, and 0 at a halt or a start.

    Where noise hides what the steps do, it is 1.
    """
    squares, clear = _power(steps), _CLEAR * finest[s:-s]
    larger, sizes = np.maximum(squares[s:], squares[:-s]), np.sqrt(squares[s:] * squares[:-s])
    cosine = np.einsum("ij,ij->j", steps[:, s:], steps[:, :-s]) / (sizes + _TINY)
    share: Floats = np.maximum(np.minimum(cosine / _BEND, _ONE), sizes <= clear)
    share[(larger > clear) & (4 * sizes < larger)] = 0
    return share


def _feathered(change: Floats, reach: int) -> Floats:
    """Blurred over about ±`reach` points, so that a coarse change has no edges of its own."""
    while reach:
        wider = 2 * change
        wider[:, reach:] += change[:, :-reach]
        wider[:, :-reach] += change[:, reach:]
        change, reach = wider / 4, reach // 2
    return change


def _across_only(xyz: Floats, correction: Floats) -> Floats:
    """Leave each point where it was along the way, as far as it keeps clear of its neighbours.

    That does not change the length, and speed has a filter of its own.
    """
    steps = differences(xyz).astype(np.float32) - differences(correction)
    way, squares = unit(steps[:, 1:] + steps[:, :-1]), _power(steps)
    room = np.sqrt(np.minimum(squares[1:], squares[:-1])) / 4
    correction[:, 1:-1] -= np.clip(dot(correction[:, 1:-1], way), -room, room) * way
    return correction


def _correction(xyz: Floats, clock: Floats, joined: Mask, longest: float) -> Floats:
    """What to subtract from a stretch of positions."""
    count, piece = clock.size, running_total(~joined)
    interval = window_medians(np.append(differences(clock), 0))
    correction = np.zeros((3, count), np.float32)
    noise, finest, s = np.full(interval.size, np.inf, np.float32), np.empty(0), 1
    while 2 * s < count and ((noise > 0) & (interval > 0) & (interval * s <= longest)).any():
        seconds = (clock[s:] - clock[:-s]).astype(np.float32)
        steps = (xyz[:, s:] - xyz[:, :-s]).astype(np.float32)
        steps -= correction[:, s:] - correction[:, :-s]
        detail = _detail(steps, seconds, (piece[s:] == piece[:-s]) & (seconds <= longest), s)
        power = _power(detail)
        noise = np.minimum(window_medians(power), _GROWTH * noise)
        if s == 1:
            natural = _MANOEUVRE_M * np.minimum(interval, longest) ** 4 + _ROUNDING_M
            noise = np.maximum(noise - natural**2, 0)
            finest = noise.repeat(WINDOW)[:count]
            # A window may hold a noisy stretch and a clean one, as on leaving a garage.
            rough = running_total(mirrored(_THRESHOLD * power > finest, _NEAR))
            noisy = rough[2 * _NEAR + 1 :] - rough[: -2 * _NEAR - 1] > _NEAR
        around = power[s:-s] / 2 + (power[: -2 * s] + power[2 * s :]) / 4
        share = (_THRESHOLD * noise).repeat(WINDOW)[s : count - s] / (around + _TINY)
        share = np.minimum(share, _ONE) ** 2 * noisy[s:-s]
        if s > 1:
            share *= _steadiness(steps, finest, s)
        detail[:, s:-s] *= share
        correction += _feathered(detail, s // 8)
        s *= 2
    return _across_only(xyz, correction) if s > 1 else correction


def smooth(xyz: Floats, clock: Floats, joined: Mask, settings: Settings) -> Mask:
    """Smooth `xyz` in place, along the steps that are `joined`. Returns which points moved."""
    moved, halo = np.zeros(clock.size, bool), 16 * WINDOW
    original = xyz[:, :0]  # the end of the block before, as it was
    for start in range(0, clock.size, BLOCK):
        low, high = start - original.shape[1], start + BLOCK + halo
        stretch = np.concatenate([original, xyz[:, start:high]], axis=1)
        change = _correction(stretch, clock[low:high], joined[low : high - 1], settings.smoothing_s)
        change = change[:, start - low : start - low + BLOCK]
        original = xyz[:, start + BLOCK - halo : start + BLOCK].copy()
        xyz[:, start : start + BLOCK] -= change
        moved[start : start + BLOCK] = _power(change) > 0
    return moved
