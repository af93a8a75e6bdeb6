"""What a stage works on, rebuilt from the DataFrame that the stage before it returned.

The `Track` comes from the columns. The choices made so far, and the warnings, travel in `attrs`.
"""

from dataclasses import asdict
from typing import Any

import numpy as np
import pandas as pd

from ..arrays import NO_TIME, Columns, Floats, Ints, Mask, ending_with
from ..cleaning import BRIDGED, STEP_KINDS, STOPPED, UNRECORDED, Settings, Track, raw_track
from ..errors import InputError, LogWarning
from ..geodesy import ELLIPSOIDS, get_ellipsoid
from ..measuring import Options, Way, way_of
from ..modes import DRIVE, FOOT, MODES
from ..reading import read_dataframe, require_columns, with_standard_names
from ..runs import running_total
from ..unit_sizes import SECOND_NS
from .point_columns import ADDED_COLUMNS, points_frame

_CHOICES = "tracklog"
"""The key in `attrs`. Its value holds only JSON's types, since Parquet stores it."""


def options_of(points: pd.DataFrame, **given: Any) -> Options:
    """The choices of the earlier stages, with those that are `given` now in their place."""
    chosen = dict(points.attrs.get(_CHOICES, {}))
    chosen["settings"] = Settings(**chosen.get("settings", {}))
    chosen |= {name: value for name, value in given.items() if value is not None}
    return Options(**chosen)


def for_next_stage(
    points: pd.DataFrame, options: Options, warnings: list[LogWarning]
) -> pd.DataFrame:
    """`points` with the columns in order, and with the choices and new warnings in `attrs`."""
    points = points[ending_with(list(points.columns), ADDED_COLUMNS)]
    earlier = points.attrs.get("warnings", [])
    new = [warning for warning in map(asdict, warnings) if warning not in earlier]
    points.attrs["warnings"] = earlier + new
    earth = get_ellipsoid(options.ellipsoid)
    points.attrs[_CHOICES] = {
        "method": options.method,
        "ellipsoid": earth.name if earth.name in ELLIPSOIDS else f"{earth.a!r},{earth.f!r}",
        "raw": options.raw,
        "settings": options.settings.chosen(),
    }
    return points


class StageInput:
    """The way that a DataFrame holds: as cleaned if it was, else as recorded.

    `kept` marks the rows that the way runs through. `given` are the stage's own choices.
    """

    def __init__(self, points: pd.DataFrame, **given: Any) -> None:
        self._points = points
        self._warnings: list[LogWarning] = []
        self._is_cleaned = "clean_lat" in points or "clean_lon" in points
        self.options = options_of(points, **given)
        if self._is_cleaned:
            cleaned = _cleaned_track(with_standard_names(points), self.options.raw)
            rows = cleaned.row
            self.way = way_of(cleaned)
        else:
            log, rows = read_dataframe(points, None)
            self._warnings = log.warnings
            self.way = Way(raw_track(log.arrays))
        self.track = self.way.track
        self.kept = np.zeros(len(points), bool)
        self.kept[rows] = True

    def column(self, name: str) -> Floats | None:
        """The values of a column at the points of the way, if there is such a column."""
        if name not in self._points:
            return None
        rows = self.track.row if self._is_cleaned else self.kept
        return _numbers(self._points, name)[rows]

    def step_metres(self) -> Floats:
        """The column `step_m` for the steps of the way.

        Where the way splits a step into a stay and a drive, the drive gets all its metres.
        """
        metres = np.nan_to_num(_numbers(self._points, "step_m")[self.kept][1:])
        if self.way.fixes is not None:
            metres = np.repeat(metres, np.diff(self.way.fixes))
        return np.where(self.track.kind < STOPPED, metres, 0)

    def with_columns(self, columns: Columns) -> pd.DataFrame:
        """The stage's result: a copy of the DataFrame, with `columns` added or replaced."""
        added = points_frame(columns)
        points = self._points.assign(**{name: added[name].array for name in columns})
        return for_next_stage(points, self.options, self._warnings)


def _numbers(points: pd.DataFrame, name: str) -> Floats:
    try:
        return points[name].to_numpy(float, na_value=np.nan)
    except (TypeError, ValueError) as error:
        raise InputError(f"DataFrame: column {name}: {error}") from None


def _cleaned_track(points: pd.DataFrame, raw: bool) -> Track:
    """The track in the columns that `clean` added, which the caller may have filtered or edited."""
    require_columns(
        points, "clean_lat", "clean_lon", "step_kind", "elapsed_s", advice=", which clean adds"
    )
    lat = _numbers(points, "clean_lat")
    lon = _numbers(points, "clean_lon")
    clock = _numbers(points, "elapsed_s")
    kept: Mask = ~np.isnan(lat + lon + clock)
    if "dropped" in points:
        kept &= points["dropped"].isna().to_numpy()
    rows = np.flatnonzero(kept)
    if not rows.size:
        raise InputError("DataFrame: no row has a cleaned position")

    clock = clock[rows]
    if (np.diff(clock) < 0).any():  # one drive was appended to another
        clock = running_total(np.maximum(np.diff(clock), 0))

    arrivals = rows[1:]  # a row describes the step that arrives at it
    kind = pd.Index(STEP_KINDS).get_indexer(pd.Index(points["step_kind"]))[arrivals]
    kind = np.where(kind < 0, UNRECORDED, kind).astype(np.int8)
    stay_s = _numbers_or_zeros(points, "stay_s", arrivals)
    stay_fits = (kind == BRIDGED) & (stay_s < np.diff(clock))
    return Track(
        row=rows,
        time=_times(points, rows, clock),
        clock=clock,
        lat=lat[rows],
        lon=lon[rows],
        kind=kind,
        mode=_modes(points, arrivals),
        doubtful=np.zeros(kind.size, bool),
        stay_s=np.where(stay_fits, stay_s, 0),
        reason=np.zeros(len(points), np.int8),
        raw=raw,
    )


def _numbers_or_zeros(points: pd.DataFrame, name: str, rows: Ints) -> Floats:
    if name not in points:
        return np.zeros(rows.size)
    return np.nan_to_num(_numbers(points, name)[rows])


def _modes(points: pd.DataFrame, rows: Ints) -> Ints:
    """From `mode`, or for a table without it from `on_foot`. Any other step is driven."""
    mode = np.where(_numbers_or_zeros(points, "on_foot", rows) > 0, FOOT, DRIVE)
    if "mode" in points:
        named = pd.Index(MODES).get_indexer(pd.Index(points["mode"]))[rows]
        mode = np.where(named > DRIVE, named, mode)
    return mode.astype(np.int8)


def _times(points: pd.DataFrame, rows: Ints, clock: Floats) -> Ints:
    """Nanoseconds since 1970. A row without a time is placed by the `clock`, if a later has one."""
    if "time" not in points or not pd.api.types.is_datetime64_any_dtype(points["time"]):
        return np.full(rows.size, NO_TIME)
    time = pd.DatetimeIndex(points["time"]).as_unit("ns").to_numpy("i8")[rows]
    known, missing = np.flatnonzero(time != NO_TIME), np.flatnonzero(time == NO_TIME)
    missing = missing[missing < known.max(initial=0)]
    later = known[known.searchsorted(missing)]
    earlier_ns = ((clock[later] - clock[missing]) * SECOND_NS).round().astype(np.int64)
    time[missing] = time[later] - earlier_ns
    return time
