"""Times that a route planner made up."""

import numpy as np

from ...arrays import Floats, indices
from ...geodesy.cartesian import step_lengths
from ...runs import runs_of
from ..model.timeline import Timeline

_ODD_SHARE = 0.8
"""The times of a segment are invented if this share of its steps, and of its length, is odd."""

_ONWARD_SHARE = 0.8
"""Fixes follow a way if it keeps this share of its length when every other fix is left out."""


def _follows_a_way(xyz: Floats, length_m: float, resume_radius_m: float) -> bool:
    thinned_m = step_lengths(np.column_stack([xyz[:, ::2], xyz[:, -1]])).sum()
    leaves_the_spot = np.ptp(xyz, axis=1).max() > 2 * resume_radius_m
    return bool(leaves_the_spot and thinned_m > _ONWARD_SHARE * length_m)


def without_invented_times(line: Timeline) -> Timeline:
    """Stop the clock for a segment that follows a way at a pace that nothing travels at.

    >>> from tracklog.cleaning.model.timeline import example
    >>> line = example(np.arange(8) * 100, seconds=np.arange(8) * 86_400)
    >>> float(without_invented_times(line).clock[-1])
    0.0
    """
    settings = line.settings
    crawling = (line.pace < settings.stop_speed_m_s) & (line.seconds >= settings.trip_stop_s)
    odd = (crawling | (line.pace > settings.max_speed_m_s)) & line.joined
    if not odd.any():
        return line
    segments = runs_of(np.append(False, ~line.joined).cumsum())
    arriving_m = np.append(0, np.where(line.joined, line.metres, 0))
    arrives_oddly = np.append(False, odd)
    length_m = segments.sum(arriving_m)
    by_length = segments.sum(np.where(arrives_oddly, arriving_m, 0)) > _ODD_SHARE * length_m
    by_count = segments.sum(arrives_oddly) > _ODD_SHARE * (segments.stop - segments.start)
    invented = by_length & by_count
    for number in indices(invented).tolist():
        xyz = line.xyz[:, segments.start[number] : segments.stop[number]]
        invented[number] = _follows_a_way(xyz, length_m[number], settings.resume_radius_m)
    if not invented.any():
        return line
    ignored = segments.spread(invented)
    time = np.where(ignored, segments.spread(line.time[segments.start]), line.time)
    return line.with_times(time).counting("invented-times", np.count_nonzero(ignored))
