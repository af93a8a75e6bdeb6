"""The steps of a drive, measured by several methods."""

import math
import time
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from ..arrays import Floats, Ints
from ..geodesy import METHODS, bearing, distance
from ..geodesy.angles import wrap
from .drive import Drive

GPXPY = "gpxpy"


def _gpxpy_steps(lat1: Floats, lon1: Floats, lat2: Floats, lon2: Floats) -> Floats:
    """gpxpy's own function, called as its `length_2d` calls it: from each point to the last."""
    from gpxpy.geo import distance as gpxpy_distance

    call: Any = np.frompyfunc(gpxpy_distance, 6, 1)
    return np.asarray(call(lat2, lon2, None, lat1, lon1, None), np.float64)


_LATITUDE_LIMIT = 70


_POLAR_STEP = 0.01
"""Nearer the poles, a method with a short range holds for steps up to this turn of longitude
(radians)."""


@dataclass(frozen=True, eq=False)
class MethodSteps:
    """The steps that make up a length. A difference is method − reference."""

    drive: Drive
    methods: tuple[str, ...]
    reference: str

    @cached_property
    def kept(self) -> pd.DataFrame:
        points = self.drive.points
        return points[points["dropped"].isna()]

    @cached_property
    def rows(self) -> Ints:
        return np.flatnonzero(self.kept["step_kind"].isin(["recorded", "bridged"]))

    @cached_property
    def ends(self) -> tuple[Floats, Floats, Floats, Floats]:
        lat, lon = (self.kept[name].to_numpy() for name in ("clean_lat", "clean_lon"))
        return lat[self.rows - 1], lon[self.rows - 1], lat[self.rows], lon[self.rows]

    def measure(self, method: str) -> Floats:
        if method == GPXPY:
            return _gpxpy_steps(*self.ends)
        return distance(*self.ends, method, self.drive.ellipsoid)

    @cached_property
    def metres(self) -> Floats:
        return self.measure(self.reference)

    @cached_property
    def headings(self) -> Floats:
        return bearing(*self.ends, self.reference, self.drive.ellipsoid)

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

    def heading_difference(self, method: str) -> float:
        if method == GPXPY:
            return math.nan
        turn = wrap(bearing(*self.ends, method, self.drive.ellipsoid) - self.headings)
        # Rounding alone turns a step of under a centimetre.
        return float(np.fmax.reduce(np.abs(turn[self.metres >= 0.01]), initial=np.nan))

    def beyond_range(self) -> dict[str, int]:
        """The methods that had to measure steps beyond their range, and how many."""
        lat1, lon1, _, lon2 = self.ends
        polar = (np.abs(lat1) > _LATITUDE_LIMIT) & (
            np.radians(np.abs(wrap(lon2 - lon1))) > _POLAR_STEP
        )
        beyond = {}
        for name in dict.fromkeys([*self.differences, self.reference]):
            if name != GPXPY:
                method = METHODS[name]
                steps = (self.metres > method.range_m) | (
                    polar & (method.family in ("plane", "rhumb"))
                )
                if steps.any():
                    beyond[name] = int(np.count_nonzero(steps))
        return beyond
