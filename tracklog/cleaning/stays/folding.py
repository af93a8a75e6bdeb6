"""Fold each stay into one step while the legs are cleaned, and unfold it afterwards.

So no rule for legs sees the wander of a stay, and none can take a stay for a detour.
"""

from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...arrays import Floats, Ints, indices
from ...geodesy.cartesian import norm
from ...runs import spans
from ..model.step_kinds import STOPPED
from ..model.timeline import STAYED, Timeline
from ..model.track import Evidence, Track
from ..model.warning_codes import SPIKE
from .clusters import find_stays


class InnerFixes(NamedTuple):
    """The fixes between the first and the last of each stay, in order."""

    stay: Ints  # the number of the stay, from 0
    row: Ints
    time: Ints
    clock: Floats


def fold_stays(line: Timeline) -> tuple[Timeline, InnerFixes | None]:
    """The timeline with only the first and the last fix of each stay, and the fixes between.

    An inner fix that lies far outside its stay is set aside, so that the user is told of it.

    >>> from tracklog.cleaning.model.timeline import example
    >>> line = example([-900, *[0] * 12, 900], seconds=np.arange(14) * 60)
    >>> fold_stays(line)[0].row
    array([ 0,  1, 12, 13])
    """
    stays = find_stays(line)
    if stays is None:
        return line, None
    inner, runs = spans(stays.first + 1, stays.last)
    stay = runs.spread(np.arange(stays.first.size, dtype=np.int32))
    off_m = norm(line.xyz[:, inner] - stays.centre[:, stay])
    far = off_m > stays.radius_m[stay] + line.settings.max_jump_m
    reason = line.reason.copy()
    reason[line.row[inner[far]]] = SPIKE
    near = inner[~far]
    fixes = InnerFixes(stay[~far], line.row[near], line.time[near], line.clock[near])

    link = line.link.copy()
    link[stays.last] = STAYED
    outer = np.ones(line.size, bool)
    outer[inner] = False
    folded = replace(line, link=link, reason=reason).only(outer)
    return folded.counting("spike", np.count_nonzero(far)), fixes


def unfold_stays(track: Track, folded: Timeline, fixes: InnerFixes) -> Track:
    """The `track` of the `folded` timeline, with the inner `fixes` back at their stays."""
    step = indices(folded.stayed)[fixes.stay]
    is_inner = np.zeros(track.row.size + step.size, bool)
    is_inner[step + 1 + np.arange(step.size)] = True
    is_outer = ~is_inner

    def of_points(outer: NDArray[Any], inner: Any) -> NDArray[Any]:
        values = np.empty(is_inner.size, outer.dtype)
        values[is_outer], values[is_inner] = outer, inner
        return values

    def of_steps(outer: NDArray[Any], inner: Any) -> NDArray[Any]:
        values = np.empty(is_inner.size - 1, outer.dtype)
        values[is_outer[1:]], values[is_inner[1:]] = outer, inner
        return values

    assert track.evidence
    # A fix that was stamped late may have taken its time from the end of the stay.
    clock = np.clip(fixes.clock, track.clock[step], track.clock[step + 1])
    return replace(
        track,
        row=of_points(track.row, fixes.row),
        time=of_points(track.time, fixes.time),
        clock=of_points(track.clock, clock),
        lat=of_points(track.lat, track.lat[step]),
        lon=of_points(track.lon, track.lon[step]),
        kind=of_steps(track.kind, STOPPED),
        mode=of_steps(track.mode, track.mode[step]),
        doubtful=of_steps(track.doubtful, False),
        stay_s=of_steps(track.stay_s, 0),
        evidence=Evidence(*(of_steps(values, 0) for values in track.evidence)),
    )
