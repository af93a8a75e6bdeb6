"""What the figures draw, in the user's units. The page and matplotlib both start from here."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
import pandas as pd

from ...arrays import Floats, Ints
from ...comparing import Comparison
from ...drives import VisibleDrive
from ...errors import ArgumentError
from ...geodesy.angles import cosd, sind, wrap
from ...logbook import Town, towns_within
from ...quantities import POSTED, Day, SpeedLimit, days_between
from ...runs import at_points
from ...units import Units, round_step
from .passes import PASS_CLASSES, count_passes
from .speeding import Speeding
from .thinning import extremes, keep_shape

SPEED_COLOURS = ("#440154", "#443983", "#31688e", "#21918c", "#35b779", "#90d743", "#fde725")
"""Viridis: it keeps its order in grey and for every kind of colour vision."""

LINE_COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9")
"""Okabe and Ito's palette."""

DRAWN_METHODS = ("plane", "plane-mn", "flat-ab", "sphere", "sphere-gaussian", "gpxpy")
BREAK, SOLID, DASHED = range(3)
ROSE_SECTORS = 16
_FEW_TRIPS = 12
_MOST_CANDIDATES = 200_000
"""For the shape of the line: several times as many points as are drawn."""

_ROWS_AT_ONCE = 100_000
"""Temporary columns of all points would set the peak of memory."""


class Band(NamedTuple):
    label: str
    colour: str
    seconds: float


