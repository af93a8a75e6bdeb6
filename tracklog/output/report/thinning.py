"""Choose the points worth drawing."""

import numpy as np

from ...arrays import Floats, Ints, Mask


def _firsts_at(peaks: Floats, values: Floats, starts: Ints) -> Ints:
    """In each group that begins at `starts`, the first row whose value is the group's peak."""
    group = np.repeat(np.arange(starts.size), np.diff(starts, append=values.size))
    rows = np.flatnonzero(values == peaks[group])
    return rows[np.diff(group[rows], prepend=-1) > 0]


def extremes(values: Floats, buckets: int) -> Ints:
    """The rows of the lowest and the highest value in each of some equal buckets."""
    starts = np.arange(0, values.size, values.size // buckets + 1)
    if not starts.size:
        return starts
    ends = (np.fmin.reduceat(values, starts), np.fmax.reduceat(values, starts))
    return np.concatenate([_firsts_at(peaks, values, starts) for peaks in ends])


def keep_shape(x: Floats, y: Floats, keep: Mask, tolerance: float, budget: int) -> None:
    """Add points to `keep`, worst first, until the line is within `tolerance` or `budget` is spent.

    This is Douglas and Peucker's method, on all open stretches at once.
    """
    point = x + 1j * y
    for _ in range(40):
        kept = np.flatnonzero(keep)
        size = np.diff(kept, append=keep.size)
        start, chord = (
            np.repeat(point[kept], size),
            np.repeat(np.diff(point[kept], append=point[-1]), size),
        )
        along = np.clip(((point - start) * chord.conj()).real / (np.abs(chord) ** 2 + 1e-30), 0, 1)
        off = np.abs(point - start - along * chord)
        worst = _firsts_at(np.maximum.reduceat(off, kept), off, kept)
        worst = worst[off[worst] > tolerance]
        if not worst.size or budget <= 0:
            return
        # Spend at most half at a time, so that the last points go where they matter most.
        worst = worst[np.argsort(off[worst])[::-1][: max(budget // 2, 500)]]
        keep[worst] = True
        budget -= worst.size
