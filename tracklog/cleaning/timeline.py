"""Put the points in order of travel, on a clock that never runs backwards."""

from dataclasses import dataclass, replace

import numpy as np

from ..arrays import NO_TIME, Columns, Floats, Ints, Mask, differences, indices
from ..geodesy.cartesian import shortcuts, step_lengths, to_cartesian
from ..runs import quantile_around, running_total, runs_of, spans
from ..threads import once
from ..unit_sizes import HOUR_NS, SECOND_NS
from . import clocks
from .clocks import YEAR
from .copies import without_copies
from .parameters import BESIDE, MANOEUVRE_S
from .settings import Settings
from .warning_codes import WarningCounts

_PAUSE = 2 * MANOEUVRE_S * SECOND_NS
"""Another record of the same drive may fill a hole that is longer than this."""


JOINED, NEW_SEGMENT, APART = range(3)


@dataclass(frozen=True)
class Timeline:
    """The points that are in use, in order of travel.

    `clock` counts seconds from the start and stands still over steps of unknown duration. `link`
    says how each point follows the one before: JOINED, in a NEW_SEGMENT, or APART, as another
    vehicle's. `row` is the point's place in the log.
    """

    row: Ints
    time: Ints
    clock: Floats
    link: Ints
    lat: Floats
    lon: Floats

    @once
    def xyz(self) -> Floats:
        return to_cartesian(self.lat, self.lon)

    @once
    def metres(self) -> Floats:
        return step_lengths(self.xyz)

    @once
    def shortcuts(self) -> Floats:
        return shortcuts(self.xyz, self.metres)

    @once
    def seconds(self) -> Floats:
        return differences(self.clock)

    @once
    def pace(self) -> Floats:
        """Metres a second of each step; 0 where its duration is unknown."""
        return self.metres / np.where(self.seconds > 0, self.seconds, np.inf)

    def pace_beside(self, steps: Ints, side: int) -> Floats:
        """The median pace of the three steps before (−1) or after (+1) each of `steps`."""
        return quantile_around(self.pace, steps, side * BESIDE)

    def without(self, dropped: Mask) -> "Timeline":
        kept = indices(~dropped)
        link = np.maximum.reduceat(self.link[: kept[-1] + 1], np.append(0, kept[:-1] + 1))
        return Timeline(
            self.row[kept], self.time[kept], self.clock[kept], link, self.lat[kept], self.lon[kept]
        )

    def with_times(self, time: Ints) -> "Timeline":
        return self.with_clock(_clock(time, self.link), time)

    def with_clock(self, clock: Floats, time: Ints) -> "Timeline":
        line = replace(self, clock=clock, time=time)
        vars(line).update({k: v for k, v in vars(self).items() if k in ("xyz", "metres")})
        return line


def _clock(time: Ints, link: Ints) -> Floats:
    timed = time != NO_TIME
    if timed.all() and not (link == APART).any() and (time[1:] >= time[:-1]).all():
        return np.asarray((time - time[0]) / SECOND_NS)
    reached = np.maximum.accumulate(time)[:-1]
    passed = np.where(link[1:] == JOINED, differences(time), time[1:] - reached)
    passed = np.where(timed[1:] & (reached != NO_TIME), np.maximum(passed, 0), 0)
    return np.append(0.0, passed.cumsum() / SECOND_NS)


def _links(segment: Ints) -> Ints:
    return np.append(False, segment[1:] != segment[:-1]).astype(np.int8)


def as_recorded(columns: Columns) -> Timeline:
    """File order and recorded times. Time passes only when a stamp exceeds all before it."""
    time, segment = columns["time"], columns["segment"]
    reached = np.maximum.accumulate(time)
    timed = reached != NO_TIME
    reached[~timed] = reached[timed][0] if timed.any() else NO_TIME
    filled, lat, lon = time.copy(), columns["lat"], columns["lon"]
    clocks.fill_missing(filled, segment, lat, lon)
    reached = np.maximum.accumulate(np.where(filled == NO_TIME, reached, filled))
    clock = (reached - reached[0]) / SECOND_NS
    return Timeline(np.arange(time.size), filled, clock, _links(segment), lat, lon)


def _exact_repeats(time: Ints, lat: Floats, lon: Floats) -> Mask:
    """Points that were recorded before, and again after the clock went back."""
    rows = indices(time != NO_TIME)
    lap = running_total(differences(time[rows]) < 0)
    order = np.lexsort((lon[rows], lat[rows], time[rows]))
    rows, lap = rows[order], lap[order]
    same = (
        (differences(time[rows]) == 0)
        & (differences(lat[rows]) == 0)
        & (differences(lon[rows]) == 0)
    )
    groups = runs_of(running_total(~same))
    repeats = np.zeros(time.size, bool)
    repeats[rows] = lap != groups.spread(lap[groups.start])
    return repeats


