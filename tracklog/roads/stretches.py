"""Which points of a track are given to the engine, and in which groups."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Ints, Mask
from ..cleaning import BRIDGED, STOPPED, Settings, Track
from ..geodesy.cartesian import step_lengths, to_cartesian
from ..modes import DRIVE
from ..runs import at_points, running_total, runs_of

_LONGEST_STEP_M = 20_000
"""Between fixes that lie farther apart there are too many roads to choose from."""

_SPARSE_S = 5
"""A longer step is sparse. Shorter ones follow a bend as well as the map does."""

_SPARSE_UNTIMED_M = 100
"""A longer step is sparse if it has no time: `_SPARSE_S` on a country road."""

_SPACING_M = 50
"""Of dense points, one in so many metres is matched. More take longer and tell no more."""

_STEPS_PER_CALL = 2000
"""The engine takes a longer stretch in parts, which bounds its memory."""


class Steps(NamedTuple):
    """The steps of a track, as matching sees them."""

    metres: Floats
    driven: Mask  # only these are matched
    sparse: Mask  # the driven steps that take the shape of their road; the others are dense
    driven_m: Floats  # up to each point


def steps_of(track: Track) -> Steps:
    """Which steps of `track` were driven, and which of those are sparse."""
    metres = step_lengths(to_cartesian(track.lat, track.lon))
    driven = (track.kind < STOPPED) & (track.mode == DRIVE) & (metres < _LONGEST_STEP_M)
    long_untimed = (track.seconds == 0) & (metres > _SPARSE_UNTIMED_M)
    sparse = driven & ((track.seconds > _SPARSE_S) | (track.kind == BRIDGED) | long_untimed)
    return Steps(metres, driven, sparse, running_total(np.where(driven, metres, 0)))


def halts_of(track: Track, settings: Settings) -> Mask:
    """The steps of `track` in stops that, by the `settings`, are too short to end a trip."""
    stopped = track.kind == STOPPED
    runs = runs_of(stopped)
    return np.asarray(stopped & runs.spread(runs.sum(track.seconds) < settings.trip_stop_s))


def stretches(track: Track, steps: Steps, settings: Settings) -> Iterator[Ints]:
    """The numbers of the points to match, in groups that were driven without a break.

    A halt is no break, but a stop that ends a trip by the `settings` is one.
    """
    halted = halts_of(track, settings)
    chosen = chosen_points(steps)
    for start, stop in zip(*runs_of(steps.driven | halted).marked(), strict=True):
        points = start + np.flatnonzero(chosen[start : stop + 1])
        for first in range(0, points.size - 1, _STEPS_PER_CALL):
            yield points[first : first + _STEPS_PER_CALL + 1]


def chosen_points(steps: Steps) -> Mask:
    """Where driving starts or ends, both ends of each sparse step, and some points between."""
    starts_or_ends = np.diff(steps.driven, prepend=False, append=False)
    at_spacing = np.diff(steps.driven_m // _SPACING_M, prepend=0) > 0
    chosen: Mask = starts_or_ends | at_points(steps.sparse) | at_spacing
    return chosen
