"""The columns that each stage adds to the table of points.

Each function gets the mask of the rows that are `kept`. The others were set aside by cleaning.
"""

from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from ..arrays import NO_TIME, Columns, Floats, Ints, Mask, concatenated, ending_with, rows_of
from ..batch import MeasuredLog
from ..cleaning import REASONS, STEP_KINDS, STOPPED, Track
from ..frames import to_frame
from ..measuring import Options, Way, headings
from ..roads import Match, RoadMap, road_columns
from ..runs import arriving

if TYPE_CHECKING:
    import pandas as pd

ADDED_COLUMNS = (
    *("step_m", "distance_m", "speed_m_s", "heading_deg", "moving", "trip", "step_s", "step_kind"),
    *("clean_lat", "clean_lon", "dropped", "recorded_time", "source", "elapsed_s"),
    *("stay_s", "on_foot", "accuracy_m", "smoothed", "road", "road_class", "speed_limit_m_s"),
)
"""In the order in which they follow the recorded columns."""


def _spread(kept: Mask, values: NDArray[Any], otherwise: float) -> NDArray[Any]:
    if kept.all():
        return values
    column = np.full(kept.size, otherwise, values.dtype)
    column[kept] = values
    return column


def cleaned_columns(recorded: Columns, track: Track) -> tuple[Columns, Ints, Mask]:
    """The table in order of travel, the log's row for each of its rows, and which are kept.

    A point that was set aside follows its predecessor in the file.
    """
    count = track.reason.size
    place = np.full(count, -1)
    place[track.row] = np.arange(track.row.size)
    follows = place[np.maximum.accumulate(np.arange(count) * (place >= 0))]
    rows = np.argsort(2 * follows + (place < 0), kind="stable")
    kept, table = place[rows] >= 0, rows_of(recorded, rows)
    stamped = table["time"].copy()
    table["time"][kept] = track.time
    table["time"][stamped == NO_TIME] = NO_TIME
    table |= {
        "step_kind": _spread(kept, np.append(np.int8(-1), track.kind), -1),
        "clean_lat": _spread(kept, track.lat, np.nan),
        "clean_lon": _spread(kept, track.lon, np.nan),
        "dropped": track.reason[rows] - 1,
        "recorded_time": stamped,
        "stay_s": _spread(kept, np.append(0.0, track.stay_s), 0),
        "on_foot": _spread(kept, arriving(track.on_foot, False), False),
        "elapsed_s": _spread(kept, track.clock - track.clock[0], np.nan),
    }
    return table, rows, kept


def step_columns(kept: Mask, way: Way, metres: Floats) -> Columns:
    step_m = _spread(kept, np.append(0.0, way.between_fixes(metres)), 0)
    seconds = np.diff(way.at_fixes(way.track.clock))
    step_s = _spread(kept, np.append(np.nan, np.where(seconds > 0, seconds, np.nan)), np.nan)
    return {"step_m": step_m, "step_s": step_s, "distance_m": np.cumsum(step_m)}


def speed_columns(kept: Mask, way: Way, speed: Floats) -> Columns:
    moving = way.at_fixes(arriving(way.track.kind, STOPPED) < STOPPED)
    return {
        "speed_m_s": _spread(kept, way.at_fixes(speed), np.nan),
        "moving": _spread(kept, moving, False),
    }


def heading_columns(kept: Mask, way: Way, options: Options) -> Columns:
    return {"heading_deg": _spread(kept, way.at_fixes(headings(way.track, options)), np.nan)}


def trip_columns(kept: Mask, way: Way, trip: Ints) -> Columns:
    """A point belongs to the trip of either of its steps, or else to that of its predecessor."""
    at_point = way.at_fixes(np.maximum(np.append(trip, 0), np.append(0, trip)))
    return {"trip": at_point[np.maximum(np.cumsum(kept) - 1, 0)]}


