"""Times that name no zone, brought to UTC in the zone that the user assumes."""

from bisect import bisect_left
from datetime import UTC, datetime, timedelta, tzinfo
from typing import NamedTuple

import numpy as np

from ...arrays import NO_TIME, Columns, Ints
from ...runs import runs_of
from ...unit_sizes import DAY_NS, DAY_S, SECOND_NS
from ..sources.warning_codes import WarningCounter

_LARGEST_SLIP_NS = 60 * SECOND_NS
"""Loggers write some points out of order. A longer step back is the clock being set back."""


class _Offsets(NamedTuple):
    """A zone's offset from UTC, as the moments from which each value holds. All in nanoseconds."""

    since: Ints
    values: Ints

    def at(self, moments: Ints) -> Ints:
        return self.values[self.since.searchsorted(moments, "right") - 1]


def _offsets_around(times: Ints, zone: tzinfo) -> _Offsets:
    """The offsets from the day before each of `times` to the day after it."""

    def offset_s(moment_s: int) -> int:
        moment = datetime(1970, 1, 1, tzinfo=UTC) + timedelta(seconds=moment_s)
        return int((moment.astimezone(zone).utcoffset() or timedelta()).total_seconds())

    days = runs_of(times // DAY_NS).value
    since = []
    for day in np.unique([days - 1, days, days + 1]).tolist():
        seconds = range(day * DAY_S, (day + 1) * DAY_S)
        since.append(seconds[0])
        last_offset = offset_s(seconds[-1])
        if offset_s(seconds[0]) != last_offset:  # the clocks change on this day: find the second
            change = bisect_left(seconds, True, key=lambda s: offset_s(s) == last_offset)
            since.append(seconds[change])
    values = [offset_s(moment) for moment in since]
    return _Offsets(np.array(since) * SECOND_NS, np.array(values) * SECOND_NS)


def _first_and_last_moment(times: Ints, zone: tzinfo) -> tuple[Ints, Ints]:
    """When the clocks in `zone` first and last showed each of `times`.

    The two differ in the hour that occurs twice. Both are `NO_TIME` in the hour that is skipped.
    """
    offsets = _offsets_around(times, zone)

    def moments_at(offset: Ints) -> Ints:
        moments = times - offset
        return np.where(offsets.at(moments) == offset, moments, NO_TIME)

    by_old_offset = moments_at(offsets.at(times - DAY_NS))
    by_new_offset = moments_at(offsets.at(times + DAY_NS))
    first = np.where(by_old_offset == NO_TIME, by_new_offset, by_old_offset)
    last = np.where(by_new_offset == NO_TIME, by_old_offset, by_new_offset)
    return first, last


def _settle_repeated_hour(first: Ints, last: Ints, before: int, after: int) -> Ints:
    """Choose between the `first` and `last` moment for a run of times in the repeated hour.

    `before` and `after` are the moments of the points next to the run, or `NO_TIME`.
    """
    steps = np.diff(first)
    if steps.size and steps.min() < -_LARGEST_SLIP_NS:  # the clock is set back within the run
        second_round = steps.argmin() + 1
        return np.concatenate([first[:second_round], last[second_round:]])
    hour_ns = int(last[0] - first[0])  # some zones change by half an hour, or by two
    enters = before != NO_TIME and abs(int(first[0]) - before) < hour_ns
    leaves = after != NO_TIME and 0 <= after - int(last[-1]) < hour_ns
    if enters and first[0] < before - _LARGEST_SLIP_NS:  # it was set back just before the run
        return last
    if enters and not leaves:
        return first
    if leaves and not enters:
        return last
    return np.full(first.size, NO_TIME)


def from_local(times: Ints, zone: tzinfo, latest: int = NO_TIME) -> Ints:
    """Wall-clock `times` in `zone` as UTC. `latest` is the time before them, if one is known.

    In the hour that occurs twice, the second round begins where the clock steps back. Without such
    a step, a log that enters the hour is in the first, and one that leaves it is in the second.
    What this does not settle becomes `NO_TIME`, as does a time that the clocks skipped.
    """
    first, last = _first_and_last_moment(times, zone)
    moments = first.copy()
    for start, stop in zip(*runs_of(first != last).marked(), strict=True):
        before = int(first[start - 1]) if start else latest
        after = int(first[stop]) if stop < times.size else NO_TIME
        run = slice(start, stop)
        moments[run] = _settle_repeated_hour(first[run], last[run], before, after)
    return moments


def place_in_zone(
    columns: Columns, zone: tzinfo | None, warnings: WarningCounter, latest: int = NO_TIME
) -> None:
    """Apply `zone` to the times that the column `no_zone` marks, and remove that column.

    Without a zone they stay as UTC, with a warning. `latest` is the time before these rows.
    """
    local = columns.pop("no_zone")
    if not local.any():
        return
    if zone is None:
        warnings.add_rows("no-time-zone", local)
        return
    moments = from_local(columns["time"][local], zone, latest)
    columns["time"][local] = moments
    warnings.add_rows("ambiguous-local-time", moments == NO_TIME)
