"""The steps that a person's device travelled together with another device, and so do not count."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..arrays import NO_TIME, Floats, Ints, Mask, Records
from ..cleaning import CLOCK_OFFSET_S, SAME_DRIVE_M, STOPPED, UNRECORDED, Track
from ..geodesy.cartesian import norm, to_cartesian
from ..runs import at_points, runs_of
from ..unit_sizes import SECOND_NS
from .coarse_track import CoarseTrack

_TRIP_MARGIN_NS = 60 * SECOND_NS
"""Two devices in one vehicle may see its trip start or end so much apart."""


class Companion(NamedTuple):
    """A log of another device, whose trips count in any case: where it was, and those `trips`."""

    track: CoarseTrack
    trips: Records


def shared_steps(track: Track, companions: Sequence[Companion]) -> Mask:
    """The steps of `track` that begin and end beside one of the `companions`, during its trip.

    A device that only stands, while the other sets off or passes by, shares nothing.
    """
    shared = np.zeros(track.kind.size, bool)
    for companion in companions:
        shared |= _steps_beside(track, companion)
    runs = runs_of(shared)
    return np.asarray(shared & runs.spread(runs.max(track.kind != STOPPED)))


def without_steps(track: Track, steps: Mask) -> Track:
    """`track` as if it had not recorded these `steps`."""
    kind = np.where(steps, UNRECORDED, track.kind).astype(track.kind.dtype)
    return replace(track, kind=kind, stay_s=np.where(steps, 0, track.stay_s))


def _steps_beside(track: Track, companion: Companion) -> Mask:
    start, end = track.time[:-1], track.time[1:]
    during_trip = (start != NO_TIME) & (_trip_during(start, end, companion.trips) >= 0)
    points = np.flatnonzero(at_points(during_trip))
    near = np.zeros(track.time.size, bool)
    near[points] = _is_near(track.time[points], track.lat[points], track.lon[points], companion)
    return np.asarray(during_trip & near[:-1] & near[1:])


def _trip_during(start: Ints, end: Ints, trips: Records) -> Ints:
    """For each stretch of time, the place of the last of `trips` that reaches into it, or −1."""
    latest = (trips["start"] - _TRIP_MARGIN_NS).searchsorted(end, "right") - 1
    return np.where(trips["end"][latest] + _TRIP_MARGIN_NS >= start, latest, -1)


def _is_near(time: Ints, lat: Floats, lon: Floats, companion: Companion) -> Mask:
    """Whether each position is within the companion's reach of its fix before or after."""
    coarse = companion.track
    by_time = np.argsort(coarse.time)
    following = coarse.time[by_time].searchsorted(time)
    here = to_cartesian(lat, lon)
    apart_m = np.full(time.size, np.inf)
    apart_s = np.full(time.size, np.inf)
    for places in following - 1, following:
        fixes = by_time.take(places, mode="clip")
        there = to_cartesian(coarse.lat[fixes], coarse.lon[fixes])
        apart_m = np.minimum(apart_m, norm(here - there))
        apart_s = np.minimum(apart_s, np.abs(time - coarse.time[fixes]) / SECOND_NS)

    trip = _trip_during(time, time, companion.trips)
    speed = np.where(trip >= 0, np.nan_to_num(companion.trips["top_speed_m_s"][trip]), 0)
    under_way = (time >= companion.trips["start"][trip]) & (time <= companion.trips["end"][trip])
    apart_s[~under_way] = 0  # before and after its trip, it can only be where it was seen
    return np.asarray(apart_m <= SAME_DRIVE_M + speed * (apart_s + CLOCK_OFFSET_S))
