"""Which logs belong together: the same drive twice, or a trip that runs on into the next file.

These rules only choose what is cleaned as one log. Cleaning then decides what counts.
"""

from collections.abc import Iterator, Sequence
from itertools import chain

import numpy as np

from ..cleaning import CLOCK_OFFSET_S, SAME_DRIVE_M, Settings
from ..geodesy.cartesian import between, norm, to_cartesian
from ..measuring import Options
from ..runs import spans
from ..unit_sizes import MINUTE_NS, SECOND_NS
from .coarse_track import CoarseTrack

_OVERLAP_S = 60
"""A file may start this long before the last one ends, and still continue it. A longer overlap
shares whole minutes, and is judged as a second record of the drive."""

_SPEED_UP_RATIO = 1.5
"""Between two files, the vehicle may have gone this much faster than at the ends that meet."""

_SAMPLED_MINUTES = 12
"""At most so many minutes of a log, evenly spread, are looked up in the other logs."""

_NEAR_PER_FAR = 2
"""Two logs record one drive if they are together over this many times as often as apart. Vehicles
that only leave a depot together are apart more often."""


def related_groups(tracks: Sequence[CoarseTrack], options: Options) -> list[list[int]]:
    """The places in `tracks`, in groups that have to be analysed as one.

    Every track is in one group, most often by itself. With `raw`, no logs are related.
    """
    if options.raw or len(tracks) < 2:
        return [[place] for place in range(len(tracks))]
    pairs = chain(_timed_pairs(tracks, options.settings), _sharing_untimed_steps(tracks))
    return _connected_groups(len(tracks), pairs)


def _timed_pairs(tracks: Sequence[CoarseTrack], settings: Settings) -> Iterator[tuple[int, int]]:
    places = [place for place, track in enumerate(tracks) if track.is_timed]
    timed = [tracks[place] for place in places]
    if len(timed) > 1:
        for one, other in chain(_running_on(timed, settings), _same_drive(timed, settings)):
            yield places[one], places[other]


def _running_on(tracks: Sequence[CoarseTrack], settings: Settings) -> Iterator[tuple[int, int]]:
    """Pairs of which the second starts soon after the first ends, and within reach of that end."""
    start_s = np.array([track.time[0] for track in tracks]) / SECOND_NS
    end_s = np.array([track.time[-1] for track in tracks]) / SECOND_NS
    start_xyz = to_cartesian(*np.array([(track.lat[0], track.lon[0]) for track in tracks]).T)
    end_xyz = to_cartesian(*np.array([(track.lat[-1], track.lon[-1]) for track in tracks]).T)
    start_speed = np.array([track.start_speed_m_s for track in tracks])

    longest_pause_s = max(settings.trip_stop_s, settings.max_bridge_s)
    by_start = np.argsort(start_s)
    low = start_s[by_start].searchsorted(end_s - _OVERLAP_S)
    high = start_s[by_start].searchsorted(end_s + longest_pause_s)
    for one, track in enumerate(tracks):
        others = by_start[low[one] : high[one]]
        if not others.size:
            continue
        speed = _SPEED_UP_RATIO * np.maximum(start_speed[others], track.end_speed_m_s)
        reach_m = settings.resume_radius_m + speed * np.abs(start_s[others] - end_s[one])
        apart_m = norm(start_xyz[:, others] - end_xyz[:, [one]])
        for other in others[apart_m <= reach_m].tolist():
            yield one, other


def _same_drive(tracks: Sequence[CoarseTrack], settings: Settings) -> Iterator[tuple[int, int]]:
    """Pairs that were mostly in the same place, in the minutes that both recorded."""
    sizes = np.array([track.time.size for track in tracks])
    first_rows = sizes.cumsum() - sizes
    owner = np.repeat(np.arange(len(tracks)), sizes)
    time = np.concatenate([track.time for track in tracks])
    xyz = to_cartesian(
        np.concatenate([track.lat for track in tracks]),
        np.concatenate([track.lon for track in tracks]),
    )
    by_time = np.argsort(time)
    sorted_minutes = time[by_time] // MINUTE_NS

    for one, size in enumerate(sizes.tolist()):
        samples = first_rows[one] + np.arange(0, size, size // _SAMPLED_MINUTES + 1)
        # Pair each sample with every row of the same minute, its own among them.
        minutes = time[samples] // MINUTE_NS
        low = sorted_minutes.searchsorted(minutes, "left")
        high = sorted_minutes.searchsorted(minutes, "right")
        theirs = by_time[spans(low, high)[0]]
        if (owner[theirs] == one).all():
            continue
        mine = samples.repeat(high - low)

        apart_s = np.abs(time[mine] - time[theirs]) / SECOND_NS + CLOCK_OFFSET_S / 2
        near = between(xyz, mine, theirs) <= SAME_DRIVE_M + settings.bridge_speed_m_s * apart_s
        others, which = np.unique(owner[theirs], return_inverse=True)
        times_near = np.bincount(which, near)
        times_far = np.bincount(which, ~near)
        for other in others[times_near > _NEAR_PER_FAR * times_far].tolist():
            yield one, other


def _sharing_untimed_steps(tracks: Sequence[CoarseTrack]) -> Iterator[tuple[int, int]]:
    """Pairs of which the second holds the first step that the other has without times."""
    starting_with = {
        int(track.untimed_steps[0]): place
        for place, track in enumerate(tracks)
        if track.untimed_steps.size
    }
    steps = np.concatenate([track.untimed_steps for track in tracks])
    owner = np.repeat(np.arange(len(tracks)), [track.untimed_steps.size for track in tracks])
    is_a_start = np.isin(steps, list(starting_with))
    for step, other in zip(steps[is_a_start].tolist(), owner[is_a_start].tolist(), strict=True):
        yield starting_with[step], other


def _connected_groups(count: int, pairs: Iterator[tuple[int, int]]) -> list[list[int]]:
    """The numbers below `count`, in the groups that `pairs` link. This is union-find.

    >>> _connected_groups(5, iter([(4, 2), (0, 2)]))
    [[0, 2, 4], [1], [3]]
    """
    parent = list(range(count))

    def root(number: int) -> int:
        while parent[number] != number:
            parent[number] = parent[parent[number]]
            number = parent[number]
        return number

    for one, other in pairs:
        parent[root(other)] = root(one)
    groups: dict[int, list[int]] = {}
    for number in range(count):
        groups.setdefault(root(number), []).append(number)
    return list(groups.values())
