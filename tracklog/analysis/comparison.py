"""The same steps measured by several methods, and what their differences mean."""

import math
import time
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Unpack

import numpy as np
import pandas as pd

from ..arrays import Floats, Ints
from ..errors import LogWarning, counted, unknown_name
from ..geodesy import METHODS, bearing, distance, get_method
from ..geodesy.angles import COMPASS, wrap
from .drive import Drive, as_drive
from .inputs import Inputs
from .options import Keywords

GPXPY = "gpxpy"
BREAKDOWNS = ("heading", "latitude", "step")

_LATITUDE_LIMIT = 70
_POLAR_STEP = 0.01
"""Nearer the poles, a method with a short range holds for steps up to this turn of longitude
(radians)."""


def _gpxpy_steps(lat1: Floats, lon1: Floats, lat2: Floats, lon2: Floats) -> Floats:
    """gpxpy's own function, called as its `length_2d` calls it: from each point to the last."""
    from gpxpy.geo import distance as gpxpy_distance

    call: Any = np.frompyfunc(gpxpy_distance, 6, 1)
    return np.asarray(call(lat2, lon2, None, lat1, lon1, None), np.float64)


def _named(name: str) -> str:
    return GPXPY if name.strip().lower() == GPXPY else get_method(name).name


def _listing(names: list[str]) -> str:
    return " and ".join(filter(None, [", ".join(names[:-1]), names[-1]]))


