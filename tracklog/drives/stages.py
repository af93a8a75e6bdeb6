"""The analysis one stage at a time, each from a DataFrame to a new one.

Each stage calls what `analyse` calls, so in order they give the same table.
"""

from datetime import tzinfo

import numpy as np
import pandas as pd

from ..arrays import Ints
from ..batch import load, measure_batch, numbers_by_start
from ..cleaning import Settings, WarningCounts, warnings_of
from ..errors import InputError, LogWarning, refuse_warnings
from ..geodesy import Ellipsoid
from ..measuring import Options, measure_steps, number_trips, point_speeds
from ..reading import Log, add_device_column, read_dataframe, require_columns
from ..runs import runs_of
from .point_columns import (
    ADDED_COLUMNS,
    cleaned_columns,
    heading_columns,
    points_frame,
    speed_columns,
    step_columns,
    trip_columns,
)
from .point_table import joined_frame
from .stage_input import StageInput, for_next_stage, options_of

_OUTDATED_BY_CLEANING = set(ADDED_COLUMNS) - {"source", "recorded_time"}
"""The columns of an earlier analysis that no longer hold when its points are cleaned again."""

_GIVEN_ROW = "given_row"
"""A column that goes through cleaning with the points, so that the caller's own can follow."""


def clean(
    points: pd.DataFrame,
    *,
    settings: Settings | None = None,
    raw: bool = False,
    shift_time_s: float = 0,
    assume_tz: str | tzinfo | None = None,
    strict: bool = False,
    assume_mode: str | None = None,
) -> pd.DataFrame:
    """Put the points in order of travel, repair their times and judge each fix and step.

    Adds `clean_lat`, `clean_lon`, `dropped`, `step_kind`, `elapsed_s`, `stay_s`, `on_foot` and
    `mode`. Each device is cleaned by itself, and they come one after the other, named in `device`.
    Only rows without a valid position are removed. The rows are numbered anew, and a named index
    becomes a column. Warnings go to `attrs["warnings"]`.

    Args:
        points: A row per fix, with `lat`, `lon` and perhaps `time`. Other columns are kept.
        settings: The thresholds. They also hold for the later stages.
        raw: Add the columns, but take every point and step as it was recorded.
        shift_time_s: Seconds to add to every time.
        assume_tz: The time zone of times that name none.
        strict: Raise `InputError` in place of any warning.
        assume_mode: Take all travel to be by this means, such as "drive".

    Here the receiver reports 0,0 for one fix:

    >>> time = pd.date_range("2025-01-01 08:00", periods=5, freq="5s", tz="UTC")
    >>> lat, lon = [50, 50.001, 0, 50.003, 50.004], [14, 14, 0, 14, 14]
    >>> cleaned = clean(pd.DataFrame({"time": time, "lat": lat, "lon": lon}))
    >>> cleaned["dropped"].tolist()
    [nan, nan, 'zero', nan, nan]
    """
    options = options_of(
        points, settings=settings, raw=raw, shift_time_s=shift_time_s, assume_mode=assume_mode
    )
    log, valid_rows = read_dataframe(points, assume_tz)
    log = log.with_arrays(log.arrays | {_GIVEN_ROW: valid_rows})
    if len(log.devices) > 1:
        cleaned, warnings = _clean_devices(log, options)
    else:
        cleaned, warnings = _clean_one_device(log, options)
    if strict:
        refuse_warnings(warnings)

    _add_own_columns(cleaned, points, cleaned.pop(_GIVEN_ROW).to_numpy())
    cleaned.attrs = dict(points.attrs)
    return for_next_stage(cleaned, options, warnings)


def _clean_one_device(log: Log, options: Options) -> tuple[pd.DataFrame, list[LogWarning]]:
    log = load(log, options)
    counts = WarningCounts()
    columns, rows, _ = cleaned_columns(log.arrays, options.track(log.arrays, counts))
    cleaned = points_frame(columns)
    add_device_column(cleaned, log.devices, np.zeros_like(rows))
    return cleaned, log.warnings + warnings_of(log.source, counts)


def _clean_devices(log: Log, options: Options) -> tuple[pd.DataFrame, list[LogWarning]]:
    """They are measured too, since their trips tell where they travelled together."""
    errors: list[InputError] = []
    batch = measure_batch(log, options, keep_points=True, on_error=errors.append)
    if errors:
        raise errors[0]
    tables = []
    for part in batch.parts:
        assert part.log and part.motion
        table, _, _ = cleaned_columns(part.log.arrays, part.motion.cleaned)
        table.pop("source", None)
        tables.append(table)
    return joined_frame(batch.parts, tables), batch.warnings


def _add_own_columns(cleaned: pd.DataFrame, given: pd.DataFrame, rows: Ints) -> None:
    """Add to `cleaned` the caller's other columns, and any named index, from `rows` of `given`."""
    outdated = _OUTDATED_BY_CLEANING if "clean_lat" in given else set()
    index_names = [name for name in given.index.names if name is not None and name not in given]
    if index_names:
        given = given.reset_index(index_names)
    given = given.iloc[rows]
    for name in given.columns:
        if name not in cleaned and name not in outdated:
            cleaned[name] = given[name].array


