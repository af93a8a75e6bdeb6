"""Runs of equal values in an array: the unit in which most rules here are stated."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .arrays import Floats, Ints, Mask


class Runs(NamedTuple):
    """Run i covers the elements start[i]:stop[i]. For steps, these are also its end points."""

    start: Ints
    stop: Ints
    value: NDArray[Any]

    def spread(self, per_run: NDArray[Any]) -> NDArray[Any]:
        """One value a run, repeated for each of its elements."""
        return np.repeat(per_run, self.stop - self.start)

    def sum(self, values: NDArray[Any]) -> Floats:
        return np.add.reduceat(values, self.start, dtype=float) if self.start.size else np.empty(0)


def runs_of(values: NDArray[Any]) -> Runs:
    """
    >>> runs_of(np.array([7, 7, 2]))
    Runs(start=array([0, 2]), stop=array([2, 3]), value=array([7, 2]))
    """
    inner = np.flatnonzero(values[1:] != values[:-1]) + 1
    edges = np.concatenate([[0], inner, [values.size]]) if values.size else inner
    return Runs(edges[:-1], edges[1:], values[edges[:-1]])


def running_total(per_step: NDArray[Any]) -> Floats:
    """The sum of the steps before each point."""
    total = np.zeros(per_step.size + 1)
    np.cumsum(per_step, out=total[1:])
    return total


def at_points(per_step: Mask) -> Mask:
    """The points at either end of a marked step."""
    touched: Mask = np.append(per_step, False) | np.append(False, per_step)
    return touched


def arriving(per_step: Ints, alone: int) -> Ints:
    """For each point the value of the step that leads to it. The first takes the one from it."""
    return np.append(per_step[:1], per_step) if per_step.size else np.array([alone], per_step.dtype)
