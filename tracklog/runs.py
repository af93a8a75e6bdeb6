"""Runs of equal values in an array: the unit in which most rules here are stated."""

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .arrays import BLOCK, WINDOW, Floats, Ints, Mask, indices


class Runs(NamedTuple):
    """Run i covers the elements start[i]:stop[i]. For steps, these are also its end points."""

    start: Ints
    stop: Ints
    value: NDArray[Any]

    def spread(self, per_run: NDArray[Any]) -> NDArray[Any]:
        """One value a run, repeated for each of its elements."""
        return per_run.repeat(self.stop - self.start)

    def sum(self, values: NDArray[Any]) -> Floats:
        """The sum of the values in each run."""
        return np.add.reduceat(values, self.start, dtype=float) if self.start.size else np.empty(0)

    def max(self, values: NDArray[Any]) -> NDArray[Any]:
        """The largest of the values in each run."""
        return np.maximum.reduceat(values, self.start) if self.start.size else values[:0]

    def first_peak(self, values: NDArray[Any]) -> Ints:
        """Where each run first reaches its largest value."""
        peaks = indices(values == self.spread(self.max(values)))
        return peaks[peaks.searchsorted(self.start)]

    def marked(self) -> tuple[Ints, Ints]:
        """Start and stop of the runs of true values."""
        return self.start[self.value], self.stop[self.value]


def runs_of(values: NDArray[Any]) -> Runs:
    """The runs of equal neighbours in `values`.

    >>> runs_of(np.array([7, 7, 2]))
    Runs(start=array([0, 2]), stop=array([2, 3]), value=array([7, 2]))
    """
    changes = np.empty(values.size + 1, bool)
    changes[0] = changes[-1] = True
    changes[1:-1] = values[1:] != values[:-1]
    edges = indices(changes)
    return Runs(edges[:-1], edges[1:], values[edges[:-1]])


def running_total(per_step: NDArray[Any]) -> Floats:
    """The sum of the steps before each point.

    >>> running_total(np.array([2, 3]))
    array([0., 2., 5.])
    """
    total = np.zeros(per_step.size + 1)
    per_step.cumsum(out=total[1:])
    return total


def at_points(per_step: Mask) -> Mask:
    """The points at either end of a marked step."""
    touched = np.zeros(per_step.size + 1, bool)
    touched[1:] = per_step
    touched[:-1] |= per_step
    return touched


def arriving(per_step: NDArray[Any], alone: int) -> NDArray[Any]:
    """For each point the value of the step that leads to it. The first takes the one from it.

    A single point has no step, and takes the value `alone`.
    """
    if not per_step.size:
        return np.array([alone], per_step.dtype)
    return np.concatenate([per_step[:1], per_step])


def spans(start: Ints, stop: Ints) -> tuple[Ints, Runs]:
    """The indices start[i]:stop[i] one after the other, and the run that each span makes there.

    >>> spans(np.array([2, 7]), np.array([4, 8]))[0]
    array([2, 3, 7])
    """
    sizes = stop - start
    ends = sizes.cumsum()
    runs = Runs(ends - sizes, ends, start)
    return np.arange(ends[-1] if ends.size else 0) + runs.spread(start - runs.start), runs


def quantile_around(values: Floats, places: Ints, offsets: Ints, share: float = 0.5) -> Floats:
    """For each place, a quantile of the values at `offsets` from it, mirrored at both ends.

    >>> quantile_around(np.array([1.0, 9, 3, 4]), np.array([1, 2]), np.array([-1, 0, 1]))
    array([3., 4.])
    """
    result = np.empty(places.size)
    rank = int(share * (offsets.size - 1))
    for start in range(0, places.size, BLOCK):
        near = np.abs(places[start : start + BLOCK, None] + offsets)
        near = values.size - 1 - np.abs(values.size - 1 - near)
        result[start : start + BLOCK] = np.sort(values.take(near, mode="clip"), axis=1)[:, rank]
    return result


def window_medians(values: Floats, least: int = 12) -> Floats:
    """The median of the positive values in each `WINDOW`; zero where fewer than `least` are."""
    rows = np.zeros(math.ceil(values.size / WINDOW) * WINDOW, np.float32)
    rows[: values.size] = values
    if rows.size > WINDOW:
        rows[-WINDOW:] = values[-WINDOW:]  # the last window overlaps the one before, to be full
    table = rows.reshape(-1, WINDOW)
    table.sort()
    count = np.add.reduce(table != 0, axis=1)
    medians: Floats = table[np.arange(count.size), WINDOW - 1 - count // 2]
    medians[count < least] = 0
    return medians


def mirrored(values: NDArray[Any], count: int) -> NDArray[Any]:
    """With `count` more at either end. `np.pad` does the same, but is slow for a short log.

    >>> mirrored(np.array([1, 2, 3]), 1)
    array([2, 1, 2, 3, 2])
    """
    if values.size <= count:
        return np.pad(values, count, "reflect")
    return np.concatenate([values[count:0:-1], values, values[-2 : -count - 2 : -1]])


def quantile(values: Floats, share: float) -> float:
    """As `np.quantile`, which is slow for a short log."""
    ordered = np.sort(values)
    place = share * (values.size - 1)
    low = ordered[math.floor(place)]
    high = ordered[math.ceil(place)]
    return float(low + (high - low) * (place % 1))
