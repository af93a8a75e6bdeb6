"""Unrelated logs, added up to one summary, one list of trips and one of stops."""

from dataclasses import dataclass, replace

import numpy as np

from ..arrays import NO_TIME, Columns, Floats, Ints, as_columns, concatenated, ending_with, rows_of
from ..cleaning import Settings
from ..geodesy import distance
from ..geodesy.cartesian import norm, to_cartesian
from ..measuring import LAST_TRIP_COLUMNS, LATER_TRIP_COLUMNS, Options, Summary, add_up, known
from ..runs import runs_of
from ..unit_sizes import SECOND_NS
from .coarse_track import CoarseTrack
from .devices import by_device
from .measured_log import MeasuredLog

_SAME_STOP_RADII = 2
"""Two standstills at one stop may lie so many times `resume_radius_m` apart: one on either side."""


@dataclass(frozen=True)
class Totals:
    """The figures of all logs together. Trips are numbered by their start."""

    summary: Summary
    trips: Columns
    stops: Columns

    trip_numbers: list[Ints]
    """For each part, the number here of each of its own trip numbers. 0, for no trip, stays 0."""

    origin: tuple[float, float]
    """Latitude and longitude of the first point."""

    devices: dict[str | None, Summary]
    """The figures of each device by its name, if any log names one."""


def totals_of(parts: list[MeasuredLog], options: Options) -> Totals:
    """Add up `parts`, of which no two hold the same drive.

    The time between the parts of one device counts too. Nothing leads from one device to another.
    """
    trips, trip_numbers = _all_trips(parts, options)
    numbers_of = dict(zip(parts, trip_numbers, strict=True))
    summaries, counting, stop_tables = {}, [], []
    for name, own in by_device(parts).items():
        summary, stops = _of_one_device(own, [numbers_of[part] for part in own], options)
        summaries[name] = summary
        is_carried = own[0].device.owner is not None
        if is_carried and trips["trip"].size and not summary.trips:
            summary = _points_only(summary)
            stops = rows_of(stops, slice(0))
        counting.append(summary)
        stop_tables.append(stops | {"device": np.full(stops["start"].size, name, object)})

    stops = concatenated(stop_tables)
    stop_count = stops["start"].size
    stops = {"stop": np.arange(1, stop_count + 1)} | rows_of(stops, _order_by_start(stops["start"]))
    total = counting[0]
    if len(counting) > 1:
        total = add_up(counting, 0, 0, heading_deg=None, stops=stop_count)
    if not any(summaries):
        summaries = {}
        del stops["device"]
    first, _ = _first_and_last(parts)
    origin = float(first.lat[0]), float(first.lon[0])
    return Totals(total, trips, stops, trip_numbers, origin, summaries)


def _of_one_device(
    parts: list[MeasuredLog], trip_numbers: list[Ints], options: Options
) -> tuple[Summary, Columns]:
    """The summary and the stops."""
    standstills = []
    for part, numbers in zip(parts, trip_numbers, strict=True):
        table = as_columns(part.standstills)
        table["trip"] = numbers[table["trip"]]
        standstills.append(table)
    if len(parts) == 1:
        stops = _stops_among(standstills[0], options.settings)
        return replace(parts[0].summary, stops=stops["start"].size), stops

    pauses, unrecorded_s = _pauses_between(parts, options)
    paused_s = float(pauses["duration_s"].sum())
    stops = _stops_among(concatenated([*standstills, pauses]), options.settings)
    first, last = _first_and_last(parts)
    heading = options.bearings(first.lat[0], first.lon[0], last.lat[-1], last.lon[-1])
    summary = add_up(
        [part.summary for part in parts],
        paused_s,
        unrecorded_s,
        heading_deg=known(heading) if any(part.trips.size for part in parts) else None,
        stops=stops["start"].size,
    )
    return summary, stops


def _points_only(summary: Summary) -> Summary:
    """What a person's device adds if it made no trip of its own: its time is not the person's."""
    return Summary(
        points=summary.points,
        points_dropped=summary.points_dropped,
        raw_length_m=summary.raw_length_m,
    )


def _order_by_start(start: Ints) -> Ints:
    """Rows without a time come last."""
    return np.lexsort((start, start == NO_TIME))


def numbers_by_start(start: Ints) -> Ints:
    """Each trip's number, from 1, by the time of its `start`. Those without a time come last.

    >>> numbers_by_start(np.array([NO_TIME, 500, 200])).tolist()
    [3, 2, 1]
    """
    return np.argsort(_order_by_start(start)) + 1


