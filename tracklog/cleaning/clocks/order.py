"""From the rows of a log to a timeline in order of travel.

Each segment is mended by itself. Then its unbroken blocks are sorted among all others by their
start, and a part of the drive that is there twice is kept once.
"""

from typing import NamedTuple

import numpy as np

from ...arrays import NO_TIME, Columns, Floats, Ints, Mask, differences, indices
from ...geodesy.cartesian import to_cartesian
from ...runs import running_total, runs_of, spans
from ...unit_sizes import HOUR_NS, SECOND_NS
from ..model.settings import Settings
from ..model.timeline import APART, JOINED, Timeline, clock_of, links_of
from ..model.warning_codes import REPEATED, WarningCounts
from .copies import without_copies
from .leaps import YEAR_NS, spans_a_rollover, without_rollovers
from .stray_stamps import mend_strays, with_estimates

_REVERSED_RATIO = 3
"""A segment is reversed if its time goes back this many times as often as forward."""

_SHUFFLED_SHARE = 0.25
_LEAST_SHUFFLED_STEPS = 5
"""A segment is shuffled if time goes back in over this share of its steps, and in so many."""

_BEYOND_WHOLE_HOURS_S = 60
"""A pause that is no more than this over whole hours may be a change of time zone."""

_BLOCK_PAUSE_S = 120
"""Another record of the same drive may fill a hole that is longer than this."""


class _Rows(NamedTuple):
    """Rows of the log in their order so far, with their repaired times."""

    row: Ints
    time: Ints
    repairs: WarningCounts


def _may_be_wrong(change: Ints) -> Mask:
    """Where time goes back, or leaps by whole hours or by more than a year."""
    odd: Mask = change < 0
    long = indices(change >= HOUR_NS)
    by_hours = change[long] % HOUR_NS < _BEYOND_WHOLE_HOURS_S * SECOND_NS
    odd[long] = by_hours | (change[long] > YEAR_NS)
    return odd


def _suspect_segments(time: Ints, segment: Ints) -> list[slice]:
    """The rows of each segment within which a time may be wrong."""
    timed = time != NO_TIME
    owner = segment[timed]
    odd = _may_be_wrong(differences(time[timed])) & (owner[1:] == owner[:-1])
    numbers = np.unique(owner[1:][odd])
    return list(map(slice, segment.searchsorted(numbers), segment.searchsorted(numbers, "right")))


def _order_as_a_whole(time: Ints) -> tuple[Ints, WarningCounts]:
    """The order of a segment that is reversed or shuffled. Any other keeps its order."""
    timed = time != NO_TIME
    change = differences(time[timed])
    back, forth = np.count_nonzero(change < 0), np.count_nonzero(change > 0)
    order = np.arange(time.size)
    if back > _REVERSED_RATIO * forth:
        return order[::-1], WarningCounts(reversed=1)
    if back >= _LEAST_SHUFFLED_STEPS and back > _SHUFFLED_SHARE * (back + forth):
        order[timed] = order[timed][np.argsort(time[timed], kind="stable")]
        return order, WarningCounts({"out-of-order": time.size})
    return order, WarningCounts()


def _written_again(time: Ints, lat: Floats, lon: Floats) -> Mask:
    """Fixes that were recorded before, and come again after the clock went back."""
    rows = indices(time != NO_TIME)
    lap = running_total(differences(time[rows]) < 0)
    again = np.zeros(time.size, bool)
    if lap[-1]:
        order = np.lexsort((lon[rows], lat[rows], time[rows]))
        rows, lap = rows[order], lap[order]
        differs = [differences(values[rows]) != 0 for values in (time, lat, lon)]
        equals = runs_of(running_total(np.any(differs, axis=0)))
        again[rows] = lap != equals.spread(lap[equals.start])
    return again


def _with_segments_in_order(log: Columns) -> _Rows:
    """Each segment in one era of GPS weeks, running forwards, and with no fix written again."""
    row, time = np.arange(log["time"].size), log["time"].copy()
    kept, repairs = np.ones(row.size, bool), WarningCounts()
    for part in _suspect_segments(time, log["segment"]):
        timed = part.start + indices(time[part] != NO_TIME)
        mended = without_rollovers(time[timed])
        repairs["stray-times"] += int(np.count_nonzero(mended != time[timed]))
        time[timed] = mended
        order, reordered = _order_as_a_whole(time[part])
        repairs.update(reordered)
        row[part], time[part] = row[part][order], time[part][order]
        kept[part] = ~_written_again(time[part], log["lat"][row[part]], log["lon"][row[part]])
    return _Rows(row[kept], time[kept], repairs)


