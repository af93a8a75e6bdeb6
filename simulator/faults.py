"""What goes wrong between a receiver and its log. Each fault takes fixes and a random generator."""

from collections.abc import Callable
from dataclasses import fields, replace

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

from .drives import Floats
from .receiver import Fixes

Fault = Callable[[Fixes, Generator], Fixes]
_DEGREE_M = 111_200


def seconds_of(fixes: Fixes) -> Floats:
    return np.asarray((fixes.time - fixes.time[0]) / np.timedelta64(1, "s"), np.float64)


def interval_of(fixes: Fixes) -> float:
    return float(np.median(np.diff(seconds_of(fixes))))


def stamped(fixes: Fixes, seconds: Floats) -> Fixes:
    return replace(fixes, time=fixes.time[0] + np.round(seconds * 1000).astype("timedelta64[ms]"))


def moved(fixes: Fixes, north_m: Floats | float, east_m: Floats | float) -> Fixes:
    lon = fixes.lon + east_m / _DEGREE_M / np.cos(np.radians(fixes.lat))
    return replace(fixes, lat=fixes.lat + north_m / _DEGREE_M, lon=lon)


def _as_at(fixes: Fixes, seconds: Floats) -> Fixes:
    """With the positions of other moments, and the stamps unchanged."""
    lat, lon = (np.interp(seconds, seconds_of(fixes), axis) for axis in (fixes.lat, fixes.lon))
    return replace(fixes, lat=lat, lon=lon)


def _placed_as(fixes: Fixes, rows: NDArray[np.int64]) -> Fixes:
    return replace(fixes, lat=fixes.lat[rows], lon=fixes.lon[rows])


def merged(one: Fixes, other: Fixes) -> Fixes:
    both = Fixes(*(np.append(getattr(one, f.name), getattr(other, f.name)) for f in fields(one)))
    return both[np.argsort(both.time, kind="stable")]


def stretch(fixes: Fixes, rng: Generator, seconds: float) -> NDArray[np.bool_]:
    """The fixes of a stretch of this duration that starts at speed, in the middle of the log."""
    clock = seconds_of(fixes)
    middle = (clock > 0.15 * clock[-1]) & (clock + seconds < 0.85 * clock[-1])
    fast = fixes.speed_m_s >= np.median(fixes.speed_m_s[middle])
    start = rng.choice(clock[middle & fast])
    return np.asarray((clock > start) & (clock <= start + seconds))


def uneven_stamps(fixes: Fixes, rng: Generator) -> Fixes:
    slip = rng.uniform(-0.4, 0.4, fixes.lat.size) * interval_of(fixes)
    return stamped(fixes, seconds_of(fixes) + slip)


def long_and_short_steps(fixes: Fixes, rng: Generator) -> Fixes:
    """Every other position is half an interval old, as in a sports app's export."""
    late = np.arange(fixes.lat.size) % 2 * rng.uniform(0.3, 0.5) * interval_of(fixes)
    return _as_at(fixes, seconds_of(fixes) - late)


def batches(fixes: Fixes, rng: Generator) -> Fixes:
    """Fixes are sent some at a time, and stamped on arrival: alike, or milliseconds apart."""
    rows = np.arange(fixes.lat.size)
    ends = np.append(0, np.cumsum(rng.integers(4, 12, rows.size))).clip(max=rows[-1])
    last = ends[np.searchsorted(ends, rows)]
    return stamped(fixes, seconds_of(fixes)[last] - (last - rows) * rng.choice([0, 0.002]))


def burst_after_sleep(fixes: Fixes, rng: Generator) -> Fixes:
    """The fixes of 40 s arrive within the last three."""
    clock, asleep = seconds_of(fixes), stretch(fixes, rng, 40)
    end = clock[asleep].max(initial=0)
    hurried = (end - (end - clock) * 3 / 40).round(int(rng.choice([0, 3])))
    return stamped(fixes, np.where(asleep, hurried, clock))


def hold(fixes: Fixes, lost: NDArray[np.bool_]) -> Fixes:
    """The last position is repeated in place of the `lost` ones."""
    return _placed_as(fixes, np.maximum.accumulate(np.arange(lost.size) * ~lost))


def repeats(fixes: Fixes, rng: Generator) -> Fixes:
    """Now and then a position comes twice, in place of the next."""
    lost = rng.random(fixes.lat.size) < 0.02 / max(interval_of(fixes), 1)
    lost[-1] = False
    return hold(fixes, lost)


def catching_up(fixes: Fixes, rng: Generator) -> Fixes:
    """After each hole the positions lag some seconds, and catch up."""
    clock = seconds_of(fixes)
    resumed = np.maximum.accumulate(clock * (np.diff(clock, prepend=0) > 10 * interval_of(fixes)))
    lag = rng.uniform(2, 6) * np.exp((resumed - clock) / 3) * (resumed > 0)
    return _as_at(fixes, clock - lag)