def holes_before(trips: Columns, options: Options) -> Floats:
    """For each of `trips`, the metres from where its device's last ended. The first has none.

    >>> trips = {"start_lat": np.zeros(2), "start_lon": np.array([10, 10.51])}
    >>> trips |= {"end_lat": np.zeros(2), "end_lon": np.array([10.5, 11])}
    >>> holes_before(trips, Options()).round().tolist()
    [0.0, 1113.0]
    """
    count = trips["start_lat"].size
    names = np.asarray(trips.get("device", np.zeros(count)), str)
    order = np.argsort(names, kind="stable")
    same_device = names[order[1:]] == names[order[:-1]]
    earlier, later = order[:-1][same_device], order[1:][same_device]
    holes_m = np.zeros(count)
    holes_m[later] = distance(
        trips["end_lat"][earlier],
        trips["end_lon"][earlier],
        trips["start_lat"][later],
        trips["start_lon"][later],
        options.method,
        options.ellipsoid,
    )
    return holes_m


def _all_trips(parts: list[MeasuredLog], options: Options) -> tuple[Columns, list[Ints]]:
    """One table of trips in order of time, and `Totals.trip_numbers`."""
    trips = concatenated([as_columns(part.trips) for part in parts])
    names = np.array([part.device.name for part in parts], object)
    trips["device"] = names.repeat([part.trips.size for part in parts])
    numbers = numbers_by_start(trips["start"]) + options.trips_before
    trips["trip"] = numbers
    trips = rows_of(trips, np.argsort(numbers))
    trips["unrecorded_before_m"] = holes_before(trips, options)
    trips = {
        name: trips[name] for name in ending_with(trips, LATER_TRIP_COLUMNS + LAST_TRIP_COLUMNS)
    }

    ends_of_parts = np.cumsum([part.trips.size for part in parts])
    return trips, [np.append(0, own) for own in np.split(numbers, ends_of_parts[:-1])]


def _first_and_last(parts: list[MeasuredLog]) -> tuple[CoarseTrack, CoarseTrack]:
    """The tracks that start first and end last. Without any times, the order of `parts` decides."""
    timed = [part for part in parts if part.summary.start]
    tracks = [part.coarse_track for part in timed or parts]
    first = min(tracks, key=lambda track: track.time[0])
    last = max(reversed(tracks), key=lambda track: track.time[-1])
    return first, last


def _pauses_between(parts: list[MeasuredLog], options: Options) -> tuple[Columns, float]:
    """The time in which no log was recording.

    Returns a table of standstills, for the pauses after which the next log starts where the last
    ended; and the seconds of the other pauses, which are unrecorded.
    """
    tracks = [part.coarse_track for part in parts if part.coarse_track.is_timed]
    tracks.sort(key=lambda track: track.time[0])
    following = tracks[1:]
    preceding: list[CoarseTrack] = []  # for each of those, the earlier track that ends last
    for track in tracks[:-1]:
        if preceding and preceding[-1].time[-1] > track.time[-1]:
            preceding.append(preceding[-1])
        else:
            preceding.append(track)

    start = np.array([track.time[-1] for track in preceding], np.int64)
    end = np.array([track.time[0] for track in following], np.int64)
    seconds = np.maximum(end - start, 0) / SECOND_NS
    lat = np.array([track.lat[-1] for track in preceding])
    lon = np.array([track.lon[-1] for track in preceding])
    next_lat = np.array([track.lat[0] for track in following])
    next_lon = np.array([track.lon[0] for track in following])
    apart_m = norm(to_cartesian(next_lat, next_lon) - to_cartesian(lat, lon))

    radius_m = options.settings.resume_radius_m
    stood = (seconds > 0) & (apart_m <= radius_m)
    if options.raw:
        stood[:] = False
    if options.hidden:  # a log that ends at the edge of a hidden area did not stop there
        stood &= ~options.hidden.covers(lat, lon, radius_m)
    pauses: Columns = {
        "trip": np.zeros(seconds.size, np.int32),
        "start": start,
        "end": end,
        "duration_s": seconds,
        "lat": lat,
        "lon": lon,
    }
    return rows_of(pauses, stood), float(seconds[~stood].sum())


def _stops_among(standstills: Columns, settings: Settings) -> Columns:
    """Standstills that follow each other in one place without a break are one. Long ones stay."""
    table = rows_of(standstills, _order_by_start(standstills["start"]))
    apart_m = norm(np.diff(to_cartesian(table["lat"], table["lon"])))
    same_place = apart_m <= _SAME_STOP_RADII * settings.resume_radius_m
    continues = np.zeros(table["start"].size, bool)
    continues[1:] = same_place & (table["start"][1:] == table["end"][:-1])

    runs = runs_of(np.cumsum(~continues))
    merged = rows_of(table, runs.start)
    merged["end"] = table["end"][runs.stop - 1]
    merged["duration_s"] = runs.sum(table["duration_s"])
    return rows_of(merged, merged["duration_s"] >= settings.min_stop_s)
