"""The range in which the true length lies nine times in ten, from the log's own evidence.

Each step gets what it may be too long by, and what it may be too short by. Most causes act alike
on every step of a log, so the margins add up, also over trips and files.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Mask, differences, indices
from ..cleaning import BRIDGED, RECORDED, SPIKE, STOPPED, TOWN_M_S, Settings, Track
from ..runs import running_total, runs_of
from ..unit_sizes import MINUTE_S
from .motion import Motion

_RECEIVER_SHARE = 0.002
"""A receiver's own filter, and changes of lane, move any length by this share."""

_NOISE_SHARE = 0.6
"""Of the length that cleaning took: so much noise may be left, or travel have gone with it."""

_FAIR_REPAIR_SHARE = 0.05
"""A trip is poor where the share of its length that was noise, plus the share of its fixes that
were spikes, is above this."""

_POOR_LOG_FACTOR = 1.5
"""Errors that large are not all seen. The range widens by this factor times the excess share."""

_MOST_POOR_SHARE = 0.15
"""It widens on either side by no more than this share of the length."""

_HALT_M = 2
"""What the vehicle may roll at each halt without the fixes showing it."""

_CORNER_FACTOR_BY_STEP_S = {1: 0.8, 30: 2.0, 60: 1.6}
"""What corners may hide, as a multiple of what the length loses when every other fix is left out.

Steps of a second follow the curve, and steps of half a minute can hide whole corners. Longer ones
lose most of the bends to thinning. Fitted to drives with survey-grade truth.
"""

_ZIGZAG_SHARE_BY_SPEED_M_S = {10: 0.15, 25: 0.03}
"""Thinning does not show a zigzag through streets that the fixes skip already. So corners are
taken to hide at least this share of a step of a minute or more: in a town, and on a fast road."""

_LEAST_WINDING_SHARE = 0.02
_MOST_WINDING_SHARE = 0.4
"""The road across a gap is longer than the straight line by a share between these two. Within
them, it is what the vehicle could have covered at the speed that it had on either side."""

_RESUMING_SHARE = 0.02
"""The first fix after a gap may be off by this share of the gap, up to `stop_radius_m`."""

_CENTRE_LINE_SHARE = 0.02
"""A vehicle rounds the corners of a road's centre line, so its way may be this much shorter."""

_OTHER_ROAD_SHARE_BY_STEP_S = {10: 0.005, 60: 0.02, 120: 0.05}
"""The share by which the true way may be longer than the likeliest road between two fixes."""


class Margins(NamedTuple):
    """Metres for each step between fixes, or for each trip.

    The true way may be `shorter` or `longer`. `corners` and `zigzags` are two estimates of what
    the sampling cuts off; over a trip, the larger of them is added to `longer`.
    """

    shorter: Floats
    longer: Floats
    corners: Floats
    zigzags: Floats


def _look_up(table: dict[int, float], keys: Floats) -> Floats:
    """Linear between the entries of `table`, and constant beyond its ends."""
    return np.interp(keys, list(table), list(table.values()))


def _cut_off_by_sampling(track: Track, metres: Floats) -> tuple[Floats, Floats]:
    """The margins `corners` and `zigzags`."""
    assert track.evidence
    dense_s, dense_factor = min(_CORNER_FACTOR_BY_STEP_S.items())
    corners = track.evidence.corner_m * dense_factor
    zigzags = np.zeros(metres.size, np.float32)
    sparse = indices(track.seconds > dense_s)
    if sparse.size:
        seconds = track.seconds[sparse]
        corners[sparse] *= _look_up(_CORNER_FACTOR_BY_STEP_S, seconds) / dense_factor
        share = _look_up(_ZIGZAG_SHARE_BY_SPEED_M_S, metres[sparse] / seconds)
        zigzags[sparse] = share * np.minimum(seconds / MINUTE_S, 1) * metres[sparse]
        zigzags[track.kind != RECORDED] = 0
    return corners, zigzags


