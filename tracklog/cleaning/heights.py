"""Ascent and descent from noisy heights."""

import numpy as np

from ..arrays import Floats, Mask
from ..runs import running_total
from .settings import Settings


def _turning_points(heights: Floats) -> Floats:
    change = np.diff(heights)
    moves = np.flatnonzero(change)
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


def _smoothed(heights: Floats, seconds: Floats, window_s: float) -> Floats:
    """Lone spikes clipped, then a mean over the window, narrower at the ends."""
    if heights.size < 5 or window_s == 0 or not seconds.any():
        return heights
    before, after = heights[:-2], heights[2:]
    calm = heights.copy()
    calm[1:-1] = np.clip(
        heights[1:-1], np.minimum(before, after) - 5, np.maximum(before, after) + 5
    )
    # Long steps count as one window, so that a sparse log is not averaged across them.
    clock = running_total(np.where(seconds > 0, np.minimum(seconds, window_s), window_s))
    edges = np.linspace(0, clock[-1], int(clock[-1] * 6 / window_s) + 2)
    area = np.interp(edges, clock, running_total((calm[1:] + calm[:-1]) / 2 * np.diff(clock)))
    middle = np.arange(edges.size - 1)
    reach = np.minimum(np.minimum(middle, middle[::-1]), 3)
    low, high = middle - reach, middle + reach + 1
    means: Floats = (area[high] - area[low]) / (edges[high] - edges[low])
    return means


def climb(
    heights: Floats, seconds: Floats, travelled: Mask, settings: Settings | None
) -> tuple[float | None, float | None]:
    """Metres up and down over the `travelled` steps. Without settings, the plain sums."""
    known = np.flatnonzero(~np.isnan(heights))
    if not known.size:
        return None, None
    if known.size < heights.size:
        heights = np.interp(np.arange(heights.size), known, heights[known])
    change = np.diff(heights)[travelled]
    if settings is None:
        return float(change[change > 0].sum()), float(abs(change[change < 0].sum()))
    profile = _smoothed(running_total(change), seconds[travelled], settings.height_window_s)
    return _beyond_band(_turning_points(profile).tolist(), settings.climb_band_m)
