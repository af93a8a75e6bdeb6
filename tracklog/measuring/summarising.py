"""From a measured track to its `Summary`."""

from dataclasses import replace

import numpy as np

from ..arrays import BLOCK, FIRST_DATED_TIME, NO_TIME, Columns, Floats, indices
from ..cleaning import BRIDGED, RECORDED, STOPPED, UNRECORDED, Track, climb
from ..modes import BICYCLE, BOAT, DRIVE, FLIGHT, FOOT, MODES, RAIL
from ..reading import to_datetime
from ..runs import arriving, runs_of
from .motion import Motion
from .options import Options
from .receiver_speed import receiver_length
from .summary import Summary, known, mean_speed, median_by_length

_NEARLY_MEAN_SHARE = 0.99
"""A top speed is raised to the moving speed. It is still the receiver's if it was this near."""


def _usual_interval(motion: Motion) -> float | None:
    """The seconds between fixes at which half of the recorded length was covered, or less."""
    track = motion.cleaned
    steps = indices((track.kind == RECORDED) & (track.seconds > 0))
    if not steps.size:
        return None
    sample = steps[:: steps.size // BLOCK + 1]
    metres = motion.way.between_fixes(motion.metres)[sample]
    return round(median_by_length(track.seconds[sample], metres), 3)


def _overall_heading(track: Track, trips: Columns, options: Options) -> float | None:
    """The bearing from the first point to the last, if the log has any trip."""
    if not trips["trip"].size:
        return None
    ends = track.lat[0], track.lon[0], track.lat[-1], track.lon[-1]
    first_trip = tuple(trips[name][0] for name in ("start_lat", "start_lon", "end_lat", "end_lon"))
    if first_trip == ends:  # as in most short logs, whose time this saves
        return known(trips["heading_deg"][0])
    return known(options.bearings(*ends))


def _metres_by_mode(track: Track, metres: Floats, length_m: float) -> list[float]:
    """In the order of `MODES`. A log that is all by one means has exactly its length by that."""
    runs = runs_of(track.mode)
    sums = np.bincount(runs.value, runs.sum(metres), len(MODES))
    if np.count_nonzero(sums) == 1:
        sums[sums > 0] = length_m
    return [float(value) for value in sums]


def _with_times(summary: Summary, track: Track, timed_m: float) -> Summary:
    """Unrecorded time is left out of the mean speed, as its distance is."""
    last = track.time.max()
    first = track.time.min(where=track.time != NO_TIME, initial=last)
    is_dated = last >= FIRST_DATED_TIME
    moving_s = float(track.seconds[track.kind < STOPPED].sum())
    stopped_s = float(track.seconds[track.kind == STOPPED].sum())
    return replace(
        summary,
        start=to_datetime(int(first)) if is_dated else None,
        end=to_datetime(int(last)) if is_dated else None,
        elapsed_s=float(track.clock[-1] - track.clock[0]),
        moving_s=moving_s,
        stopped_s=stopped_s,
        unrecorded_s=float(track.seconds[track.kind == UNRECORDED].sum()),
        mean_speed_m_s=mean_speed(timed_m, moving_s + stopped_s),
        moving_speed_m_s=mean_speed(timed_m, moving_s),
    )


def _with_top_speed(summary: Summary, motion: Motion) -> Summary:
    top = known(np.fmax.reduce(motion.speed))
    if top is None:
        return summary
    moving_speed = summary.moving_speed_m_s or 0
    by_receiver = motion.from_receiver[motion.speed == top].any()
    was_raised = top < _NEARLY_MEAN_SHARE * moving_speed
    source = "receiver" if by_receiver and not was_raised else "positions"
    top = max(top, moving_speed)
    driven_top: float | None = top
    if summary.driven_m != summary.length_m:
        track = motion.track
        driving = arriving((track.mode == DRIVE) & (track.kind < STOPPED), False)
        driven_top = known(np.fmax.reduce(motion.speed, where=driving, initial=np.nan))
    return replace(
        summary, top_speed_m_s=top, top_speed_source=source, driven_top_speed_m_s=driven_top
    )


def summarise(
    columns: Columns,
    motion: Motion,
    raw_length_m: float,
    trip_columns: Columns,
    stops: int,
    options: Options,
) -> Summary:
    """The figures of a log, from its `columns`, its `motion` and its table of trips."""
    track, metres = motion.without_road_corners()
    length_m = raw_length_m if track.raw else float(metres.sum())
    ascent_m, descent_m = climb(columns["elevation_m"][track.row], track, metres, options.settings)
    # Sums over trips and over steps round differently, so each is held to the length.
    low_m = min(float(trip_columns["length_low_m"].sum()), length_m)
    high_m = max(float(trip_columns["length_high_m"].sum()), length_m)
    matched_m = min(float(motion.matched_metres.sum()), length_m) if motion.with_roads else None
    by_mode = _metres_by_mode(track, metres, length_m)
    summary = Summary(
        points=track.reason.size,
        points_dropped=int(np.count_nonzero(track.reason)),
        raw_length_m=raw_length_m,
        length_m=length_m,
        bridged_m=float(metres[track.kind == BRIDGED].sum()),
        unrecorded_m=motion.unrecorded_m,
        heading_deg=_overall_heading(track, trip_columns, options),
        ascent_m=ascent_m,
        descent_m=descent_m,
        trips=motion.trip_count,
        stops=stops,
        length_low_m=None if track.raw else low_m,
        length_high_m=None if track.raw else high_m,
        interval_s=_usual_interval(motion),
        on_foot_m=by_mode[FOOT],
        matched_m=matched_m,
        driven_m=by_mode[DRIVE],
        by_bicycle_m=by_mode[BICYCLE],
        by_rail_m=by_mode[RAIL],
        by_boat_m=by_mode[BOAT],
        by_air_m=by_mode[FLIGHT],
    )
    if track.time.max() == NO_TIME:
        return summary
    summary = _with_times(summary, track, float(motion.timed_metres.sum()))
    summary = _with_top_speed(summary, motion)
    if "receiver_speed_m_s" in columns:
        receiver = columns["receiver_speed_m_s"][track.row]
        summary = replace(summary, receiver_length_m=receiver_length(receiver, track))
    return summary
