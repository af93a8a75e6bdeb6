"""One device's log, or several related ones, cleaned and measured."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..arrays import NO_TIME, Columns, Mask, Records, as_records, concatenated, rows_of
from ..cleaning import UNRECORDED, Track, WarningCounts, warnings_of
from ..errors import LogWarning
from ..measuring import Motion, Options, Summary, measure, standstill_table, summarise, trip_table
from ..reading import UNNAMED, Device, Log, Source
from .coarse_track import CoarseTrack, coarse_track_of
from .companions import Companion, shared_steps, without_steps
from .inputs import joint_name, load
from .single_trips import cut_out
from .windows import ALWAYS, Window


@dataclass(frozen=True, eq=False)
class MeasuredLog:
    """The figures of a log, which take about 11 kB, and its points if those were asked for."""

    sources: tuple[str, ...]
    """The name of the log, or of each log that was joined into it."""

    summary: Summary
    warnings: list[LogWarning]
    trips: Records
    standstills: Records
    coarse_track: CoarseTrack

    log: Log | None
    motion: Motion | None
    """These two hold the points: as they were read, and as they were measured."""

    device: Device = UNNAMED

    repeated_points: int = 0
    """How many points were set aside for repeating a part of the drive."""

    shared_steps: int = 0
    """How many steps were left out because another device counts them."""

    trips_of_mode: "tuple[MeasuredLog, ...]" = ()
    """If the options name a mode, each trip by that mode as a log of its own."""

    companions: tuple[Companion, ...] = ()
    """The logs of other devices that count in its place, where they travelled together."""

    input_number: int = 0
    """It is the same for the devices of one file, which also have the same warnings."""

    given: Source | Log | None = None
    window: Window = ALWAYS
    """The input and the part of it that was measured, by which to read it again."""

    @property
    def name(self) -> str:
        return joint_name(self.sources)

    @property
    def has_points(self) -> bool:
        return self.motion is not None

    def read_points(self, options: Options) -> Log | None:
        """The points in the window, if there are any. Unless they were kept, they are read anew."""
        if self.log is not None:
            return self.window.part_of(self.log)
        assert self.given is not None
        return self.window.part_of(load(self.given, options))


def measure_log(log: Log, options: Options, keep_points: bool) -> MeasuredLog:
    """Clean and measure one log."""
    return _measure(log, (log.source,), options, keep_points)


def measure_together(
    logs: list[Log], options: Options, keep_points: bool, companions: Sequence[Companion] = ()
) -> MeasuredLog:
    """Clean and measure related logs, in any order, as one. What `companions` count is left out."""
    logs = sorted(logs, key=_by_content)
    sources = tuple(log.source for log in logs)
    devices = next((log.devices for log in logs if log.devices[0].name), (UNNAMED,))
    joined = Log(joint_name(sources), _joined_columns(logs), devices=devices)
    return _measure(joined, sources, options, keep_points, companions)


def _by_content(log: Log) -> tuple[float, ...]:
    """A key for sorting: the earlier log first, then the larger. The positions settle a tie."""
    time, lat, lon = log.arrays["time"], log.arrays["lat"], log.arrays["lon"]
    first_timed = np.argmax(time != NO_TIME)
    return int(time[first_timed]), -lat.size, lat.sum(), lon.sum()


def _joined_columns(logs: list[Log]) -> Columns:
    """One table, whose column `source` holds the place in `logs` that each row came from."""
    tables = []
    next_track = next_segment = 0
    for place, log in enumerate(logs):
        table = dict(log.arrays)
        table["source"] = np.full(table["lat"].size, place, np.int32)
        table["track"] = table["track"] + next_track
        table["segment"] = table["segment"] + next_segment
        next_track = table["track"][-1] + 1
        next_segment = table["segment"][-1] + 1
        tables.append(table)
    return concatenated(tables)


def _raw_length_m(columns: Columns, options: Options) -> float:
    """The plain sum of the recorded steps inside each segment."""
    in_segment = columns["segment"][1:] == columns["segment"][:-1]
    return float(options.steps(columns["lat"], columns["lon"]).sum(where=in_segment))


def _measure(
    log: Log,
    sources: tuple[str, ...],
    options: Options,
    keep_points: bool,
    companions: Sequence[Companion] = (),
) -> MeasuredLog:
    counts = WarningCounts()
    track = options.track(log.arrays, counts)
    shared = None
    if companions:
        shared = shared_steps(track, companions)
        track = without_steps(track, shared)
    motion = measure(log.arrays, track, options)
    measured = _with_figures(log, sources, motion, options, keep_points)
    if shared is not None:
        measured = _less_shared(measured, track, shared, options)

    warnings = log.warnings + warnings_of(log.source, counts)
    if motion.with_roads and motion.match is None:
        cause = "the drive does not fit the roads of the extract, so none is used: a wrong extract?"
        warnings.append(LogWarning(log.source, "wrong-extract", cause, 1))

    of_mode = []
    if options.mode:
        numbers = measured.trips["trip"][measured.trips["mode"] == options.mode]
        for rows, own_track in cut_out(motion, numbers):
            own = log.with_arrays(rows_of(log.arrays, rows))
            own_motion = measure(own.arrays, own_track, options)
            of_mode.append(_with_figures(own, sources, own_motion, options, keep_points))
    return replace(
        measured,
        warnings=warnings,
        repeated_points=counts["repeated"],
        trips_of_mode=tuple(of_mode),
    )


def _less_shared(
    measured: MeasuredLog, track: Track, shared: Mask, options: Options
) -> MeasuredLog:
    """The way and the time of the `shared` steps are not unrecorded: another device has them."""
    if not shared.any():
        return measured
    missing = (track.kind == UNRECORDED) & ~shared
    summary = replace(
        measured.summary,
        unrecorded_m=float(options.steps(track.lat, track.lon)[missing].sum()),
        unrecorded_s=float(track.seconds[missing].sum()),
        elapsed_s=float(track.seconds[~shared].sum()),
    )
    return replace(measured, summary=summary, shared_steps=int(np.count_nonzero(shared)))


def _with_figures(
    log: Log, sources: tuple[str, ...], motion: Motion, options: Options, keep_points: bool
) -> MeasuredLog:
    columns = log.arrays
    raw_length_m = _raw_length_m(columns, options)
    trips = trip_table(motion, options)
    standstills = standstill_table(motion, options)
    stops = int(np.count_nonzero(standstills["duration_s"] >= options.settings.min_stop_s))
    summary = summarise(columns, motion, raw_length_m, trips, stops, options)

    first_rows = trips.pop("row")
    places = columns["source"][first_rows] if "source" in columns else np.zeros_like(first_rows)
    trips["source"] = np.array(sources, object)[places]

    return MeasuredLog(
        sources=sources,
        summary=summary,
        warnings=[],
        trips=as_records(trips),
        standstills=as_records(standstills),
        coarse_track=coarse_track_of(columns, motion),
        log=log if keep_points else None,
        motion=motion if keep_points else None,
        device=log.devices[0],
    )