def _road_columns(kept: Mask, way: Way, match: Match | None, road_map: RoadMap) -> Columns:
    """Of the step that arrives at each point."""
    line, backward = np.full(kept.size, -1), np.zeros(kept.size, bool)
    if match:
        line[kept] = way.at_fixes(arriving(match.line, -1))
        backward[kept] = way.at_fixes(arriving(match.backward, False))
    return road_columns(road_map, line, backward)


def points_frame(columns: Columns, copy: bool = True) -> "pd.DataFrame":
    """`columns` in their order, with codes as labels. `recorded_time` stays if it tells more."""
    import pandas as pd

    if "recorded_time" in columns and (columns["recorded_time"] == columns["time"]).all():
        del columns["recorded_time"]
    frame = to_frame({name: columns[name] for name in ending_with(columns, ADDED_COLUMNS)}, copy)
    for name, labels in ("step_kind", STEP_KINDS), ("dropped", REASONS):
        if name in columns:
            frame[name] = pd.Categorical.from_codes(
                columns[name].astype(np.int8), pd.Index(labels, dtype=object)
            )
    return frame


def _way_columns(recorded: Columns, way: Way) -> Columns:
    """As `cleaned_columns`, for the points of the way. One that was added has no height."""
    track = way.track
    onward = np.diff(track.row)
    as_recorded = track.row.size == recorded["lat"].size and (onward == 1).all()
    table, added = (
        rows_of(recorded, slice(None) if as_recorded else track.row),
        np.append(False, onward == 0),
    )
    if added.any():
        table["elevation_m"][added] = np.nan
    untimed = table["time"] == NO_TIME
    return table | {
        "time": np.where(untimed, NO_TIME, track.time) if untimed.any() else track.time,
        "step_kind": np.append(np.int8(-1), track.kind),
        "clean_lat": track.lat,
        "clean_lon": track.lon,
        "elapsed_s": track.clock - track.clock[0],
        "on_foot": arriving(track.on_foot, False),
        "added": added,
    }


def _read_only(columns: Columns) -> Columns:
    """Views, which save copying what the analysis holds already."""
    views = {name: column.view() for name, column in columns.items()}
    for view in views.values():
        view.flags.writeable = False
    return views


def point_table(
    parts: list[MeasuredLog], numbers: list[Ints], options: Options, *, of_way: bool = False
) -> "pd.DataFrame":
    """Every point of `parts`, or of their ways. `numbers` maps each part's trips to the whole's."""
    import pandas as pd

    tables, sources, elapsed_s, reached = [], list[str](), 0.0, None
    for part, renumbered in zip(parts, numbers, strict=True):
        assert part.log and part.motion
        motion, way, summary = part.motion, part.motion.way, part.figures.summary
        if of_way:
            table, kept = _way_columns(part.log.arrays, way), np.ones(way.track.row.size, bool)
            way = Way(way.track)
        else:
            table, _, kept = cleaned_columns(part.log.arrays, motion.cleaned)
        table |= step_columns(kept, way, motion.metres) | speed_columns(kept, way, motion.speed)
        table |= heading_columns(kept, way, options) | trip_columns(
            kept, way, renumbered[motion.trip]
        )
        if road_map := options.road_map():
            table |= _road_columns(kept, way, motion.match, road_map)
        table["source"] = table.get("source", np.zeros(kept.size, np.int32)) + len(sources)
        sources += part.figures.sources
        if summary.start and summary.end:
            elapsed_s += max((summary.start - (reached or summary.start)).total_seconds(), 0)
            reached = max(reached or summary.end, summary.end)
        table["elapsed_s"] += elapsed_s
        elapsed_s += summary.elapsed_s or 0
        tables.append(table)
    columns = _read_only(tables[0]) if of_way and len(tables) == 1 else concatenated(tables)
    columns["distance_m"] = np.cumsum(columns["step_m"])
    frame = points_frame(columns, copy=False)
    if len(sources) == 1:
        del frame["source"]
    else:
        frame["source"] = pd.Categorical(sources).take(columns["source"])
    return frame
