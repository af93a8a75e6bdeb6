"""Unrelated logs, added up to one summary, one list of trips and one of stops."""

from dataclasses import dataclass, replace

import numpy as np

from ..arrays import NO_TIME, Columns, Floats, Ints, as_columns, concatenated, ending_with, rows_of
from ..geodesy import distance
from ..geodesy.cartesian import norm, to_cartesian
from ..measuring import LATER_TRIP_COLUMNS, Options, Summary, add_up, known
from ..runs import running_total, runs_of
from .log_figures import LogFigures

_NEVER = np.iinfo(np.int64).max


@dataclass(frozen=True)
class Totals:
    """Trips are numbered by their start. `numbers` maps each part's own numbers to those."""

    summary: Summary
    trips: Columns
    stops: Columns
    numbers: list[Ints]
    origin: tuple[float, float]


def _by_start(start: Ints) -> Ints:
    return np.argsort(np.where(start == NO_TIME, _NEVER, start), kind="stable")


def numbers_by_start(start: Ints) -> Ints:
    """Each trip's number, from 1. Those without times come last."""
    return np.argsort(_by_start(start)) + 1


def holes_before(trips: Columns, options: Options) -> Floats:
    """From where the trip before ended to where each starts. The first has none."""
    ends = (
        trips["end_lat"][:-1],
        trips["end_lon"][:-1],
        trips["start_lat"][1:],
        trips["start_lon"][1:],
    )
    return np.append(0.0, distance(*ends, options.method, options.ellipsoid))[
        : trips["start_lat"].size
    ]


def _pauses(parts: list[LogFigures], options: Options) -> tuple[Columns, float]:
    """The times between logs that resume on the spot, as stops, and the seconds of the others."""
    tracks = sorted((o.coarse_track for o in parts), key=lambda coarse_track: coarse_track.time[0])
    tracks = [coarse_track for coarse_track in tracks if coarse_track.time[0] != NO_TIME]
    start, end = (np.array([p.time[i] for p in tracks], np.int64) for i in (0, -1))
    lat, lon = (
        np.array([getattr(p, k)[[0, -1]] for p in tracks]).reshape(-1, 2) for k in ("lat", "lon")
    )
    reached = np.maximum.accumulate(end)
    latest = np.maximum.accumulate(np.arange(end.size) * (end == reached))[:-1]
    seconds = np.maximum(start[1:] - reached[:-1], 0) / 1e9
    apart = norm(
        to_cartesian(lat[1:, 0], lon[1:, 0]) - to_cartesian(lat[latest, 1], lon[latest, 1])
    )
    stop = (seconds > 0) & (apart <= options.settings.resume_radius_m) & (not options.raw)
    if options.hidden:  # a log that ends at the edge of a cut did not stop there
        stop &= ~options.hidden.covers(
            lat[latest, 1], lon[latest, 1], options.settings.resume_radius_m
        )
    table: Columns = {
        "trip": np.zeros(seconds.size, np.int32),
        "start": reached[:-1],
        "end": start[1:],
        "duration_s": seconds,
        "lat": lat[latest, 1],
        "lon": lon[latest, 1],
    }
    return rows_of(table, stop), float(seconds[~stop].sum())


def _stops(parts: list[Columns], options: Options) -> Columns:
    """Standstills that follow each other without a break are one; long ones are stops."""
    table = concatenated(parts)
    order = _by_start(table["start"])
    table = rows_of(table, order)
    moved = (
        norm(np.diff(to_cartesian(table["lat"], table["lon"])))
        > 2 * options.settings.resume_radius_m
    )
    runs = runs_of(running_total(moved | (table["start"][1:] != table["end"][:-1]))[: order.size])
    duration = runs.sum(table["duration_s"])
    table = rows_of(table, runs.start) | {
        "end": table["end"][runs.stop - 1],
        "duration_s": duration,
    }
    listed = duration >= options.settings.min_stop_s
    numbers = np.arange(1, np.count_nonzero(listed) + 1)
    return {"stop": numbers} | rows_of(table, listed)


def totals_of(parts: list[LogFigures], options: Options) -> Totals:
    trips = concatenated([as_columns(figures.trips) for figures in parts])
    order, by_start = (
        _by_start(trips["start"]),
        numbers_by_start(trips["start"]) + options.trips_before,
    )
    trips = rows_of(trips, order)
    trips["trip"] = by_start[order]
    trips["unrecorded_before_m"] = holes_before(trips, options)
    trips = {name: trips[name] for name in ending_with(trips, LATER_TRIP_COLUMNS)}
    own = np.split(by_start, np.cumsum([o.summary.trips for o in parts])[:-1])
    numbers = [np.append(0, part) for part in own]
    pauses, unrecorded_s = _pauses(parts, options)
    paused_s = float(pauses["duration_s"].sum())
    standstills = [
        as_columns(figures.standstills) | {"trip": renumbered[figures.standstills["trip"]]}
        for figures, renumbered in zip(parts, numbers, strict=True)
    ]
    stops = _stops([*standstills, pauses], options)
    tracks = [o.coarse_track for o in parts if o.summary.start] or [o.coarse_track for o in parts]
    first, last = min(tracks, key=lambda p: p.time[0]), max(tracks[::-1], key=lambda p: p.time[-1])
    origin = float(first.lat[0]), float(first.lon[0])
    if len(parts) == 1:
        summary = replace(parts[0].summary, stops=stops["stop"].size)
        return Totals(summary, trips, stops, numbers, origin)
    heading = options.bearings(first.lat[0], first.lon[0], last.lat[-1], last.lon[-1])
    summary = add_up(
        [figures.summary for figures in parts],
        paused_s,
        unrecorded_s,
        heading_deg=known(heading) if order.size else None,
        stops=stops["stop"].size,
    )
    return Totals(summary, trips, stops, numbers, origin)
