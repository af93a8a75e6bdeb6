"""The options that every function of the analysis shares."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from datetime import date, tzinfo
from functools import partial
from typing import TypedDict

from numpy.typing import ArrayLike

from ..arrays import Columns, Floats
from ..cleaning import Settings, Track, WarningCounts, clean_track, raw_track
from ..errors import ArgumentError
from ..geodesy import WGS84, Ellipsoid, bearing, distance, get_ellipsoid, get_method
from ..privacy import HiddenAreas
from ..quantities import Day, days_between
from ..reading import ReadOptions, check_read_options
from ..roads import Extracts, RoadMap, extract_paths


class UndatedOthers(TypedDict, total=False):
    ellipsoid: str | Ellipsoid
    raw: bool
    settings: Settings
    shift_time_s: float
    assume_tz: str | tzinfo | None
    encoding: str | None
    strict: bool
    input_format: str | None
    columns: str | Mapping[str, str] | None
    assume_date: str | date | None
    roads: Extracts
    period_tz: str | tzinfo | None


class UndatedKeywords(UndatedOthers, total=False):
    """For the functions that take `since` and `until` themselves."""

    method: str


class OtherKeywords(UndatedOthers, total=False):
    since: Day
    until: Day


class Keywords(OtherKeywords, total=False):
    """The keyword arguments of `analyse`, which the functions built on it take too."""

    method: str


Cut = HiddenAreas
"""The areas whose points were taken out of the logs."""


@dataclass(frozen=True)
class Options:
    method: str = "ellipsoid"
    ellipsoid: str | Ellipsoid = WGS84
    raw: bool = False
    settings: Settings = field(default_factory=Settings)
    shift_time_s: float = 0
    assume_tz: str | tzinfo | None = None
    encoding: str | None = None
    strict: bool = False
    input_format: str | None = None
    columns: str | Mapping[str, str] | None = None
    assume_date: str | date | None = None
    roads: Extracts = None
    since: Day = None
    until: Day = None
    period_tz: str | tzinfo | None = None
    hidden: HiddenAreas | None = None
    trips_before: int = 0  # so that a part of the logs keeps the numbers of its trips

    def __post_init__(self) -> None:
        object.__setattr__(self, "method", get_method(self.method).name)
        object.__setattr__(self, "ellipsoid", get_ellipsoid(self.ellipsoid))
        if not abs(self.shift_time_s) < 70 * 365 * 86_400:
            raise ArgumentError("times can be shifted by less than 70 years")
        check_read_options(self.reading)
        days_between(self.since, self.until)
        object.__setattr__(self, "roads", extract_paths(self.roads))
        if self.roads and self.raw:
            raise ArgumentError("raw measures the points as they stand, so it takes no roads")

    def road_map(self) -> RoadMap | None:
        """Built on first use."""
        if not self.roads:
            return None
        from ..roads import open_road_map

        return open_road_map(extract_paths(self.roads))

    @property
    def reading(self) -> ReadOptions:
        return ReadOptions(*(getattr(self, option.name) for option in fields(ReadOptions)))

    def track(self, columns: Columns, counts: WarningCounts) -> Track:
        if self.raw:
            return raw_track(columns)
        breaks = None
        if self.hidden:
            breaks = partial(self.hidden.breaks, fix_error_m=self.settings.fix_error_m)
        return clean_track(columns, self.settings, counts, breaks)

    def steps(self, lat: Floats, lon: Floats) -> Floats:
        return distance(lat[:-1], lon[:-1], lat[1:], lon[1:], self.method, self.ellipsoid)

    def bearings(
        self, lat1: ArrayLike, lon1: ArrayLike, lat2: ArrayLike, lon2: ArrayLike
    ) -> Floats:
        return bearing(lat1, lon1, lat2, lon2, self.method, self.ellipsoid)
