"""One log measured, and its figures: all that is kept when many logs are added up."""

from collections import Counter
from dataclasses import dataclass

import numpy as np

from ..arrays import NO_TIME, Columns, Floats, Ints, Records, as_records
from ..cleaning import WarningCounts, untimed_step_keys, warnings_of
from ..errors import LogWarning, refuse_warnings
from ..measuring import Motion, Options, Summary, measure, standstill_table, summarise, trip_table
from ..reading import Log
from ..runs import runs_of
from .inputs import joined

MINUTE = 60 * 10**9


@dataclass(frozen=True)
class CoarseTrack:
    """Where a log was: its first point, the first of each minute after, and its last."""

    time: Ints
    lat: Floats
    lon: Floats
    end_speeds: tuple[float, float]
    untimed_steps: Ints  # a hash of each


@dataclass(frozen=True)
class LogFigures:
    sources: tuple[str, ...]
    summary: Summary
    warnings: list[LogWarning]
    trips: Records
    standstills: Records
    coarse_track: CoarseTrack


@dataclass(frozen=True)
class MeasuredLog:
    """`log` and `motion` hold the points, and are left out where only the figures are wanted."""

    figures: LogFigures
    log: Log | None = None
    motion: Motion | None = None


def _coarse_track(columns: Columns, motion: Motion) -> CoarseTrack:
    track = motion.track
    rows = runs_of(track.time // MINUTE)
    timed = (rows.value != NO_TIME // MINUTE) | (rows.value.size == 1)
    kept = np.append(rows.start[timed], rows.stop[timed][-1] - 1)
    ends = motion.speed[kept[0] :][:5], motion.speed[: kept[-1] + 1][-5:]
    first, last = (float(np.fmax.reduce(speeds, initial=0)) for speeds in ends)
    untimed = untimed_step_keys(columns)[1] if columns["time"].min() == NO_TIME else kept[:0]
    return CoarseTrack(track.time[kept], track.lat[kept], track.lon[kept], (first, last), untimed)


def _measure(
    log: Log, sources: tuple[str, ...], options: Options
) -> tuple[MeasuredLog, WarningCounts]:
    columns, counts = log.arrays, Counter[str]()
    inside = columns["segment"][1:] == columns["segment"][:-1]
    raw_length = float(options.steps(columns["lat"], columns["lon"]).sum(where=inside))
    motion = measure(columns, options.track(columns, counts), options)
    trips, standstills = trip_table(motion, options), standstill_table(motion, options)
    stops = int(np.count_nonzero(standstills["duration_s"] >= options.settings.min_stop_s))
    summary = summarise(columns, motion, raw_length, trips, stops, options)
    first_rows = trips.pop("row")
    files = columns["source"][first_rows] if "source" in columns else 0 * first_rows
    trips["source"] = np.array(sources, object)[files]
    warnings = log.warnings + warnings_of(log.source, counts)
    if motion.with_roads and motion.match is None:
        cause = "the drive does not fit the roads of the extract, so none is used: a wrong extract?"
        warnings.append(LogWarning(log.source, "wrong-extract", cause, 1))
    figures = LogFigures(
        sources,
        summary,
        warnings,
        as_records(trips),
        as_records(standstills),
        _coarse_track(columns, motion),
    )
    return MeasuredLog(figures, log, motion), counts


def measure_log(log: Log, options: Options) -> MeasuredLog:
    measured, _ = _measure(log, (log.source,), options)
    if options.strict:
        refuse_warnings(measured.figures.warnings)
    return measured


def _by_content(log: Log) -> tuple[float, ...]:
    time, lat, lon = (log.arrays[name] for name in ("time", "lat", "lon"))
    return int(time[np.argmax(time != NO_TIME)]), -lat.size, lat.sum(), lon.sum()


def measure_together(logs: list[Log], options: Options) -> tuple[MeasuredLog, int]:
    """Related logs as one, and the number of points that they repeat."""
    logs = sorted(logs, key=_by_content)  # the order of the files must not matter
    measured, counts = _measure(joined(logs), tuple(log.source for log in logs), options)
    return measured, counts["repeated"]
