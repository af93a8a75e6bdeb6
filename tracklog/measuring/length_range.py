"""The range in which the true length lies nine times in ten, from the log's own evidence.

Each step gets what it may be too long by, and what it may be too short by. Most causes act alike
on every step of a log, so the margins add up, also over trips and files.
"""

import numpy as np

from ..arrays import BLOCK, Floats, Mask, indices
from ..cleaning import BRIDGED, RECORDED, STOPPED, TOWN_M_S, Settings, Track
from ..runs import runs_of
from .motion import Motion

_SCALE = 0.002
"""A share of any length: a receiver's own filter, and changes of lane, move it by this much."""

_NOISE = 0.6
"""Of the length that cleaning took: so much noise may be left, or travel have gone with it."""

_HALT_M = 2
"""What the vehicle may roll at each halt without the fixes showing it."""

_CORNERS, _CORNERS_AT_S = (0.8, 2.0, 1.6), (1, 30, 60)
"""What corners may hide, as a multiple of what the length loses when every other fix is left out.

Steps of a second follow the curve, and steps of half a minute can hide whole corners. Longer ones
lose most of the bends to thinning. Fitted to drives with survey-grade truth.
"""

_WINDING = 0.02, 0.4
"""The road across a gap is longer than the straight line by a share between these. Within them,
it is what the vehicle could have covered at the speed that it had on either side."""


_BLOCKS, _BLOCKS_AT_M_S = (0.15, 0.03), (10, 25)
"""Thinning does not show a zigzag through streets that the fixes skip already. So corners are
taken to hide at least this share of a step of a minute or more: in a town, and on a fast road."""


_CENTRE_LINE = 0.02
"""A vehicle rounds the corners of a road's centre line, so its way may be this much shorter."""

_OTHER_ROAD, _OTHER_ROAD_AT_S = (0.005, 0.02, 0.05), (10, 60, 120)
"""The share by which the true way may be longer than the likeliest road between two fixes."""


def length_margins(
    track: Track, metres: Floats, speed: Floats, settings: Settings
) -> tuple[Floats, Floats, Floats, Floats]:
    """For each step between fixes: how much shorter and how much longer it may really be, corners
    apart; and two estimates of what corners hide."""
    assert track.evidence
    noise, corners = track.evidence
    lower = _SCALE * metres + _NOISE * noise
    higher, blocks = lower.copy(), np.zeros(metres.size, np.float32)
    corners, long = corners * _CORNERS[0], indices(track.seconds > _CORNERS_AT_S[0])
    if long.size:
        seconds = track.seconds[long]
        corners[long] *= np.interp(seconds, _CORNERS_AT_S, _CORNERS) / _CORNERS[0]
        share = np.interp(metres[long] / seconds, _BLOCKS_AT_M_S, _BLOCKS)
        blocks[long] = share * np.minimum(seconds / 60, 1) * metres[long]
        blocks[track.kind != RECORDED] = 0
    higher[:-1][(track.kind[:-1] < STOPPED) & (track.kind[1:] == STOPPED)] += _HALT_M

    if (gaps := indices(track.kind == BRIDGED)).size:
        beside = np.nan_to_num(speed.take([gaps - 1, gaps + 2], mode="clip")).mean(axis=0)
        room = np.maximum(beside, TOWN_M_S) * track.seconds[gaps] - metres[gaps]
        higher[gaps] += np.clip(room, _WINDING[0] * metres[gaps], _WINDING[1] * metres[gaps])
        # The first fix after a gap may be as far off as a parked receiver wanders.
        lower[gaps] += np.minimum(settings.stop_radius_m, _WINDING[0] * metres[gaps])
    return lower, higher, corners, blocks


def _narrow(margins: tuple[Floats, ...], shaped: Mask, metres: Floats, seconds: Floats) -> None:
    """A step that follows its road hides no corners, but the road may be the wrong one."""
    lower, higher, corners, blocks = margins
    share = np.interp(seconds[shaped], _OTHER_ROAD_AT_S, _OTHER_ROAD)
    lower[shaped], higher[shaped] = _CENTRE_LINE * metres[shaped], share * metres[shaped]
    corners[shaped] = blocks[shaped] = 0


def length_ranges(motion: Motion, settings: Settings) -> tuple[Floats, Floats]:
    """The least and the greatest length of each trip. A raw track has no range."""
    way, trips = motion.way, int(motion.trip.max(initial=0))
    if motion.track.raw or not trips:
        return np.full(trips, np.nan), np.full(trips, np.nan)
    metres = way.between_fixes(motion.metres)
    trip = motion.trip if way.fixes is None else np.maximum.reduceat(motion.trip, way.fixes[:-1])
    margins = length_margins(motion.cleaned, metres, way.at_fixes(motion.speed), settings)
    if motion.match:
        _narrow(
            margins,
            way.between_fixes(motion.match.shaped * 1.0) > 0,
            metres,
            motion.cleaned.seconds,
        )
    runs = runs_of(trip)
    length, lower, higher, corners, blocks = (
        np.bincount(runs.value, runs.sum(x), trips + 1)[1:].astype(float)
        for x in (metres, *margins)
    )
    higher += np.maximum(corners, blocks)
    return length - np.clip(lower, _SCALE * length, length), length + np.maximum(
        higher, _SCALE * length
    )


def usual_interval(motion: Motion) -> float | None:
    """The seconds between fixes at which half of the recorded length was covered, or less."""
    track = motion.cleaned
    steps = indices((track.kind == RECORDED) & (track.seconds > 0))
    if not steps.size:
        return None
    steps = steps[:: steps.size // BLOCK + 1]
    steps = steps[np.argsort(track.seconds[steps])]
    covered = motion.way.between_fixes(motion.metres)[steps].cumsum()
    return round(float(track.seconds[steps[covered.searchsorted(covered[-1] / 2)]]), 3)
