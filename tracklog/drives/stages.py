"""The analysis one stage at a time, each from a DataFrame to a new one.

A stage rebuilds the `Track` from the columns, and calls what the commands call. The choices made
so far, and the warnings, travel in the DataFrame's `attrs`.
"""

from dataclasses import asdict
from datetime import tzinfo
from typing import Any

import numpy as np
import pandas as pd

from ..arrays import NO_TIME, Columns, Floats, ending_with
from ..batch import load, numbers_by_start
from ..cleaning import (
    BRIDGED,
    STEP_KINDS,
    STOPPED,
    UNRECORDED,
    Settings,
    Track,
    WarningCounts,
    raw_track,
    warnings_of,
)
from ..errors import InputError, LogWarning, refuse_warnings
from ..geodesy import ELLIPSOIDS, Ellipsoid, get_ellipsoid
from ..measuring import Options, Way, measure_steps, number_trips, point_speeds, way_of
from ..reading import read_dataframe, require_columns, with_standard_names
from ..runs import running_total, runs_of
from .point_table import (
    ADDED_COLUMNS,
    cleaned_columns,
    heading_columns,
    points_frame,
    speed_columns,
    step_columns,
    trip_columns,
)

_CHOICES = "tracklog"
"""The key in `attrs`. Its value holds only JSON's types, since Parquet stores it."""


def _options(points: pd.DataFrame, **given: Any) -> Options:
    """The choices of the earlier stages, with those that are `given` now in their place."""
    chosen = dict(points.attrs.get(_CHOICES, {}))
    chosen["settings"] = Settings(**chosen.get("settings", {}))
    return Options(**chosen | {name: value for name, value in given.items() if value is not None})


def _finished(points: pd.DataFrame, options: Options, warnings: list[LogWarning]) -> pd.DataFrame:
    points = points[ending_with(list(points.columns), ADDED_COLUMNS)]
    earth, said = get_ellipsoid(options.ellipsoid), points.attrs.get("warnings", [])
    points.attrs["warnings"] = said + [w for w in map(asdict, warnings) if w not in said]
    points.attrs[_CHOICES] = {
        "method": options.method,
        "ellipsoid": earth.name if earth.name in ELLIPSOIDS else f"{earth.a!r},{earth.f!r}",
        "raw": options.raw,
        "settings": options.settings.chosen(),
    }
    return points


def _numbers(points: pd.DataFrame, name: str) -> Floats:
    try:
        return points[name].to_numpy(float, na_value=np.nan)
    except (TypeError, ValueError) as error:
        raise InputError(f"DataFrame: column {name}: {error}") from None


class _Stage:
    """The track that a DataFrame holds: as cleaned if it was, else as recorded."""

    def __init__(self, points: pd.DataFrame, **given: Any) -> None:
        self._points, self._warnings = points, list[LogWarning]()
        self.options = _options(points, **given)
        self.kept = np.zeros(len(points), bool)
        if {"clean_lat", "clean_lon"} & set(points.columns):
            self.way = way_of(self._cleaned(with_standard_names(points)))
        else:
            self.way = Way(self._recorded())
        self.track = self.way.track

    def _recorded(self) -> Track:
        log, rows = read_dataframe(self._points, None)
        self.kept[rows], self._warnings = True, log.warnings
        return raw_track(log.arrays)

    def _cleaned(self, points: pd.DataFrame) -> Track:
        needed = "clean_lat", "clean_lon", "step_kind", "elapsed_s"
        require_columns(points, *needed, advice=", which clean adds")
        lat, lon, clock = (_numbers(points, name) for name in needed if name != "step_kind")
        self.kept = ~np.isnan(lat + lon + clock)
        if "dropped" in points:
            self.kept &= points["dropped"].isna().to_numpy()
        if not (rows := np.flatnonzero(self.kept)).size:
            raise InputError("DataFrame: no row has a cleaned position")
        kind = pd.Index(STEP_KINDS).get_indexer(pd.Index(points["step_kind"]))[rows[1:]]
        clock = clock[rows]
        if (np.diff(clock) < 0).any():  # one drive was appended to another
            clock = running_total(np.maximum(np.diff(clock), 0))
        on_foot, stay_s = (
            np.nan_to_num(_numbers(points, name)[rows[1:]]) if name in points else 0.0 * kind
            for name in ("on_foot", "stay_s")
        )
        time = np.full(rows.size, NO_TIME)
        if "time" in points and pd.api.types.is_datetime64_any_dtype(points["time"]):
            time = pd.DatetimeIndex(points["time"].bfill()).as_unit("ns").to_numpy("i8")[rows]
        return Track(
            rows,
            time,
            clock,
            lat[rows],
            lon[rows],
            np.where(kind < 0, UNRECORDED, kind).astype(np.int8),
            on_foot > 0,
            np.where((kind == BRIDGED) & (stay_s < np.diff(clock)), stay_s, 0),
            np.zeros(len(points), np.int8),
            self.options.raw,
        )

    def column(self, name: str) -> Floats:
        """Its values at the points of the way."""
        rows = self.track.row if "clean_lat" in self._points else self.kept
        return _numbers(self._points, name)[rows]

    def steps(self) -> Floats:
        """The column `step_m`, with each value on that step of the way which moves."""
        given = np.nan_to_num(_numbers(self._points, "step_m")[self.kept][1:])
        if self.way.fixes is not None:
            given = np.repeat(given, np.diff(self.way.fixes))
        return given * (self.track.kind < STOPPED)

    def adding(self, columns: Columns) -> pd.DataFrame:
        added = points_frame(columns)
        points = self._points.assign(**{name: added[name].array for name in columns})
        return _finished(points, self.options, self._warnings)