def _step_margins(track: Track, metres: Floats, speed: Floats, settings: Settings) -> Margins:
    assert track.evidence
    shorter = _RECEIVER_SHARE * metres + _NOISE_SHARE * track.evidence.noise_m
    longer = shorter.copy()

    before_a_halt = (track.kind[:-1] < STOPPED) & (track.kind[1:] == STOPPED)
    longer[:-1][before_a_halt] += _HALT_M

    gaps = indices(track.kind == BRIDGED)
    if gaps.size:
        line_m = metres[gaps]
        speed_beside = np.nan_to_num(speed.take([gaps - 1, gaps + 2], mode="clip")).mean(axis=0)
        spare_m = np.maximum(speed_beside, TOWN_M_S) * track.seconds[gaps] - line_m
        least_m, most_m = _LEAST_WINDING_SHARE * line_m, _MOST_WINDING_SHARE * line_m
        longer[gaps] += np.clip(spare_m, least_m, most_m)
        shorter[gaps] += np.minimum(settings.stop_radius_m, _RESUMING_SHARE * line_m)
    return Margins(shorter, longer, *_cut_off_by_sampling(track, metres))


def _narrow_on_roads(margins: Margins, on_road: Mask, metres: Floats, seconds: Floats) -> None:
    """A step that follows its road hides no corners, but the road may be the wrong one."""
    other_road_share = _look_up(_OTHER_ROAD_SHARE_BY_STEP_S, seconds[on_road])
    margins.shorter[on_road] = _CENTRE_LINE_SHARE * metres[on_road]
    margins.longer[on_road] = other_road_share * metres[on_road]
    margins.corners[on_road] = 0
    margins.zigzags[on_road] = 0


def _spikes_in_steps(track: Track) -> Floats:
    """How many fixes were set aside as spikes within each step that is travel."""
    spikes_before = running_total(track.reason == SPIKE)[track.row]
    return np.where(track.kind < STOPPED, np.abs(differences(spikes_before)), 0)


def _poor_share(
    track: Track, length_m: Floats, sum_by_trip: Callable[[Floats | Mask], Floats]
) -> Floats:
    """The share of each trip's length by which its range widens for heavy repairs."""
    assert track.evidence
    repaired = sum_by_trip(track.evidence.noise_m) / np.maximum(length_m, 1)
    if SPIKE in track.reason:
        spikes = sum_by_trip(_spikes_in_steps(track))
        repaired += spikes / np.maximum(spikes + sum_by_trip(track.kind < STOPPED), 1)
    return np.clip(_POOR_LOG_FACTOR * (repaired - _FAIR_REPAIR_SHARE), 0, _MOST_POOR_SHARE)


def length_ranges(motion: Motion, settings: Settings) -> tuple[Floats, Floats]:
    """The least and the greatest length of each trip. A raw track has no range.

    The greatest reaches the distance that the log itself states, as Google Timeline does.
    """
    way, count = motion.way, motion.trip_count
    if motion.track.raw or not count:
        return np.full(count, np.nan), np.full(count, np.nan)
    metres = way.between_fixes(motion.metres)
    margins = _step_margins(motion.cleaned, metres, way.at_fixes(motion.speed), settings)
    if motion.match:
        on_road = way.largest_between_fixes(motion.match.shaped)
        _narrow_on_roads(margins, on_road, metres, motion.cleaned.seconds)

    runs = runs_of(way.largest_between_fixes(motion.trip))

    def sum_by_trip(per_step: Floats | Mask) -> Floats:
        return np.bincount(runs.value, runs.sum(per_step), count + 1)[1:].astype(float)

    length = sum_by_trip(metres)
    totals = Margins(*map(sum_by_trip, margins))
    least_m = _RECEIVER_SHARE * length
    poor_m = _poor_share(motion.cleaned, length, sum_by_trip) * length
    cut_off_m = np.maximum(totals.corners, totals.zigzags)
    shorter = np.clip(totals.shorter + poor_m, least_m, length)
    longer = np.maximum(totals.longer + poor_m + cut_off_m, least_m)
    if motion.stated_m is not None:
        stated = sum_by_trip(np.where(motion.stated_m > 0, motion.stated_m, metres))
        longer = np.maximum(longer, stated + least_m - length)
    return length - shorter, length + longer
