"""Which logs belong together: the same drive twice, or a trip that runs on into the next file."""

from collections.abc import Iterator, Sequence

import numpy as np

from ..arrays import NO_TIME, indices, rows_of
from ..cleaning import CLOCK_OFFSET_S, FEW, MOSTLY, SAME_DRIVE_M, Settings, repeats_of
from ..geodesy.cartesian import between, to_cartesian
from ..measuring import Options
from ..reading import Log
from .log_figures import MINUTE, CoarseTrack

_PROBES = 12
"""Minutes of a log at which the others are looked up."""


def _pairs(tracks: Sequence[CoarseTrack], settings: Settings) -> Iterator[tuple[int, int]]:
    sizes = np.array([coarse_track.time.size for coarse_track in tracks])
    time, lat, lon = (
        np.concatenate([getattr(coarse_track, name) for coarse_track in tracks])
        for name in ("time", "lat", "lon")
    )
    xyz, owner = to_cartesian(lat, lon), np.repeat(np.arange(sizes.size), sizes)
    last = sizes.cumsum() - 1
    first = last - sizes + 1
    setting_off = np.array([coarse_track.end_speeds[0] for coarse_track in tracks])
    by_start, by_time = np.argsort(time[first]), np.argsort(time)
    starts, minutes = time[first][by_start], time[by_time] // MINUTE
    patience = int(min(max(settings.trip_stop_s, settings.max_bridge_s), 1e9) * 1e9)
    for one, coarse_track in enumerate(tracks):
        end = time[last[one]]
        later = by_start[slice(*starts.searchsorted([end - MINUTE, end + patience]))]
        speed = 1.5 * np.maximum(setting_off[later], coarse_track.end_speeds[1])
        reach = settings.resume_radius_m + speed * np.abs(time[first[later]] - end) / 1e9
        runs_on = between(xyz, first[later], last[one : one + 1]) <= reach
        yield from ((one, other) for other in later[runs_on].tolist())

        probes = np.arange(first[one], last[one] + 1, sizes[one] // _PROBES + 1)
        low, high = (minutes.searchsorted(time[probes] // MINUTE, s) for s in ("left", "right"))
        count = high - low
        theirs = by_time[np.arange(count.sum()) + np.repeat(high - count.cumsum(), count)]
        mine = probes.repeat(count)
        if (owner[theirs] == one).all():
            continue
        apart_s = np.abs(time[mine] - time[theirs]) / 1e9 + CLOCK_OFFSET_S / 2
        reach = SAME_DRIVE_M + settings.bridge_speed_m_s * apart_s
        owners, which = np.unique(owner[theirs], return_inverse=True)
        votes = np.bincount(which, np.where(between(xyz, mine, theirs) <= reach, 1, -2))
        yield from ((one, other) for other in owners[votes > 0].tolist())


def _untimed_pairs(tracks: Sequence[CoarseTrack]) -> Iterator[tuple[int, int]]:
    """Logs without times, of which one holds the first such step of the other."""
    keys = np.concatenate([track.untimed_steps for track in tracks])
    sizes = np.array([track.untimed_steps.size for track in tracks])
    owner, first = np.repeat(np.arange(sizes.size), sizes), (sizes.cumsum() - sizes)[sizes > 0]
    first = first[np.argsort(keys[first])]
    found = indices(np.isin(keys, keys[first]))
    starters = first[keys[first].searchsorted(keys[found])]
    return zip(owner[starters].tolist(), owner[found].tolist(), strict=True)


def related_groups(tracks: Sequence[CoarseTrack], options: Options) -> list[list[int]]:
    """Indices of `tracks` in groups that have to be analysed as one."""
    parent = list(range(len(tracks)))

    def root(i: int) -> int:
        while parent[i] != i:
            parent[i] = parent[parent[i]]
            i = parent[i]
        return i

    timed = [i for i, coarse_track in enumerate(tracks) if coarse_track.time[0] != NO_TIME]
    if len(timed) > 1 and not options.raw:
        for one, other in _pairs([tracks[i] for i in timed], options.settings):
            parent[root(timed[other])] = root(timed[one])
    if len(tracks) > 1 and not options.raw:
        for one, other in _untimed_pairs(tracks):
            parent[root(other)] = root(one)
    groups: dict[int, list[int]] = {}
    for i in range(len(tracks)):
        groups.setdefault(root(i), []).append(i)
    return list(groups.values())


def own_parts(logs: list[Log], settings: Settings) -> list[Log | None]:
    """What each log adds. One that was only found yields to the others, or to a denser one.

    It is None if it repeats them but for a few fixes.
    """
    parts: list[Log | None] = list(logs)
    spans = np.array([_span(log) for log in logs]).T
    size = np.array([log.arrays["lat"].size for log in logs])
    rank = np.lexsort((-size, (spans[1] - spans[0]) / size, np.array([log.found for log in logs])))
    for place, i in enumerate(rank.tolist()):
        if logs[i].found:
            before, repeated = rank[:place], np.zeros(size[i], bool)
            for j in before[(spans[0, before] <= spans[1, i]) & (spans[1, before] >= spans[0, i])]:
                repeated |= repeats_of(logs[i].arrays, logs[j].arrays, settings)
            rest = logs[i].with_arrays(rows_of(logs[i].arrays, ~repeated))
            slight = repeated.mean() >= MOSTLY and np.count_nonzero(~repeated) < FEW
            parts[i] = None if slight else rest
    return parts


def _span(log: Log) -> tuple[int, int]:
    time = log.arrays["time"]
    return int(time.min(where=time != NO_TIME, initial=time.max())), int(time.max())