@dataclass(frozen=True)
class ChartData:
    shown: VisibleDrive
    units: Units
    limit: SpeedLimit = None
    period: tuple[Day, Day] = (None, None)  # as it was asked for

    def __post_init__(self) -> None:
        if self.limit == POSTED and not self.shown.drive.road_map:
            raise ArgumentError("posted speed limits come from a map: give one by --roads")

    @cached_property
    def of_period(self) -> bool:
        """Whether the drive is many trips on several days, more than one journey."""
        summary = self.shown.summary
        if not (summary.start and summary.end) or self.shown.drive.trips["start"].isna().all():
            return False
        days = (summary.end - summary.start).days
        first, last = days_between(*self.period)
        long = days >= 7 or (all(self.period) and (last - first).days >= 7)
        return (summary.trips > _FEW_TRIPS and days >= 1) or (summary.trips > 1 and long)

    @cached_property
    def passes(self) -> Ints:
        """For each point of `track`, the class in `PASS_CLASSES` of the step that leads to it."""
        y, x = self.on_map(*(self.points[name].to_numpy() for name in ("clean_lat", "clean_lon")))
        drawn = self.track[["x", "y"]].to_numpy()
        counts = count_passes(self.points, (x, y), drawn)
        counts = np.minimum(counts, np.append(counts[:1], counts[:-1]))
        return np.asarray(np.digitize(counts, [least for least, *_ in PASS_CLASSES[1:]]))

    @cached_property
    def speeding(self) -> Speeding:
        return Speeding(self.points, self.limit)

    @property
    def points(self) -> pd.DataFrame:
        return self.shown.way

    @cached_property
    def polar(self) -> bool:
        """Whether the map is seen from above a pole, which Mercator's cannot show."""
        return bool(len(self.points) and self.points["clean_lat"].abs().median() > 84)

    @cached_property
    def _middle(self) -> float:
        """The longitude opposite the widest stretch that the track never visits."""
        lon = self.points["clean_lon"].to_numpy() if len(self.points) else np.zeros(1)
        seen = np.unique(pd.unique(lon.round(1)) % 360)
        holes = np.diff(seen, append=seen[0] + 360)
        return float(wrap(seen[holes.argmax()] + holes.max() / 2 + 180))

    def on_map(self, lat: Floats, lon: Floats) -> tuple[Floats, Floats]:
        """Degrees up and to the right, with no seam at the antimeridian."""
        if self.polar:
            side = np.sign(self.points["clean_lat"].median())
            return -side * (90 - side * lat) * cosd(lon), (90 - side * lat) * sind(lon)
        if np.size(lon) and np.max(lon) - 180 < self._middle < np.min(lon) + 180:
            return lat, lon
        return lat, self._middle + wrap(lon - self._middle)

    @cached_property
    def track(self) -> pd.DataFrame:
        """The points to draw: enough for the shape, and every peak of speed and height."""
        points, units = self.points, self.units
        y, x = self.on_map(points["clean_lat"].to_numpy(), points["clean_lon"].to_numpy())
        kind, limits = points["step_kind"], self.speeding.limits
        link = np.where(kind.isin(["recorded", "stopped"]), np.int8(SOLID), np.int8(BREAK))
        link[kind == "bridged"] = DASHED
        link[1:][np.abs(np.diff(x)) > 180] = BREAK
        rows = self._worth_drawing(y, x, link)
        drawn, limits = points.iloc[rows].reset_index(drop=True), limits[rows]
        return pd.DataFrame(
            {
                "y": y[rows],
                "x": x[rows],
                "link": link[rows],
                "distance": drawn["distance_m"] / units.far.size,
                "speed": drawn["speed_m_s"] / units.speed.size,
                "height": drawn["elevation_m"] / units.near.size,
                "time": drawn["time"],
                "trip": drawn["trip"].fillna(0).astype(int),
                "limit": np.where(np.isinf(limits), np.nan, limits) / units.speed.size,
                "above": self.speeding.above[rows],
            }
        )

    def _worth_drawing(self, y: Floats, x: Floats, link: Ints) -> Ints:
        points, speeding = self.points, self.speeding
        if len(points) <= 3000:
            return np.arange(len(points))
        special = (link != SOLID) | (np.diff(points["trip"].fillna(0), prepend=-1) != 0)
        if np.count_nonzero(special) > 10_000:  # too many gaps to draw each: keep the breaks
            special &= link != DASHED
        keep = special | np.append(special[1:], True)
        if self.limit:
            for changes in np.diff(speeding.above), np.diff(np.nan_to_num(speeding.limits)) != 0:
                if np.count_nonzero(changes) <= 2000:
                    keep |= at_points(changes)
        buckets = min(1000 + len(points) // 100, 5000)
        keep[extremes(points["speed_m_s"].to_numpy(), buckets)] = True
        keep[extremes(points["elevation_m"].to_numpy(), buckets // 2)] = True
        candidates = keep.copy()
        candidates[:: len(points) // _MOST_CANDIDATES + 1] = True
        rows = np.flatnonzero(candidates)
        squeeze = 1 if self.polar else math.cos(math.radians(np.median(y[rows])))
        keep_shape(x[rows] * squeeze, y[rows], keep := keep[rows], 1.5 / 111_000, 6 * buckets)
        return np.asarray(rows[keep])

    @property
    def limit_note(self) -> str:
        if self.limit != POSTED:
            return ""
        return f"The map gives no limit for {100 * self.speeding.unknown_share:.0f} % of the way."

    def has_profile(self, column: str) -> bool:
        return bool(self.track[column].count() > 1 and self.track["distance"].max() > 0)

    @cached_property
    def bounds(self) -> tuple[float, float, float, float]:
        """South, north, west and east of the track, at least some hundred metres across."""
        y, x, least = self.track["y"], self.track["x"], 0.002
        spare_y, spare_x = (max(least - (v.max() - v.min()) / 2, 0) for v in (y, x))
        return y.min() - spare_y, y.max() + spare_y, x.min() - spare_x, x.max() + spare_x

    def towns(self, most: int) -> list[Town]:
        if self.polar or not len(self.points):
            return []
        south, north, west, east = self.bounds
        margin = max(north - south, east - west, 0.05) / 2
        return towns_within(
            south - margin, north + margin, west - 3 * margin, east + 3 * margin, most
        )

    @cached_property
    def band_step(self) -> float:
        """The width of a speed band, in the user's unit; NaN if no speed is known."""
        top = self.points["speed_m_s"].max() / self.units.speed.size
        if not top > 0:
            return math.nan
        step = round_step(top, len(SPEED_COLOURS))
        finer = (step * share for share in (0.5, 0.6, 0.75) if (step * share) % 5 == 0)
        return next((width for width in finer if width * len(SPEED_COLOURS) >= top), step)

    def band_of(self, speed: Floats) -> Ints:
        bands: Ints = np.ceil(np.nan_to_num(speed / self.band_step) - 1 - 1e-9).astype(int)
        return np.maximum(bands, 0)

    def _sums(self, classes: Callable[[pd.DataFrame], tuple[Ints, Floats]], count: int) -> Floats:
        """By class, of the values that `classes` gives with them for a block of points."""
        total = np.zeros(count)
        for start in range(0, len(self.points), _ROWS_AT_ONCE):
            total += np.bincount(*classes(self.points[start : start + _ROWS_AT_ONCE]), count)
        return total

    @cached_property
    def bands(self) -> list[Band]:
        """Moving time by speed."""
        if math.isnan(step := self.band_step):
            return []

        def seconds_by_band(points: pd.DataFrame) -> tuple[Ints, Floats]:
            band = self.band_of(points["speed_m_s"].to_numpy() / self.units.speed.size)
            return band, (points["step_s"].fillna(0) * points["moving"]).to_numpy()

        top = self.points["speed_m_s"].max() / self.units.speed.size
        totals = self._sums(seconds_by_band, int(self.band_of(np.array([top]))[0]) + 1)
        shades = np.linspace(0, len(SPEED_COLOURS) - 1, totals.size).round().astype(int)
        return [
            Band(f"{i * step:g}–{(i + 1) * step:g}", SPEED_COLOURS[shade], float(total))
            for i, (total, shade) in enumerate(zip(totals, shades, strict=True))
        ]

    @cached_property
    def rose(self) -> Floats:
        """The share of the length in each direction, clockwise from north."""

        def metres_by_sector(points: pd.DataFrame) -> tuple[Ints, Floats]:
            degrees, metres = points[["heading_deg", "step_m"]].dropna().to_numpy().T
            return np.floor(degrees * ROSE_SECTORS / 360 + 0.5).astype(int) % ROSE_SECTORS, metres

        metres = self._sums(metres_by_sector, ROSE_SECTORS)
        shares: Floats = metres / (metres.sum() or 1)
        return shares

    def differences(self, comparison: Comparison) -> tuple[pd.DataFrame, pd.DataFrame]:
        """A column per drawn method: its lead by distance driven, and its ppm by heading."""
        methods = list(comparison.methods or ())
        drawn = methods if len(methods) <= len(LINE_COLOURS) else DRAWN_METHODS
        lead, ppm = comparison.profiles(drawn, self.shown.hidden_areas, 400)
        lead.index = lead.index / self.units.far.size
        return lead / self.units.near.size, ppm
