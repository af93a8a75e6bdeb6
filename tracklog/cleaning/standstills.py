"""Where the vehicle stood, judged from positions alone: a receiver can say 0 while moving."""

import numpy as np

from ..arrays import Floats, Ints, Mask, differences, indices
from ..geodesy.cartesian import dot, extents, norm, step_lengths, unit
from ..runs import Runs, running_total, runs_of, spans
from .gaps import BRIDGED, STOPPED, UNRECORDED
from .parameters import FAR, FEW, MANOEUVRE_S, WALKING_M_S
from .settings import Settings
from .slow_progress import Legs, legs_of_progress, project

_SHORTEST_S = 2
"""A shorter halt is a position that was written twice."""

_CREEP_M, _CREEP_S = 2, 15
"""Creeping gains this much in the time before a step, and again after it. Drift gains less."""


def _slow_spells(
    xyz: Floats, clock: Floats, metres: Floats, kind: Ints, barred: Mask, settings: Settings
) -> tuple[Mask, Ints]:
    """Slow steps and the short hops between them; and the points of a receiver that is waking."""
    seconds = differences(clock)
    slow = metres < np.minimum(settings.stop_speed_m_s * seconds, settings.resume_radius_m)
    # Noise can pass for any slow speed, but it keeps turning back.
    short = (metres < np.minimum(settings.fix_error_m, 2 * WALKING_M_S * seconds)) & ~slow
    turns = indices(short[1:] & short[:-1]) + 1
    turns = turns[dot(xyz[:, turns] - xyz[:, turns - 1], xyz[:, turns + 1] - xyz[:, turns]) < 0]
    slow[turns] = slow[turns - 1] = True
    slow = (slow & (kind < STOPPED) & ~barred) | (kind == STOPPED)
    runs = runs_of(slow)
    before = np.maximum(runs.start - 1, 0)
    waking = (kind[before] == STOPPED) & (metres[before] > settings.stop_radius_m)
    room = np.where(waking, settings.resume_radius_m, settings.stop_radius_m)
    hop = ~runs.value & (extents(xyz, runs.start, runs.stop) <= room) & slow.any()
    hop &= runs.sum(metres) <= 2 * room
    hop &= ~runs.max(barred | (kind == UNRECORDED) | (seconds == 0))
    return slow | runs.spread(hop), spans(runs.start[hop & waking], runs.stop[hop & waking])[0]


def _advancing(
    clock: Floats, metres: Floats, kind: Ints, steps: Ints, legs: Runs, settings: Settings
) -> Mask:
    """Which `steps` on the legs of slow spells are travel. `metres` holds their progress."""
    along, middle = running_total(metres), (clock[steps] + clock[steps + 1]) / 2

    def gain(start: Floats, end: Floats) -> Floats:
        return np.interp(end, clock, along) - np.interp(start, clock, along)

    half = np.maximum(clock[steps + 1] - middle, 1 / 2)  # of the step, or of a second
    hopping = gain(middle - half, middle + half) >= settings.stop_speed_m_s * 2 * half
    creeping = np.minimum(gain(middle - _CREEP_S, middle), gain(middle, middle + _CREEP_S))
    progress, length = metres[steps], legs.sum(metres[steps])
    # A gap that resumes on the spot stays a stop, unless it is one of many along the way.
    allowed = (kind[steps] != STOPPED) | (FAR * progress < legs.spread(length))
    moving: Mask = (hopping | (creeping >= _CREEP_M)) & allowed
    gradual = (length > 2 * settings.stop_radius_m) & (legs.sum(progress > 0) >= FEW)
    gradual &= 2 * legs.sum(progress * moving) < length
    return np.asarray(moving | (legs.spread(gradual) & allowed & (progress > 0)))


def mark_standstills(
    xyz: Floats,
    clock: Floats,
    kind: Ints,
    barred: Mask,
    accuracy: Floats | None,
    settings: Settings,
) -> Ints:
    """Set `kind` to STOPPED where the vehicle did not travel, and take the wander out of slow
    travel. Both are done in place. No `barred` step is touched. Returns the points that moved."""
    metres = step_lengths(xyz)
    still, waking = _slow_spells(xyz, clock, metres, kind, barred, settings)
    if not still.any():
        return waking
    radius = np.full(clock.size, settings.stop_radius_m, np.float32)
    if accuracy is not None:
        np.fmax(radius, 2 * accuracy, out=radius, casting="same_kind")
    radius[waking] = np.maximum(radius[waking], settings.resume_radius_m)
    legs = legs_of_progress(xyz, Legs(*runs_of(still).marked()), radius)
    steps, runs, progress = project(xyz, legs)
    metres[still], metres[steps] = 0, progress
    still[steps] = ~_advancing(clock, metres, kind, steps, runs, settings)
    runs = runs_of(still)
    brief = (clock[runs.stop] - clock[runs.start] < _SHORTEST_S) & (runs.start.size > 1)
    still &= ~runs.spread(brief)
    kind[(kind == STOPPED) & ~still] = BRIDGED
    kind[still] = STOPPED
    return steps


