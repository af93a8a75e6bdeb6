"""Where the vehicle stood within a leg, as at a red light or in a queue.

This is judged from positions alone, since a receiver can say 0 while it moves. Slow steps, and
short hops between them, form a slow spell. Progress through a spell is travel at any speed, and
the rest of it is standing.
"""

from dataclasses import replace

import numpy as np

from ...arrays import Floats, Ints, Mask, indices
from ...geodesy.cartesian import dot, extents, step_lengths, unit
from ...geodesy.douglas_peucker import Chords
from ...runs import Runs, running_total, runs_of, spans
from ..model.course import Course
from ..model.step_kinds import BRIDGED, STOPPED, UNRECORDED
from .slow_progress import chords_of_progress, project

_NOISE_PACE_M_S = 5
"""Noise can pass for any speed up to this, but it keeps turning back."""

_MANOEUVRE_S = 6
_MANOEUVRE_COSINE = -0.25
"""A turn of over 90° is turning back. Given this much time, a car that parks may turn by 105°."""

_HOP_WAY_RATIO = 2
"""A hop within the stop radius is no longer than this many radii. More is driving about."""

_TRUE_TO_STATED_ERROR = 2
"""A fix may wander by this many times the error that it states."""

_CREEP_M = 2
_CREEP_S = 15
"""Creeping gains this much in the time before a step, and again after it. Drift gains less."""

_ONE_OF_MANY_SHARE = 1 / 3
"""A gap that resumes on the spot stays a stop, unless it makes under this share of the progress."""

_LEAST_GRADUAL_STEPS = 10
_LEAST_GRADUAL_RADII = 2
"""Progress that is slower than creeping counts if it is made in so many steps, and gets further
than so many stop radii."""

_ARITHMETIC_ERROR_M = 1e-3
"""A step that gains less than this gains nothing."""

_SHORTEST_HALT_S = 2
"""A shorter halt is a position that was written twice."""


def _slow_steps(course: Course, metres: Floats) -> Mask:
    settings, seconds, xyz = course.line.settings, course.line.seconds, course.xyz
    slow: Mask = metres < np.minimum(settings.stop_speed_m_s * seconds, settings.resume_radius_m)
    short = (metres < np.minimum(settings.fix_error_m, _NOISE_PACE_M_S * seconds)) & ~slow
    fixes = indices(short[1:] & short[:-1]) + 1
    arriving, leaving = xyz[:, fixes] - xyz[:, fixes - 1], xyz[:, fixes + 1] - xyz[:, fixes]
    has_time_to_turn = seconds[fixes - 1] + seconds[fixes] >= _MANOEUVRE_S
    sharpest_cosine = np.where(has_time_to_turn, _MANOEUVRE_COSINE, 0)
    turns = fixes[dot(unit(arriving), unit(leaving)) < sharpest_cosine]
    slow[turns] = True
    slow[turns - 1] = True
    slow[(course.kind == UNRECORDED) | (course.stay_s > 0)] = False
    slow[course.kind == STOPPED] = True
    return slow


def _with_hops(course: Course, metres: Floats, slow: Mask) -> tuple[Mask, Ints]:
    """The slow steps and the short hops between them; and the fixes of a receiver that is waking.

    After a stop without fixes, a receiver may begin far off and slide to where it is.
    """
    settings, kind = course.line.settings, course.kind
    runs = runs_of(slow)
    before = np.maximum(runs.start - 1, 0)
    waking = (kind[before] == STOPPED) & (metres[before] > settings.stop_radius_m)
    radius_m = np.where(waking, settings.resume_radius_m, settings.stop_radius_m)
    stays_near = extents(course.xyz, runs.start, runs.stop) <= radius_m
    is_short = runs.sum(metres) <= _HOP_WAY_RATIO * radius_m
    broken = runs.max((course.stay_s > 0) | (kind == UNRECORDED) | (course.line.seconds == 0))
    hop = stays_near & is_short & ~(runs.value | broken)
    waking_fixes, _ = spans(runs.start[hop & waking], runs.stop[hop & waking])
    return slow | runs.spread(hop), waking_fixes


