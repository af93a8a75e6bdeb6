"""The rules for files that a search of a folder found, in another format than GPX.

Nobody named such a file, so it may be no log at all, or a conversion of a log beside it. It is
never refused, and it yields to the other logs.
"""

import numpy as np

from ..arrays import NO_TIME, dated, rows_of
from ..cleaning import Settings, repeats_of
from ..errors import InputError
from ..geodesy.cartesian import step_lengths, to_cartesian
from ..reading import NO_LOG, Log, PassedOver, PassOverError, Source
from ..unit_sizes import SECOND_NS

_IN_ORDER_SHARE = 0.8
"""At least this share of a log's steps keeps the order of time. The rest may be its faults."""

_TRAVELLED_SHARE = 0.5
"""More than this share of a log's steps could be travelled. The rest may be gaps and spikes."""

_SHORTEST_STEP_S = 1
"""Points with equal times may be this far apart in truth, as many logs write whole seconds."""

_COPY_SHARE = 0.8
"""A copy repeats other logs in at least this share of its points."""

_OWN_POINTS = 10
"""A log with so many points of its own is no copy. Fewer may be a slip of the logger."""


def passed_over_for(source: Source, error: InputError) -> PassedOver:
    """What is told of a found file, in place of the `error` that would have refused it."""
    cause = str(error).removeprefix(f"{source.name}: ")
    if isinstance(error, PassOverError):
        return PassedOver(source.name, cause)
    if cause.endswith("strict mode)"):
        return PassedOver(source.name, "refused in strict mode")
    return PassedOver(source.name, NO_LOG)


def is_travelled(log: Log, settings: Settings) -> bool:
    """Whether something could have gone from point to point at the times that are given.

    A list of customers or earthquakes has times and places too, but nobody travelled it.
    """
    timed = rows_of(log.arrays, dated(log.arrays["time"]) != NO_TIME)
    seconds = np.diff(timed["time"]) / SECOND_NS
    forwards, backwards = np.count_nonzero(seconds > 0), np.count_nonzero(seconds < 0)
    if forwards == backwards:
        return False
    if backwards > forwards:  # the newest point comes first
        seconds = -seconds

    metres = step_lengths(to_cartesian(timed["lat"], timed["lon"]))
    in_order = seconds >= 0
    reach_m = settings.max_speed_m_s * np.maximum(seconds, _SHORTEST_STEP_S)
    travelled = in_order & (seconds <= settings.max_interval_s) & (metres <= reach_m)
    return bool(in_order.mean() >= _IN_ORDER_SHARE and travelled.mean() > _TRAVELLED_SHARE)


def without_repeats(logs: list[Log], settings: Settings) -> list[Log | None]:
    """What each log adds to the others: None for a copy.

    A log that was only found loses the points that repeat a log which was not, or a denser one.
    """
    parts: list[Log | None] = list(logs)
    if not any(log.found for log in logs):
        return parts
    start, end = np.array([_span_ns(log) for log in logs]).T
    size = np.array([log.arrays["lat"].size for log in logs])
    interval = (end - start) / size
    preferred = np.array(
        sorted(range(len(logs)), key=lambda i: (logs[i].found, interval[i], -size[i]))
    )

    for rank, place in enumerate(preferred.tolist()):
        if logs[place].found:
            better = preferred[:rank]
            begun_in_time = start[better] <= end[place]
            lasting = end[better] >= start[place]
            overlapping = [logs[other] for other in better[begun_in_time & lasting]]
            parts[place] = _own_part(logs[place], overlapping, settings)
    return parts


def _own_part(log: Log, others: list[Log], settings: Settings) -> Log | None:
    repeated = np.zeros(log.arrays["lat"].size, bool)
    for other in others:
        repeated |= repeats_of(log.arrays, other.arrays, settings)
    if repeated.mean() >= _COPY_SHARE and np.count_nonzero(~repeated) < _OWN_POINTS:
        return None
    return log.with_arrays(rows_of(log.arrays, ~repeated))


def _span_ns(log: Log) -> tuple[int, int]:
    """The earliest and the latest time that is known."""
    time = log.arrays["time"]
    latest = time.max()
    return int(time.min(where=time != NO_TIME, initial=latest)), int(latest)
