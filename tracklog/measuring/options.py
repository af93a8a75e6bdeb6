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
from ..modes import MODES, mode_code
from ..privacy import HiddenAreas
from ..quantities import Day, days_between
from ..reading import ReadOptions, check_read_options
from ..roads import Extracts, RoadMap, extract_paths, open_road_map
from ..unit_sizes import DAY_S

_LONGEST_SHIFT_YEARS = 70
"""More is a slip of the unit: GPS is younger, and three rollovers of its weeks are less."""


class _CommonKeywords(TypedDict, total=False):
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
    assume_mode: str | None
    device: str | None


class UndatedKeywords(_CommonKeywords, total=False):
    """For the functions that take `since`, `until` and perhaps `mode` themselves."""

    method: str


class OtherKeywords(_CommonKeywords, total=False):
    """For the functions that take `method` themselves."""

    since: Day
    until: Day
    mode: str | None


class Keywords(OtherKeywords, total=False):
    """The keyword arguments of `analyse`, which the functions built on it take too."""

    method: str


@dataclass(frozen=True)
class Options:
    """The keywords of `analyse`, checked, and what the stages need to know of a larger whole."""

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
    assume_mode: str | None = None
    mode: str | None = None
    device: str | None = None
    hidden: HiddenAreas | None = None  # the areas whose points were taken out of the logs
    trips_before: int = 0  # so that a part of the logs keeps the numbers of its trips

    def __post_init__(self) -> None:
        object.__setattr__(self, "method", get_method(self.method).name)
        object.__setattr__(self, "ellipsoid", get_ellipsoid(self.ellipsoid))
        if not abs(self.shift_time_s) < _LONGEST_SHIFT_YEARS * 365 * DAY_S:
            raise ArgumentError(f"times can be shifted by less than {_LONGEST_SHIFT_YEARS} years")
        check_read_options(self.reading)
        if self.assume_mode is not None:
            mode_code(self.assume_mode)
        if self.mode is not None:
            object.__setattr__(self, "mode", MODES[mode_code(self.mode)])
        if self.device is not None:  # many are named by a number
            object.__setattr__(self, "device", str(self.device).strip())
        days_between(self.since, self.until)
        object.__setattr__(self, "roads", extract_paths(self.roads))
        if self.roads and self.raw:
            raise ArgumentError("raw measures the points as they stand, so it takes no roads")

    def road_map(self) -> RoadMap | None:
        """The map of `roads`, which is built on first use."""
        if not self.roads:
            return None
        return open_road_map(extract_paths(self.roads))

    @property
    def reading(self) -> ReadOptions:
        """The options that concern reading."""
        return ReadOptions(*(getattr(self, option.name) for option in fields(ReadOptions)))

    def track(self, columns: Columns, counts: WarningCounts) -> Track:
        """The track of a log's `columns`. What cleaning repairs is added to `counts`."""
        breaks = None
        if self.hidden:
            breaks = partial(self.hidden.breaks, fix_error_m=self.settings.fix_error_m)
        track = (
            raw_track(columns) if self.raw else clean_track(columns, self.settings, counts, breaks)
        )
        return track if self.assume_mode is None else track.all_by(mode_code(self.assume_mode))

    def steps(self, lat: Floats, lon: Floats) -> Floats:
        """The metres from each position to the next, by the chosen method."""
        return distance(lat[:-1], lon[:-1], lat[1:], lon[1:], self.method, self.ellipsoid)

    def bearings(
        self, lat1: ArrayLike, lon1: ArrayLike, lat2: ArrayLike, lon2: ArrayLike
    ) -> Floats:
        """The degrees from north of each first position to the second, by the chosen method."""
        return bearing(lat1, lon1, lat2, lon2, self.method, self.ellipsoid)