def clean(
    points: pd.DataFrame,
    *,
    settings: Settings | None = None,
    raw: bool = False,
    shift_time_s: float = 0,
    assume_tz: str | tzinfo | None = None,
    strict: bool = False,
) -> pd.DataFrame:
    """Put the points in order of travel, repair their times and judge each fix and step.

    Needs `lat` and `lon`. Adds `clean_lat`, `clean_lon`, `dropped`, `step_kind`, `elapsed_s`,
    `stay_s` and `on_foot`. Only rows without a valid position are removed. The rows are numbered
    anew, and a named index becomes a column. The keywords are those of `analyse`; warnings go
    to `attrs["warnings"]`.
    """
    options = _options(points, settings=settings, raw=raw, shift_time_s=shift_time_s)
    log, read_rows = read_dataframe(points, assume_tz)
    log, counts = load(log, options), WarningCounts()
    columns, rows, _ = cleaned_columns(log.arrays, options.track(log.arrays, counts))
    warnings = log.warnings + warnings_of(log.source, counts)
    if strict:
        refuse_warnings(warnings)
    cleaned = points_frame(columns)
    named = [name for name in points.index.names if name is not None and name not in points]
    own = (points.reset_index(named) if named else points).iloc[read_rows[rows]]
    # What later stages added to these points before is out of date now.
    stale = {*ADDED_COLUMNS} - {"source", "recorded_time"} if "clean_lat" in points else set()
    for name in own.columns:
        if name not in cleaned and name not in stale:
            cleaned[name] = own[name].array
    cleaned.attrs = dict(points.attrs)
    return _finished(cleaned, options, warnings)


def add_steps(
    points: pd.DataFrame, method: str | None = None, ellipsoid: str | Ellipsoid | None = None
) -> pd.DataFrame:
    """Add `step_m`, `step_s` and `distance_m`, by the geodesic on WGS84 unless told otherwise.

    Points that were not cleaned are measured as recorded, here and in the later stages.
    """
    stage = _Stage(points, method=method, ellipsoid=ellipsoid)
    metres, _ = measure_steps(stage.track, stage.options)
    return stage.adding(step_columns(stage.kept, stage.way, metres))


def add_speed(points: pd.DataFrame) -> pd.DataFrame:
    """Add `speed_m_s` and `moving`, from `step_m` and from the receiver's speed if there is any."""
    require_columns(points, "step_m", advice=", which add_steps adds")
    stage, name = _Stage(points), "receiver_speed_m_s"
    receiver = stage.column(name) if name in points else None
    speed, _ = point_speeds(stage.track, stage.steps(), receiver, stage.options.settings)
    return stage.adding(speed_columns(stage.kept, stage.way, speed))


def add_heading(
    points: pd.DataFrame, method: str | None = None, ellipsoid: str | Ellipsoid | None = None
) -> pd.DataFrame:
    """Add `heading_deg`, by the method that `add_steps` was given unless told otherwise."""
    stage = _Stage(points, method=method, ellipsoid=ellipsoid)
    return stage.adding(heading_columns(stage.kept, stage.way, stage.options))


def add_trips(points: pd.DataFrame, *, settings: Settings | None = None) -> pd.DataFrame:
    """Add `trip`, by the settings that `clean` was given unless told otherwise."""
    stage = _Stage(points, settings=settings)
    trip = number_trips(stage.track, stage.options.settings)
    runs = runs_of(trip)
    numbers = numbers_by_start(stage.track.time[runs.start[runs.value > 0]])
    return stage.adding(trip_columns(stage.kept, stage.way, np.append(0, numbers)[trip]))
