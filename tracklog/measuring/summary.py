"""The figures of a drive, and how those of several add up."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, fields, replace
from datetime import datetime
from typing import Any

import numpy as np

from ..arrays import Floats


@dataclass(frozen=True)
class Summary:
    """The figures of a drive, in metres, seconds and UTC. A figure that is unknown is None.

    docs/conventions.md explains each field. A summary can also be read like a dictionary:

    >>> summary = Summary(points=2, length_m=31.5)
    >>> summary.length_m, summary["points"], dict(summary)["top_speed_m_s"]
    (31.5, 2, None)
    """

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
    driven_m: float | None = None
    driven_top_speed_m_s: float | None = None
    by_bicycle_m: float | None = None
    by_rail_m: float | None = None
    by_boat_m: float | None = None
    by_air_m: float | None = None

    def keys(self) -> list[str]:
        """The names of the figures, in order."""
        return [field.name for field in fields(self)]

    def __getitem__(self, key: str) -> Any:
        return vars(self)[key]


_ADDITIVE = (
    "points",
    "points_dropped",
    "elapsed_s",
    "raw_length_m",
    "length_m",
    "bridged_m",
    "unrecorded_m",
    "receiver_length_m",
    "moving_s",
    "stopped_s",
    "unrecorded_s",
    "ascent_m",
    "descent_m",
    "trips",
    "length_low_m",
    "length_high_m",
    "on_foot_m",
    "matched_m",
    "driven_m",
    "by_bicycle_m",
    "by_rail_m",
    "by_boat_m",
    "by_air_m",
)


def known(value: float | Floats) -> float | None:
    """The value as a summary holds it: None in place of NaN."""
    return None if np.isnan(value) else float(value)


def mean_speed(metres: float, seconds: float) -> float | None:
    return metres / seconds if seconds else None


def median_by_length(intervals_s: Floats, metres: Floats) -> float:
    """The interval at or under which half of the length was recorded.

    >>> median_by_length(np.array([60.0, 1, 1]), np.array([900.0, 15, 15]))
    60.0
    """
    order = np.argsort(intervals_s)
    covered_m = metres[order].cumsum()
    return float(intervals_s[order[covered_m.searchsorted(covered_m[-1] / 2)]])


def _sum_of_known(values: Iterable[float | None]) -> float | None:
    present = [value for value in values if value is not None]
    return sum(present) if present else None


def _with_times(
    total: Summary, parts: Sequence[Summary], paused_s: float, unrecorded_s: float
) -> Summary:
    moving_s = total.moving_s or 0
    stopped_s = (total.stopped_s or 0) + paused_s
    timed_m = sum((part.moving_speed_m_s or 0) * (part.moving_s or 0) for part in parts)
    with_speed = [part for part in parts if part.top_speed_m_s is not None]
    fastest = max(with_speed, key=lambda part: part.top_speed_m_s or 0, default=Summary())
    driven_tops = [part.driven_top_speed_m_s for part in parts]
    return replace(
        total,
        start=min((part.start for part in parts if part.start), default=None),
        end=max((part.end for part in parts if part.end), default=None),
        elapsed_s=(total.elapsed_s or 0) + (paused_s + unrecorded_s),
        stopped_s=stopped_s,
        unrecorded_s=(total.unrecorded_s or 0) + unrecorded_s,
        mean_speed_m_s=mean_speed(timed_m, moving_s + stopped_s),
        moving_speed_m_s=mean_speed(timed_m, moving_s),
        top_speed_m_s=fastest.top_speed_m_s,
        top_speed_source=fastest.top_speed_source,
        driven_top_speed_m_s=max(
            (speed for speed in driven_tops if speed is not None), default=None
        ),
    )


def add_up(
    parts: Sequence[Summary],
    stopped_s: float,
    unrecorded_s: float,
    *,
    heading_deg: float | None,
    stops: int,
) -> Summary:
    """The total of `parts`.

    `stopped_s` and `unrecorded_s` are the time between the parts. `heading_deg` and `stops` are
    those of the whole, as they cannot be told from the parts' own.
    """
    sums: dict[str, Any] = {key: _sum_of_known(part[key] for part in parts) for key in _ADDITIVE}
    total = Summary(**sums, heading_deg=heading_deg, stops=stops)
    if total.elapsed_s is not None:
        total = _with_times(total, parts, stopped_s, unrecorded_s)
    sampled = [part for part in parts if part.interval_s]
    if sampled:
        intervals_s = np.array([part.interval_s for part in sampled])
        metres = np.array([part.length_m or 0 for part in sampled])
        total = replace(total, interval_s=median_by_length(intervals_s, metres))
    return total
