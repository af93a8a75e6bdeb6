"""Two records of one drive: where they cover the same time and way, one is enough."""

from collections.abc import Sequence

import numpy as np

from ...arrays import NO_TIME, Columns, Floats, Ints, Mask, indices, rows_of
from ...geodesy.cartesian import norm, step_lengths, to_cartesian
from ...runs import quantile_around, running_total, runs_of
from ...unit_sizes import MINUTE_NS, MINUTE_S, SECOND_NS
from ..model.settings import Settings
from .leaps import YEAR_NS

SAME_DRIVE_M = 150
"""Two receivers in one vehicle lie this near at one time, even between tall buildings."""

CLOCK_OFFSET_S = 20
"""A phone may stamp some seconds late, and a logger on GPS time is 18 s ahead."""

_TRIED_OFFSETS = np.array(sorted(np.linspace(-1, 1, 21), key=abs))
"""The shares of the possible offset between two clocks that are tried, the smallest first."""

_SAME_DRIVE_SHARE = 0.8
"""Two blocks record one drive if this share of their fixes agree. The rest are their faults."""

_COMPARED_FIXES = 64
"""So many fixes of a block are enough to tell that share."""

_BEYOND_THE_ENDS_S = 60
"""Two loggers in one vehicle may start and stop this far apart."""

_NEARBY = np.arange(-10, 11)
_DISAGREEING_SHARE = 1 / 3
"""Where at most this share of the fixes `_NEARBY` disagree, they are the faults of one log."""


def _near_the_way(time: Ints, xyz: Floats, their_time: Ints, their_xyz: Floats) -> Mask:
    """Which fixes lie where another record was at their times, give or take its clock.

    Stamps of whole minutes may be a minute early, and between sparse fixes the way is not known.
    """
    own_s = (time - their_time[0]) / SECOND_NS
    their_s = (their_time - their_time[0]) / SECOND_NS
    offset_s = CLOCK_OFFSET_S
    if any(np.median(stamps % MINUTE_NS) == 0 for stamps in (time, their_time)):
        offset_s += MINUTE_S
    their_step_m = np.append(0, step_lengths(their_xyz))
    reach_m = SAME_DRIVE_M + their_step_m.take(their_s.searchsorted(own_s), mode="clip") / 2
    near = np.zeros(time.size, bool)
    for share in _TRIED_OFFSETS:
        rest = indices(~near)
        if not rest.size:
            break
        then_s = own_s[rest] + share * offset_s
        there = np.array([np.interp(then_s, their_s, axis) for axis in their_xyz])
        near[rest] = norm(xyz[:, rest] - there) < reach_m[rest]
    return near


def _same_drive(time: Ints, lat: Floats, lon: Floats, one: Ints, other: Ints) -> bool:
    """Whether the rows of `one` block mostly lie on the way of the `other`."""
    one = one[:: one.size // _COMPARED_FIXES + 1]
    reach_ns = (CLOCK_OFFSET_S + MINUTE_S) * SECOND_NS
    first, last = time[other].searchsorted([time[one[0]] - reach_ns, time[one[-1]] + reach_ns])
    other = other[max(first - 1, 0) : last + 1]
    here, way = to_cartesian(lat[one], lon[one]), to_cartesian(lat[other], lon[other])
    return bool(np.mean(_near_the_way(time[one], here, time[other], way)) >= _SAME_DRIVE_SHARE)


def repeats_of(one: Columns, other: Columns, settings: Settings) -> Mask:
    """The points of `one` log that add nothing to the `other`: it was there at that time.

    >>> from tracklog.cleaning.model.timeline import example
    >>> short = example([0, 200, 400], seconds=[0, 10, 20]).log
    >>> repeats_of(example([100, 300, 9000], seconds=[5, 15, 450]).log, short, Settings())
    array([ True,  True, False])
    """
    order = np.argsort(other["time"], kind="stable")
    other = rows_of(other, order[other["time"][order] != NO_TIME])
    repeated, time = np.zeros(one["time"].size, bool), other["time"]
    if not time.size:
        return repeated
    slack_ns = _BEYOND_THE_ENDS_S * SECOND_NS
    rows = indices((one["time"] >= time[0] - slack_ns) & (one["time"] <= time[-1] + slack_ns))
    if not rows.size:
        return repeated
    way = to_cartesian(other["lat"], other["lon"])
    here = to_cartesian(one["lat"][rows], one["lon"][rows])
    after = time.searchsorted(one["time"][rows]).clip(max=time.size - 1)
    before = np.maximum(after - 1, 0)
    # Within a long hole of the other log, only standing where it stood is a repeat.
    in_a_hole = time[after] - time[before] > settings.max_bridge_s * SECOND_NS
    at_its_ends = np.minimum(norm(here - way[:, before]), norm(here - way[:, after])) < SAME_DRIVE_M
    near = _near_the_way(one["time"][rows], here, time, way)
    places = np.arange(near.size)
    mostly_near = quantile_around(near.astype(float), places, _NEARBY, _DISAGREEING_SHARE) > 0
    repeated[rows] = (near | mostly_near) & (at_its_ends | ~in_a_hole)
    return repeated


def _densest_parts(blocks: Sequence[Ints], time: Ints, lat: Floats, lon: Floats) -> Ints:
    """The starts and the stops of the parts to keep."""

    def rank(block: Ints) -> tuple[float, ...]:
        """Denser blocks come first. Of two at about the same rate, the longer does."""
        interval_ns = (time[block[-1]] - time[block[0]]) / max(block.size - 1, 1)
        # Start and position settle a tie, so that the order of the files does not.
        tie = time[block[0]], lat[block].sum(), lon[block].sum()
        return round(np.log2(interval_ns or YEAR_NS)), -block.size, *tie

    kept: list[Ints] = []
    begins, ends = np.empty((2, sum(block.size for block in blocks)), np.int64)
    for block in sorted(blocks, key=rank):
        times, fresh = time[block], np.ones(block.size, bool)
        overlapping = (begins[: len(kept)] <= times[-1]) & (ends[: len(kept)] >= times[0])
        for other in indices(overlapping).tolist():
            covered = fresh & (times >= begins[other]) & (times <= ends[other])
            if covered.any() and _same_drive(time, lat, lon, block[covered], kept[other]):
                fresh[covered] = False
        for start, stop in zip(*runs_of(fresh).marked(), strict=True):
            begins[len(kept)], ends[len(kept)] = times[start], times[stop - 1]
            kept.append(block[start:stop])
    return np.array([(block[0], block[-1] + 1) for block in kept]).T


def without_copies(
    start: Ints, stop: Ints, time: Ints, lat: Floats, lon: Floats
) -> tuple[Ints, Ints]:
    """Where blocks of rows record one drive, keep the densest, and the others only beyond its ends.

    Block i is the rows `start[i]:stop[i]`. The result is the blocks that are left, in order of
    time. Blocks are compared only within a cluster of those that overlap in time.

    >>> time = np.array([0, 2, 4, 6, 0, 1, 2, 3]) * SECOND_NS
    >>> without_copies(np.array([0, 4]), np.array([4, 8]), time, np.zeros(8), time / 1e13)
    (array([4, 2]), array([8, 4]))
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
