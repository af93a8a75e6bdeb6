"""The stages of cleaning, in order: clocks, stays, the legs between them, and modes."""

from collections.abc import Callable

import numpy as np

from ..arrays import Columns, Floats, Mask, differences
from ..geodesy.cartesian import shortcuts
from ..modes import DRIVE
from ..runs import runs_of, spans
from .clocks.equal_stamps import with_equal_stamps_spread
from .clocks.held_positions import without_held_positions
from .clocks.invented_times import without_invented_times
from .clocks.leaps import without_leaps_of_days
from .clocks.order import as_recorded, in_order
from .clocks.placeholders import without_double_rows, without_half_renewed, without_zeros
from .clocks.polling import without_polled_repeats
from .clocks.untimed_copies import without_untimed_copies
from .legs.detours import without_detours
from .legs.halts import with_halts
from .legs.judging import judge_steps
from .legs.late_stamps import with_true_durations
from .legs.rolling import with_rolling_at_halts
from .legs.shifts import without_shifts
from .legs.smoothing import smoothed
from .legs.staircases import without_staircases
from .legs.stirring import without_stirring
from .legs.vague_fixes import without_vague_fixes
from .model.course import Course
from .model.settings import Settings
from .model.step_kinds import RECORDED, STOPPED, UNRECORDED
from .model.timeline import APART, Timeline
from .model.track import Evidence, Track
from .model.warning_codes import WarningCounts
from .modes.deciding import decide_modes
from .stays.folding import fold_stays, unfold_stays
from .stays.masts import without_masts

Breaks = Callable[[Floats, Floats, Floats], Mask]
"""From latitudes, longitudes and the steps' seconds, to the steps that count as unrecorded."""

_CLOCK_STAGES = (
    without_untimed_copies,
    without_zeros,
    without_double_rows,
    without_half_renewed,
    with_equal_stamps_spread,
    without_invented_times,
    without_leaps_of_days,
    without_polled_repeats,
    without_held_positions,
)
_STAGES_FOR_FIXES = (
    without_staircases,
    without_vague_fixes,
    without_shifts,
    without_detours,
    with_true_durations,
)
_STAGES_FOR_STEPS = (smoothed, with_halts, without_stirring, with_rolling_at_halts)


def _with_breaks(line: Timeline, breaks: Breaks) -> Timeline:
    link = line.link.copy()
    link[1:][breaks(line.lat, line.lon, line.seconds)] = APART
    return line.with_links(link)


def _evidence(course: Course, metres: Floats) -> Evidence:
    noise_m = np.where(course.kind < STOPPED, course.unsmoothed_m - metres, 0).astype(np.float32)
    loss_m = np.zeros(metres.size + 1, np.float32)
    on_the_move = np.minimum(metres[1:], metres[:-1]) > 0
    loss_m[1:-1] = np.where(on_the_move, shortcuts(course.xyz, metres), 0)
    # Thinning leaves out every other fix, and each step has two ends.
    return Evidence(noise_m, (loss_m[1:] + loss_m[:-1]) / 4)


def _track_of(course: Course) -> Track:
    """Each standstill is held at its place of arrival. Its last point is the departure."""
    metres = course.travelled_m()
    modes = decide_modes(course, metres)
    line = course.line.with_positions(course.xyz, course.moved)
    start, stop = runs_of(course.kind == STOPPED).marked()
    standing, runs = spans(start, stop)
    line.lat[standing] = runs.spread(line.lat[start])
    line.lon[standing] = runs.spread(line.lon[start])
    return Track(
        row=line.row,
        time=line.time,
        clock=line.clock,
        lat=line.lat,
        lon=line.lon,
        kind=course.kind,
        mode=modes.mode,
        doubtful=modes.doubtful,
        stay_s=course.stay_s,
        reason=line.reason,
        evidence=_evidence(course, metres),
    )


def clean_track(
    columns: Columns, settings: Settings, counts: WarningCounts, breaks: Breaks | None = None
) -> Track:
    """The cleaned track of a log's `columns`. What was repaired or set aside is added to `counts`.

    `breaks` marks the steps that count as unrecorded in any case, as those through a hidden area.
    """
    line = in_order(columns, settings)
    for stage in _CLOCK_STAGES:
        line = stage(line)
    if breaks:
        line = _with_breaks(line, breaks)

    line, inner_fixes = fold_stays(without_masts(line))

    for stage in _STAGES_FOR_FIXES:
        line = stage(line)
    course = judge_steps(line, cut=line.link[1:] == APART if breaks else None)
    line = course.line
    for step_stage in _STAGES_FOR_STEPS:
        course = step_stage(course)

    counts.update(line.repairs)
    track = _track_of(course)
    del course
    return track if inner_fixes is None else unfold_stays(track, line, inner_fixes)


def raw_track(columns: Columns) -> Track:
    """Every point as it stands. Only the steps between segments are left out."""
    line = as_recorded(columns)
    still = (differences(line.lat) == 0) & (differences(line.lon) % 360 == 0)
    kind = np.where(line.joined, np.where(still, STOPPED, RECORDED), UNRECORDED).astype(np.int8)
    return Track(
        row=line.row,
        time=line.time,
        clock=line.clock,
        lat=line.lat,
        lon=line.lon,
        kind=kind,
        mode=np.full(kind.size, DRIVE, np.int8),
        doubtful=np.zeros(kind.size, bool),
        stay_s=np.zeros(kind.size),
        reason=line.reason,
        raw=True,
    )
