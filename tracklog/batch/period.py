"""Keep the trips that start from `since` to `until`, by their local dates."""

from collections.abc import Callable
from dataclasses import replace
from datetime import UTC, date, datetime, time, timedelta
from functools import partial

import numpy as np

from ..arrays import NO_TIME, Columns, as_columns
from ..errors import InputError
from ..measuring import Options
from ..quantities import days_between
from ..unit_sizes import SECOND_NS
from .devices import by_device
from .joining import join_logs
from .local_zone import zone_at
from .measured_batch import MeasuredBatch
from .measured_log import MeasuredLog, measure_log
from .totals import Totals
from .windows import ALWAYS, Window
from .workers import Workers

_FIRST_DAY = date(1900, 1, 1)
_LAST_DAY = date(2189, 12, 31)
"""Beyond these days, a period has no bound. Nanoseconds since 1970 do not reach much further."""


def cut_to_period(
    whole: MeasuredBatch, workers: Workers, on_error: Callable[[InputError], None]
) -> MeasuredBatch:
    """The part of `whole` in the period that its options name. Trips keep their numbers."""
    if whole.totals is None:
        return whole
    midnights = _midnights_of_period(whole.totals, whole.options)
    start = whole.totals.trips["start"]
    earlier = (start != NO_TIME) & (start < midnights.start)
    windows = _windows_of_devices(midnights, whole)
    options = replace(whole.options, trips_before=int(np.count_nonzero(earlier)))

    logs = _logs_within(windows, whole.alone, options, workers, on_error)
    batch = join_logs(logs, options, workers, on_error)
    if not batch.parts:
        bounds = {"since": options.since, "until": options.until}
        period = " ".join(f"{word} {day}" for word, day in bounds.items() if day)
        on_error(InputError(f"nothing was recorded {period}"))
    return replace(batch, passed_over=whole.passed_over + batch.passed_over)


def _midnights_of_period(totals: Totals, options: Options) -> Window:
    first_day, last_day = days_between(options.since, options.until)
    day_after = min(last_day, _LAST_DAY) + timedelta(days=1)
    return Window(
        start=_start_of_day_ns(first_day, totals, options),
        stop=_start_of_day_ns(day_after, totals, options),
    )


def _windows_of_devices(midnights: Window, whole: MeasuredBatch) -> dict[str | None, Window]:
    """From midnight to midnight, or to the end of a trip that is under way at either.

    A vehicle of a fleet goes by its own trips. Any other log, under None, goes by all of them,
    since it may have been joined with those of another device.
    """
    assert whole.totals is not None
    trips: dict[str | None, Columns] = {None: whole.totals.trips}
    for name, parts in by_device(whole.parts).items():
        if name is not None and parts[0].device.owner is None:
            trips[name] = as_columns(np.concatenate([part.trips for part in parts]))
    return {
        name: Window(_between_trips(midnights.start, own), _between_trips(midnights.stop, own))
        for name, own in trips.items()
    }


def _between_trips(moment_ns: int, trips: Columns) -> int:
    """The first time from `moment_ns` on at which every trip that began before it has ended."""
    ends = trips["end"][trips["start"] < moment_ns]
    if not ends.size:
        return moment_ns
    return max(moment_ns, int(ends.max()) + 1)


def _start_of_day_ns(day: date, totals: Totals, options: Options) -> int:
    """Local midnight at the start of `day`, in the zone of the nearest trip or in `period_tz`."""
    if day < _FIRST_DAY:
        return NO_TIME + 1  # before every time, and yet a log without times is in no period
    if day > _LAST_DAY:
        return ALWAYS.stop

    trips = totals.trips
    if trips["start"].size:
        utc_midnight_s = datetime.combine(day, time(), UTC).timestamp()
        nearest = np.abs(trips["start"] / SECOND_NS - utc_midnight_s).argmin()
        lat, lon = trips["start_lat"][nearest], trips["start_lon"][nearest]
    else:
        lat, lon = totals.origin
    midnight = datetime.combine(day, time(), zone_at(lat, lon, options.period_tz))
    return round(midnight.timestamp()) * SECOND_NS


def _logs_within(
    windows: dict[str | None, Window],
    logs: list[MeasuredLog],
    options: Options,
    workers: Workers,
    on_error: Callable[[InputError], None],
) -> list[MeasuredLog]:
    """The logs that reach into their device's window. Those that it cuts are measured again."""
    inside = []
    for log in logs:
        window = windows.get(log.device.name, windows[None])
        if own_window := window.cutting(log.coarse_track):
            inside.append(replace(log, window=own_window))

    cut = [log for log in inside if log.window != ALWAYS]
    results = workers.run(partial(_measure_window, options), cut, lambda log: log.name)
    result_of = dict(zip(cut, results, strict=True))

    measured = []
    for log in inside:
        result = result_of.get(log, log)
        if isinstance(result, InputError):
            on_error(result)
        elif result is not None:
            measured.append(
                replace(result, given=log.given, window=log.window, input_number=log.input_number)
            )
    return measured


def _measure_window(options: Options, log: MeasuredLog) -> MeasuredLog | None:
    """A worker's task: what lies in the log's window, with the warnings of the whole file."""
    points = log.read_points(options)
    if points is None:
        return None
    measured = measure_log(points, options, log.has_points)
    held = None if log.log is None else points
    return replace(measured, warnings=log.warnings, log=held)
