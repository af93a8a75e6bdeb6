"""Outlines that do not touch, added up to one summary, one list of trips and one of stops."""

from dataclasses import dataclass, replace

import numpy as np

from ..arrays import NO_TIME, Columns, Ints, concatenated
from .options import Options
from .outline import Outline
from .runs import running_total, runs_of
from .space import norm, to_space
from .summary import Summary, add_up, known

_NEVER = np.iinfo(np.int64).max


@dataclass(frozen=True)
class Totals:
    """Trips are numbered by their start. `numbers` maps each outline's own numbers to those."""

    summary: Summary
    trips: Columns
    stops: Columns
    numbers: list[Ints]
    origin: tuple[float, float]


def _by_start(table: Columns) -> Ints:
    return np.argsort(np.where(table["start"] == NO_TIME, _NEVER, table["start"]), kind="stable")


def _pauses(outlines: list[Outline], options: Options) -> tuple[Columns, float]:
    """The times between logs that resume on the spot, as stops, and the seconds of the others."""
    prints = sorted((o.footprint for o in outlines), key=lambda footprint: footprint.time[0])
    prints = [footprint for footprint in prints if footprint.time[0] != NO_TIME]
    start, end = (np.array([p.time[i] for p in prints], np.int64) for i in (0, -1))
    lat, lon = (
        np.array([getattr(p, k)[[0, -1]] for p in prints]).reshape(-1, 2) for k in ("lat", "lon")
    )
    reached = np.maximum.accumulate(end)
    latest = np.maximum.accumulate(np.arange(end.size) * (end == reached))[:-1]
    seconds = np.maximum(start[1:] - reached[:-1], 0) / 1e9
    apart = norm(to_space(lat[1:, 0], lon[1:, 0]) - to_space(lat[latest, 1], lon[latest, 1]))
    stop = (seconds > 0) & (apart <= options.settings.resume_radius_m) & (not options.raw)
    table: Columns = {
        "trip": np.zeros(seconds.size, np.int32),
        "start": reached[:-1],
        "end": start[1:],
        "duration_s": seconds,
        "lat": lat[latest, 1],
        "lon": lon[latest, 1],
    }
    return {name: column[stop] for name, column in table.items()}, float(seconds[~stop].sum())


def _stops(parts: list[Columns], options: Options) -> Columns:
    """Standstills that follow each other without a break are one; long ones are stops."""
    table = concatenated(parts)
    order = _by_start(table)
    table = {name: column[order] for name, column in table.items()}
    moved = (
        norm(np.diff(to_space(table["lat"], table["lon"]))) > 2 * options.settings.resume_radius_m
    )
    runs = runs_of(running_total(moved | (table["start"][1:] != table["end"][:-1]))[: order.size])
    duration = runs.sum(table["duration_s"])
    table = {name: column[runs.start] for name, column in table.items()} | {
        "end": table["end"][runs.stop - 1],
        "duration_s": duration,
    }
    listed = duration >= options.settings.min_stop_s
    numbers = np.arange(1, np.count_nonzero(listed) + 1)
    return {"stop": numbers} | {name: column[listed] for name, column in table.items()}


def totals_of(outlines: list[Outline], options: Options) -> Totals:
    trips = concatenated([dict(outline.trips) for outline in outlines])
    order = _by_start(trips)
    trips = {name: column[order] for name, column in trips.items()}
    trips["trip"] = np.arange(1, order.size + 1)
    own = np.split(np.argsort(order) + 1, np.cumsum([o.summary.trips for o in outlines])[:-1])
    numbers = [np.append(0, part) for part in own]
    pauses, unrecorded_s = _pauses(outlines, options)
    paused_s = float(pauses["duration_s"].sum())
    standstills = [
        outline.standstills | {"trip": renumbered[outline.standstills["trip"]]}
        for outline, renumbered in zip(outlines, numbers, strict=True)
    ]
    stops = _stops([*standstills, pauses], options)
    prints = [o.footprint for o in outlines if o.summary.start] or [o.footprint for o in outlines]
    first, last = min(prints, key=lambda p: p.time[0]), max(prints[::-1], key=lambda p: p.time[-1])
    origin = float(first.lat[0]), float(first.lon[0])
    if len(outlines) == 1:
        summary = replace(outlines[0].summary, stops=stops["stop"].size)
        return Totals(summary, trips, stops, numbers, origin)
    heading = options.bearings(first.lat[0], first.lon[0], last.lat[-1], last.lon[-1])
    summary = add_up(
        [outline.summary for outline in outlines],
        paused_s,
        unrecorded_s,
        heading_deg=known(heading) if order.size else None,
        stops=stops["stop"].size,
    )
    return Totals(summary, trips, stops, numbers, origin)