def journeys_of(kind: Ints, clock: Floats, settings: Settings) -> Runs:
    """Runs of steps that are true between long stops and unrecorded gaps."""
    runs = runs_of(kind)
    long = clock[runs.stop] - clock[runs.start] >= settings.trip_stop_s
    ends = ((runs.value == STOPPED) & long) | (runs.value == UNRECORDED)
    # Standing before setting off, or after arriving, is not part of the trip.
    beside = np.append(True, ends[:-1]) | np.append(ends[1:], True)
    ends |= (runs.value == STOPPED) & beside
    groups = runs_of(~ends)
    return Runs(runs.start[groups.start], runs.stop[groups.stop - 1], groups.value)


def drop_idle_trips(
    xyz: Floats, clock: Floats, kind: Ints, gap: Mask, accuracy: Floats | None, settings: Settings
) -> None:
    """A stir that gets nowhere, in a log that mostly stands there, is no trip.

    A receiver that has just been switched on may slide as far as it may be off.
    """
    if not (stopped := kind == STOPPED).any():
        return
    journeys = journeys_of(kind, clock, settings)
    standing = journeys.sum(differences(clock) * stopped)
    nearby = standing + np.append(0, standing[:-1]) + np.append(standing[1:], 0)
    moving = clock[journeys.stop] - clock[journeys.start] - standing
    waking = ((journeys.start == 0) | gap[journeys.start - 1]) & (moving < MANOEUVRE_S)
    room = np.where(waking, settings.resume_radius_m, 2 * settings.stop_radius_m)
    if accuracy is not None:
        room = room + np.fmin(journeys.max(np.nan_to_num(accuracy[1:])), settings.resume_radius_m)
    idle = journeys.value & (extents(xyz, journeys.start, journeys.stop) <= room)
    idle &= nearby > np.maximum(moving, MANOEUVRE_S)
    path = journeys.sum(step_lengths(xyz) * ~stopped) if idle.any() else room
    idle &= (path <= FAR * room) | (path < WALKING_M_S * moving)  # circling a car park is travel
    if idle.any():
        kind[journeys.spread(idle)] = STOPPED


def credit_halts(xyz: Floats, clock: Floats, kind: Ints, settings: Settings) -> Ints:
    """Move each arrival at a halt on by what the halt gains along the road, in place.

    That is the rolling out and inching on that is too slow to see. Returns the points that moved.
    """
    start, stop = runs_of(kind == STOPPED).marked()
    inner = (start > 0) & (stop < kind.size) & (clock[stop] - clock[start] < settings.trip_stop_s)
    start, stop = start[inner], stop[inner]
    inner = (kind[start - 1] < STOPPED) & (kind[stop] < STOPPED)
    start, stop = start[inner], stop[inner]
    if not start.size:
        return start
    along, reach = running_total(step_lengths(xyz) * (kind < STOPPED)), settings.fix_error_m
    before = np.maximum(along.searchsorted(along[start] - reach, "right") - 1, 0)
    after = np.minimum(along.searchsorted(along[stop] + reach), kind.size)
    road = (unit(xyz[:, start] - xyz[:, before]) + unit(xyz[:, after] - xyz[:, stop])) / 2
    drift = xyz[:, stop] - xyz[:, start]
    gained = dot(drift, road)
    # Drift is as likely along the road as across it, so only the surplus is travel.
    gained = np.clip(gained - norm(drift - gained * unit(road)), 0, reach)
    xyz[:, start] += gained * unit(road)
    return start[gained > 0]


def hold_standstills(lat: Floats, lon: Floats, kind: Ints) -> None:
    """Keep each standstill at its place of arrival, in place. Its last point is the departure."""
    start, stop = runs_of(kind == STOPPED).marked()
    points, runs = spans(start, stop)
    lat[points], lon[points] = runs.spread(lat[start]), runs.spread(lon[start])
