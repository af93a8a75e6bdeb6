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
    "track",
    "segment",
    "time",
    "lat",
    "lon",
    "elevation_m",
    "receiver_speed_m_s",
    "receiver_course_deg",
    "hdop",
    "accuracy_m",
    "smoothed",
    "stated_mode",
)
"""In their order. Those after `elevation_m` are there only if the source records them."""


@dataclass(frozen=True)
class Waypoint:
    """A position that a log marks beside its tracks. It enters no figure.

    `lat` and `lon` are in degrees, and `time` is in UTC. What the log does not state is None.

    >>> Waypoint("Inn", 49.83, 18.16)
    Waypoint(name='Inn', lat=49.83, lon=18.16, elevation_m=None, time=None)
    """

    name: str | None
    lat: float
    lon: float
    elevation_m: float | None = None
    time: datetime | None = None


@dataclass(frozen=True, eq=False)
class Log:
    """The points of one source as they were recorded, in file order. `read` returns one.

    Attributes:
        source: what messages call it, usually its path.
        points: a DataFrame with a row for each point.
        warnings: one for each kind of thing that was repaired or left out.
        name: the name that the file gives itself, if any.
        track_names: by the numbers in the column `track`; None for a track without a name.
        waypoints: the positions that the file marks beside its tracks.
        path: the file that it was read from, if any.
        found: whether a search of a folder or zip file took it, in another format than GPX. Such a
            log gives way to another that holds the same drive.
        guessed_speed_unit_m_s: what its speeds were multiplied by, if it names no unit for them.

    >>> import io, tracklog
    >>> gpx = b'<gpx><trk><name>To work</name><trkpt lat="49.83" lon="18.16"/></trk></gpx>'
    >>> log = tracklog.read(io.BytesIO(gpx))
    >>> log.track_names, log.points["lat"].tolist()
    (('To work',), [49.83])
    """

    source: str
    _arrays: Columns = field(repr=False)
    warnings: list[LogWarning] = field(default_factory=list)
    name: str | None = None
    track_names: tuple[str | None, ...] = ()
    waypoints: tuple[Waypoint, ...] = ()
    path: Path | None = None
    found: bool = False
    guessed_speed_unit_m_s: float | None = None

    @property
    def arrays(self) -> Columns:
        """The columns of `points` for NumPy, with times as nanoseconds since 1970.

        `stated_mode` holds places in `MODES`, and NaN where the log states none.
        """
        return self._arrays

    def with_arrays(self, arrays: Columns) -> "Log":
        """A copy of this log with other points, given as columns like those of `arrays`."""
        return replace(self, _arrays=arrays)

    @cached_property
    def points(self) -> "pd.DataFrame":
        """A row per point. Tracks and segments are numbered from 0 through the whole file."""
        return to_frame(self.arrays)
