"""Which logs belong together: the same drive twice, or a trip that runs on into the next file.

These rules only choose what is cleaned as one log. Cleaning then decides what counts.
"""

from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from ..cleaning import CLOCK_OFFSET_S, SAME_DRIVE_M, Settings
from ..geodesy.cartesian import norm, to_cartesian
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


def related_groups(
    tracks: Sequence[CoarseTrack], options: Options, devices: Sequence[int | None] | None = None
) -> list[list[int]]:
    """The places in `tracks`, in groups that have to be analysed as one.

    Every track is in one group, most often by itself. With `raw`, no logs are related.

    `devices` has a number for the device of each track, or None if its log names none. No group
    holds two devices. A log without one that fits several goes to the lowest number.
    """
    if options.raw or len(tracks) < 2:
        return [[place] for place in range(len(tracks))]
    devices = devices or [None] * len(tracks)
    places_of: dict[int | None, list[int]] = {}
    for place, device in enumerate(devices):
        places_of.setdefault(device, []).append(place)

    pairs: list[tuple[int, int]] = []
    for places in places_of.values():
        if len(places) > 1:
            pairs += _pairs(tracks, places, places, options.settings)
    unnamed = places_of.pop(None, [])
    named = [place for places in places_of.values() for place in places]
    if named and unnamed:
        across = list(_pairs(tracks, unnamed, named, options.settings))
        across += [pair[::-1] for pair in _pairs(tracks, named, unnamed, options.settings)]
        pairs += sorted(across, key=lambda pair: devices[pair[1]] or 0)
    return _connected_groups(devices, pairs)


def _pairs(
    tracks: Sequence[CoarseTrack], ones: list[int], others: list[int], settings: Settings
) -> Iterator[tuple[int, int]]:
    """The related pairs of a place from `ones` and a place from `others`."""
    for one, other in _sharing_untimed_steps(_at(tracks, ones), _at(tracks, others)):
        yield ones[one], others[other]
    ones = [place for place in ones if tracks[place].is_timed]
    others = [place for place in others if tracks[place].is_timed]
    if ones and others:
        for rule in _running_on, _same_drive:
            for one, other in rule(_at(tracks, ones), _at(tracks, others), settings):
                yield ones[one], others[other]


def _at(tracks: Sequence[CoarseTrack], places: list[int]) -> list[CoarseTrack]:
    return [tracks[place] for place in places]


def _running_on(
    ones: list[CoarseTrack], tracks: list[CoarseTrack], settings: Settings
) -> Iterator[tuple[int, int]]:
    """Pairs of which the second starts soon after the first ends, and within reach of that end."""
    start_s = np.array([track.time[0] for track in tracks]) / SECOND_NS
    end_s = np.array([track.time[-1] for track in ones]) / SECOND_NS
    start_xyz = to_cartesian(*np.array([(track.lat[0], track.lon[0]) for track in tracks]).T)
    end_xyz = to_cartesian(*np.array([(track.lat[-1], track.lon[-1]) for track in ones]).T)
    start_speed = np.array([track.start_speed_m_s for track in tracks])

    longest_pause_s = max(settings.trip_stop_s, settings.max_bridge_s)
    by_start = np.argsort(start_s)
    low = start_s[by_start].searchsorted(end_s - _OVERLAP_S)
    high = start_s[by_start].searchsorted(end_s + longest_pause_s)
    for one, track in enumerate(ones):
        others = by_start[low[one] : high[one]]
        if not others.size:
            continue
        speed = _SPEED_UP_RATIO * np.maximum(start_speed[others], track.end_speed_m_s)
        reach_m = settings.resume_radius_m + speed * np.abs(start_s[others] - end_s[one])
        apart_m = norm(start_xyz[:, others] - end_xyz[:, [one]])
        for other in others[apart_m <= reach_m].tolist():
            yield one, other


def _same_drive(
    ones: list[CoarseTrack], tracks: list[CoarseTrack], settings: Settings
) -> Iterator[tuple[int, int]]:
    """Pairs that were mostly in the same place, in the minutes that both recorded."""
    owner = np.repeat(np.arange(len(tracks)), [track.time.size for track in tracks])
    time = np.concatenate([track.time for track in tracks])
    xyz = to_cartesian(
        np.concatenate([track.lat for track in tracks]),
        np.concatenate([track.lon for track in tracks]),
    )
    by_time = np.argsort(time)
    sorted_minutes = time[by_time] // MINUTE_NS

    for one, track in enumerate(ones):
        samples = np.arange(0, track.time.size, track.time.size // _SAMPLED_MINUTES + 1)
        # Pair each sample with every row of the same minute, perhaps its own among them.
        minutes = track.time[samples] // MINUTE_NS
        low = sorted_minutes.searchsorted(minutes, "left")
        high = sorted_minutes.searchsorted(minutes, "right")
        theirs = by_time[spans(low, high)[0]]
        others, which = np.unique(owner[theirs], return_inverse=True)
        if all(tracks[other] is track for other in others.tolist()):
            continue
        mine = samples.repeat(high - low)

        apart_s = np.abs(track.time[mine] - time[theirs]) / SECOND_NS + CLOCK_OFFSET_S / 2
        apart_m = norm(to_cartesian(track.lat[mine], track.lon[mine]) - xyz[:, theirs])
        near = apart_m <= SAME_DRIVE_M + settings.bridge_speed_m_s * apart_s
        times_near = np.bincount(which, near)
        times_far = np.bincount(which, ~near)
        for other in others[times_near > _NEAR_PER_FAR * times_far].tolist():
            yield one, other


def _sharing_untimed_steps(
    ones: list[CoarseTrack], tracks: list[CoarseTrack]
) -> Iterator[tuple[int, int]]:
    """Pairs of which the second holds the first step that the other has without times."""
    starting_with = {
        int(track.untimed_steps[0]): place
        for place, track in enumerate(ones)
        if track.untimed_steps.size
    }
    steps = np.concatenate([track.untimed_steps for track in tracks])
    owner = np.repeat(np.arange(len(tracks)), [track.untimed_steps.size for track in tracks])
    is_a_start = np.isin(steps, list(starting_with))
    for step, other in zip(steps[is_a_start].tolist(), owner[is_a_start].tolist(), strict=True):
        yield starting_with[step], other


def _connected_groups(
    devices: Sequence[int | None], pairs: Iterable[tuple[int, int]]
) -> list[list[int]]:
    """The places in `devices`, in the groups that `pairs` link. This is union-find.

    A pair that would bring two devices together is passed over.

    >>> _connected_groups([7, None, None, 8, None], [(4, 2), (0, 2), (3, 4)])
    [[0, 2, 4], [1], [3]]
    """
    parent = list(range(len(devices)))
    device_of_root = list(devices)

    def root(number: int) -> int:
        while parent[number] != number:
            parent[number] = parent[parent[number]]
            number = parent[number]
        return number

    for one, other in pairs:
        first, second = root(one), root(other)
        if device_of_root[first] is None:
            device_of_root[first] = device_of_root[second]
        if device_of_root[second] in (None, device_of_root[first]):
            parent[second] = first
    groups: dict[int, list[int]] = {}
    for number in range(len(devices)):
        groups.setdefault(root(number), []).append(number)
    return list(groups.values())
