"""The stages of cleaning in order, and the track that they give."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..arrays import BLOCK, Columns, Floats, Ints
from ..geodesy.cartesian import from_cartesian, step_lengths
from . import standstills
from .gaps import RECORDED, STOPPED, UNRECORDED, classify_gaps
from .outliers import set_aside
from .settings import Settings
from .smoothing import smooth
from .timeline import JOINED, as_recorded, in_order
from .warning_codes import REASONS, REPEATED, WarningCounts


@dataclass(frozen=True)
class Track:
    """The points that are kept, in order of travel, and the `kind` of each step between them.

    `row` is a point's place in the log, and `clock` its seconds from the start. `reason` has an
    element for each row of the log, and says why it was set aside. A `raw` track is as recorded.
    """

    row: Ints
    time: Ints
    clock: Floats
    lat: Floats
    lon: Floats
    kind: Ints
    reason: Ints
    raw: bool = False

    @cached_property
    def seconds(self) -> Floats:
        """Of each step; 0 where unknown."""
        return np.diff(self.clock)


def raw_track(columns: Columns) -> Track:
    """Every point as it stands. Only the steps between segments are left out."""
    line = as_recorded(columns)
    kind = np.where(line.link[1:] == JOINED, RECORDED, UNRECORDED).astype(np.int8)
    kind[(kind == RECORDED) & (np.diff(line.lat) == 0) & (np.diff(line.lon) % 360 == 0)] = STOPPED
    reason = np.zeros(line.row.size, np.int8)
    return Track(line.row, line.time, line.clock, line.lat, line.lon, kind, reason, raw=True)


def clean_track(columns: Columns, settings: Settings, counts: WarningCounts) -> Track:
    """The cleaned track of a log. What was repaired or set aside is added to `counts`."""
    reason = np.zeros(columns["lat"].size, np.int8)
    line = in_order(columns, counts)
    if line.row.size < reason.size:
        reason[:] = REPEATED
        reason[line.row] = 0
    line, xyz, leaps = set_aside(line, reason, settings)
    kind = classify_gaps(line, step_lengths(xyz), leaps, settings)
    counts["jump"] += int(np.count_nonzero(kind[leaps] == UNRECORDED))
    moved = smooth(xyz, line.clock, (kind == RECORDED) & (np.diff(line.clock) > 0), settings)
    standstills.mark_standstills(xyz, line.clock, step_lengths(xyz), kind, settings)
    standstills.drop_idle_trips(xyz, line.clock, kind, settings)
    lat, lon = line.lat.copy(), line.lon.copy()
    for start in range(0, moved.size, BLOCK):
        block = slice(start, start + BLOCK)
        if moved[block].any():
            for column, values in zip((lat, lon), from_cartesian(xyz[:, block]), strict=True):
                np.copyto(column[block], values, where=moved[block])
    standstills.hold_standstills(lat, lon, kind)
    counts.update(dict(zip(REASONS, np.bincount(reason)[1:].tolist(), strict=False)))
    return Track(line.row, line.time, line.clock, lat, lon, kind, reason)