def _may_be_wrong(change: Ints) -> Mask:
    """Where time goes back, or leaps by whole hours or by more than a year."""
    odd: Mask = (change < 0) | (change >= HOUR_NS)
    odd[odd] = (
        (change[odd] < 0) | (change[odd] > YEAR) | (change[odd] % HOUR_NS < MANOEUVRE_S * SECOND_NS)
    )
    return odd


def _suspect_segments(time: Ints, segment: Ints) -> list[slice]:
    """The segments whose stamps may be wrong."""
    timed = time != NO_TIME
    change, owner = differences(time[timed]), segment[timed]
    odd = _may_be_wrong(change) & (owner[1:] == owner[:-1])
    numbers = np.unique(owner[1:][odd])
    bounds = segment.searchsorted(numbers), segment.searchsorted(numbers, "right")
    return [slice(start, stop) for start, stop in zip(*bounds, strict=True)]


def _mend_segments(
    columns: Columns, settings: Settings, counts: WarningCounts
) -> tuple[Ints, Ints]:
    """The rows that stay, in order within their segments, and their times."""
    lat, lon, segment = columns["lat"], columns["lon"], columns["segment"]
    row, time, kept = np.arange(lat.size), columns["time"].copy(), np.ones(lat.size, bool)
    for part in _suspect_segments(time, segment):
        timed = part.start + indices(time[part] != NO_TIME)
        mended = time[timed]
        clocks.undo_rollovers(mended, counts)
        time[timed] = mended
        if (order := clocks.travel_order(time[part], counts)) is not None:
            row[part], time[part] = row[part][order], time[part][order]
        kept[part] = ~_exact_repeats(time[part], lat[row[part]], lon[row[part]])
    row, time = row[kept], time[kept]
    for part in _suspect_segments(time, segment[row]):
        timed = part.start + indices(time[part] != NO_TIME)
        mended = time[timed]
        order = clocks.mend_strays(
            mended, to_cartesian(lat[row[timed]], lon[row[timed]]), settings, counts
        )
        row[timed], time[timed] = row[timed][order], mended[order]
    clocks.fill_missing(time, segment[row], lat[row], lon[row])
    return row, time


def _sort_blocks(
    time: Ints, segment: Ints, lat: Floats, lon: Floats, counts: WarningCounts
) -> tuple[Ints, Ints]:
    """Order the unbroken blocks by their start, each drive once, those without times last."""
    change, same = differences(time), differences(segment) == 0
    cuts = indices(~same | (change < 0) | (change > _PAUSE)) + 1
    first, last = np.append(0, cuts), np.append(cuts, time.size)
    timed = time[first] != NO_TIME
    start, stop = without_copies(first[timed], last[timed], time, lat, lon)
    order, _ = spans(np.append(start, first[~timed]), np.append(stop, last[~timed]))
    link = _links(segment[order]) | np.append(False, differences(order) != 1)

    # Blocks that still overlap are in different places: nothing joins them to their neighbours.
    starts, ends = time[start], time[stop - 1]
    overlapping = np.append(False, starts[1:] < np.maximum.accumulate(ends)[:-1])
    rivals = indices(overlapping | np.append(starts[1:] < ends[:-1], False))
    edges = np.append(0, np.cumsum(stop - start))[np.append(rivals, rivals + 1)]
    edges = edges[edges < order.size]
    link[edges] = np.where(link[edges] == JOINED, JOINED, APART)
    counts["overlap"] += int(np.count_nonzero(overlapping))
    if order.size == time.size and not rivals.size:
        counts["out-of-order"] += int(np.count_nonzero(same & (change < 0)))
    return order, link


def in_order(columns: Columns, settings: Settings, counts: WarningCounts) -> Timeline:
    """The repaired timeline. Rows that it lacks repeat a part of the drive."""
    time, segment, lat, lon = (columns[name] for name in ("time", "segment", "lat", "lon"))
    row: Ints = np.arange(time.size, dtype=np.int32)
    link = _links(segment)
    change = differences(time)
    if time.min() == NO_TIME or _may_be_wrong(change).any():
        row, time = _mend_segments(columns, settings, counts)
        segment, lat, lon = segment[row], lat[row], lon[row]
        link = _links(segment)
        if (time[1:] < time[:-1]).any() or time[0] == NO_TIME != time[-1]:
            order, link = _sort_blocks(time, segment, lat, lon, counts)
            row, time, lat, lon = row[order], time[order], lat[order], lon[order]
        counts["week-rollover"] = clocks.spans_a_rollover(time)
    return Timeline(row, time, _clock(time, link), link, lat, lon)
