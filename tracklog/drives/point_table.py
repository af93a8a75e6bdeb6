"""The tables `Drive.points` and `Drive.way`, from the parts of a drive."""

from datetime import datetime
from typing import TYPE_CHECKING

import numpy as np

from ..arrays import Columns, Ints, concatenated
from ..batch import MeasuredLog
from ..measuring import Options, Way
from .point_columns import (
    cleaned_columns,
    heading_columns,
    matched_road_columns,
    points_frame,
    speed_columns,
    step_columns,
    trip_columns,
    way_columns,
)

if TYPE_CHECKING:
    import pandas as pd


def point_table(
    parts: list[MeasuredLog], trip_numbers: list[Ints], options: Options, *, of_way: bool = False
) -> "pd.DataFrame":
    """Every point of `parts`, or of their ways. `trip_numbers` is as in `Totals`."""
    import pandas as pd

    tables: list[Columns] = []
    sources: list[str] = []
    for part, numbers, start_s in zip(parts, trip_numbers, _starts_s(parts), strict=True):
        table = _table_of(part, numbers, options, of_way)
        table["elapsed_s"] += start_s
        table["source"] = table.get("source", np.zeros(table["lat"].size, np.int32)) + len(sources)
        sources += part.sources
        tables.append(table)

    columns = _read_only(tables[0]) if of_way and len(tables) == 1 else concatenated(tables)
    columns["distance_m"] = np.cumsum(columns["step_m"])
    frame = points_frame(columns, copy=False)
    if len(sources) == 1:
        del frame["source"]
    else:
        frame["source"] = pd.Categorical(sources).take(columns["source"])
    return frame


def _table_of(part: MeasuredLog, trip_numbers: Ints, options: Options, of_way: bool) -> Columns:
    assert part.log and part.motion
    motion = part.motion
    if of_way:
        way = Way(motion.track)  # with a row for each corner too, as if it were a fix
        table = way_columns(part.log.arrays, way.track)
        kept = np.ones(way.track.row.size, bool)
    else:
        way = motion.way
        table, _, kept = cleaned_columns(part.log.arrays, motion.cleaned)
    table |= step_columns(kept, way, motion.metres)
    table |= speed_columns(kept, way, motion.speed)
    table |= heading_columns(kept, way, options)
    table |= trip_columns(kept, way, trip_numbers[motion.trip])
    if road_map := options.road_map():
        table |= matched_road_columns(kept, way, motion.match, road_map)
    return table


def _starts_s(parts: list[MeasuredLog]) -> list[float]:
    """`elapsed_s` at the start of each part: the time of those before it, and the pauses."""
    starts_s = []
    elapsed_s = 0.0
    latest_end: datetime | None = None
    for part in parts:
        start, end = part.summary.start, part.summary.end
        if start and latest_end and start > latest_end:
            elapsed_s += (start - latest_end).total_seconds()
        if end and (latest_end is None or end > latest_end):
            latest_end = end
        starts_s.append(elapsed_s)
        elapsed_s += part.summary.elapsed_s or 0
    return starts_s


def _read_only(columns: Columns) -> Columns:
    """Views, which save copying what the analysis holds already."""
    views = {name: column.view() for name, column in columns.items()}
    for view in views.values():
        view.flags.writeable = False
    return views
