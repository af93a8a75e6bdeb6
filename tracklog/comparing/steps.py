"""The steps of a drive, measured by several methods."""

import math
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any, NamedTuple

import numpy as np

from ..arrays import BLOCK, Floats, Ints
from ..drives import Drive
from ..geodesy import METHODS, distance
from ..geodesy.angles import compass, wrap
from ..geodesy.pair import Leg, Pair
from ..threads import over_blocks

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
"""The stated errors of the methods hold up to this latitude."""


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
        return np.flatnonzero(self.drive.line["counts"]).astype(np.int32)

    def ends_of(self, block: slice) -> Ends:
        lat, lon, rows = self.drive.line["lat"], self.drive.line["lon"], self.rows[block]
        return lat[rows - 1], lon[rows - 1], lat[rows], lon[rows]

    @property
    def ends(self) -> Ends:
        return self.ends_of(slice(None))

    def by_blocks(self, work: Callable[[slice], Sequence[Floats]], count: int) -> list[Floats]:
        """`count` values for each step, worked out a block of steps at a time."""
        results: list[Floats] = [np.empty(self.rows.size) for _ in range(count)]
        for block, parts in over_blocks(work, self.rows.size):
            for result, part in zip(results, parts, strict=True):
                result[block] = part
        return results

    def legs(self, block: slice, methods: Iterable[str]) -> Iterator[Leg]:
        """These steps by each method. What the methods have in common is worked out once."""
        ends = self.ends_of(block)
        pair = Pair.checked(*ends)
        for method in methods:
            if method == GPXPY:
                yield Leg(_gpxpy_steps(*ends), lambda: np.full(pair.dlon.size, np.nan))
            else:
                with np.errstate(all="ignore"):  # kernels evaluate both sides of special cases
                    leg = METHODS[method].solve(pair, self.drive.ellipsoid)
                yield leg

    def changes(self, block: slice, methods: Iterable[str]) -> list[Floats]:
        return [leg.metres - self.metres[block] for leg in self.legs(block, methods)]

    @cached_property
    def _by_reference(self) -> list[Floats]:
        def measure(block: slice) -> tuple[Floats, Floats]:
            (leg,) = self.legs(block, [self.reference])
            return leg.metres, leg.heading()

        return self.by_blocks(measure, 2)

    @property
    def metres(self) -> Floats:
        return self._by_reference[0]

    @property
    def headings(self) -> Floats:
        return self._by_reference[1]

    def differences(self) -> dict[str, Floats]:
        _ = self.metres  # before the threads need them
        changes = self.by_blocks(partial(self.changes, methods=self.methods), len(self.methods))
        return dict(zip(self.methods, changes, strict=True))

    def cost_ns(self, method: str) -> float:
        """For one step, on one core, by this method alone: the best of three runs of a block."""
        ends, times = self.ends_of(slice(BLOCK)), []
        measure = partial(distance, method=method, ellipsoid=self.drive.ellipsoid)
        for _ in range(3):
            start = time.perf_counter_ns()
            (_gpxpy_steps if method == GPXPY else measure)(*ends)
            times.append(time.perf_counter_ns() - start)
        return min(times) / ends[0].size if self.rows.size else math.nan

    def _sums(self, block: slice) -> Floats:
        metres, sums = self.metres[block], []
        turnable, turn = metres >= _TURNABLE_M, math.nan
        bearings: Floats | None = None
        for leg in self.legs(block, self.methods):
            with np.errstate(all="ignore"):
                before, bearings = bearings, leg.bearing()
                if bearings is not before:  # the methods of a family often share theirs
                    turns = np.abs(wrap(compass(bearings) - self.headings[block]))
                    turn = np.fmax.reduce(turns[turnable], initial=np.nan)
            change = leg.metres - metres
            sums.append((change.sum(), np.sum(change**2), np.abs(change).max(), turn))
        return np.array(sums)

    @cached_property
    def totals(self) -> dict[str, Totalled]:
        """A block at a time, so that no method's steps are held."""
        _ = self.metres  # before the threads need them
        blocks = np.array([sums for _, sums in over_blocks(self._sums, self.rows.size)])
        blocks = blocks.reshape(-1, len(self.methods), 4)
        sums, largest = blocks[:, :, :2].sum(axis=0), blocks[:, :, 2].max(axis=0, initial=0)
        turns = np.fmax.reduce(blocks[:, :, 3], axis=0, initial=np.nan)
        return dict(zip(self.methods, map(Totalled, *sums.T, largest, turns), strict=True))

    def beyond_range(self) -> dict[str, int]:
        """The methods that had to measure steps beyond their range, and how many."""
        lat, lon = self.drive.line["lat"], self.drive.line["lon"]
        polar = (np.abs(lat) > _LATITUDE_LIMIT)[self.rows - 1]
        rows = self.rows[polar]
        polar[polar] = np.radians(np.abs(wrap(lon[rows] - lon[rows - 1]))) > _POLAR_STEP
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
