"""The columns that each stage adds to the table of points.

Each function gets the mask of the rows that are `kept`. The others were set aside by cleaning.
"""

from collections.abc import Collection
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from ..arrays import NO_TIME, Columns, Floats, Ints, Mask, concatenated, rows_of
from ..cleaning import REASONS, STEP_KINDS, STOPPED, Track
from ..frames import to_frame
from ..measuring import Options, headings
from ..runs import arriving
from .log_figures import MeasuredLog

if TYPE_CHECKING:
    import pandas as pd

ADDED_COLUMNS = (
    *("step_m", "distance_m", "speed_m_s", "heading_deg", "moving", "trip", "step_s", "step_kind"),
    *("clean_lat", "clean_lon", "dropped", "recorded_time", "source", "elapsed_s"),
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
        "elapsed_s": _spread(kept, track.clock - track.clock[0], np.nan),
    }
    return table, rows, kept


def step_columns(kept: Mask, track: Track, metres: Floats) -> Columns:
    step_m = _spread(kept, np.append(0.0, metres), 0)
    step_s = np.append(np.nan, np.where(track.seconds > 0, track.seconds, np.nan))
    return {
        "step_m": step_m,
        "step_s": _spread(kept, step_s, np.nan),
        "distance_m": np.cumsum(step_m),
    }


def speed_columns(kept: Mask, track: Track, speed: Floats) -> Columns:
    moving = arriving(track.kind, STOPPED) < STOPPED
    return {"speed_m_s": _spread(kept, speed, np.nan), "moving": _spread(kept, moving, False)}


def heading_columns(kept: Mask, track: Track, options: Options) -> Columns:
    return {"heading_deg": _spread(kept, headings(track, options), np.nan)}


def trip_columns(kept: Mask, trip: Ints) -> Columns:
    """A point belongs to the trip of either of its steps, or else to that of its predecessor."""
    at_point = np.maximum(np.append(trip, 0), np.append(0, trip))
    return {"trip": at_point[np.maximum(np.cumsum(kept) - 1, 0)]}


def points_frame(columns: Columns) -> "pd.DataFrame":
    """`columns` in their order, with codes as labels. `recorded_time` stays if it tells more."""
    import pandas as pd

    if "recorded_time" in columns and (columns["recorded_time"] == columns["time"]).all():
        del columns["recorded_time"]
    frame = to_frame({name: columns[name] for name in in_column_order(columns)})
    for name, labels in ("step_kind", STEP_KINDS), ("dropped", REASONS):
        if name in columns:
            frame[name] = pd.Categorical.from_codes(columns[name].astype(np.int8), pd.Index(labels))
    return frame


def in_column_order(names: Collection[str]) -> list[str]:
    return [
        *(name for name in names if name not in ADDED_COLUMNS),
        *(name for name in ADDED_COLUMNS if name in names),
    ]


def point_table(parts: list[MeasuredLog], numbers: list[Ints], options: Options) -> "pd.DataFrame":
    """Every point of `parts`. `numbers` maps each part's trips to those of the whole."""
    import pandas as pd

    tables, sources, elapsed_s, reached = [], list[str](), 0.0, None
    for part, renumbered in zip(parts, numbers, strict=True):
        assert part.log and part.motion
        motion, track, summary = part.motion, part.motion.track, part.figures.summary
        table, _, kept = cleaned_columns(part.log.arrays, track)
        table |= step_columns(kept, track, motion.metres) | speed_columns(kept, track, motion.speed)
        table |= heading_columns(kept, track, options) | trip_columns(kept, renumbered[motion.trip])
        table["source"] = table.get("source", np.zeros(kept.size, np.int32)) + len(sources)
        sources += part.figures.sources
        if summary.start and summary.end:
            elapsed_s += max((summary.start - (reached or summary.start)).total_seconds(), 0)
            reached = max(reached or summary.end, summary.end)
        table["elapsed_s"] += elapsed_s
        elapsed_s += summary.elapsed_s or 0
        tables.append(table)
    columns = concatenated(tables)
    columns["distance_m"] = np.cumsum(columns["step_m"])
    frame = points_frame(columns)
    if len(sources) == 1:
        return frame.drop(columns="source")
    return frame.assign(source=pd.Categorical(sources).take(columns["source"]))
