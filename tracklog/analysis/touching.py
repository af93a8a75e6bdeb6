"""Which logs belong together: the same drive twice, or a trip that runs on into the next file."""

from collections.abc import Iterator, Sequence

import numpy as np

from ..arrays import NO_TIME
from .options import Options
from .outline import MINUTE, Footprint
from .settings import Settings
from .space import between, to_space
from .timeline import SAME_DRIVE_M

_PROBES = 12
"""Minutes of a log at which the others are looked up."""


def _pairs(prints: Sequence[Footprint], settings: Settings) -> Iterator[tuple[int, int]]:
    sizes = np.array([footprint.time.size for footprint in prints])
    time, lat, lon = (
        np.concatenate([getattr(footprint, name) for footprint in prints])
        for name in ("time", "lat", "lon")
    )
    xyz, owner = to_space(lat, lon), np.repeat(np.arange(sizes.size), sizes)
    last = np.cumsum(sizes) - 1
    first = last - sizes + 1
    setting_off = np.array([footprint.end_speeds[0] for footprint in prints])
    by_start, by_time = np.argsort(time[first]), np.argsort(time)
    starts, minutes = time[first][by_start], time[by_time] // MINUTE
    patience = int(min(max(settings.trip_stop_s, settings.max_bridge_s), 1e9) * 1e9)
    for one, footprint in enumerate(prints):
        end = time[last[one]]
        later = by_start[slice(*np.searchsorted(starts, [end - MINUTE, end + patience]))]
        speed = 1.5 * np.maximum(setting_off[later], footprint.end_speeds[1])
        reach = settings.resume_radius_m + speed * np.abs(time[first[later]] - end) / 1e9
        runs_on = between(xyz, first[later], last[one : one + 1]) <= reach
        yield from ((one, other) for other in later[runs_on].tolist())

        probes = np.arange(first[one], last[one] + 1, sizes[one] // _PROBES + 1)
        low, high = (np.searchsorted(minutes, time[probes] // MINUTE, s) for s in ("left", "right"))
        count = high - low
        theirs = by_time[np.arange(count.sum()) + np.repeat(high - np.cumsum(count), count)]
        mine = np.repeat(probes, count)
        reach = SAME_DRIVE_M + settings.bridge_speed_m_s * np.abs(time[mine] - time[theirs]) / 1e9
        votes = np.bincount(owner[theirs], np.where(between(xyz, mine, theirs) <= reach, 1, -2))
        yield from ((one, other) for other in np.flatnonzero(votes > 0).tolist())


def groups_of(prints: Sequence[Footprint], options: Options) -> list[list[int]]:
    """Indices of `prints` in groups that have to be analysed as one."""
    parent = list(range(len(prints)))

    def root(i: int) -> int:
        while parent[i] != i:
            parent[i] = parent[parent[i]]
            i = parent[i]
        return i

    timed = [i for i, footprint in enumerate(prints) if footprint.time[0] != NO_TIME]
    if len(timed) > 1 and not options.raw:
        for one, other in _pairs([prints[i] for i in timed], options.settings):
            parent[root(timed[other])] = root(timed[one])
    groups: dict[int, list[int]] = {}
    for i in range(len(prints)):
        groups.setdefault(root(i), []).append(i)
    return list(groups.values())
