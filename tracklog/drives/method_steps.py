"""The steps of a drive, measured by several methods."""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any, NamedTuple

import numpy as np

from ..arrays import Floats, Ints
from ..geodesy import METHODS, bearing, distance
from ..geodesy.angles import compass, wrap
from ..geodesy.pair import Pair
from ..threads import over_blocks
from .drive import Drive

GPXPY = "gpxpy"
_GPXPY_FLAT_DEG = 0.2
"""gpxpy turns to the haversine formula beyond this."""


def _gpxpy_steps(lat1: Floats, lon1: Floats, lat2: Floats, lon2: Floats) -> Floats:
    """What gpxpy's `length_2d` gives, which measures from each point to the last.

    For a short step that is the flat formula at the later point, worked out here for all at once.
    """
    from gpxpy import geo

    north, east = lat2 - lat1, lon2 - lon1
    metres: Floats = np.hypot(north, east * np.cos(np.radians(lat2))) * geo.ONE_DEGREE
    long = np.maximum(np.abs(north), np.abs(east)) > _GPXPY_FLAT_DEG
    call: Any = np.frompyfunc(geo.distance, 6, 1)
    metres[long] = call(lat2[long], lon2[long], None, lat1[long], lon1[long], None)
    return metres


_LATITUDE_LIMIT = 70


_POLAR_STEP = 0.01
"""Nearer the poles, a method with a short range holds for steps up to this turn of longitude
(radians)."""


_TURNABLE_M = 0.01
"""Rounding alone turns a shorter step."""

Ends = tuple[Floats, Floats, Floats, Floats]


class Totalled(NamedTuple):
    """A method's differences over all steps."""

    metres: float
    squares: float
    largest_m: float
    largest_turn_deg: float


@dataclass(frozen=True, eq=False)
class MethodSteps:
    """The steps that make up a length. A difference is method − reference."""

    drive: Drive
    methods: tuple[str, ...]
    reference: str

    @cached_property
    def rows(self) -> Ints:
        """In the drive's line, of the points that the steps lead to."""
        return np.flatnonzero(self.drive.line["counts"])

    def ends_of(self, block: slice) -> Ends:
        lat, lon, rows = self.drive.line["lat"], self.drive.line["lon"], self.rows[block]
        return lat[rows - 1], lon[rows - 1], lat[rows], lon[rows]

    @property
    def ends(self) -> Ends:
        return self.ends_of(slice(None))

    def by_blocks(self, work: Callable[[Floats, Floats, Floats, Floats], Floats]) -> Floats:
        """One value for each step, from its ends."""
        result = np.empty(self.rows.size)
        for block, values in over_blocks(lambda block: work(*self.ends_of(block)), result.size):
            result[block] = values
        return result

    def measure(self, method: str) -> Floats:
        measure = partial(distance, method=method, ellipsoid=self.drive.ellipsoid)
        return self.by_blocks(_gpxpy_steps if method == GPXPY else measure)

    @cached_property
    def metres(self) -> Floats:
        return self.measure(self.reference)

    @cached_property
    def headings(self) -> Floats:
        return self.by_blocks(
            partial(bearing, method=self.reference, ellipsoid=self.drive.ellipsoid)
        )

    @cached_property
    def differences(self) -> dict[str, Floats]:
        return {method: self.measure(method) - self.metres for method in self.methods}

    def cost_ns(self, method: str) -> float:
        times = []
        for _ in range(3):
            start = time.perf_counter_ns()
            self.measure(method)
            times.append(time.perf_counter_ns() - start)
        return min(times) / self.rows.size if self.rows.size else math.nan

    def _sums(self, block: slice) -> Floats:
        ends, metres = self.ends_of(block), self.metres[block]
        pair, turnable = Pair.checked(*ends), metres >= _TURNABLE_M
        sums = []
        for method in self.methods:
            turn = math.nan
            if method == GPXPY:
                change = _gpxpy_steps(*ends) - metres
            else:
                with np.errstate(all="ignore"):
                    leg = METHODS[method].solve(pair, self.drive.ellipsoid)
                    turns = np.abs(wrap(compass(leg.bearing()) - self.headings[block]))
                change, turn = leg.metres - metres, np.fmax.reduce(turns[turnable], initial=np.nan)
            sums.append((change.sum(), np.sum(change**2), np.abs(change).max(), turn))
        return np.array(sums)

    @cached_property
    def totals(self) -> dict[str, Totalled]:
        """A block at a time, so that no method's steps are held."""
        _ = self.metres, self.headings  # before the threads need them
        blocks = np.array([sums for _, sums in over_blocks(self._sums, self.rows.size)])
        blocks = blocks.reshape(-1, len(self.methods), 4)
        sums, largest = blocks[:, :, :2].sum(axis=0), blocks[:, :, 2].max(axis=0, initial=0)
        turns = np.fmax.reduce(blocks[:, :, 3], axis=0, initial=np.nan)
        return dict(zip(self.methods, map(Totalled, *sums.T, largest, turns), strict=True))

    def beyond_range(self) -> dict[str, int]:
        """The methods that had to measure steps beyond their range, and how many."""
        turn = self.by_blocks(
            lambda lat1, lon1, _, lon2: wrap(lon2 - lon1) * (np.abs(lat1) > _LATITUDE_LIMIT)
        )
        polar = np.radians(np.abs(turn)) > _POLAR_STEP
        beyond = {}
        for name in dict.fromkeys([*self.methods, self.reference]):
            if name != GPXPY:
                method = METHODS[name]
                steps = (self.metres > method.range_m) | (
                    polar & (method.family in ("plane", "rhumb"))
                )
                if steps.any():
                    beyond[name] = int(np.count_nonzero(steps))
        return beyond
