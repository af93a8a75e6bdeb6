"""The columns that each stage adds to the table of points.

The table has a row for every point, and `kept` marks those that cleaning did not set aside. The
values come from the `Way`, which has the kept points and perhaps some corners between them.
"""

from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from ..arrays import NO_TIME, Columns, Floats, Ints, Mask, ending_with, rows_of
from ..batch import order_of_travel
from ..cleaning import REASONS, STEP_KINDS, STOPPED, Track
from ..frames import to_frame
from ..measuring import Options, Way, headings
from ..modes import DRIVE, MODES
from ..roads import Match, RoadMap, road_columns
from ..runs import arriving

if TYPE_CHECKING:
    import pandas as pd

ADDED_COLUMNS = (
    *("step_m", "distance_m", "speed_m_s", "heading_deg", "moving", "trip", "step_s", "step_kind"),
    *("clean_lat", "clean_lon", "dropped", "recorded_time", "source", "elapsed_s"),
    *("stay_s", "on_foot", "accuracy_m", "smoothed", "road", "road_class", "speed_limit_m_s"),
    *("mode", "stated_mode", "stated_step_m", "device"),
)
"""In the order in which they follow the recorded columns."""

_NO_LABEL = np.int8(-1)
"""The code that pandas shows as missing."""


def _for_all_rows(kept: Mask, values: NDArray[Any], otherwise: float | np.int8) -> NDArray[Any]:
    """A column with `values` in the rows that are kept, and `otherwise` in the rest."""
    if kept.all():
        return values
    column = np.full(kept.size, otherwise, values.dtype)
    column[kept] = values
    return column


def known_times(track: Track, recorded_time: Ints) -> Ints:
    """The repaired time of each point of `track`. One that was recorded without gets none."""
    untimed = recorded_time == NO_TIME
    return np.where(untimed, NO_TIME, track.time) if untimed.any() else track.time


def cleaned_columns(recorded: Columns, track: Track) -> tuple[Columns, Ints, Mask]:
    """The table in order of travel, the log's row for each of its rows, and which are kept."""
    rows, kept = order_of_travel(track)
    table = rows_of(recorded, rows)
    recorded_time = table["time"].copy()
    table["time"][kept] = known_times(track, recorded_time[kept])
    table |= {
        "step_kind": _for_all_rows(kept, np.append(_NO_LABEL, track.kind), _NO_LABEL),
        "clean_lat": _for_all_rows(kept, track.lat, np.nan),
        "clean_lon": _for_all_rows(kept, track.lon, np.nan),
        "dropped": track.reason[rows] - 1,  # the place in `REASONS`, or no label
        "recorded_time": recorded_time,
        "stay_s": _for_all_rows(kept, np.append(0.0, track.stay_s), 0),
        "on_foot": _for_all_rows(kept, arriving(track.on_foot, False), False),
        "mode": _for_all_rows(kept, arriving(track.mode, DRIVE), _NO_LABEL),
        "elapsed_s": _for_all_rows(kept, track.clock - track.clock[0], np.nan),
    }
    return table, rows, kept


def way_columns(recorded: Columns, track: Track) -> Columns:
    """As `cleaned_columns`, but a row for each point of a way's `track`.

    A corner that was added repeats the row of the fix before it, without its height.
    """
    rows_advanced = np.diff(track.row)
    as_recorded = track.row.size == recorded["lat"].size and (rows_advanced == 1).all()
    table = dict(recorded) if as_recorded else rows_of(recorded, track.row)
    added = np.append(False, rows_advanced == 0)
    if added.any():
        table["elevation_m"][added] = np.nan
    return table | {
        "time": known_times(track, table["time"]),
        "step_kind": np.append(_NO_LABEL, track.kind),
        "clean_lat": track.lat,
        "clean_lon": track.lon,
        "elapsed_s": track.clock - track.clock[0],
        "on_foot": arriving(track.on_foot, False),
        "mode": arriving(track.mode, DRIVE),
        "added": added,
    }


def step_columns(kept: Mask, way: Way, metres: Floats) -> Columns:
    """`metres` has the length of each step of the way."""
    step_m = _for_all_rows(kept, np.append(0.0, way.between_fixes(metres)), 0)
    seconds = np.diff(way.at_fixes(way.track.clock))
    known_seconds = np.where(seconds > 0, seconds, np.nan)
    step_s = _for_all_rows(kept, np.append(np.nan, known_seconds), np.nan)
    return {"step_m": step_m, "step_s": step_s, "distance_m": np.cumsum(step_m)}


def speed_columns(kept: Mask, way: Way, speed: Floats) -> Columns:
    """`speed` has a value for each point of the way."""
    moving = arriving(way.track.kind, STOPPED) < STOPPED
    return {
        "speed_m_s": _for_all_rows(kept, way.at_fixes(speed), np.nan),
        "moving": _for_all_rows(kept, way.at_fixes(moving), False),
    }


def heading_columns(kept: Mask, way: Way, options: Options) -> Columns:
    heading_deg = way.at_fixes(headings(way.track, options))
    return {"heading_deg": _for_all_rows(kept, heading_deg, np.nan)}


def trip_columns(kept: Mask, way: Way, trip: Ints) -> Columns:
    """`trip` has the number of each step's trip. A point is in the trip of either of its steps.

    A point that was set aside goes with the kept one before it.
    """
    trip_of_point = way.at_fixes(np.maximum(np.append(trip, 0), np.append(0, trip)))
    last_kept = np.maximum(np.cumsum(kept) - 1, 0)
    return {"trip": trip_of_point[last_kept]}


def matched_road_columns(kept: Mask, way: Way, match: Match | None, road_map: RoadMap) -> Columns:
    """The road of the step that arrives at each point."""
    no_road = -1
    line = np.full(kept.size, no_road)
    backward = np.zeros(kept.size, bool)
    if match:
        line[kept] = way.at_fixes(arriving(match.line, no_road))
        backward[kept] = way.at_fixes(arriving(match.backward, False))
    return road_columns(road_map, line, backward)


def points_frame(columns: Columns, copy: bool = True) -> "pd.DataFrame":
    """`columns` in their order, with codes as labels. `recorded_time` stays only if it differs."""
    import pandas as pd

    if "recorded_time" in columns and (columns["recorded_time"] == columns["time"]).all():
        del columns["recorded_time"]
    frame = to_frame({name: columns[name] for name in ending_with(columns, ADDED_COLUMNS)}, copy)
    for name, labels in {"step_kind": STEP_KINDS, "dropped": REASONS, "mode": MODES}.items():
        if name in columns:
            codes = columns[name].astype(np.int8)
            frame[name] = pd.Categorical.from_codes(codes, pd.Index(labels, dtype=object))
    return frame
