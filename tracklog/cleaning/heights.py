"""Ascent and descent from noisy heights."""

from typing import NamedTuple

import numpy as np

from ..arrays import BLOCK, WINDOW, Floats, Ints, differences, indices
from ..runs import quantile, quantile_around, running_total, runs_of
from .model.settings import Settings
from .model.step_kinds import STOPPED
from .model.track import Track

_STEEPEST_ROAD = 0.35
_STEEPEST_PATH = 1
"""No street rises by more for each metre along. A path may, up to 45°."""

_SWING_RATIO = 3
_NOISE_QUANTILE = 0.9
"""A swing of noise, from trough to peak, is 3 times what nine in ten errors stay under."""

_SCATTER_QUANTILE = 0.8
"""The scatter from step to step is what this share of steps stays under. The rest may be leaps."""

_PARTS_OF_A_WINDOW = 6
"""The mean over a window is worked out at so many places within it."""

_LEAST_HEIGHTS = 6
"""Fewer heights than this give no mean."""

_LEAST_STANDSTILLS = 6
"""Fewer standstills than this do not show how far heights wander."""

_WANDER_RATIO = 2
"""A swing of slow noise is this many times the median change of height over a standstill."""

_HEAVY_NOISE_RATIO = 2
"""Noise is heavy if it swings by more than this many times the least swing that counts."""

_MOST_WINDOWS = 6
"""However noisy the heights, they are averaged over no more windows than this."""

_HEIGHTS_AROUND = np.arange(-10, 11)
"""In heavy noise, each height is replaced by the median of these."""


class _Profile(NamedTuple):
    heights: Floats
    swing_m: float  # of the noise that was averaged out


def _turning_points(heights: Floats) -> Floats:
    """The first height, each peak and trough, and the last height."""
    change = differences(heights)
    moves = indices(change)
    rising = change[moves] > 0
    turns = moves[1:][rising[1:] != rising[:-1]]
    return np.concatenate([heights[:1], heights[turns], heights[-1:]])


def _swings_beyond(band_m: float, turns: list[float]) -> tuple[float, float]:
    """The metres up and down in swings larger than the band, each from its lowest to its highest.

    >>> _swings_beyond(8, [0, 20, 15, 30, 5])
    (30.0, 25.0)
    """
    totals = {1: 0.0, -1: 0.0}
    low = high = start = extreme = turns[0]
    direction = 0
    for height in turns:
        if direction == 0:
            low, high = min(low, height), max(high, height)
            if high - low > band_m:
                direction = 1 if height == high else -1
                start = low if height == high else high
                extreme = height
        elif direction * (height - extreme) > 0:
            extreme = height
        elif abs(height - extreme) > band_m:
            totals[direction] += abs(extreme - start)
            direction = -direction
            start, extreme = extreme, height
    if direction:
        totals[direction] += abs(extreme - start)
    return totals[1], totals[-1]


def _integral(heights: Floats, clock: Floats) -> Floats:
    """The area under the heights up to each point, in metre seconds."""
    area = np.zeros(clock.size)
    for start in range(0, clock.size - 1, BLOCK):
        block = slice(start, start + BLOCK + 1)
        means = (heights[block][1:] + heights[block][:-1]) / 2
        area[block] = area[start] + running_total(means * differences(clock[block]))
    return area