def late_off_the_lights(fixes: Fixes, rng: Generator) -> Fixes:
    """After a halt the position stays for up to 10 s, though the vehicle has left."""
    clock = seconds_of(fixes)
    stood = np.maximum.accumulate(clock * (fixes.speed_m_s < 0.3))
    lost = (stood > 0) & (clock > stood) & (clock < stood + rng.uniform(4, 10))
    lost[-1] = False
    return hold(fixes, lost)


def clock_leap(fixes: Fixes, rng: Generator) -> Fixes:
    """The clock gains a day, or gains or loses an hour, at full speed."""
    after = np.arange(fixes.lat.size) > fixes.speed_m_s.argmax()
    return stamped(fixes, seconds_of(fixes) + after * rng.choice([86_400, 3600, -3600]))


def invented_times(fixes: Fixes, rng: Generator) -> Fixes:
    return stamped(fixes, np.arange(fixes.lat.size) * rng.uniform(3600, 20_000))


def spikes(fixes: Fixes, rng: Generator) -> Fixes:
    """A few runs of fixes from a mast kilometres away."""
    for _ in range(3):
        rows = stretch(fixes, rng, rng.integers(1, 5) * max(interval_of(fixes), 1))
        north, east = rng.uniform(2000, 5000, 2) * rng.choice([-1, 1], 2)
        fixes = moved(fixes, north * rows, east * rows)
    return fixes


def stale_echo(fixes: Fixes, rng: Generator) -> Fixes:
    """For three minutes, every other fix is followed by one old position with a new time."""
    rows = np.flatnonzero(stretch(fixes, rng, 180))
    echoes = _placed_as(fixes, np.full(fixes.lat.size, rows[0] - 1))[rows[:: rng.integers(1, 3)]]
    return merged(fixes, stamped(echoes, seconds_of(echoes) + 0.45 * interval_of(fixes)))


def tablet_at_home(fixes: Fixes, rng: Generator) -> Fixes:
    """A second device reports from the start."""
    home = _placed_as(fixes, np.zeros(fixes.lat.size, np.int64))[: -2 : rng.integers(3, 9)]
    home = moved(home, *rng.normal(0, 5, (2, home.lat.size)))
    return merged(fixes, stamped(home, seconds_of(home) + 0.55 * interval_of(fixes)))


def second_phone(fixes: Fixes, rng: Generator) -> Fixes:
    """Another phone in the car feeds the same track, and stamps some seconds late."""
    clock = seconds_of(fixes) + rng.uniform(0.25, 0.75) * interval_of(fixes)
    other = moved(_as_at(fixes, clock - rng.uniform(2, 6)), *rng.normal(0, 2, 2))
    return merged(fixes, stamped(other, clock)[:-1])


def spoofed(fixes: Fixes, lost: NDArray[np.bool_]) -> Fixes:
    """In place of the `lost` fixes, the receiver circles a point 25 km away."""
    turn, still = seconds_of(fixes) / 10, hold(fixes, lost)
    return moved(still, lost * (25_000 + 300 * np.sin(turn)), lost * 300 * np.cos(turn))


def half_updated(fixes: Fixes, rng: Generator) -> Fixes:
    """Each fix is preceded by one with its latitude and the longitude before."""
    early = replace(fixes[1:], lon=fixes.lon[:-1])
    return merged(stamped(early, seconds_of(early) - rng.choice([0, 0.02])), fixes)


def four_decimals(fixes: Fixes, rng: Generator) -> Fixes:
    return replace(fixes, lat=fixes.lat.round(4), lon=fixes.lon.round(4))


def waking_drift(fixes: Fixes, rng: Generator) -> Fixes:
    """After each long pause the receiver starts 150 m off, and slides to where it is."""
    clock = seconds_of(fixes)
    woke = np.maximum.accumulate(clock * (np.diff(clock, prepend=0) > 600))
    off = 150 * np.clip(1 - (clock - woke) / 12, 0, 1) * (woke > 0)
    turn = rng.uniform(0, 2 * np.pi)
    return moved(fixes, off * np.cos(turn), off * np.sin(turn))


def zero_heights(fixes: Fixes, rng: Generator) -> Fixes:
    return replace(fixes, height_m=fixes.height_m * ~stretch(fixes, rng, 5 * interval_of(fixes)))


def height_step(fixes: Fixes, rng: Generator) -> Fixes:
    return replace(fixes, height_m=fixes.height_m + 150 * stretch(fixes, rng, 60))


OF_POSITION_IN_TIME: tuple[Fault, ...] = (
    long_and_short_steps,
    repeats,
    catching_up,
    late_off_the_lights,
)
OF_STAMPS: tuple[Fault, ...] = (uneven_stamps, batches, burst_after_sleep, clock_leap)
OF_FALSE_FIXES: tuple[Fault, ...] = (spikes, stale_echo, tablet_at_home, second_phone, half_updated)
