"""The analysis one stage at a time, each from a DataFrame to a new one.

Each stage calls what `analyse` calls, so in order they give the same table.
"""

from datetime import tzinfo

import numpy as np
import pandas as pd

from ..arrays import Ints
from ..batch import load, numbers_by_start
from ..cleaning import Settings, WarningCounts, warnings_of
from ..errors import refuse_warnings
from ..geodesy import Ellipsoid
from ..measuring import measure_steps, number_trips, point_speeds
from ..reading import read_dataframe, require_columns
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
from .stage_input import StageInput, for_next_stage, options_of

_OUTDATED_BY_CLEANING = set(ADDED_COLUMNS) - {"source", "recorded_time"}
"""The columns of an earlier analysis that no longer hold when its points are cleaned again."""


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

    Adds `clean_lat`, `clean_lon`, `dropped`, `step_kind`, `elapsed_s`, `stay_s` and `on_foot`.
    Only rows without a valid position are removed. The rows are numbered anew, and a named index
    becomes a column. Warnings go to `attrs["warnings"]`.

    Args:
        points: A row per fix, with `lat`, `lon` and perhaps `time`. Other columns are kept.
        settings: The thresholds. They also hold for the later stages.
        raw: Add the columns, but take every point and step as it was recorded.
        shift_time_s: Seconds to add to every time.
        assume_tz: The time zone of times that name none.
        strict: Raise `InputError` in place of any warning.

    Here the receiver reports 0,0 for one fix:

    >>> time = pd.date_range("2025-01-01 08:00", periods=5, freq="5s", tz="UTC")
    >>> lat, lon = [50, 50.001, 0, 50.003, 50.004], [14, 14, 0, 14, 14]
    >>> cleaned = clean(pd.DataFrame({"time": time, "lat": lat, "lon": lon}))
    >>> cleaned["dropped"].tolist()
    [nan, nan, 'zero', nan, nan]
    """
    options = options_of(points, settings=settings, raw=raw, shift_time_s=shift_time_s)
    log, valid_rows = read_dataframe(points, assume_tz)
    log = load(log, options)
    counts = WarningCounts()
    columns, order, _ = cleaned_columns(log.arrays, options.track(log.arrays, counts))
    warnings = log.warnings + warnings_of(log.source, counts)
    if strict:
        refuse_warnings(warnings)

    cleaned = points_frame(columns)
    _add_own_columns(cleaned, points, valid_rows[order])
    cleaned.attrs = dict(points.attrs)
    return for_next_stage(cleaned, options, warnings)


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
    metres, _ = measure_steps(stage.track, stage.options)
    return stage.with_columns(step_columns(stage.kept, stage.way, metres))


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
    speed, _ = point_speeds(stage.track, stage.step_metres(), receiver, stage.options.settings)
    return stage.with_columns(speed_columns(stage.kept, stage.way, speed))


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
    return stage.with_columns(heading_columns(stage.kept, stage.way, stage.options))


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
    trip_of_step = number_trips(stage.track, stage.options.settings)
    # Those numbers follow the rows. As in `analyse`, trips are numbered by their start.
    runs = runs_of(trip_of_step)
    start_times = stage.track.time[runs.start[runs.value > 0]]
    numbers = np.append(0, numbers_by_start(start_times))
    return stage.with_columns(trip_columns(stage.kept, stage.way, numbers[trip_of_step]))
