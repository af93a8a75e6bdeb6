"""A stir that gets nowhere, in a log that mostly stands there, is no trip."""

from dataclasses import replace

import numpy as np

from ...geodesy.cartesian import extents
from ..model.course import Course
from ..model.journeys import journeys_of
from ..model.speeds import WALKING_M_S
from ..model.step_kinds import STOPPED

_STIR_RADII = 2
"""A stir stays within this many stop radii: from one side of a receiver's wander to the other."""

_WAKING_S = 60
"""A receiver that has just been switched on slides to where it is within this time."""

_LEAST_STANDING_S = 60
"""The log must stand at the place for longer than this, and for longer than it stirs."""

_CIRCLING_RATIO = 3
"""A way of over this many radii, made faster than walking, is travel: it circles a car park."""


def without_stirring(course: Course) -> Course:
    """Count a journey as standing if it stays as near as a parked receiver wanders.

    >>> from tracklog.cleaning.legs.halts import with_halts
    >>> from tracklog.cleaning.legs.judging import judge_steps
    >>> from tracklog.cleaning.model.timeline import example
    >>> line = example([0, 0, 30, 60, 60], seconds=[0, 600, 610, 620, 1200])
    >>> float(without_stirring(with_halts(judge_steps(line))).travelled_m().sum())
    0.0
    """
    line, settings = course.line, course.line.settings
    stopped = course.kind == STOPPED
    if not stopped.any():
        return course
    journeys = journeys_of(course.kind, line.clock, settings)
    standing_s = journeys.sum(np.where(stopped, line.seconds, 0))
    moving_s = line.clock[journeys.stop] - line.clock[journeys.start] - standing_s
    around_s = standing_s + np.append(0, standing_s[:-1]) + np.append(standing_s[1:], 0)
    mostly_stands = around_s > np.maximum(moving_s, _LEAST_STANDING_S)

    switched_on = (journeys.start == 0) | course.gap[journeys.start - 1]
    waking = switched_on & (moving_s < _WAKING_S)
    radius_m = np.where(waking, settings.resume_radius_m, _STIR_RADII * settings.stop_radius_m)
    accuracy_m = line.column("accuracy_m")
    if accuracy_m is not None:
        worst_m = journeys.max(np.nan_to_num(accuracy_m[1:]))
        radius_m = radius_m + np.minimum(worst_m, settings.resume_radius_m)
    stays_near = extents(course.xyz, journeys.start, journeys.stop) <= radius_m
    idle = journeys.value & mostly_stands & stays_near
    if not idle.any():
        return course

    way_m = journeys.sum(course.travelled_m())
    circles = (way_m > _CIRCLING_RATIO * radius_m) & (way_m >= WALKING_M_S * moving_s)
    idle_steps = journeys.spread(idle & ~circles)
    kind = np.where(idle_steps, np.int8(STOPPED), course.kind)
    return replace(course, kind=kind, stay_s=np.where(idle_steps, 0, course.stay_s))
