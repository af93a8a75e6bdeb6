"""A log: the points of one source, and what else it held."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from ..arrays import Columns, Ints, concatenated, rows_of
from ..errors import LogWarning
from ..frames import to_frame
from ..runs import runs_of
from .values.devices import UNNAMED, Device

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
    "stated_step_m",
)
"""In their order. Those after `elevation_m` are there only if the source records them."""

_OPTIONAL_COLUMNS = POINT_COLUMNS[POINT_COLUMNS.index("elevation_m") + 1 :]

OWNERS = "device_owners"
"""The key in a DataFrame's `attrs` for the owner of each device that is no vehicle of a fleet."""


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

    The points of several devices come device by device.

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
        devices: what recorded the points, each with its `name`. That is None if the log gives none.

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
    devices: tuple[Device, ...] = (UNNAMED,)

    @property
    def arrays(self) -> Columns:
        """The columns of `points` for NumPy, with times as nanoseconds since 1970.

        `stated_mode` holds places in `MODES`, and NaN where the log states none. If there are
        several `devices`, `device` holds places among them.
        """
        return self._arrays

    def with_arrays(self, arrays: Columns) -> "Log":
        """A copy of this log with other points, given as columns like those of `arrays`."""
        return replace(self, _arrays=arrays)

    @cached_property
    def points(self) -> "pd.DataFrame":
        """A row per point. Tracks and segments are numbered from 0 through the whole file."""
        return recorded_frame(self.arrays, self.devices)

    def by_device(self) -> "list[Log]":
        """A log for each device that has points. All keep the names, waypoints and warnings.

        >>> import io, tracklog
        >>> log = tracklog.read(io.BytesIO(b"vehicle,lat,lon\\nvan,49,18\\nbus,50,14\\nvan,49,19"))
        >>> [(own.devices[0].name, len(own.points)) for own in log.by_device()]
        [('van', 2), ('bus', 1)]
        """
        if "device" not in self.arrays:
            return [self]
        columns = dict(self.arrays)
        runs = runs_of(columns.pop("device"))
        logs = []
        for start, stop, place in zip(*runs, strict=True):
            own = without_empty_columns(rows_of(columns, slice(start, stop)))
            logs.append(replace(self, _arrays=own, devices=(self.devices[place],)))
        return logs

    @staticmethod
    def of_devices(logs: "Sequence[Log]") -> "Log":
        """One log again, from some or all of the `logs` that `by_device` gave."""
        if len(logs) == 1:
            return logs[0]
        tables = [
            log.arrays | {"device": np.full(log.arrays["lat"].size, place, np.int32)}
            for place, log in enumerate(logs)
        ]
        devices = tuple(log.devices[0] for log in logs)
        return replace(logs[0], _arrays=concatenated(tables), devices=devices)


def without_empty_columns(columns: Columns) -> Columns:
    """A log has its optional `columns` only if one of its points has a value for them."""
    return {
        name: column
        for name, column in columns.items()
        if name not in _OPTIONAL_COLUMNS or not np.isnan(column).all()
    }


def add_device_column(frame: "pd.DataFrame", devices: Sequence[Device], places: Ints) -> None:
    """Give `frame` the column `device`, if any is named. Each row has a place in `devices`."""
    import pandas as pd

    names = [device.name for device in devices]
    if not any(names):
        return
    labels = pd.Index([name for name in dict.fromkeys(names) if name], dtype=object)
    codes = labels.get_indexer(pd.Index(names, dtype=object))
    frame["device"] = pd.Categorical.from_codes(codes[places], labels)
    if owners := {device.name: device.owner for device in devices if device.owner is not None}:
        frame.attrs[OWNERS] = owners


def recorded_frame(columns: Columns, devices: Sequence[Device]) -> "pd.DataFrame":
    """The `columns` of a log as a DataFrame, with its `devices` by name."""
    frame = to_frame(columns)
    add_device_column(frame, devices, columns.get("device", np.zeros(len(frame), np.int32)))
    return frame
