"""Days with several means of travel. Each means is a plan of legs, and how briskly it moves."""

from collections.abc import Sequence
from dataclasses import fields, replace
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from .drives import Drive, Leg, highway, simulate, streets, walk

FEHMARN_BELT = (54.502, 11.232)
"""A coast from which open sea lies to the north-east."""


class Ride(NamedTuple):
    mode: str
    legs: list[Leg]
    briskness: float = 1
    spacing_m: float = 1


def by_car(rng: Generator) -> Ride:
    return Ride("drive", [*streets(rng, 3), *highway(rng, 4, 90), *streets(rng, 2)])


def on_foot(rng: Generator) -> Ride:
    return Ride("foot", walk(rng, rng.uniform(1500, 2500)))


def by_bicycle(rng: Generator) -> Ride:
    """Round a large block, with a wait at one corner."""
    side = [Leg(rng.uniform(1000, 1500), rng.uniform(14, 22)), Leg(12, 10, 90)]
    return Ride("bicycle", [*side, Leg(0.5, 5, 0, 30), *side * 3], 0.4)


def by_express(rng: Generator) -> Ride:
    km_h = rng.uniform(130, 160)
    return Ride("rail", [Leg(6000, km_h, rng.normal(0, 15)) for _ in range(5)], 0.3, 10)


def by_stopping_train(rng: Generator) -> Ride:
    hops = [Leg(rng.uniform(1500, 3000), 90, rng.normal(0, 10), 40) for _ in range(12)]
    return Ride("rail", hops, 0.6, 5)


def by_ferry(rng: Generator) -> Ride:
    return Ride("boat", [Leg(16_000, rng.uniform(24, 34))], 0.04, 5)


def by_air(rng: Generator) -> Ride:
    """From gate to gate, with a wait before the runway."""
    taxi = [Leg(900, 30), Leg(100, 15, 90), Leg(1200, 30, 0, rng.uniform(30, 200))]
    return Ride("flight", [*taxi, Leg(200_000, 780, 20), *taxi[:2]], 0.8, 25)


def in_turn(
    rides: Sequence[Ride], wait_s: float, start: tuple[float, float] = (49.834, 18.165)
) -> tuple[Drive, dict[str, float]]:
    """The `rides` one after the other with a wait between them, and the true metres by each mode.

    Each sets off to the north-east.
    """
    parts, metres = list[Drive](), dict[str, float]()
    elapsed_s = along_m = 0.0
    for ride in rides:
        part = simulate(ride.legs, start, 25, len(parts), ride.spacing_m, ride.briskness)
        metres[ride.mode] = metres.get(ride.mode, 0) + part.length_m
        parts.append(
            replace(part, seconds=part.seconds + elapsed_s, along_m=part.along_m + along_m)
        )
        elapsed_s, along_m = parts[-1].seconds[-1] + wait_s, parts[-1].length_m
        start = part.lat[-1], part.lon[-1]
    columns = (np.concatenate([getattr(part, f.name) for part in parts]) for f in fields(Drive))
    return Drive(*columns), metres


def mixed_day(seed: int = 5) -> tuple[Drive, dict[str, float]]:
    """By car, then a ride round the block by bicycle, by train, a walk, and by car again."""
    rng = np.random.default_rng(seed)
    return in_turn([f(rng) for f in (by_car, by_bicycle, by_express, on_foot, by_car)], 240)
