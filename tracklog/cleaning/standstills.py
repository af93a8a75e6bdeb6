"""Where the vehicle stood, judged from positions alone: a receiver can say 0 while moving."""

import numpy as np

from ..arrays import Floats, Ints, Mask
from ..geodesy.cartesian import between, extents
from ..runs import Runs, running_total, runs_of
from .gaps import BRIDGED, RECORDED, STOPPED, UNRECORDED
from .settings import Settings

_SHORTEST_S = 2
"""A shorter halt is a position that was written twice."""

_MILLING_M_S, _MILLING_S = 4, 5
"""Noise can fake up to this speed, but not one direction for so long before and after."""

_UNEVEN = 1 + 0.2**2
"""Steps are uneven if their lengths scatter by over a fifth. Those of noise do by half."""

_PROGRESS_M, _PROGRESS_S = 15, 60
"""A hop is part of a queue if it gains this much, counted from a minute before to one after."""


def _drift(xyz: Floats, clock: Floats, metres: Floats, runs: Runs, radius: float) -> Mask:
    """Which runs are short hops between standstills that lead nowhere."""
    still = runs.value == STOPPED
    hop = (runs.value == RECORDED) & (extents(xyz, runs.start, runs.stop) <= radius)
    groups = runs_of(still | hop)
    first, last = runs.start[groups.start], runs.stop[groups.stop - 1]
    net = between(xyz, first, last)
    onward = (net >= 2 * _PROGRESS_M) & (net >= 0.7 * groups.sum(runs.sum(metres) * hop))
    confined = (extents(xyz, first, last) <= 1.5 * radius) & ~onward
    before = np.searchsorted(clock, clock[runs.start] - _PROGRESS_S)
    after = np.searchsorted(clock, clock[runs.stop] + _PROGRESS_S)
    progress = between(
        xyz, np.maximum(before, groups.spread(first)), np.minimum(after, groups.spread(last))
    )
    rests = groups.sum(still * (clock[runs.stop] - clock[runs.start])) >= _SHORTEST_S
    drift: Mask = hop & groups.spread(rests) & (groups.spread(confined) | (progress < _PROGRESS_M))
    return drift


def _milling(xyz: Floats, clock: Floats, metres: Floats, steps: Ints) -> Mask:
    """Which of `steps` lie in some seconds of fitful coming and going with little to show.

    A tight turn has little to show too, but its steps are even.
    """
    first = np.searchsorted(clock, clock[steps] - _MILLING_S)
    last = np.searchsorted(clock, clock[steps + 1] + _MILLING_S, "right") - 1
    path, squares = (
        total[last] - total[first] for total in map(running_total, (metres, metres * metres))
    )
    fitful: Mask = squares * (last - first) > _UNEVEN * path**2
    return fitful & (between(xyz, first, last) < 0.7 * path)


def mark_standstills(
    xyz: Floats, clock: Floats, metres: Floats, kind: Ints, settings: Settings
) -> None:
    """Set `kind` to STOPPED for the steps in which the vehicle did not travel."""
    seconds = np.diff(clock)
    slow = (metres < settings.stop_speed_m_s * seconds) & (kind == RECORDED)
    doubtful = (metres < _MILLING_M_S * seconds) & ~slow & (kind == RECORDED)
    standing = slow | (kind == STOPPED)
    still = standing.copy()
    still[doubtful] = _milling(xyz, clock, metres, np.flatnonzero(doubtful))
    if not still.any():
        return
    state = np.where(still, np.int8(STOPPED), np.int8(RECORDED))
    state[(kind == UNRECORDED) | (seconds == 0)] = UNRECORDED
    runs = runs_of(state)
    still |= runs.spread(_drift(xyz, clock, metres, runs, settings.stop_radius_m))

    runs = runs_of(still)
    net = between(xyz, runs.start, runs.stop)
    recorded = runs.sum(metres * (kind == RECORDED))
    crawl = (np.minimum(net, recorded) > 2 * settings.stop_radius_m) & (
        net > 0.8 * runs.sum(metres)
    )
    # A hairpin can pass for milling, but not for long.
    duration = clock[runs.stop] - clock[runs.start]
    brief = (runs.sum(seconds * standing) < _SHORTEST_S) & (duration < 4 * _MILLING_S)
    brief &= runs.start.size > 1
    still &= ~runs.spread(crawl | brief)
    kind[(kind == STOPPED) & ~still & runs.spread(brief)] = BRIDGED
    kind[still] = STOPPED


def journeys_of(kind: Ints, clock: Floats, settings: Settings) -> Runs:
    """Runs of steps that are true between long stops and unrecorded gaps."""
    runs = runs_of(kind)
    long = clock[runs.stop] - clock[runs.start] >= settings.trip_stop_s
    ends = ((runs.value == STOPPED) & long) | (runs.value == UNRECORDED)
    # Standing before setting off, or after arriving, is not part of the trip.
    beside = np.append(True, ends[:-1]) | np.append(ends[1:], True)
    ends |= (runs.value == STOPPED) & beside
    groups = runs_of(~ends)
    return Runs(runs.start[groups.start], runs.stop[groups.stop - 1], groups.value)


def drop_idle_trips(xyz: Floats, clock: Floats, kind: Ints, settings: Settings) -> None:
    """A stir that gets nowhere, in a log that mostly stands there, is no trip."""
    if not (stopped := kind == STOPPED).any():
        return
    journeys = journeys_of(kind, clock, settings)
    standing = journeys.sum(np.diff(clock) * stopped)
    nearby = standing + np.append(0, standing[:-1]) + np.append(standing[1:], 0)
    moving = clock[journeys.stop] - clock[journeys.start] - standing
    near = extents(xyz, journeys.start, journeys.stop) <= 2 * settings.stop_radius_m
    idle = journeys.value & near & (nearby > np.maximum(moving, 60))
    if idle.any():
        kind[journeys.spread(idle)] = STOPPED


def hold_standstills(lat: Floats, lon: Floats, kind: Ints) -> None:
    """Keep each standstill at its place of arrival, in place. Its last point is the departure."""
    source = np.arange(lat.size)
    source[1:-1][(kind[:-1] == STOPPED) & (kind[1:] == STOPPED)] = 0
    np.maximum.accumulate(source, out=source)
    lat[:], lon[:] = lat[source], lon[source]
