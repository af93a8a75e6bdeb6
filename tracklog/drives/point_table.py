"""The tables `Drive.points` and `Drive.way`, from the parts of a drive."""

from datetime import datetime
from typing import TYPE_CHECKING

import numpy as np

from ..arrays import Columns, Ints, concatenated
from ..batch import MeasuredBatch, MeasuredLog
from ..measuring import Options, Way
from ..reading import add_device_column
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


def point_table(batch: MeasuredBatch, *, of_way: bool = False) -> "pd.DataFrame":
    """Every point of the parts of `batch`, or of their ways."""
    import pandas as pd

    assert batch.totals
    tables: list[Columns] = []
    sources: list[str] = []
    for part, numbers in zip(batch.parts, batch.totals.trip_numbers, strict=True):
        table = _table_of(part, numbers, batch.options, of_way)
        table["source"] = table.get("source", np.zeros(table["lat"].size, np.int32)) + len(sources)
        sources += part.sources
        tables.append(table)

    frame = joined_frame(batch.parts, tables, shares_memory=of_way)
    if len(batch.by_input()) == 1:
        del frame["source"]
    else:
        frame["source"] = pd.Categorical(sources).take(frame["source"].to_numpy())
    return frame


def joined_frame(
    parts: list[MeasuredLog], tables: list[Columns], shares_memory: bool = False
) -> "pd.DataFrame":
    """The `tables` of the `parts` as one, in which time and distance run on, with their devices.

    With `shares_memory`, a single table is not copied, and the frame cannot be changed.
    """
    sizes = [table["lat"].size for table in tables]
    for table, start_s in zip(tables, _starts_s(parts), strict=True):
        table["elapsed_s"] += start_s
    columns = _read_only(tables[0]) if shares_memory and len(tables) == 1 else concatenated(tables)
    if "step_m" in columns:
        columns["distance_m"] = np.cumsum(columns["step_m"])
    frame = points_frame(columns, copy=False)
    if any(part.device.name for part in parts):
        places = np.arange(len(parts)).repeat(sizes)
        add_device_column(frame, [part.device for part in parts], places)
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
    """`elapsed_s` at the start of each part: the time of those before it, and a device's pauses."""
    starts_s = []
    elapsed_s = 0.0
    latest_end: datetime | None = None
    device = None
    for part in parts:
        assert part.motion
        if part.device.name != device:
            device = part.device.name
            latest_end = None
        start, end = part.summary.start, part.summary.end
        if start and latest_end and start > latest_end:
            elapsed_s += (start - latest_end).total_seconds()
        if end and (latest_end is None or end > latest_end):
            latest_end = end
        starts_s.append(elapsed_s)
        if end:
            elapsed_s += part.motion.track.clock[-1] - part.motion.track.clock[0]
    return starts_s


def _read_only(columns: Columns) -> Columns:
    """Views, which save copying what the analysis holds already."""
    views = {name: column.view() for name, column in columns.items()}
    for view in views.values():
        view.flags.writeable = False
    return views
