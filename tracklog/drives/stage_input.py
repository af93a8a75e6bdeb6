"""What a stage works on, rebuilt from the DataFrame that the stage before it returned.

Each device's `Track` comes from the columns. The choices made so far, and the warnings, travel in
`attrs`.
"""

from dataclasses import asdict
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from ..arrays import NO_TIME, Columns, Floats, Ints, Mask, ending_with, rows_of
from ..cleaning import BRIDGED, STEP_KINDS, STOPPED, UNRECORDED, Settings, Track, raw_track
from ..errors import InputError, LogWarning
from ..geodesy import ELLIPSOIDS, get_ellipsoid
from ..measuring import Options, Way, way_of
from ..modes import DRIVE, FOOT, MODES
from ..reading import devices_in, read_dataframe, require_columns, with_standard_names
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


class DeviceWay(NamedTuple):
    """The way of one device in a DataFrame."""

    rows: Ints  # the device's rows in the DataFrame
    kept: Mask  # those of them that the way runs through
    way: Way
    row_of_point: Ints  # for each point of the way, its row in the DataFrame

    def step_metres(self, step_m: Floats) -> Floats:
        """The DataFrame's column `step_m` for the steps of the way.

        Where the way splits a step into a stay and a drive, the drive gets all its metres.
        """
        metres = np.nan_to_num(step_m[self.rows[self.kept]][1:])
        if self.way.fixes is not None:
            metres = np.repeat(metres, np.diff(self.way.fixes))
        return np.where(self.way.track.kind < STOPPED, metres, 0)


class StageInput:
    """The ways that a DataFrame holds, one for each device: as cleaned, or else as recorded.

    `given` are the stage's own choices.
    """

    def __init__(self, points: pd.DataFrame, **given: Any) -> None:
        self._points = points
        self._warnings: list[LogWarning] = []
        self.options = options_of(points, **given)
        is_cleaned = "clean_lat" in points or "clean_lon" in points
        if is_cleaned:
            columns, kept = _cleaned_columns(with_standard_names(points))
        else:
            log, log_rows = read_dataframe(points, None)
            self._warnings = log.warnings
            columns = log.arrays
            place_in_log = np.full(len(points), -1)
            place_in_log[log_rows] = np.arange(log_rows.size)
            kept = place_in_log >= 0

        self.devices: list[DeviceWay] = []
        for rows in _rows_of_devices(points):
            fixes = rows[kept[rows]]
            if not fixes.size:
                continue
            if is_cleaned:
                way = way_of(_cleaned_track(rows_of(columns, fixes), self.options.raw))
            else:
                way = Way(raw_track(rows_of(columns, place_in_log[fixes])))
            self.devices.append(DeviceWay(rows, kept[rows], way, fixes[way.track.row]))

    def column(self, name: str) -> Floats | None:
        """The numbers in a column of the DataFrame, if there is such a column."""
        return _numbers(self._points, name) if name in self._points else None

    def with_columns(self, tables: list[Columns]) -> pd.DataFrame:
        """The stage's result: a copy of the DataFrame, with the columns of each device's table."""
        columns: Columns = {}
        for name, first in tables[0].items():
            is_unknown = first.dtype.kind == "f" and name != "step_m"
            columns[name] = np.full(len(self._points), np.nan if is_unknown else 0, first.dtype)
            for device, table in zip(self.devices, tables, strict=True):
                columns[name][device.rows] = table[name]
        if "step_m" in columns:
            columns["distance_m"] = np.cumsum(columns["step_m"])
        added = points_frame(columns)
        points = self._points.assign(**{name: added[name].array for name in columns})
        return for_next_stage(points, self.options, self._warnings)


def _rows_of_devices(points: pd.DataFrame) -> list[Ints]:
    """The rows of each device, with the one that comes first in `points` first."""
    _, device = devices_in(points)
    order = np.argsort(device, kind="stable")
    groups = np.split(order, np.flatnonzero(np.diff(device[order])) + 1)
    return sorted(groups, key=lambda rows: rows[0])


