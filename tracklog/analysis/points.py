"""The table of analysed points."""

from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from ..arrays import NO_TIME, Columns, Floats, Ints, concatenated
from ..frames import to_frame
from .gaps import STEP_KINDS, STOPPED
from .motion import Motion, arriving
from .notes import REASONS
from .options import Options
from .outline import Measured
from .runs import runs_of

if TYPE_CHECKING:
    import pandas as pd


def _headings(motion: Motion, options: Options) -> Floats:
    """The direction of the last second of travel, or of the last step if that is longer.

    A chord is the mean of its steps on the circle, so north is nothing special.
    """
    line, travelling = motion.line, motion.kind < STOPPED
    runs, first = runs_of(travelling), np.arange(travelling.size)
    if not options.raw:
        back = np.minimum(np.searchsorted(line.clock, line.clock[1:] - 1.01), first)
        first = np.where(motion.seconds > 0, np.maximum(back, runs.spread(runs.start)), first)
    degrees = options.bearings(line.lat[first], line.lon[first], line.lat[1:], line.lon[1:])
    degrees[~travelling | (motion.metres == 0)] = np.nan
    return np.append(degrees[:1] if degrees.size else np.nan, degrees)


def _columns(part: Measured, numbers: Ints, options: Options) -> Columns:
    """Kept points in order of travel; one set aside follows its predecessor in the file."""
    motion, line, recorded = part.motion, part.motion.line, part.log._columns
    count = motion.reason.size
    place = np.full(count, -1)
    place[line.row] = np.arange(line.row.size)
    follows = place[np.maximum.accumulate(np.arange(count) * (place >= 0))]
    rows = np.argsort(2 * follows + (place < 0), kind="stable")
    kept = place[rows] >= 0

    def spread(values: NDArray[Any], otherwise: float) -> NDArray[Any]:
        column = np.full(count, otherwise, values.dtype)
        column[kept] = values
        return column

    table = {name: column[rows] for name, column in recorded.items()}
    stamped = table["time"].copy()
    table["time"][kept] = line.time
    table["time"][stamped == NO_TIME] = NO_TIME
    kind = arriving(motion.kind, STOPPED)
    trip = np.maximum(np.append(motion.trip, 0), np.append(0, motion.trip))
    return table | {
        "step_m": spread(np.append(0.0, motion.metres), 0),
        "distance_m": np.empty(count),
        "speed_m_s": spread(motion.speed, np.nan),
        "heading_deg": spread(_headings(motion, options), np.nan),
        "moving": spread(kind < STOPPED, False),
        "trip": numbers[trip[np.maximum(follows[rows], 0)]],
        "step_s": spread(
            np.append(np.nan, np.where(motion.seconds > 0, motion.seconds, np.nan)), np.nan
        ),
        "step_kind": spread(np.append(np.int8(-1), motion.kind), -1),
        "clean_lat": spread(line.lat, np.nan),
        "clean_lon": spread(line.lon, np.nan),
        "dropped": motion.reason[rows] - 1,
        "recorded_time": stamped,
    }


def point_table(parts: list[Measured], numbers: list[Ints], options: Options) -> "pd.DataFrame":
    import pandas as pd

    tables, sources = [], list[str]()
    for part, renumbered in zip(parts, numbers, strict=True):
        tables.append(table := _columns(part, renumbered, options))
        table["source"] = table.pop("source", np.zeros(table["lat"].size, np.int32)) + len(sources)
        sources += part.outline.sources
    columns = concatenated(tables)
    columns["distance_m"] = np.cumsum(columns["step_m"])
    source = columns.pop("source")
    if (columns["recorded_time"] == columns["time"]).all():
        del columns["recorded_time"]
    frame = to_frame(columns)
    for name, labels in ("step_kind", STEP_KINDS), ("dropped", REASONS):
        frame[name] = pd.Categorical.from_codes(columns[name].astype(np.int8), pd.Index(labels))
    if len(sources) > 1:
        frame["source"] = pd.Categorical(sources).take(source)
    return frame
