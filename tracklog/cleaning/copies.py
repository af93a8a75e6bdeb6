"""Two records of one drive: where they cover the same time and way, one is enough."""

import numpy as np

from ..arrays import NO_TIME, WINDOW, Columns, Floats, Ints, Mask
from ..geodesy.cartesian import norm, to_cartesian
from ..runs import runs_of
from .clocks import SECOND, YEAR
from .parameters import FEW, MOSTLY, NEARBY

SAME_DRIVE_M = 150
"""Two receivers in one vehicle lie this near at one time, even between tall buildings."""

CLOCK_OFFSET_S = 20
"""A phone may stamp some seconds late, and a logger on GPS time is 18 s ahead."""


_HASH_FACTOR = 0x2545F4914F6CDD1D
"""Any large odd number."""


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


def untimed_step_keys(columns: Columns) -> tuple[Ints, Ints]:
    """The rows that end a step between two untimed points, and a hash of each step to 1 cm."""
    untimed = columns["time"] == NO_TIME
    rows = np.flatnonzero(untimed[1:] & untimed[:-1] & (np.diff(columns["segment"]) == 0)) + 1
    key = np.zeros(rows.size, np.int64)
    for values in (columns[name][at] for name in ("lat", "lon") for at in (rows - 1, rows)):
        key = key * _HASH_FACTOR + ((values * 1e9).round().astype(np.int64) + 50) // 100
    return rows, key


def untimed_copies(columns: Columns) -> Mask:
    """Segments without times of which another file holds every step."""
    copies = np.zeros(columns["lat"].size, bool)
    if "source" not in columns or columns["time"].min() != NO_TIME:
        return copies
    rows, keys = untimed_step_keys(columns)
    segments, source = runs_of(columns["segment"][rows]), columns["source"][rows]
    kept = np.zeros(rows.size, bool)
    for i in np.argsort(segments.start - segments.stop, kind="stable").tolist():
        own = slice(segments.start[i], segments.stop[i])
        if np.isin(keys[own], keys[kept & (source != source[own.start])]).all():
            copies[rows[own]] = copies[rows[own] - 1] = True
        else:
            kept[own] = True
    return copies