def _numbers(points: pd.DataFrame, name: str) -> Floats:
    try:
        return points[name].to_numpy(float, na_value=np.nan)
    except (TypeError, ValueError) as error:
        raise InputError(f"DataFrame: column {name}: {error}") from None


def _cleaned_columns(points: pd.DataFrame) -> tuple[Columns, Mask]:
    """The columns that `clean` added, which the caller may have edited, and the rows that count."""
    require_columns(
        points, "clean_lat", "clean_lon", "step_kind", "elapsed_s", advice=", which clean adds"
    )
    lat = _numbers(points, "clean_lat")
    lon = _numbers(points, "clean_lon")
    clock = _numbers(points, "elapsed_s")
    kept: Mask = ~np.isnan(lat + lon + clock)
    if "dropped" in points:
        kept &= points["dropped"].isna().to_numpy()
    if not kept.any():
        raise InputError("DataFrame: no row has a cleaned position")

    time = np.full(len(points), NO_TIME)
    if "time" in points and pd.api.types.is_datetime64_any_dtype(points["time"]):
        time = pd.DatetimeIndex(points["time"]).as_unit("ns").to_numpy("i8")
    kind = pd.Index(STEP_KINDS).get_indexer(pd.Index(points["step_kind"]))
    columns: Columns = {
        "time": time,
        "clock": clock,
        "lat": lat,
        "lon": lon,
        "kind": np.where(kind < 0, UNRECORDED, kind).astype(np.int8),
        "mode": _modes(points),
        "stay_s": _numbers_or_zeros(points, "stay_s"),
    }
    return columns, kept


def _cleaned_track(fixes: Columns, raw: bool) -> Track:
    """The track through some rows of `_cleaned_columns`."""
    clock = fixes["clock"]
    if (np.diff(clock) < 0).any():  # one drive was appended to another
        clock = running_total(np.maximum(np.diff(clock), 0))

    steps = rows_of(fixes, slice(1, None))  # a row describes the step that arrives at it
    stay_fits = (steps["kind"] == BRIDGED) & (steps["stay_s"] < np.diff(clock))
    return Track(
        row=np.arange(clock.size),
        time=_with_missing_times(fixes["time"], clock),
        clock=clock,
        lat=fixes["lat"],
        lon=fixes["lon"],
        kind=steps["kind"],
        mode=steps["mode"],
        doubtful=np.zeros(clock.size - 1, bool),
        stay_s=np.where(stay_fits, steps["stay_s"], 0),
        reason=np.zeros(clock.size, np.int8),
        raw=raw,
    )


def _numbers_or_zeros(points: pd.DataFrame, name: str) -> Floats:
    if name not in points:
        return np.zeros(len(points))
    return np.nan_to_num(_numbers(points, name))


def _modes(points: pd.DataFrame) -> Ints:
    """From `mode`, or for a table without it from `on_foot`. Any other step is driven."""
    mode = np.where(_numbers_or_zeros(points, "on_foot") > 0, FOOT, DRIVE)
    if "mode" in points:
        named = pd.Index(MODES).get_indexer(pd.Index(points["mode"]))
        mode = np.where(named > DRIVE, named, mode)
    return mode.astype(np.int8)


def _with_missing_times(time: Ints, clock: Floats) -> Ints:
    """A row without a time is placed by the `clock`, if a later row has one."""
    time = time.copy()
    known, missing = np.flatnonzero(time != NO_TIME), np.flatnonzero(time == NO_TIME)
    missing = missing[missing < known.max(initial=0)]
    later = known[known.searchsorted(missing)]
    earlier_ns = ((clock[later] - clock[missing]) * SECOND_NS).round().astype(np.int64)
    time[missing] = time[later] - earlier_ns
    return time
