"""One log measured, and the outline of it: all that is kept when many logs are added up."""

from collections import Counter
from dataclasses import dataclass, replace

import numpy as np

from ..arrays import NO_TIME, Columns, Floats, Ints
from ..errors import LogWarning, refuse_warnings
from ..reading import Log
from .episodes import standstill_table, trip_table
from .inputs import joined
from .motion import Motion, measure
from .notes import Findings, warnings_of
from .options import Options
from .runs import runs_of
from .summary import Summary, summarise

MINUTE = 60 * 10**9


@dataclass(frozen=True)
class Footprint:
    """Where a log was: its first point, the first of each minute after, and its last."""

    time: Ints
    lat: Floats
    lon: Floats
    end_speeds: tuple[float, float]


@dataclass(frozen=True)
class Outline:
    sources: tuple[str, ...]
    summary: Summary
    warnings: list[LogWarning]
    trips: Columns
    standstills: Columns
    footprint: Footprint


@dataclass(frozen=True)
class Measured:
    log: Log
    motion: Motion
    outline: Outline


def _footprint(motion: Motion) -> Footprint:
    line = motion.line
    rows = runs_of(line.time // MINUTE)
    timed = (rows.value != NO_TIME // MINUTE) | (rows.value.size == 1)
    kept = np.append(rows.start[timed], rows.stop[timed][-1] - 1)
    ends = motion.speed[kept[0] :][:5], motion.speed[: kept[-1] + 1][-5:]
    first, last = (float(np.fmax.reduce(speeds, initial=0)) for speeds in ends)
    return Footprint(line.time[kept], line.lat[kept], line.lon[kept], (first, last))


def _measure(log: Log, sources: tuple[str, ...], options: Options) -> tuple[Measured, Findings]:
    columns, findings = log._columns, Counter[str]()
    inside = columns["segment"][1:] == columns["segment"][:-1]
    raw_length = float(options.steps(columns["lat"], columns["lon"]).sum(where=inside))
    motion = measure(columns, options, findings)
    trips, standstills = trip_table(motion, options), standstill_table(motion, options)
    stops = int(np.count_nonzero(standstills["duration_s"] >= options.settings.min_stop_s))
    summary = summarise(columns, motion, raw_length, stops, options)
    first_rows = trips.pop("row")
    files = columns["source"][first_rows] if "source" in columns else 0 * first_rows
    trips["source"] = np.array(sources, object)[files]
    warnings = log.warnings + warnings_of(log.source, findings)
    outline = Outline(sources, summary, warnings, trips, standstills, _footprint(motion))
    return Measured(log, motion, outline), findings


def measure_log(log: Log, options: Options) -> Measured:
    measured, _ = _measure(log, (log.source,), options)
    if options.strict:
        refuse_warnings(measured.outline.warnings)
    return measured


def measure_together(logs: list[Log], alone: list[Outline], options: Options) -> Measured:
    """Logs that touch, as one. Its warnings tell only what their outlines `alone` do not."""
    log = joined(logs)
    measured, findings = _measure(log, tuple(log.source for log in logs), options)
    own = sum(w.count for outline in alone for w in outline.warnings if w.code == "repeated")
    warnings = warnings_of(log.source, {"duplicate": max(findings["repeated"] - own, 0)})
    if options.strict:
        refuse_warnings(warnings)
    return replace(measured, outline=replace(measured.outline, warnings=warnings))
