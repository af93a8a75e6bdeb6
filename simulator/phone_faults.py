"""What phones and polling loggers make of whole days. Each fault is like those in `faults`."""

from dataclasses import replace

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

from .faults import Fault, hold, interval_of, merged, moved, seconds_of, stamped, stretch
from .receiver import Fixes, wander


def _offset(rng: Generator, least_m: float, most_m: float) -> tuple[float, float]:
    size_m, turn = rng.uniform(least_m, most_m), rng.uniform(0, 2 * np.pi)
    return size_m * np.cos(turn), size_m * np.sin(turn)


def _longest_rest(fixes: Fixes) -> NDArray[np.bool_]:
    """The fixes of the longest time in which the vehicle stands."""
    resting = fixes.speed_m_s < 0.6
    rest = np.cumsum(~resting)
    return np.asarray(resting & (rest == np.bincount(rest[resting]).argmax()))


def polled(fixes: Fixes, rng: Generator) -> Fixes:
    """The logger writes as often as before, but its receiver renews the position less often."""
    period_s = max(rng.uniform(5, 25), 2 * interval_of(fixes))
    lost = np.diff(seconds_of(fixes) // period_s, prepend=-1) == 0
    lost[-1] = False
    return hold(fixes, lost)


def starting_on_the_move(fixes: Fixes) -> Fixes:
    """Without the fixes before the vehicle is up to speed."""
    return fixes[int(np.argmax(fixes.speed_m_s > np.median(fixes.speed_m_s))) :]


def cold_start(fixes: Fixes, rng: Generator) -> Fixes:
    """The first fixes are far off, and come onto the road within 20 s: in two jumps, or sliding."""
    clock, (north, east) = seconds_of(fixes), _offset(rng, 100, 300)
    if rng.random() < 0.5:
        share = np.select([clock < rng.uniform(6, 12), clock < 20], [1, 0.3], 0)
    else:
        share = np.clip((rng.uniform(12, 20) - clock) / rng.uniform(4, 10), 0, 1)
    return moved(fixes, north * share, east * share)


def reflections(fixes: Fixes, rng: Generator) -> Fixes:
    """Between towers, all fixes shift by tens of metres for a while."""
    clock = seconds_of(fixes)
    for start in np.arange(90, clock[-1] - 90, 150):
        shifted = (clock > start) & (clock < start + rng.uniform(10, 40))
        north, east = _offset(rng, 30, 90)
        fixes = moved(fixes, north * shifted, east * shifted)
    return fixes


def guessed_tunnel(fixes: Fixes, rng: Generator) -> Fixes:
    """For a minute the receiver guesses its way and drifts to the side. Then it snaps back."""
    lost, clock = stretch(fixes, rng, 60), seconds_of(fixes)
    rows = np.flatnonzero(lost)
    north = fixes.lat[rows[-1]] - fixes.lat[rows[0]]
    east = (fixes.lon[rows[-1]] - fixes.lon[rows[0]]) * np.cos(np.radians(fixes.lat[0]))
    aside_m = rng.uniform(0.2, 0.45) * 111_200 * ((clock - clock[rows[0]]) / 60) ** 2 * lost
    return moved(fixes, east * aside_m, -north * aside_m)


def rows_in_bursts(fixes: Fixes, rng: Generator) -> Fixes:
    """Other sensors add rows a few milliseconds after each fix, with positions in between."""
    clock = seconds_of(fixes)
    more = fixes[:-1][rng.random(clock.size - 1) < 0.7]
    own_s = clock[np.searchsorted(fixes.time, more.time)]
    ahead_s = own_s + rng.uniform(0, 0.3, own_s.size) * interval_of(fixes)
    lat, lon = (np.interp(ahead_s, clock, axis) for axis in (fixes.lat, fixes.lon))
    late = rng.integers(1, 9, own_s.size).astype("timedelta64[ms]")
    return merged(fixes, replace(more, lat=lat, lon=lon, time=more.time + late))


def leap_of_days(fixes: Fixes, rng: Generator) -> Fixes:
    """At full speed the clock gains days, and no round number of them."""
    after = np.arange(fixes.lat.size) > fixes.speed_m_s.argmax()
    return stamped(fixes, seconds_of(fixes) + after * rng.uniform(1.1, 40) * 86_400)


def indoors(fixes: Fixes, rng: Generator) -> Fixes:
    """During the longest rest, the fixes wander smoothly by 10 to 35 m."""
    inside, size_m = _longest_rest(fixes), rng.uniform(10, 35)
    memory = max(rng.uniform(20, 150) / interval_of(fixes), 0.2)
    north, east = (size_m * wander(rng, inside.size, memory) * inside for _ in range(2))
    return moved(fixes, north, east)


def between_masts(fixes: Fixes, rng: Generator) -> Fixes:
    """During the longest rest, the phone reports one of a few masts every few minutes."""
    asleep, clock = _longest_rest(fixes), seconds_of(fixes)
    rows = np.flatnonzero(asleep)
    asleep[[rows[0], rows[-1]]] = False
    north, east = np.array([_offset(rng, 400, 2000) for _ in range(rng.integers(2, 5))]).T
    mast = rng.integers(north.size, size=clock.size)
    at_home = hold(fixes, asleep)
    reports = np.diff(clock // rng.uniform(60, 330), prepend=0) > 0
    return moved(at_home, north[mast] * asleep, east[mast] * asleep)[reports | ~asleep]


def abroad(fixes: Fixes, away: NDArray[np.bool_], rng: Generator) -> Fixes:
    """The fixes that are `away` lie 700 km off, after a flight with the phone off, and back."""
    flights = np.cumsum(np.diff(away, prepend=False))
    later = stamped(fixes, seconds_of(fixes) + flights * rng.uniform(4000, 9000))
    return replace(later, lon=later.lon + 8 * away)


ON_THE_MOVE: tuple[Fault, ...] = (polled, reflections, guessed_tunnel, rows_in_bursts, leap_of_days)
AT_REST: tuple[Fault, ...] = (indoors, between_masts)