def _averaged(heights: Floats, seconds: Floats, window_s: float) -> _Profile:
    """The mean over the window, which is narrower at the ends."""
    if heights.size < _LEAST_HEIGHTS or window_s == 0 or not seconds.any():
        return _Profile(heights, 0)
    # Long steps count as one window, so that a sparse log is not averaged across them.
    clock = running_total(np.where(seconds > 0, np.minimum(seconds, window_s), window_s))
    edges = np.linspace(0, clock[-1], int(clock[-1] * _PARTS_OF_A_WINDOW / window_s) + 2)
    area = np.interp(edges, clock, _integral(heights, clock))
    part = np.arange(edges.size - 1)
    reach = np.minimum(np.minimum(part, part[::-1]), _PARTS_OF_A_WINDOW // 2)
    first, last = part - reach, part + reach + 1
    means: Floats = (area[last] - area[first]) / (edges[last] - edges[first])

    dense = indices((seconds > 0) & (seconds < window_s / _PARTS_OF_A_WINDOW))
    probes = dense[:: heights.size // BLOCK + 1]
    if probes.size <= WINDOW:
        return _Profile(means, 0)
    off_m = heights[probes] - np.interp(clock[probes], edges[1:] - edges[1] / 2, means)
    return _Profile(means, _SWING_RATIO * quantile(np.abs(off_m), _NOISE_QUANTILE))


def _without_false_zeros(heights: Floats, band_m: float) -> Floats:
    """Exact zeros that the heights beside them leap to are a way to write "unknown"."""
    if heights.all():
        return heights
    known = indices(~np.isnan(heights))
    runs = runs_of(heights[known] == 0)
    beside_m = np.abs(heights[known.take([runs.start - 1, runs.stop], mode="clip")]).max(axis=0)
    heights = heights.copy()
    heights[known[runs.spread(runs.value & (beside_m > band_m))]] = np.nan
    return heights


def _band_m(heights: Floats, track: Track, settings: Settings) -> float:
    """The least swing that counts. What the height does while the vehicle stands is slow noise."""
    start, stop = runs_of(track.kind == STOPPED).marked()
    lasting = track.clock[stop] - track.clock[start] >= settings.height_window_s / 2
    wander_m = np.abs(heights[stop] - heights[start])[lasting]
    if wander_m.size < _LEAST_STANDSTILLS:
        return settings.climb_band_m
    return max(settings.climb_band_m, _WANDER_RATIO * quantile(wander_m, 1 / 2))


def _without_leaps(
    change: Floats, steps: Ints, track: Track, metres: Floats, band_m: float
) -> Floats:
    """The `change` of height over these `steps`, with zero where it is steeper than any road."""
    probes = np.arange(0, change.size, change.size // BLOCK + 1)
    scatter_m = quantile(np.abs(change[probes] - change[probes - 1]), _SCATTER_QUANTILE)
    slack_m = band_m + _SWING_RATIO * scatter_m
    large = indices(np.abs(change) > slack_m)
    slope = np.where(track.on_foot[steps[large]], _STEEPEST_PATH, _STEEPEST_ROAD)
    leaps = large[np.abs(change[large]) > slope * metres[steps[large]] + slack_m]
    change = change.copy()
    change[leaps] = 0
    return change


def climb(
    heights: Floats, track: Track, metres: Floats, settings: Settings
) -> tuple[float | None, float | None]:
    """Metres up and down over the steps that are travelled. For a raw track, the plain sums.

    `heights` are those at the points of the `track`, and `metres` the lengths of its steps.
    Without any height the result is `None` twice. Here the dip of 5 m is taken for noise:

    >>> from tracklog.cleaning import clean_track, WarningCounts
    >>> from tracklog.cleaning.model.timeline import example
    >>> line = example([0, 900, 1800, 2700], seconds=[0, 60, 120, 180])
    >>> track = clean_track(line.log, Settings(), WarningCounts())
    >>> climb(np.array([100.0, 120, 115, 130]), track, line.metres, Settings())
    (30.0, 0.0)
    """
    if not track.raw:
        heights = _without_false_zeros(heights, settings.climb_band_m)
    known = ~np.isnan(heights)
    if not known.any():
        return None, None
    if not known.all():
        heights = np.interp(np.arange(heights.size), indices(known), heights[known])
    steps = indices(track.kind < STOPPED)
    change = differences(heights)[steps]
    if track.raw or not steps.size:
        return float(change[change > 0].sum()), float(abs(change[change < 0].sum()))

    band_m, seconds = _band_m(heights, track, settings), track.seconds[steps]
    change = _without_leaps(change, steps, track, metres, band_m)
    profile = _averaged(running_total(change), seconds, settings.height_window_s)
    if band_m > 0 and profile.swing_m > _HEAVY_NOISE_RATIO * band_m:
        # In such noise, leaving changes out adds drift. A median and a longer mean do better.
        heights = heights[np.append(steps[0], steps + 1)]
        heights = quantile_around(heights, np.arange(heights.size), _HEIGHTS_AROUND)
        windows = min(profile.swing_m / band_m, _MOST_WINDOWS)
        profile = _averaged(heights, seconds, windows * settings.height_window_s)
    turns = _turning_points(profile.heights).tolist()
    return _swings_beyond(max(band_m, profile.swing_m), turns)
