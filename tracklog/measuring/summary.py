"""The figures of a drive, and of several together."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, fields
from datetime import datetime
from typing import Any

import numpy as np

from ..arrays import NO_TIME, Columns, Floats
from ..cleaning import BRIDGED, STOPPED, UNRECORDED, climb
from ..reading import to_datetime
from . import speed
from .length_range import usual_interval
from .motion import Motion
from .options import Options


@dataclass(frozen=True)
class Summary:
    """Figures in metres, seconds and UTC; None where unknown. `summary["length_m"]` works too."""

    points: int = 0
    points_dropped: int = 0
    start: datetime | None = None
    end: datetime | None = None
    elapsed_s: float | None = None
    raw_length_m: float | None = None
    length_m: float | None = None
    bridged_m: float | None = None
    unrecorded_m: float | None = None
    receiver_length_m: float | None = None
    moving_s: float | None = None
    stopped_s: float | None = None
    unrecorded_s: float | None = None
    mean_speed_m_s: float | None = None
    moving_speed_m_s: float | None = None
    top_speed_m_s: float | None = None
    top_speed_source: str | None = None
    heading_deg: float | None = None
    ascent_m: float | None = None
    descent_m: float | None = None
    trips: int = 0
    stops: int = 0
    length_low_m: float | None = None
    length_high_m: float | None = None
    on_foot_m: float | None = None
    interval_s: float | None = None
    matched_m: float | None = None

    def keys(self) -> list[str]:
        return [field.name for field in fields(self)]

    def __getitem__(self, key: str) -> Any:
        return vars(self)[key]


def known(value: float | Floats) -> float | None:
    return None if np.isnan(value) else float(value)


def _mean_speeds(timed_m: float, moving_s: float, stopped_s: float) -> dict[str, Any]:
    """Unrecorded time is left out of the mean, as its distance is."""
    return {
        "mean_speed_m_s": timed_m / (moving_s + stopped_s) if moving_s + stopped_s else None,
        "moving_speed_m_s": timed_m / moving_s if moving_s else None,
    }


def _timed_figures(columns: Columns, motion: Motion) -> dict[str, Any]:
    track, _ = motion.straight
    time, seconds, kind = track.time, track.seconds, track.kind
    if time.max() == NO_TIME:
        return {}
    stopped, unrecorded = (float(seconds[kind == k].sum()) for k in (STOPPED, UNRECORDED))
    moving = float(seconds[kind < STOPPED].sum())
    figures = {
        "start": to_datetime(int(time.min(where=time != NO_TIME, initial=time.max()))),
        "end": to_datetime(int(time.max())),
        "elapsed_s": float(track.clock[-1] - track.clock[0]),
        "moving_s": moving,
        "stopped_s": stopped,
        "unrecorded_s": unrecorded,
        **_mean_speeds(float(motion.timed_metres.sum()), moving, stopped),
    }
    top = np.fmax.reduce(motion.speed)
    if not np.isnan(top):
        floor = figures["moving_speed_m_s"] or 0
        by_receiver = motion.from_receiver[motion.speed == top].any() and top >= floor * 0.99
        figures["top_speed_m_s"] = max(float(top), floor)
        figures["top_speed_source"] = "receiver" if by_receiver else "positions"
    if "receiver_speed_m_s" in columns:
        # Across a stop without fixes, the speeds at its ends say nothing.
        counted = (kind < STOPPED) | ((kind == STOPPED) & (seconds <= 10))
        receiver = columns["receiver_speed_m_s"][track.row]
        figures["receiver_length_m"] = speed.receiver_length(receiver, seconds, counted)
    return figures


def summarise(
    columns: Columns,
    motion: Motion,
    raw_length_m: float,
    trip_columns: Columns,
    stops: int,
    options: Options,
) -> Summary:
    (track, metres), trips = motion.straight, int(motion.trip.max(initial=0))
    length = raw_length_m if track.raw else float(metres.sum())
    heights = columns["elevation_m"][track.row]
    ascent, descent = climb(heights, track, metres, options.settings)
    ends = track.lat[0], track.lon[0], track.lat[-1], track.lon[-1]
    of_trip = [trip_columns[k].tolist() for k in ("start_lat", "start_lon", "end_lat", "end_lon")]
    same = of_trip == [[end] for end in ends]  # as for most short logs, whose time this saves
    heading = trip_columns["heading_deg"][0] if same else options.bearings(*ends)
    return Summary(
        points=track.reason.size,
        points_dropped=int(np.count_nonzero(track.reason)),
        raw_length_m=raw_length_m,
        length_m=length,
        bridged_m=float(metres[track.kind == BRIDGED].sum()),
        unrecorded_m=motion.unrecorded_m,
        heading_deg=known(heading) if trips else None,
        ascent_m=ascent,
        descent_m=descent,
        trips=trips,
        stops=stops,
        length_low_m=None if track.raw else min(float(trip_columns["length_low_m"].sum()), length),
        length_high_m=None
        if track.raw
        else max(float(trip_columns["length_high_m"].sum()), length),
        interval_s=usual_interval(motion),
        on_foot_m=float(metres[track.on_foot].sum()),
        matched_m=min(float(motion.matched_metres.sum()), length) if motion.with_roads else None,
        **_timed_figures(columns, motion),
    )


_ADDITIVE = (
    *("points", "points_dropped", "trips", "ascent_m", "descent_m"),
    *("raw_length_m", "length_m", "bridged_m", "unrecorded_m", "receiver_length_m"),
    *("length_low_m", "length_high_m", "on_foot_m", "matched_m"),
    *("elapsed_s", "moving_s", "stopped_s", "unrecorded_s"),
)


def _sum(values: Iterable[float | None]) -> float | None:
    present = [value for value in values if value is not None]
    return sum(present) if present else None


def add_up(
    parts: Sequence[Summary], stopped_s: float, unrecorded_s: float, **given: Any
) -> Summary:
    """The total of `parts`, with the time between them and the figures that do not add up."""
    total: dict[str, Any] = {key: _sum(part[key] for part in parts) for key in _ADDITIVE}
    if total["elapsed_s"] is not None:
        total["stopped_s"] += stopped_s
        total["unrecorded_s"] += unrecorded_s
        total["elapsed_s"] += stopped_s + unrecorded_s
        timed_m = sum((part.moving_speed_m_s or 0) * (part.moving_s or 0) for part in parts)
        fastest = max(parts, key=lambda p: -1 if p.top_speed_m_s is None else p.top_speed_m_s)
        total |= _mean_speeds(timed_m, total["moving_s"], total["stopped_s"]) | {
            "start": min(part.start for part in parts if part.start),
            "end": max(part.end for part in parts if part.end),
            "top_speed_m_s": fastest.top_speed_m_s,
            "top_speed_source": fastest.top_speed_source,
        }
    rates = sorted((part.interval_s, part.length_m or 0) for part in parts if part.interval_s)
    if rates:
        covered = np.cumsum([metres for _, metres in rates])
        total["interval_s"] = rates[int(covered.searchsorted(covered[-1] / 2))][0]
    return Summary(**total, **given)
