"""Two records of one drive: where they cover the same time and way, one is enough."""

from collections.abc import Sequence

import numpy as np

from ..arrays import NO_TIME, WINDOW, Columns, Floats, Ints, Mask, differences, indices, rows_of
from ..geodesy.cartesian import norm, step_lengths, to_cartesian
from ..runs import quantile_around, running_total, runs_of
from ..unit_sizes import SECOND_NS
from .clocks import YEAR
from .parameters import FAR, FEW, MANOEUVRE_S, MOSTLY, NEARBY
from .settings import Settings

SAME_DRIVE_M = 150
"""Two receivers in one vehicle lie this near at one time, even between tall buildings."""

CLOCK_OFFSET_S = 20
"""A phone may stamp some seconds late, and a logger on GPS time is 18 s ahead."""


_HASH_FACTOR = 0x2545F4914F6CDD1D
"""Any large odd number."""


def _near_the_way(time: Ints, xyz: Floats, their_time: Ints, their_xyz: Floats) -> Mask:
    """Which points lie where another record was at their times, give or take its clock.

    Stamps of whole minutes may be a minute early, and between sparse fixes the way is not known.
    """
    when, then = (time - their_time[0]) / SECOND_NS, (their_time - their_time[0]) / SECOND_NS
    in_minutes = max(np.mean(t % (60 * SECOND_NS) == 0) for t in (time, their_time)) > 1 / 2
    offsets = NEARBY / FEW * (CLOCK_OFFSET_S + 60 * in_minutes)
    steps = np.append(0, step_lengths(their_xyz))
    reach = SAME_DRIVE_M + steps.take(then.searchsorted(when), mode="clip") / 2
    near = np.zeros(time.size, bool)
    for offset in sorted(offsets, key=abs):
        if not (rest := indices(~near)).size:
            break
        there = np.array([np.interp(when[rest] + offset, then, axis) for axis in their_xyz])
        near[rest] = norm(xyz[:, rest] - there) < reach[rest]
    return near


def _same_drive(time: Ints, lat: Floats, lon: Floats, one: Ints, other: Ints) -> bool:
    one, reach = one[:: one.size // WINDOW + 1], 2 * MANOEUVRE_S * SECOND_NS
    low, high = time[other].searchsorted([time[one[0]] - reach, time[one[-1]] + reach])
    other = other[max(low - 1, 0) : high + 1]
    here, way = to_cartesian(lat[one], lon[one]), to_cartesian(lat[other], lon[other])
    return bool(np.mean(_near_the_way(time[one], here, time[other], way)) >= MOSTLY)


def repeats_of(one: Columns, other: Columns, settings: Settings) -> Mask:
    """The points of one log that add nothing to another: it has a fix near in time and place."""
    order = np.argsort(other["time"], kind="stable")
    other, slack = rows_of(other, order[other["time"][order] != NO_TIME]), MANOEUVRE_S * SECOND_NS
    repeated, time = np.zeros(one["time"].size, bool), other["time"]
    if not time.size:
        return repeated
    rows = indices((one["time"] >= time[0] - slack) & (one["time"] <= time[-1] + slack))
    if not rows.size:
        return repeated
    way, here = (
        to_cartesian(other["lat"], other["lon"]),
        to_cartesian(one["lat"][rows], one["lon"][rows]),
    )
    after = time.searchsorted(one["time"][rows]).clip(max=time.size - 1)
    before = np.maximum(after - 1, 0)
    # Within a long hole of the other log, only standing where it stood is a repeat.
    covered = time[after] - time[before] <= settings.max_bridge_s * SECOND_NS
    covered |= np.minimum(*(norm(here - way[:, at]) for at in (before, after))) < SAME_DRIVE_M
    near = _near_the_way(one["time"][rows], here, time, way)
    # Where most of a stretch agrees, the rest are the faults of one of the two.
    near |= quantile_around(near.astype(float), np.arange(near.size), NEARBY, 1 / FAR) > 0
    repeated[rows] = covered & near
    return repeated


def _densest_parts(blocks: Sequence[Ints], time: Ints, lat: Floats, lon: Floats) -> Ints:
    """The starts and the stops of the parts to keep."""

    def rank(block: Ints) -> tuple[float, ...]:
        interval = (time[block[-1]] - time[block[0]]) / max(block.size - 1, 1)
        # Start and position settle a tie, so that the order of the files does not.
        tie = time[block[0]], lat[block].sum(), lon[block].sum()
        return round(np.log2(interval or YEAR)), -block.size, *tie

    kept: list[Ints] = []
    spans = np.empty((2, sum(block.size for block in blocks)), np.int64)
    for block in sorted(blocks, key=rank):
        times, fresh = time[block], np.ones(block.size, bool)
        starts, ends = spans[:, : len(kept)]
        for i in indices((starts <= times[-1]) & (ends >= times[0])).tolist():
            covered = fresh & (times >= starts[i]) & (times <= ends[i])
            if covered.any() and _same_drive(time, lat, lon, block[covered], kept[i]):
                fresh &= ~covered
        for start, stop in zip(*runs_of(fresh).marked(), strict=True):
            spans[:, len(kept)] = times[start], times[stop - 1]
            kept.append(block[start:stop])
    return np.array([(block[0], block[-1] + 1) for block in kept]).T


def without_copies(
    start: Ints, stop: Ints, time: Ints, lat: Floats, lon: Floats
) -> tuple[Ints, Ints]:
    """Where blocks of rows record one drive, keep the densest, and the others only beyond its ends.

    Blocks are compared only within a cluster of those that overlap in time.
    """
    order = np.argsort(time[start], kind="stable")
    start, stop = start[order], stop[order]
    apart = time[start[1:]] > np.maximum.accumulate(time[stop - 1])[:-1]
    clusters = runs_of(running_total(apart)[: start.size])
    several = clusters.stop - clusters.start > 1
    alone = clusters.start[~several]
    kept = [np.array([start[alone], stop[alone]])]
    for first, last in zip(clusters.start[several], clusters.stop[several], strict=True):
        blocks = list(map(np.arange, start[first:last], stop[first:last]))
        kept.append(_densest_parts(blocks, time, lat, lon))
    start, stop = np.hstack(kept)
    order = np.argsort(time[start], kind="stable")
    return start[order], stop[order]


def untimed_step_keys(columns: Columns) -> tuple[Ints, Ints]:
    """The rows that end a step between two untimed points, and a hash of each step to 1 cm."""
    untimed = columns["time"] == NO_TIME
    rows = indices(untimed[1:] & untimed[:-1] & (differences(columns["segment"]) == 0)) + 1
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