def add_steps(
    points: pd.DataFrame, method: str | None = None, ellipsoid: str | Ellipsoid | None = None
) -> pd.DataFrame:
    """Add the length `step_m` and duration `step_s` of the step to each point, and `distance_m`.

    Args:
        points: The result of `clean`. Points that were not cleaned are measured as recorded, here
            and in the later stages.
        method: How each step is measured; `methods()` lists the names. The default is that of an
            earlier stage, or else the geodesic.
        ellipsoid: A name or an `Ellipsoid`. The default is that of an earlier stage, or else WGS84.

    >>> points = pd.DataFrame({"lat": [0, 0, 0], "lon": [10, 10.001, 10.002]})
    >>> add_steps(points)["distance_m"].round(1).tolist()
    [0.0, 111.3, 222.6]
    """
    stage = StageInput(points, method=method, ellipsoid=ellipsoid)
    tables = []
    for device in stage.devices:
        metres, _ = measure_steps(device.way.track, stage.options)
        tables.append(step_columns(device.kept, device.way, metres))
    return stage.with_columns(tables)


def add_speed(points: pd.DataFrame) -> pd.DataFrame:
    """Add `speed_m_s` at each point, and whether the vehicle was `moving`.

    Args:
        points: The result of `add_steps`. Speeds come from its `step_m`, or from
            `receiver_speed_m_s` if there is one and the positions bear it out.

    >>> time = pd.date_range("2025-01-01 08:00", periods=3, freq="10s", tz="UTC")
    >>> points = pd.DataFrame({"time": time, "lat": 0, "lon": [10, 10.001, 10.002]})
    >>> points.pipe(clean).pipe(add_steps).pipe(add_speed)["speed_m_s"].round(1).tolist()
    [11.1, 11.1, 11.1]
    """
    require_columns(points, "step_m", advice=", which add_steps adds")
    stage = StageInput(points)
    receiver = stage.column("receiver_speed_m_s")
    step_m = stage.column("step_m")
    assert step_m is not None
    tables = []
    for device in stage.devices:
        own_receiver = None if receiver is None else receiver[device.row_of_point]
        metres = device.step_metres(step_m)
        speed, _ = point_speeds(device.way.track, metres, own_receiver, stage.options.settings)
        tables.append(speed_columns(device.kept, device.way, speed))
    return stage.with_columns(tables)


def add_heading(
    points: pd.DataFrame, method: str | None = None, ellipsoid: str | Ellipsoid | None = None
) -> pd.DataFrame:
    """Add `heading_deg`, clockwise from true north. It is missing at rest.

    Args:
        points: Points with positions, cleaned or not.
        method, ellipsoid: As in `add_steps`. The default is what that was given.

    >>> points = pd.DataFrame({"lat": [0, 0, -0.001], "lon": [10, 10.001, 10.001]})
    >>> add_heading(points)["heading_deg"].round().tolist()[1:]
    [90.0, 180.0]
    """
    stage = StageInput(points, method=method, ellipsoid=ellipsoid)
    tables = [heading_columns(device.kept, device.way, stage.options) for device in stage.devices]
    return stage.with_columns(tables)


def add_trips(points: pd.DataFrame, *, settings: Settings | None = None) -> pd.DataFrame:
    """Add the number of each point's `trip`, from 1. It is missing between trips.

    Args:
        points: The result of `clean`, or of any later stage.
        settings: Their `trip_stop_s` is the stop that ends a trip. The default is what `clean` was
            given.

    Here the logger is off for an hour, and resumes on the spot:

    >>> time = pd.to_datetime([0, 10, 20, 3620, 3630, 3640], unit="s", origin="2025", utc=True)
    >>> lon = [10, 10.002, 10.004, 10.004, 10.006, 10.008]
    >>> add_trips(clean(pd.DataFrame({"time": time, "lat": 0, "lon": lon})))["trip"].tolist()
    [1, 1, 1, 2, 2, 2]
    """
    stage = StageInput(points, settings=settings)
    trips_of_steps, start_times = [], []
    for device in stage.devices:
        trip_of_step = number_trips(device.way.track, stage.options.settings)
        runs = runs_of(trip_of_step)
        trips_of_steps.append(trip_of_step)
        start_times.append(device.way.track.time[runs.start[runs.value > 0]])

    # Those numbers follow each device's rows. As in `analyse`, trips are numbered by their start.
    ends_of_devices = np.cumsum([starts.size for starts in start_times])
    numbers = np.split(numbers_by_start(np.concatenate(start_times)), ends_of_devices[:-1])
    tables = [
        trip_columns(device.kept, device.way, np.append(0, own_numbers)[trip_of_step])
        for device, own_numbers, trip_of_step in zip(
            stage.devices, numbers, trips_of_steps, strict=True
        )
    ]
    return stage.with_columns(tables)