def _without_stray_stamps(rows: _Rows, log: Columns, settings: Settings) -> _Rows:
    """With swapped fixes put back, and estimates in place of stray and missing stamps."""
    row, time, repairs = rows.row.copy(), rows.time.copy(), rows.repairs.copy()
    for part in _suspect_segments(time, log["segment"][row]):
        timed = part.start + indices(time[part] != NO_TIME)
        xyz = to_cartesian(log["lat"][row[timed]], log["lon"][row[timed]])
        order, mended = mend_strays(time[timed], xyz, settings.fix_error_m)
        repairs["stray-times"] += int(np.count_nonzero(mended != time[timed]))
        repairs["out-of-order"] += int(np.count_nonzero(order != np.arange(order.size)))
        row[timed], time[timed] = row[timed][order], mended[order]
    time = with_estimates(time, log["segment"][row], log["lat"][row], log["lon"][row])
    return _Rows(row, time, repairs)


def _with_blocks_in_order(rows: _Rows, log: Columns) -> tuple[_Rows, Ints]:
    """The blocks by their start, each drive once, and those without times last. Also the links."""
    time, segment = rows.time, log["segment"][rows.row]
    change, new_segment = differences(time), differences(segment) != 0
    cuts = indices(new_segment | (change < 0) | (change > _BLOCK_PAUSE_S * SECOND_NS)) + 1
    first, last = np.append(0, cuts), np.append(cuts, time.size)
    timed = time[first] != NO_TIME
    lat, lon = log["lat"][rows.row], log["lon"][rows.row]
    start, stop = without_copies(first[timed], last[timed], time, lat, lon)
    order, _ = spans(np.append(start, first[~timed]), np.append(stop, last[~timed]))
    link = links_of(segment[order]) | np.append(False, differences(order) != 1)

    # Blocks that still overlap in time are in different places: nothing leads to or from them.
    begins, ends = time[start], time[stop - 1]
    overlaps_earlier = np.append(False, begins[1:] < np.maximum.accumulate(ends)[:-1])
    overlaps_next = np.append(begins[1:] < ends[:-1], False)
    rivals = indices(overlaps_earlier | overlaps_next)
    edges = np.append(0, np.cumsum(stop - start))[np.append(rivals, rivals + 1)]
    edges = edges[edges < order.size]
    link[edges] = np.where(link[edges] == JOINED, JOINED, APART)

    repairs = rows.repairs.copy()
    repairs["overlap"] += int(np.count_nonzero(overlaps_earlier))
    if order.size == time.size and not rivals.size:
        repairs["out-of-order"] += int(np.count_nonzero(change[~new_segment] < 0))
    return _Rows(rows.row[order], time[order], repairs), link


def in_order(log: Columns, settings: Settings) -> Timeline:
    """The timeline of a log, with its order and its stamps repaired.

    >>> from tracklog.cleaning.model.timeline import example
    >>> line = in_order(example([40, 20, 0], seconds=[2, 1, 0]).log, Settings())
    >>> line.row, line.repairs["reversed"]
    (array([2, 1, 0]), 1)
    """
    time, lat, lon = log["time"], log["lat"], log["lon"]
    reason = np.zeros(time.size, np.int8)
    if time.min() != NO_TIME and not _may_be_wrong(differences(time)).any():
        row: Ints = np.arange(time.size, dtype=np.int32)
        link = links_of(log["segment"])
        return Timeline(log, settings, reason, row, time, clock_of(time, link), link, lat, lon)

    rows = _without_stray_stamps(_with_segments_in_order(log), log, settings)
    link = links_of(log["segment"][rows.row])
    untimed_first = rows.time[0] == NO_TIME and rows.time[-1] != NO_TIME
    if untimed_first or (rows.time[1:] < rows.time[:-1]).any():
        rows, link = _with_blocks_in_order(rows, log)
    row, time, repairs = rows
    reason[:] = REPEATED
    reason[row] = 0
    repairs["repeated"] += reason.size - row.size
    repairs["week-rollover"] += int(spans_a_rollover(time))
    clock = clock_of(time, link)
    return Timeline(log, settings, reason, row, time, clock, link, lat[row], lon[row], repairs)


def as_recorded(log: Columns) -> Timeline:
    """The timeline in the order of the file. Time passes only when a stamp exceeds all before.

    >>> from tracklog.cleaning.model.timeline import example
    >>> as_recorded(example([0, 20, 40, 60], seconds=[0, 5, 3, 6]).log).clock
    array([0., 5., 5., 6.])
    """
    segment, lat, lon = log["segment"], log["lat"], log["lon"]
    time = with_estimates(log["time"], segment, lat, lon)
    stamps = log["time"][log["time"] != NO_TIME]
    first = stamps[0] if stamps.size else NO_TIME
    latest = np.maximum.accumulate(np.where(time == NO_TIME, first, time))
    clock = (latest - latest[0]) / SECOND_NS
    reason = np.zeros(time.size, np.int8)
    row = np.arange(time.size)
    return Timeline(log, Settings(), reason, row, time, clock, links_of(segment), lat, lon)