def _wander_radius_m(course: Course, waking: Ints) -> Floats:
    settings = course.line.settings
    radius_m = np.full(course.line.size, settings.stop_radius_m, np.float32)
    accuracy_m = course.line.column("accuracy_m")
    if accuracy_m is not None:
        radius_m = np.fmax(radius_m, _TRUE_TO_STATED_ERROR * accuracy_m)
    radius_m[waking] = np.maximum(radius_m[waking], settings.resume_radius_m)
    return radius_m


def _advancing(course: Course, progress_m: Floats, steps: Ints, chords: Runs) -> Mask:
    """Which `steps` on the `chords` of slow spells are travel, by the progress of every step."""
    settings, clock = course.line.settings, course.line.clock
    along_m = running_total(progress_m)
    middle_s = (clock[steps] + clock[steps + 1]) / 2

    def gained_m(begin_s: Floats, end_s: Floats) -> Floats:
        return np.interp(end_s, clock, along_m) - np.interp(begin_s, clock, along_m)

    half_s = np.maximum(clock[steps + 1] - middle_s, 1 / 2)  # of the step, or of a second
    hopping = gained_m(middle_s - half_s, middle_s + half_s) >= settings.stop_speed_m_s * 2 * half_s
    before_m = gained_m(middle_s - _CREEP_S, middle_s)
    after_m = gained_m(middle_s, middle_s + _CREEP_S)
    creeping = np.minimum(before_m, after_m) >= _CREEP_M

    own_m = progress_m[steps]
    length_m = chords.sum(own_m)
    one_of_many = own_m < _ONE_OF_MANY_SHARE * chords.spread(length_m)
    allowed = ((course.kind[steps] != STOPPED) | one_of_many) & ~course.line.stayed[steps]
    moving = (hopping | creeping) & allowed

    gets_far = length_m > _LEAST_GRADUAL_RADII * settings.stop_radius_m
    mostly_unseen = chords.sum(np.where(moving, own_m, 0)) < length_m / 2
    gains = own_m > _ARITHMETIC_ERROR_M
    gradual = gets_far & mostly_unseen & (chords.sum(gains) >= _LEAST_GRADUAL_STEPS)
    return np.asarray(moving | (chords.spread(gradual) & allowed & gains))


def with_halts(course: Course) -> Course:
    """Mark the steps in which the vehicle stood, and take the wander out of slow travel.

    >>> from tracklog.cleaning.legs.judging import judge_steps
    >>> from tracklog.cleaning.model.timeline import example
    >>> east_m = [0, 30, 60, 60.5, 60, 60.4, 90, 120]
    >>> with_halts(judge_steps(example(east_m, seconds=np.arange(8) * 5))).kind == STOPPED
    array([False, False,  True,  True,  True, False, False])
    """
    metres, clock = step_lengths(course.xyz), course.line.clock
    slow = _slow_steps(course, metres)
    if not slow.any():
        return course
    still, waking = _with_hops(course, metres, slow)
    spells = Chords(*runs_of(still).marked())
    chords = chords_of_progress(course.xyz, spells, _wander_radius_m(course, waking))
    xyz = course.xyz.copy()
    steps, runs, progress_m = project(xyz, chords)
    metres[still] = 0
    metres[steps] = progress_m
    still[steps] = ~_advancing(course, metres, steps, runs)

    runs = runs_of(still)
    if runs.start.size > 1:
        still[runs.spread(clock[runs.stop] - clock[runs.start] < _SHORTEST_HALT_S)] = False
    kind, moved = course.kind.copy(), course.moved.copy()
    kind[kind == STOPPED] = BRIDGED  # gaps on the spot, unless they are still
    kind[still] = STOPPED
    moved[steps] = True
    return replace(course, xyz=xyz, moved=moved, kind=kind)
