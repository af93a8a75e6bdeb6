"""How a car really moved: a plan of legs, driven within a car's limits."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray
from pyproj import Geod

Floats = NDArray[np.floating[Any]]

_GEOD = Geod(ellps="WGS84")
_ACCELERATION, _BRAKING, _SIDEWAYS = 1.4, 1.9, 2.2  # m/s², an unhurried driver


@dataclass(frozen=True)
class Leg:
    """A stretch of road that bends evenly by `turn_deg`, and an optional wait at its end."""

    metres: float
    km_h: float
    turn_deg: float = 0
    wait_s: float = 0
    tunnel: bool = False
    switched_off: bool = False  # during the wait


@dataclass(frozen=True)
class Drive:
    """The truth at closely spaced moments. `silent` marks those after which nothing is heard."""

    seconds: Floats
    along_m: Floats
    lat: Floats
    lon: Floats
    height_m: Floats
    speed_m_s: Floats
    silent: NDArray[np.bool_]

    @property
    def length_m(self) -> float:
        return float(self.along_m[-1])


def simulate(
    legs: Sequence[Leg],
    start: tuple[float, float] = (49.8340, 18.1650),
    heading_deg: float = 60,
    seed: int = 0,
    spacing_m: float = 1,
    briskness: float = 1,
) -> Drive:
    """Drive `legs` from rest to rest. `briskness` scales the acceleration and braking of a car."""
    rng = np.random.default_rng(seed)
    counts = np.array([max(2, round(leg.metres / spacing_m)) for leg in legs])
    ds = np.repeat([leg.metres for leg in legs] / counts, counts)
    turn = np.repeat(np.radians([leg.turn_deg for leg in legs]) / counts, counts)
    along, ends = np.append(0, np.cumsum(ds)), np.cumsum(counts)

    def swell(wavelength_m: float) -> Floats:
        phase = rng.uniform(0, 2 * np.pi, 2)
        x = 2 * np.pi * along / wavelength_m
        return np.asarray((np.sin(x + phase[0]) + np.sin(x / 2.71 + phase[1])) / 2)

    limit = np.repeat([leg.km_h / 3.6 for leg in legs], counts) * (1 + 0.05 * swell(900)[1:])
    limit = np.append(0, np.minimum(limit, np.sqrt(_SIDEWAYS * ds / (np.abs(turn) + 1e-12)))) ** 2
    waits = np.array([leg.wait_s for leg in legs])
    limit[ends[waits > 0]] = limit[-1] = 0
    # The fastest speed that can be reached from every limit behind and braked for every one ahead.
    up, down = 2 * briskness * _ACCELERATION * along, 2 * briskness * _BRAKING * along
    limit = np.minimum.accumulate(limit - up) + up
    limit = np.minimum.accumulate((limit + down)[::-1])[::-1] - down
    speed = np.sqrt(np.maximum(limit, 0))
    durations = 2 * ds / (speed[1:] + speed[:-1])

    heading = np.radians(heading_deg) + np.cumsum(turn) - turn / 2
    plane = np.append(0, np.cumsum(ds * np.exp(1j * heading)))
    origin = np.full(plane.size, start[1]), np.full(plane.size, start[0])
    lon, lat, _ = _GEOD.fwd(*origin, np.degrees(np.angle(plane)), np.abs(plane))
    true_along = np.append(0, np.cumsum(_GEOD.line_lengths(lon, lat)))
    height = 260 + 28 * swell(7000) + 5 * swell(1500)

    silent = np.append(np.repeat([leg.tunnel for leg in legs], counts), False)
    at = ends[waits > 0]
    off = np.array([leg.switched_off for leg in legs])[waits > 0]
    rows = np.insert(np.arange(along.size), at, at)
    seconds = np.append(0, np.cumsum(np.insert(durations, at, waits[waits > 0])))
    return Drive(
        seconds,
        true_along[rows],
        lat[rows],
        lon[rows],
        height[rows],
        speed[rows],
        np.insert(silent, at, off),
    )


def streets(rng: np.random.Generator, blocks: int) -> list[Leg]:
    """Streets with corners and traffic lights that keep to one general direction."""
    legs, off_course = [], 0.0
    for _ in range(blocks):
        wait = rng.uniform(12, 55) if rng.random() < 0.35 else 0
        bend = rng.normal(0, 14)
        legs.append(Leg(rng.uniform(180, 750), rng.choice([30, 50, 50, 50, 70]), bend, wait))
        corner = -np.copysign(rng.uniform(55, 95), off_course + bend)
        legs.append(Leg(rng.uniform(16, 28), 30, corner))
        off_course += bend + corner
    return [*legs, Leg(60, 30, -off_course)]


def highway(rng: np.random.Generator, km: int, km_h: float, drift_deg: float = 0) -> list[Leg]:
    courses = rng.normal(0, 16, km + 1)
    courses[[0, -1]] = 0
    return [Leg(1000, km_h * rng.uniform(0.9, 1.02), t + drift_deg) for t in np.diff(courses)]


def town(seed: int = 1) -> Drive:
    """Across town: corners, lights, an errand, an expressway with a tunnel, and parking."""
    rng = np.random.default_rng(seed)
    return simulate(
        [
            Leg(8, 8, 0, 20),
            *streets(rng, 7),
            Leg(30, 12, 70, 260),
            *streets(rng, 3),
            Leg(260, 55, -95),
            *highway(rng, 3, 90, 9),
            Leg(900, 80, 4, tunnel=True),
            *highway(rng, 2, 90, -14),
            *streets(rng, 6),
            Leg(22, 8, 85, 45),
        ],
        seed=seed,
    )


def motorway(seed: int = 2) -> Drive:
    rng = np.random.default_rng(seed)
    legs = [*streets(rng, 2), Leg(380, 60, 70), *highway(rng, 22, 128, -1.5), Leg(300, 50, 90)]
    return simulate(legs, (49.7400, 18.0300), 160, seed)


def day(seed: int = 3) -> Drive:
    """Three trips, with the logger switched off between them."""
    rng = np.random.default_rng(seed)
    legs = []
    for km, hours in (7, 3.5), (6, 1.2), (5, 0):
        legs += [*streets(rng, 3), *highway(rng, km, 88), *streets(rng, 2)]
        legs += [Leg(25, 10, 118, hours * 3600, switched_off=True)]
    return simulate(legs, heading_deg=95, seed=seed)


def commute(seed: int, hours: float = 2) -> Drive:
    """Two trips through a town, with the logger running while the car is parked between them."""
    rng = np.random.default_rng(seed)
    there, back = ([*streets(rng, 4), *highway(rng, 3, 80), *streets(rng, 2)] for _ in range(2))
    return simulate([*there, Leg(20, 10, 60, hours * 3600), *back], seed=seed)


def queue(rng: np.random.Generator, hops: int) -> list[Leg]:
    """Stop and go: a car's length or three at a time, at a crawl or in short bursts."""
    km_h = rng.choice([1.5, 2.5, 8])
    return [Leg(rng.uniform(5, 18), km_h, 0.5, rng.uniform(10, 50)) for _ in range(hops)]


