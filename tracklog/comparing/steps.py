"""The steps of a drive, measured by several methods.

Only the reference's length and heading are held for every step. The other methods are worked out
a block of steps at a time, so that memory does not grow with their number.
"""

import math
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from typing import NamedTuple

import numpy as np

from ..arrays import BLOCK, Floats, Ints, Mask
from ..drives import Drive
from ..geodesy import METHODS, distance
from ..geodesy.angles import compass, wrap
from ..geodesy.pair import Leg, Pair
from ..threads import over_blocks
from .gpxpy_length import GPXPY, gpxpy_metres

PPM = 1e6
"""A ratio times this is in parts per million."""

_POLAR_LATITUDE_DEG = 70
"""The stated errors of the methods hold up to this latitude."""

_POLAR_TURN_RAD = 0.01
"""Nearer the poles, planes and rhumb lines hold for steps through at most this much longitude."""

_SHORTEST_HEADING_M = 0.01
"""The heading of a shorter step is not compared, since rounding alone turns it."""

_TIMING_RUNS = 3
"""A method's cost is that of the fastest of so many runs, as the first fills the caches."""

Ends = tuple[Floats, Floats, Floats, Floats]
"""Latitude and longitude of the start of some steps, and then of their end."""


class Difference(NamedTuple):
    """How one method differs from the reference, over many steps."""

    metres: float
    sum_of_squares_m2: float
    largest_m: float
    largest_turn_deg: float  # NaN if no heading could be compared


@dataclass(frozen=True, eq=False)
class MethodSteps:
    """The steps that make up a length. A difference is method − reference."""

    drive: Drive
    methods: tuple[str, ...]
    reference: str

    @cached_property
    def rows(self) -> Ints:
        """For each step, the row of `Drive.line` that it leads to."""
        return np.flatnonzero(self.drive.line["counts"]).astype(np.int32)

    def ends(self, block: slice = slice(None)) -> Ends:
        lat, lon = self.drive.line["lat"], self.drive.line["lon"]
        rows = self.rows[block]
        return lat[rows - 1], lon[rows - 1], lat[rows], lon[rows]

    @property
    def metres(self) -> Floats:
        """The length of each step by the reference."""
        return self._by_reference[0]

    @property
    def headings(self) -> Floats:
        """The heading of each step by the reference, in degrees."""
        return self._by_reference[1]

    def differences_in(self, block: slice, methods: Iterable[str]) -> list[Floats]:
        """For each of `methods`, its difference in metres at each step of `block`."""
        return [leg.metres - self.metres[block] for leg in self._legs(block, methods)]

    def differences(self) -> dict[str, Floats]:
        """Each method's difference in metres at every step."""
        _ = self.metres  # once, before the threads need them
        work = partial(self.differences_in, methods=self.methods)
        return dict(zip(self.methods, self._columns(work, len(self.methods)), strict=True))

    @cached_property
    def totals(self) -> dict[str, Difference]:
        """Each method's difference over the whole drive."""
        _ = self.metres  # once, before the threads need them
        blocks = [totals for _, totals in over_blocks(self._totals_in, self.rows.size)]
        return {method: _combined([block[method] for block in blocks]) for method in self.methods}

    def beyond_range(self) -> dict[str, int]:
        """The methods that had to measure steps beyond their range, and how many steps."""
        polar = self._turning_near_a_pole()
        counts = {}
        for name in (*self.methods, self.reference):
            if name == GPXPY:
                continue
            beyond = self.metres > METHODS[name].range_m
            if METHODS[name].family in ("plane", "rhumb"):
                beyond |= polar
            if beyond.any():
                counts[name] = int(np.count_nonzero(beyond))
        return counts

    def cost_ns(self, method: str) -> float:
        """The time that this method alone takes for one step, on one core."""
        if not self.rows.size:
            return math.nan
        ends = self.ends(slice(BLOCK))
        times_ns = []
        for _ in range(_TIMING_RUNS):
            start_ns = time.perf_counter_ns()
            if method == GPXPY:
                gpxpy_metres(*ends)
            else:
                distance(*ends, method, self.drive.ellipsoid)
            times_ns.append(time.perf_counter_ns() - start_ns)
        return min(times_ns) / ends[0].size

    def _legs(self, block: slice, methods: Iterable[str]) -> Iterator[Leg]:
        """These steps by each method. What the methods have in common is worked out once."""
        ends = self.ends(block)
        pair = Pair.checked(*ends)
        for method in methods:
            if method == GPXPY:
                yield Leg(gpxpy_metres(*ends), lambda: np.full(pair.dlon.size, np.nan))
            else:
                with np.errstate(all="ignore"):  # kernels evaluate both sides of special cases
                    leg = METHODS[method].solve(pair, self.drive.ellipsoid)
                yield leg

    def _columns(self, work: Callable[[slice], Sequence[Floats]], count: int) -> list[Floats]:
        """The `count` columns that `work` gives for a block of steps, for all steps."""
        columns: list[Floats] = [np.empty(self.rows.size) for _ in range(count)]
        for block, parts in over_blocks(work, self.rows.size):
            for column, part in zip(columns, parts, strict=True):
                column[block] = part
        return columns

    @cached_property
    def _by_reference(self) -> list[Floats]:
        def metres_and_headings(block: slice) -> tuple[Floats, Floats]:
            (leg,) = self._legs(block, [self.reference])
            return leg.metres, leg.heading()

        return self._columns(metres_and_headings, 2)

    def _totals_in(self, block: slice) -> dict[str, Difference]:
        metres, headings = self.metres[block], self.headings[block]
        has_heading = metres >= _SHORTEST_HEADING_M
        totals = {}
        last_bearings: Floats | None = None
        largest_turn_deg = math.nan
        for method, leg in zip(self.methods, self._legs(block, self.methods), strict=True):
            with np.errstate(all="ignore"):
                bearings = leg.bearing()
                if bearings is not last_bearings:  # the methods of a family often share theirs
                    turns = np.abs(wrap(compass(bearings) - headings))
                    largest_turn_deg = np.fmax.reduce(turns[has_heading], initial=np.nan)
                    last_bearings = bearings
            change = leg.metres - metres
            totals[method] = Difference(
                metres=change.sum(),
                sum_of_squares_m2=np.sum(change**2),
                largest_m=np.abs(change).max(),
                largest_turn_deg=largest_turn_deg,
            )
        return totals

    def _turning_near_a_pole(self) -> Mask:
        """The steps that a plane or a rhumb line cannot follow, however short they are."""
        lat, lon = self.drive.line["lat"], self.drive.line["lon"]
        polar = np.flatnonzero((np.abs(lat) > _POLAR_LATITUDE_DEG)[self.rows - 1])
        rows = self.rows[polar]
        turning = np.zeros(self.rows.size, bool)
        turning[polar] = np.radians(np.abs(wrap(lon[rows] - lon[rows - 1]))) > _POLAR_TURN_RAD
        return turning


def _combined(parts: list[Difference]) -> Difference:
    return Difference(
        metres=sum((part.metres for part in parts), 0.0),
        sum_of_squares_m2=sum((part.sum_of_squares_m2 for part in parts), 0.0),
        largest_m=np.max([part.largest_m for part in parts], initial=0),
        largest_turn_deg=np.fmax.reduce([part.largest_turn_deg for part in parts], initial=np.nan),
    )
