"""Seeded simulation of drives with known truth, for the samples, the tests and the benchmarks.

It shares no code with tracklog: positions and true lengths come from pyproj.
"""

from .drives import (
    Drive,
    Leg,
    commute,
    day,
    long_drive,
    motorway,
    queue,
    simulate,
    town,
    varied,
    walk,
)
from .receiver import Fixes, record, to_gpx

__all__ = [
    "Drive",
    "Fixes",
    "Leg",
    "commute",
    "day",
    "long_drive",
    "motorway",
    "queue",
    "record",
    "simulate",
    "to_gpx",
    "town",
    "varied",
    "walk",
]
