"""Two records of one drive: where they cover the same time and way, one is enough."""

import numpy as np

from ..arrays import WINDOW, Floats, Ints
from ..geodesy.cartesian import norm, to_cartesian
from ..runs import runs_of
from .clocks import SECOND, YEAR
from .parameters import FEW, MOSTLY, NEARBY

SAME_DRIVE_M = 150
"""Two receivers in one vehicle lie this near at one time, even between tall buildings."""

CLOCK_OFFSET_S = 20
"""A phone may stamp some seconds late, and a logger on GPS time is 18 s ahead."""


def _same_drive(time: Ints, lat: Floats, lon: Floats, one: Ints, other: Ints) -> bool:
    """Whether the points `one` lie where `other` was at their times, give or take its clock."""
    one = one[:: one.size // WINDOW + 1]
    reach = CLOCK_OFFSET_S * SECOND
    low, high = np.searchsorted(time[other], [time[one[0]] - reach, time[one[-1]] + reach])
    other = other[max(low - 1, 0) : high + 1]
    when, then = (time[one] - time[other[0]]) / SECOND, (time[other] - time[other[0]]) / SECOND
    here, way = to_cartesian(lat[one], lon[one]), to_cartesian(lat[other], lon[other])
    for offset in sorted(NEARBY[::2] / FEW * CLOCK_OFFSET_S, key=abs):
        there = np.array([np.interp(when + offset, then, axis) for axis in way])
        if np.mean(norm(here - there) < SAME_DRIVE_M) >= MOSTLY:
            return True
    return False


def without_copies(blocks: list[Ints], time: Ints, lat: Floats, lon: Floats) -> list[Ints]:
    """Where blocks record one drive, keep the densest, and the others only beyond its ends."""

    def rank(block: Ints) -> tuple[float, ...]:
        interval = (time[block[-1]] - time[block[0]]) / max(block.size - 1, 1)
        # Start and position settle a tie, so that the order of the files does not.
        tie = time[block[0]], lat[block].sum(), lon[block].sum()
        return round(np.log2(interval or YEAR)), -block.size, *tie

    kept: list[Ints] = []
    spans = np.empty((2, time.size), np.int64)
    for block in sorted(blocks, key=rank):
        times, fresh = time[block], np.ones(block.size, bool)
        starts, ends = spans[:, : len(kept)]
        for i in np.flatnonzero((starts <= times[-1]) & (ends >= times[0])).tolist():
            covered = fresh & (times >= starts[i]) & (times <= ends[i])
            if covered.any() and _same_drive(time, lat, lon, block[covered], kept[i]):
                fresh &= ~covered
        runs = runs_of(fresh)
        for start, stop in zip(runs.start[runs.value], runs.stop[runs.value], strict=True):
            spans[:, len(kept)] = times[start], times[stop - 1]
            kept.append(block[start:stop])
    return kept
