"""The stages of cleaning in order, and the track that they give."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from ..arrays import BLOCK, Columns, Floats, Ints, Mask, differences
from ..geodesy.cartesian import from_cartesian, shortcuts, step_lengths
from ..threads import once
from . import stale_fixes, standstills, timing
from .copies import untimed_copies
from .detours import Disagreements, backtracks, find_jumps, vague_fixes
from .gaps import BRIDGED, RECORDED, STOPPED, UNRECORDED, classify_gaps
from .settings import Settings
from .smoothing import smooth
from .timeline import APART, JOINED, Timeline, as_recorded, in_order
from .walking import find_walks
from .warning_codes import FROZEN, REASONS, REPEATED, SPIKE, ZERO, WarningCounts

_PASSES = 4
"""Setting a detour aside can show another that it hid. More rounds than this are rare."""


class Evidence(NamedTuple):
    """What each step says of how sure the length is, in metres."""

    noise_m: Floats  # what cleaning took from it, or what a jump added
    corner_m: Floats  # its share of what the length loses when every other fix is left out


@dataclass(frozen=True)
class Track:
    """The points that are kept, in order of travel, and what happened in each step between them.

    `row` is a point's place in the log, and `clock` its seconds from the start. `reason` has an
    element for each row of the log, and says why it was set aside. `stay_s` is the part of a
    bridged step in which the vehicle stood. A `raw` track is as recorded.
    """

    row: Ints
    time: Ints
    clock: Floats
    lat: Floats
    lon: Floats
    kind: Ints
    on_foot: Mask
    stay_s: Floats
    reason: Ints
    raw: bool = False
    evidence: Evidence | None = None

    @once
    def seconds(self) -> Floats:
        """Of each step; 0 where unknown."""
        return differences(self.clock)


def raw_track(columns: Columns) -> Track:
    """Every point as it stands. Only the steps between segments are left out."""
    line = as_recorded(columns)
    kind = np.where(line.link[1:] == JOINED, RECORDED, UNRECORDED).astype(np.int8)
    still = (differences(line.lat) == 0) & (differences(line.lon) % 360 == 0)
    kind[(kind == RECORDED) & still] = STOPPED
    steps = kind, np.zeros(kind.size, bool), np.zeros(kind.size)
    reason = np.zeros(line.row.size, np.int8)
    return Track(line.row, line.time, line.clock, line.lat, line.lon, *steps, reason, raw=True)


class _Sorter:
    """Sets fixes aside, noting why in `reason`, which has an element for each row of the log."""

    def __init__(self, columns: Columns, settings: Settings, counts: WarningCounts) -> None:
        self._columns, self._settings, self._counts = columns, settings, counts
        self.line = in_order(columns, settings, counts)
        self.reason = np.full(columns["lat"].size, REPEATED, np.int8)
        self.reason[self.line.row] = 0
        counts["repeated"] += self.reason.size - self.line.row.size

    def _drop(self, bad: Mask, code: int, warn: bool = True) -> bool:
        if found := int(np.count_nonzero(bad)):
            self.reason[self.line.row[bad]] = code
            self.line = self.line.without(bad)
            self._counts[REASONS[code - 1]] += found * warn
        return bool(found)

    def drop_stale_fixes(self) -> None:
        """A repeat that changes no figure is counted, but gets no warning."""
        settings, counts = self._settings, self._counts
        self._drop(untimed_copies(self._columns)[self.line.row], REPEATED)
        self._drop(stale_fixes.at_zero(self.line), ZERO)
        self._drop(stale_fixes.written_twice(self.line), REPEATED, warn=False)
        self._drop(stale_fixes.half_renewed(self.line, settings), FROZEN)
        self.line = timing.spread_equal_times(self.line, self._columns["time"], settings, counts)
        self.line = timing.without_invented_times(self.line, settings, counts)
        held, longest_s = stale_fixes.frozen(self.line, settings)
        self._drop(held, FROZEN, warn=longest_s > settings.min_gap_s)

    def drop_detours(self) -> Floats:
        """Returns the excess of the steps that are left."""
        settings = self._settings
        if "accuracy_m" in self._columns:
            accuracy = self._columns["accuracy_m"][self.line.row]
            self._drop(vague_fixes(self.line, accuracy, settings), SPIKE)
        for _ in range(_PASSES):
            near = self._drop(backtracks(self.line, settings), SPIKE)
            excess = timing.excess_metres(self.line, settings)
            jump = find_jumps(self.line, excess, settings)
            far = jump.any() and self._drop(
                Disagreements(self.line, jump, settings).detours(), SPIKE
            )
            if not (near or far):
                return excess
        return timing.excess_metres(self.line, settings)


def _lasting_jumps(line: Timeline, excess: Floats, settings: Settings) -> Ints:
    jump = excess > settings.fix_error_m
    return Disagreements(line, jump, settings).lasting_jumps() if jump.any() else np.empty(0, int)


def _moved_positions(line: Timeline, xyz: Floats, moved: Mask) -> tuple[Floats, Floats]:
    """Latitude and longitude: from `xyz` where it has `moved`, else exactly as recorded."""
    lat, lon = line.lat.copy(), line.lon.copy()
    for start in range(0, moved.size, BLOCK):
        block = slice(start, start + BLOCK)
        if moved[block].any():
            for column, values in zip((lat, lon), from_cartesian(xyz[:, block]), strict=True):
                np.copyto(column[block], values, where=moved[block])
    return lat, lon


def _corner_losses(xyz: Floats, metres: Floats) -> Floats:
    loss = np.zeros(metres.size + 1, np.float32)
    loss[1:-1] = shortcuts(xyz, metres)
    loss[1:-1] *= (metres[1:] > 0) & (metres[:-1] > 0)
    return (loss[1:] + loss[:-1]) / 4


def clean_track(
    columns: Columns,
    settings: Settings,
    counts: WarningCounts,
    breaks: Callable[[Floats, Floats, Floats], Mask] | None = None,
) -> Track:
    """The cleaned track of a log. What was repaired or set aside is added to `counts`.

    `breaks` marks, from positions and durations, the steps that count as unrecorded in any case.
    """
    sorter = _Sorter(columns, settings, counts)
    sorter.drop_stale_fixes()
    if breaks:
        line = sorter.line
        line.link[1:][breaks(line.lat, line.lon, line.seconds)] = APART
    excess = sorter.drop_detours()
    line, reason = timing.retimed(sorter.line, excess, settings), sorter.reason
    if line is not sorter.line:
        excess = timing.excess_metres(line, settings)
    del sorter

    kind, stays, seconds = classify_gaps(line, settings)
    if breaks:
        kind[line.link[1:] == APART] = UNRECORDED
    gap, stay_s = kind != RECORDED, np.zeros(kind.size)
    stay_s[stays] = seconds
    jumps = _lasting_jumps(line, excess, settings)
    kind[jumps[kind[jumps] == RECORDED]] = UNRECORDED
    counts["jump"] += int(np.count_nonzero(kind[jumps] == UNRECORDED))

    xyz, clock, joined = line.xyz, line.clock, (kind == RECORDED) & (line.seconds > 0)
    noise_m = (line.metres + np.maximum(excess, 0)).astype(np.float32)
    line = replace(line)  # lets go of the steps, which smoothing outdates
    del excess
    if "smoothed" in columns:  # smoothing twice would cut corners
        joined &= columns["smoothed"][line.row[1:]] != 1
    moved = smooth(xyz, clock, joined, settings)
    accuracy = columns["accuracy_m"][line.row] if "accuracy_m" in columns else None
    moved[standstills.mark_standstills(xyz, clock, kind, stay_s > 0, accuracy, settings)] = True
    standstills.drop_idle_trips(xyz, clock, kind, gap, accuracy, settings)
    stay_s[stays[kind[stays] != BRIDGED]] = 0
    moved[standstills.credit_halts(xyz, clock, kind, settings)] = True
    metres = step_lengths(xyz) * (kind < STOPPED)
    noise_m -= metres
    evidence = Evidence(noise_m * (kind < STOPPED), _corner_losses(xyz, metres))
    # A stay with a drive beside it ends a walk like any other break.
    on_foot = find_walks(xyz, clock, metres, np.where(stay_s > 0, UNRECORDED, kind), settings)
    lat, lon = _moved_positions(line, xyz, moved)
    standstills.hold_standstills(lat, lon, kind)
    return Track(
        line.row, line.time, clock, lat, lon, kind, on_foot, stay_s, reason, False, evidence
    )
