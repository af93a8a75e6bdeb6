"""Ascent and descent from noisy heights."""

import numpy as np

from ..arrays import BLOCK, WINDOW, Floats, differences, indices
from ..runs import quantile, quantile_around, running_total, runs_of
from .gaps import STOPPED
from .parameters import MOSTLY, NEARBY
from .settings import Settings
from .track import Track

_STEEPEST = 0.35
"""No street is steeper. A path may be, up to 45°."""

_NOISE_BAND, _NOISE_SHARE = 3, 0.9
"""A swing of noise, from trough to peak, is 3 times what nine in ten errors stay under."""

_PARTS = 6
"""A window is taken in so many parts. Fewer values than that give no average or median."""


def _turning_points(heights: Floats) -> Floats:
    change = differences(heights)
    moves = indices(change)
    rising = change[moves] > 0
    turns = moves[1:][rising[1:] != rising[:-1]]
    return np.concatenate([heights[:1], heights[turns], heights[-1:]])


def _beyond_band(turns: list[float], band: float) -> tuple[float, float]:
    """Sum the swings larger than `band`, each in full: from its lowest to its highest point."""
    totals = {1: 0.0, -1: 0.0}
    low = high = anchor = extreme = turns[0]
    direction = 0
    for height in turns:
        if direction == 0:
            low, high = min(low, height), max(high, height)
            if high - low > band:
                direction, anchor, extreme = (1, low, high) if height == high else (-1, high, low)
        elif direction * (height - extreme) > 0:
            extreme = height
        elif abs(height - extreme) > band:
            totals[direction] += abs(extreme - anchor)
            direction, anchor, extreme = -direction, extreme, height
    if direction:
        totals[direction] += abs(extreme - anchor)
    return totals[1], totals[-1]


def _averaged(heights: Floats, seconds: Floats, window_s: float) -> tuple[Floats, float]:
    """The mean over the window, narrower at the ends; and how far the heights scatter about it."""
    if heights.size < _PARTS or window_s == 0 or not seconds.any():
        return heights, 0
    # Long steps count as one window, so that a sparse log is not averaged across them.
    clock = running_total(np.where(seconds > 0, np.minimum(seconds, window_s), window_s))
    edges = np.linspace(0, clock[-1], int(clock[-1] * _PARTS / window_s) + 2)
    area = np.zeros(clock.size)
    for start in range(0, seconds.size, BLOCK):
        block = slice(start, start + BLOCK + 1)
        area[block] = area[start] + running_total(
            (heights[block][1:] + heights[block][:-1]) / 2 * differences(clock[block])
        )
    area = np.interp(edges, clock, area)
    middle = np.arange(edges.size - 1)
    reach = np.minimum(np.minimum(middle, middle[::-1]), _PARTS // 2)
    low, high = middle - reach, middle + reach + 1
    means: Floats = (area[high] - area[low]) / (edges[high] - edges[low])
    probes = indices((seconds > 0) & (seconds < window_s / _PARTS))[:: heights.size // BLOCK + 1]
    off = heights[probes] - np.interp(clock[probes], edges[1:] - edges[1] / 2, means)
    return means, quantile(np.abs(off), _NOISE_SHARE) if probes.size > WINDOW else 0


def _without_false_zeros(heights: Floats, band: float) -> Floats:
    """Exact zeros that the heights beside them leap to are a way to write "unknown"."""
    if heights.all() or not (known := indices(~np.isnan(heights))).size:
        return heights
    runs = runs_of(heights[known] == 0)
    beside = np.abs(heights[known.take([runs.start - 1, runs.stop], mode="clip")]).max(axis=0)
    heights = heights.copy()
    heights[known[runs.spread(runs.value & (beside > band))]] = np.nan
    return heights


def climb(
    heights: Floats, track: Track, metres: Floats, settings: Settings
) -> tuple[float | None, float | None]:
    """Metres up and down over the steps that are travelled. For a raw track, the plain sums."""
    if not track.raw:
        heights = _without_false_zeros(heights, settings.climb_band_m)
    known, travelled = ~np.isnan(heights), track.kind < STOPPED
    if not known.any():
        return None, None
    if not known.all():
        heights = np.interp(np.arange(heights.size), indices(known), heights[known])
    change = differences(heights)[travelled]
    if track.raw or not change.size:
        return float(change[change > 0].sum()), float(abs(change[change < 0].sum()))

    # What the height does while the vehicle stands is its slow noise.
    start, stop = runs_of(track.kind == STOPPED).marked()
    lasting = track.clock[stop] - track.clock[start] >= settings.height_window_s / 2
    wander = np.abs(heights[stop] - heights[start])[lasting]
    band = max(settings.climb_band_m, 2 * quantile(wander, 1 / 2) if wander.size >= _PARTS else 0)

    probes = np.arange(0, change.size, change.size // BLOCK + 1)
    scatter = quantile(np.abs(change[probes] - change[probes - 1]), MOSTLY)
    large = indices(np.abs(change) > band + _NOISE_BAND * scatter)
    steps = indices(travelled)[large] if large.size else large
    steepest = np.where(track.on_foot[steps], 1, _STEEPEST) * metres[steps]
    change[large[np.abs(change[large]) > steepest + band + _NOISE_BAND * scatter]] = 0
    seconds, profile = track.seconds[travelled], running_total(change)
    del change
    profile, noise = _averaged(profile, seconds, settings.height_window_s)
    if _NOISE_BAND * noise > 2 * band > 0:
        # In such noise, leaving changes out adds drift. A median and a longer mean do better.
        steps = indices(travelled)
        heights = heights[np.append(steps[0], steps + 1)]
        heights = quantile_around(heights, np.arange(heights.size), NEARBY)
        longer = min(_NOISE_BAND * noise / band, _PARTS)
        profile, noise = _averaged(heights, seconds, longer * settings.height_window_s)
    return _beyond_band(_turning_points(profile).tolist(), max(band, _NOISE_BAND * noise))
