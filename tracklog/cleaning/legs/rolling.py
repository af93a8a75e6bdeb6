"""What a vehicle gains at a halt by rolling out and inching on, too slowly for a step to show."""

from dataclasses import replace

import numpy as np

from ...geodesy.cartesian import dot, norm, unit
from ...runs import running_total, runs_of
from ..model.course import Course
from ..model.step_kinds import STOPPED


def with_rolling_at_halts(course: Course) -> Course:
    """Move each arrival at a halt on by what the halt gains along the road, up to `fix_error_m`.

    Drift is as likely along the road as across it, so only the surplus along it is travel.

    >>> from tracklog.cleaning.legs.halts import with_halts
    >>> from tracklog.cleaning.legs.judging import judge_steps
    >>> from tracklog.cleaning.model.timeline import example
    >>> course = with_halts(judge_steps(example([0, 100, 104, 204], seconds=[0, 10, 20, 30])))
    >>> round(course.travelled_m().sum()), round(with_rolling_at_halts(course).travelled_m().sum())
    (200, 204)
    """
    settings, clock, kind, xyz = course.line.settings, course.line.clock, course.kind, course.xyz
    start, stop = runs_of(kind == STOPPED).marked()
    travelling = np.concatenate([[False], kind < STOPPED, [False]])
    short = clock[stop] - clock[start] < settings.trip_stop_s
    on_the_way = short & travelling[start] & travelling[stop + 1]
    start, stop = start[on_the_way], stop[on_the_way]
    if not start.size:
        return course

    along_m, reach_m = running_total(course.travelled_m()), settings.fix_error_m
    before = np.maximum(along_m.searchsorted(along_m[start] - reach_m, "right") - 1, 0)
    after = np.minimum(along_m.searchsorted(along_m[stop] + reach_m), kind.size)
    road = (unit(xyz[:, start] - xyz[:, before]) + unit(xyz[:, after] - xyz[:, stop])) / 2
    drift = xyz[:, stop] - xyz[:, start]
    along_road_m = dot(drift, road)
    across_road_m = norm(drift - along_road_m * unit(road))
    gained_m = np.clip(along_road_m - across_road_m, 0, reach_m)

    xyz, moved = xyz.copy(), course.moved.copy()
    xyz[:, start] += gained_m * unit(road)
    moved[start[gained_m > 0]] = True
    return replace(course, xyz=xyz, moved=moved)