@dataclass(frozen=True, eq=False)
class Comparison:
    """The steps that make up a drive's length, by each method. A difference is method − reference.

    `methods` defaults to all, and `gpxpy`: the length that library gives for the same points.
    """

    drive: Drive
    methods: Iterable[str] | str | None = None
    reference: str = "ellipsoid"

    def __post_init__(self) -> None:
        given = self.methods.split(",") if isinstance(self.methods, str) else self.methods
        chosen = {_named(name) for name in given or (*METHODS, GPXPY)}
        object.__setattr__(self, "methods", tuple(n for n in (*METHODS, GPXPY) if n in chosen))
        object.__setattr__(self, "reference", get_method(self.reference).name)

    @cached_property
    def _kept(self) -> pd.DataFrame:
        points = self.drive.points
        return points[points["dropped"].isna()]

    @cached_property
    def _rows(self) -> Ints:
        return np.flatnonzero(self._kept["step_kind"].isin(["recorded", "bridged"]))

    @cached_property
    def _ends(self) -> tuple[Floats, Floats, Floats, Floats]:
        lat, lon = (self._kept[name].to_numpy() for name in ("clean_lat", "clean_lon"))
        return lat[self._rows - 1], lon[self._rows - 1], lat[self._rows], lon[self._rows]

    def _measure(self, method: str) -> Floats:
        if method == GPXPY:
            return _gpxpy_steps(*self._ends)
        return distance(*self._ends, method, self.drive.ellipsoid)

    @cached_property
    def _metres(self) -> Floats:
        return self._measure(self.reference)

    @cached_property
    def _headings(self) -> Floats:
        return bearing(*self._ends, self.reference, self.drive.ellipsoid)

    @cached_property
    def _differences(self) -> dict[str, Floats]:
        return {method: self._measure(method) - self._metres for method in self.methods or ()}

    def _cost_ns(self, method: str) -> float:
        times = []
        for _ in range(3):
            start = time.perf_counter_ns()
            self._measure(method)
            times.append(time.perf_counter_ns() - start)
        return min(times) / self._rows.size if self._rows.size else math.nan

    def _heading_difference(self, method: str) -> float:
        if method == GPXPY:
            return math.nan
        turn = wrap(bearing(*self._ends, method, self.drive.ellipsoid) - self._headings)
        # Rounding alone turns a step of under a centimetre.
        return float(np.fmax.reduce(np.abs(turn[self._metres >= 0.01]), initial=np.nan))

    def table(self, timing: bool = False) -> pd.DataFrame:
        """A row per method, in families. `timing` adds `cost_ns_per_step`."""
        length, count = float(self._metres.sum()), self._rows.size or math.nan
        return pd.DataFrame(
            {
                "method": method,
                "family": "library" if method == GPXPY else METHODS[method].family,
                "length_m": length + change.sum(),
                "difference_m": change.sum(),
                "difference_ppm": 1e6 * change.sum() / (length or math.nan),
                "max_step_difference_m": np.abs(change).max(initial=0),
                "rms_step_difference_m": math.sqrt(np.sum(change**2) / count),
                "max_heading_difference_deg": self._heading_difference(method),
            }
            | ({"cost_ns_per_step": self._cost_ns(method)} if timing else {})
            for method, change in self._differences.items()
        )

    def steps(self) -> pd.DataFrame:
        """A row per step, with a column `<method>_difference_m` per method."""
        return pd.DataFrame(
            {
                "time": self._kept["time"].array[self._rows],
                "from_lat": self._ends[0],
                "from_lon": self._ends[1],
                "lat": self._ends[2],
                "lon": self._ends[3],
                "step_m": self._metres,
                "distance_m": np.cumsum(self._metres),
                "heading_deg": self._headings,
            }
            | {f"{method}_difference_m": change for method, change in self._differences.items()}
        )

    def _classes(self, by: str) -> tuple[Floats, dict[float, str]]:
        """A number for each step's class, and the label of each number."""
        if by == "heading":
            return np.floor(self._headings / 45 + 0.5) % 8, dict(enumerate(COMPASS))
        if by == "latitude":
            lat = self._ends[2]
            span = np.ptp(lat) if lat.size else 0
            width = next(
                (w for w in (0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10) if span < 5 * w), 30
            )
            bands = np.floor(lat / width)
            return bands, {k: f"{k * width:g}° to {(k + 1) * width:g}°" for k in np.unique(bands)}
        if by == "step":
            sizes = ("under 1 m", "1-10 m", "10-100 m", "0.1-1 km", "1-10 km", "over 10 km")
            return np.floor(np.log10(np.clip(self._metres, 0.5, 2e4))) + 1, dict(enumerate(sizes))
        raise unknown_name("breakdown", by, BREAKDOWNS)

    def breakdown(self, by: str) -> pd.DataFrame:
        """A row per method and class of `heading`, `latitude` or `step` length."""
        classes, labels = self._classes(by)
        classes = np.where(self._metres > 0, classes, np.nan)
        reference = pd.Series(self._metres).groupby(classes).agg(["size", "sum"])
        changes = pd.DataFrame(self._differences).groupby(classes).sum()
        table = pd.concat(
            pd.DataFrame(
                {
                    "method": method,
                    by: reference.index.map(labels),
                    "steps": reference["size"],
                    "length_m": reference["sum"] + changes[method],
                    "difference_m": changes[method],
                    "difference_ppm": 1e6 * changes[method] / reference["sum"],
                }
            )
            for method in changes
        )
        return table.reset_index(drop=True)

    @cached_property
    def warnings(self) -> list[LogWarning]:
        """One warning, if any method had to measure steps beyond its range."""
        lat1, lon1, _, lon2 = self._ends
        polar = (np.abs(lat1) > _LATITUDE_LIMIT) & (
            np.radians(np.abs(wrap(lon2 - lon1))) > _POLAR_STEP
        )
        beyond = {}
        for name in dict.fromkeys([*self._differences, self.reference]):
            if name != GPXPY:
                method = METHODS[name]
                steps = (self._metres > method.range_m) | (
                    polar & (method.family in ("plane", "rhumb"))
                )
                if steps.any():
                    beyond[name] = int(np.count_nonzero(steps))
        if not beyond:
            return []
        most = max(beyond.values())
        message = (
            f"{counted(most, 'step')} too long or too near a pole for {_listing(list(beyond))}: "
            "the errors that `tracklog methods` states do not hold there"
        )
        return [LogWarning(" + ".join(self.drive.sources[:3]), "beyond-range", message, most)]

    def _why_plane_is_off(self) -> str:
        earth, mid = self.drive.ellipsoid, (self._ends[0] + self._ends[2]) / 2
        northwards = np.nan_to_num(self._metres * np.cos(np.radians(self._headings)) ** 2)
        excess = np.sum(northwards * (earth.normal_radius(mid) / earth.meridian_radius(mid) - 1))
        actual = (
            self._differences["plane"].sum() + self._metres.sum() - self._measure("ellipsoid").sum()
        )
        return (
            f"plane is {abs(actual):,.2f} m {'long' if actual >= 0 else 'short'} against the "
            "geodesic. It uses the radius N northwards, where M is right: "
            f"{northwards.sum() / self._metres.sum():.0%} of this drive ran north-south, and "
            f"N/M − 1 is {excess / (northwards.sum() or math.inf):.3%} there, which makes "
            f"{excess:,.2f} m."
        )

    def explanation(self) -> list[str]:
        """A few plain sentences about this drive."""
        length = self._metres.sum()
        if not length:
            return ["Nothing moved, so the methods have nothing to disagree about."]
        off = {m: c.sum() for m, c in self._differences.items() if m != self.reference}
        good = [method for method, metres in off.items() if abs(metres) <= 1e-5 * length]
        sentences = []
        if good:
            sentences.append(
                f"Good enough here, within 1 cm per km of {self.reference}: {_listing(good)}."
            )
        if len(good) < len(off):
            worst = max(off, key=lambda method: abs(off[method]))
            sentences.append(
                f"Furthest off is {worst}, by {off[worst]:+,.1f} m ({off[worst] / length:+.3%})."
            )
        if "plane" in self._differences:
            sentences.append(self._why_plane_is_off())
        if GPXPY in off:
            sentences.append(
                f"gpxpy differs by {off[GPXPY]:+,.1f} m on the same points because it takes the "
                "Earth for a sphere with the equator's radius."
            )
        summary = self.drive.summary
        if abs(change := (summary.length_m or 0) - (summary.raw_length_m or 0)) > 1e-4 * length:
            sentences.append(
                f"For scale: cleaning and bridging changed the length by {change:+,.0f} m."
            )
        return sentences


def compare(
    source: Drive | Inputs,
    methods: Iterable[str] | str | None = None,
    reference: str = "ellipsoid",
    *,
    by: str | None = None,
    timing: bool = False,
    **keywords: Unpack[Keywords],
) -> pd.DataFrame:
    """Length by each method and its difference from `reference`, or their breakdown `by` a class.

    `Comparison` gives more: each step's differences, an explanation, and warnings.
    """
    comparison = Comparison(as_drive(source, keywords), methods, reference)
    return comparison.breakdown(by) if by else comparison.table(timing)
