"""A log: the points of one source, and what else it held."""

from dataclasses import dataclass, field, replace
from datetime import datetime
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from ..arrays import Columns
from ..errors import LogWarning
from ..frames import to_frame

if TYPE_CHECKING:
    import pandas as pd

POINT_COLUMNS = (
    *("track", "segment", "time", "lat", "lon", "elevation_m"),
    *("receiver_speed_m_s", "receiver_course_deg", "hdop", "accuracy_m", "smoothed"),
)


@dataclass(frozen=True)
class Waypoint:
    name: str | None
    lat: float
    lon: float
    elevation_m: float | None = None
    time: datetime | None = None


@dataclass(frozen=True, eq=False)
class Log:
    """The points of one source as they were recorded, in file order."""

    source: str
    _arrays: Columns = field(repr=False)
    warnings: list[LogWarning] = field(default_factory=list)
    name: str | None = None
    track_names: tuple[str | None, ...] = ()
    waypoints: tuple[Waypoint, ...] = ()
    path: Path | None = None
    found: bool = False  # by a search, in another format than GPX: it yields to other logs

    @property
    def arrays(self) -> Columns:
        """The columns of `points` for NumPy, with times as nanoseconds since 1970."""
        return self._arrays

    def with_arrays(self, arrays: Columns) -> "Log":
        return replace(self, _arrays=arrays)

    @cached_property
    def points(self) -> "pd.DataFrame":
        """A row per point. Tracks and segments are numbered from 0 through the whole file."""
        return to_frame(self.arrays)
