"""The stages of the analysis in order: from a log's columns to its measured steps."""

from dataclasses import dataclass, replace

import numpy as np

from ..arrays import BLOCK, NO_TIME, Columns, Floats, Ints, Mask
from . import speed, standstills
from .gaps import RECORDED, STOPPED, UNRECORDED, classify_gaps
from .notes import REASONS, REPEATED, Findings
from .options import Options
from .outliers import set_aside
from .settings import Settings
from .smoothing import smooth
from .space import from_space, step_lengths
from .timeline import JOINED, Timeline, as_recorded, in_order


@dataclass(frozen=True)
class Motion:
    """The kept points with their cleaned positions, and the steps between them."""

    line: Timeline
    reason: Ints  # for each row of the log, why it was set aside
    kind: Ints
    trip: Ints
    metres: Floats  # zero for a step that is not part of the length
    speed: Floats  # at each point
    from_receiver: Mask
    seconds: Floats
    timed: Mask  # the steps whose length belongs with their time
    unrecorded_m: float

    @property
    def timed_metres(self) -> Floats:
        return self.metres if self.timed.all() else self.metres * self.timed


def at_points(per_step: Mask) -> Mask:
    """The points at either end of a marked step."""
    touched: Mask = np.append(per_step, False) | np.append(False, per_step)
    return touched


def arriving(per_step: Ints, alone: int) -> Ints:
    """For each point the value of the step that leads to it. The first takes the one from it."""
    return np.append(per_step[:1], per_step) if per_step.size else np.array([alone], per_step.dtype)


def _clean(
    columns: Columns, reason: Ints, settings: Settings, findings: Findings
) -> tuple[Timeline, Ints]:
    """The kept points at their smoothed positions, and the kind of each step."""
    line = in_order(columns, findings)
    if line.row.size < reason.size:
        reason[:] = REPEATED
        reason[line.row] = 0
    line, xyz, leaps = set_aside(line, reason, settings)
    kind = classify_gaps(line, step_lengths(xyz), leaps, settings)
    findings["jump"] += int(np.count_nonzero(kind[leaps] == UNRECORDED))
    moved = smooth(xyz, line.clock, (kind == RECORDED) & (np.diff(line.clock) > 0), settings)
    standstills.mark_standstills(xyz, line.clock, step_lengths(xyz), kind, settings)
    standstills.drop_idle_trips(xyz, line.clock, kind, settings)
    lat, lon = line.lat.copy(), line.lon.copy()
    for start in range(0, moved.size, BLOCK):
        block = slice(start, start + BLOCK)
        if moved[block].any():
            for column, values in zip((lat, lon), from_space(xyz[:, block]), strict=True):
                np.copyto(column[block], values, where=moved[block])
    standstills.hold_standstills(lat, lon, kind)
    return replace(line, lat=lat, lon=lon), kind


def _speeds(
    columns: Columns, line: Timeline, kind: Ints, metres: Floats, raw: bool
) -> tuple[Floats, Mask]:
    seconds = np.diff(line.clock)
    seconds[kind == UNRECORDED] = 0
    from_receiver = np.zeros(line.row.size, bool)
    if raw:
        return np.append(np.nan, metres / np.where(seconds > 0, seconds, np.nan)), from_receiver
    result = speed.from_positions(metres * ((kind < STOPPED) & (seconds > 0)), seconds)
    result[~at_points(seconds > 0)] = np.nan
    moving = at_points(kind < STOPPED)
    if "receiver_speed_m_s" in columns:
        receiver = columns["receiver_speed_m_s"][line.row]
        from_receiver = speed.believed(receiver, result, line.clock, moving)
        np.copyto(result, receiver, where=from_receiver)
    result[arriving(kind, RECORDED) == STOPPED] = 0
    return result, from_receiver


def measure(columns: Columns, options: Options, findings: Findings) -> Motion:
    reason, settings = np.zeros(columns["lat"].size, np.int8), options.settings
    if options.raw:
        line = as_recorded(columns)
        kind: Ints = np.where(line.link[1:] == JOINED, RECORDED, UNRECORDED).astype(np.int8)
        metres = options.steps(line.lat, line.lon)
        kind[(kind == RECORDED) & (metres == 0)] = STOPPED
    else:
        line, kind = _clean(columns, reason, settings, findings)
        metres = options.steps(line.lat, line.lon)
    trip = standstills.number_trips(kind, line.clock, settings)
    speeds, from_receiver = _speeds(columns, line, kind, metres, options.raw)
    unrecorded_m = float(metres[kind == UNRECORDED].sum())
    metres[kind >= STOPPED] = 0
    if reason.any():
        findings.update(dict(zip(REASONS, np.bincount(reason)[1:].tolist(), strict=False)))
    seconds = np.diff(line.clock)
    timed = line.time[1:] != NO_TIME if options.raw else seconds > 0
    return Motion(
        line, reason, kind, trip, metres, speeds, from_receiver, seconds, timed, unrecorded_m
    )
