"""Positions of masts and routers, which a phone reports when it has no fix of its own.

They lie up to kilometres from the phone, and minutes may pass between two, so the steps to them
could have been driven. But real travel leaves fixes on the way, and never returns to the very same
coordinates.
"""

import numpy as np

from ...arrays import Ints, Mask, indices
from ...geodesy.cartesian import between, norm
from ...runs import Runs, running_total, runs_of
from ..model.timeline import Timeline
from ..model.warning_codes import SPIKE

_MAST_RANGE_M = 10_000
"""A phone is not placed at a mast that is further away than this."""

_MOVES_TO_RETURN = 6
"""A phone at rest hears few masts, so it is back at one within so many changes of position."""

_LONGEST_RETURN_S = 3600
"""Slower returns are visits: a diary of places gives each the same coordinates every time."""

_LEAST_RETURNS = 4
"""Fewer returns in a row may be an errand between two places of such a diary."""

_LONGEST_LONE_ABSENCE_S = 660
"""One far fix is a mast's if the fixes beside it, at most two polls of five minutes apart, agree.
In a longer time, a real errand might have left only that fix."""

_LEAST_REST_S = 300
"""The phone must also have been at rest for so long before that fix, and after it."""


def _returns(line: Timeline, places: Runs) -> Ints:
    """The places whose very coordinates were left by a leap a short while before."""
    first, last = places.start, places.stop - 1
    leaving_m = line.metres[last[:-1]]
    leaps = indices((leaving_m > line.settings.resume_radius_m) & (leaving_m < _MAST_RANGE_M))
    returned_to = np.zeros(first.size, bool)
    for moves in range(2, _MOVES_TO_RETURN + 1):
        left = leaps[leaps + moves < first.size]
        then, now = last[left], first[left + moves]
        same = (line.lat[then] == line.lat[now]) & (line.lon[then] == line.lon[now])
        away_s = line.clock[now] - line.clock[then]
        # A quicker return is no travel in any case, and is set aside as a detour.
        in_time = (away_s > line.settings.min_gap_s) & (away_s <= _LONGEST_RETURN_S)
        returned_to[left[same & in_time] + moves] = True
    return indices(returned_to)


def _masts_of_episode(line: Timeline, places: Runs, returns: Ints) -> Ints:
    """The places in and beside an episode of `returns` that are at one of its coordinates.

    If the fixes before and after do not show where the phone was, the position that it kept
    longest has to, and is left.
    """
    nearby = np.arange(returns[0] - _MOVES_TO_RETURN, returns[-1] + _MOVES_TO_RETURN + 1)
    nearby = nearby[(nearby >= 0) & (nearby < places.start.size)]
    position = line.lat[places.start[nearby]] + 1j * line.lon[places.start[nearby]]
    recurs = np.isin(position, position[returns - nearby[0]])
    masts, position = nearby[recurs], position[recurs]
    before, after = places.start[masts[0]] - 1, places.stop[masts[-1]]
    if before < 0 or after == line.size:
        return masts
    if norm(line.xyz[:, after] - line.xyz[:, before]) <= line.settings.resume_radius_m:
        return masts
    _, which = np.unique(position, return_inverse=True)
    kept_s = line.clock[places.stop[masts]] - line.clock[places.start[masts]]
    return np.asarray(masts[which != np.bincount(which, kept_s).argmax()])


def _at_masts(line: Timeline) -> Mask:
    """The fixes at coordinates that are left by a leap and soon reached again, several times."""
    places = runs_of(running_total(line.metres > 0))  # each is one position, however often written
    returns = _returns(line, places)
    is_mast = np.zeros(places.start.size, bool)
    for episode in np.split(returns, indices(np.diff(returns) > _MOVES_TO_RETURN) + 1):
        if episode.size >= _LEAST_RETURNS:
            is_mast[_masts_of_episode(line, places, episode)] = True
    return places.spread(is_mast)


def _rested_at(line: Timeline, fixes: Ints, rest_s: float) -> Mask:
    """Whether the phone was near each of these fixes `rest_s` later, or earlier if negative."""
    then_s = line.clock[fixes] + rest_s
    in_the_log = (then_s >= line.clock[0]) & (then_s <= line.clock[-1])
    if rest_s > 0:
        other = line.clock.searchsorted(then_s).clip(max=line.size - 1)
    else:
        other = line.clock.searchsorted(then_s, "right") - 1
    near = between(line.xyz, fixes, other) <= line.settings.resume_radius_m
    return np.asarray(in_the_log & near)


def _lone_excursions(line: Timeline, recorded: Timeline) -> Mask:
    """Single far fixes in the midst of a rest. `recorded` tells how often the phone reported."""
    radius_m = line.settings.resume_radius_m
    fixes = indices(line.shortcuts > 2 * radius_m) + 1
    lone = np.zeros(line.size, bool)
    if not fixes.size:
        return lone
    returns = between(line.xyz, fixes - 1, fixes + 1) <= radius_m
    at = recorded.clock.searchsorted(line.clock[fixes]).clip(1, recorded.size - 2)
    absent_s = recorded.clock[at + 1] - recorded.clock[at - 1]
    rested_before = _rested_at(line, fixes - 1, -_LEAST_REST_S)
    rested_after = _rested_at(line, fixes + 1, _LEAST_REST_S)
    lone[fixes] = returns & rested_before & rested_after & (absent_s <= _LONGEST_LONE_ABSENCE_S)
    return lone


def without_masts(line: Timeline) -> Timeline:
    """Set aside the positions of masts. The time among them is then a gap that resumes on the spot.

    Where a log begins or ends among masts, that end keeps its time and takes the nearest true fix
    for its position.

    >>> from tracklog.cleaning.model.timeline import example
    >>> east_m = [0, 900, -700, 900, -700, 900, -700, 5]
    >>> without_masts(example(east_m, seconds=np.arange(8) * 300)).row
    array([0, 7])
    """
    if not (line.metres > line.settings.resume_radius_m).any():
        return line
    recorded = line
    masts = _at_masts(line)
    if masts.any():
        true = indices(~masts)
        nearest = [true[0], true[-1]] if true.size else [0, 0]
        xyz = line.xyz.copy()
        xyz[:, [0, -1]] = line.xyz[:, nearest]
        inner = masts.copy()
        inner[[0, -1]] = False
        line = line.with_positions(xyz, masts).setting_aside(inner, SPIKE)
    return line.setting_aside(_lone_excursions(line, recorded), SPIKE)