def walk(rng: np.random.Generator, metres: float) -> list[Leg]:
    """Round a block and back to the start."""
    km_h = rng.uniform(4, 5.5)
    return [Leg(metres / 4 - 5, km_h), Leg(5, km_h, 90)] * 4


def varied(seed: int) -> Drive:
    """One trip of streets, fast roads, bends, a queue and a tunnel, in any order."""
    rng = np.random.default_rng(seed)
    parts = [
        streets(rng, int(rng.integers(3, 10))),
        highway(rng, int(rng.integers(3, 9)), rng.uniform(70, 135)),
        [Leg(rng.uniform(200, 400), 70, turn) for turn in (60, -110, 100, -50)],
        [Leg(300, 50), *queue(rng, int(rng.integers(0, 10))), Leg(300, 50)],
        [Leg(400, 80), Leg(rng.uniform(300, 1500), 80, tunnel=True), Leg(600, 80)],
    ]
    legs = [leg for i in rng.permutation(len(parts)) for leg in parts[i]]
    start = rng.uniform(-60, 60), rng.uniform(-170, 170)
    return simulate([*streets(rng, 1), *legs, *streets(rng, 1)], start, rng.uniform(0, 360), seed)


def long_drive(seconds: float, seed: int = 4) -> Drive:
    """Towns and motorways in turn, with breaks, for at least `seconds`, on a wide circle."""
    rng = np.random.default_rng(seed)
    legs: list[Leg] = []
    planned = 0.0
    while planned < seconds:
        more = [*streets(rng, 12), *highway(rng, int(rng.integers(10, 40)), 120, 0.4)]
        more.append(Leg(200, 30, 0, rng.choice([0, 0, 240, 1200])))
        planned += sum(0.95 * 3.6 * leg.metres / leg.km_h + leg.wait_s for leg in more)
        legs += more
    return simulate(legs, seed=seed, spacing_m=2 if seconds < 5e4 else 10)
