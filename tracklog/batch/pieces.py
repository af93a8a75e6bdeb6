"""Cut a long chain of related logs into pieces, so that memory does not grow with the chain."""

from itertools import pairwise

import numpy as np

from ..arrays import NO_TIME, Ints
from ..cleaning import Settings
from ..runs import running_total
from .measured_log import MeasuredLog
from .windows import ALWAYS, Window

Piece = dict[MeasuredLog, Window]
"""Logs to be measured as one, each with the window that it is cut to."""

_PIECE_POINTS = 200_000
"""A piece has about so many points, which take about 50 MB to measure."""

_MOST_UNCUT_POINTS = 400_000
"""A chain of up to so many points is measured whole, as cutting it would save little."""


def pieces_of(logs: list[MeasuredLog], settings: Settings) -> list[Piece]:
    """Related logs in pieces that can each be measured without the others, in order of time.

    Cuts fall only in long stops, so no trip is cut. A log without times cannot be placed in a
    piece, and keeps the chain whole.
    """
    sizes = np.array([log.summary.points for log in logs])
    all_timed = all(log.summary.start for log in logs)
    if sizes.sum() <= _MOST_UNCUT_POINTS or not all_timed:
        return [dict.fromkeys(logs, ALWAYS)]

    start, end = np.array([log.coarse_track.span_ns for log in logs]).T
    moments = _moments_between_trips(logs, settings)
    by_end = np.argsort(end)
    logs_ended = end[by_end].searchsorted(moments)
    points_before = running_total(sizes[by_end])[logs_ended]
    completes_a_piece = np.diff(points_before // _PIECE_POINTS, prepend=0) > 0
    cuts = moments[completes_a_piece]

    windows = [Window(*ends) for ends in pairwise([ALWAYS.start, *cuts.tolist(), ALWAYS.stop])]
    pieces: list[Piece] = [{} for _ in windows]
    first_pieces = cuts.searchsorted(start, "right").tolist()
    last_pieces = cuts.searchsorted(end, "right").tolist()
    for log, first, last in zip(logs, first_pieces, last_pieces, strict=True):
        for number in range(first, last + 1):
            pieces[number][log] = windows[number].cutting(log.coarse_track) or ALWAYS
    return pieces


def _moments_between_trips(logs: list[MeasuredLog], settings: Settings) -> Ints:
    """The middles of the long stops, in order, but for those at which another log has a trip."""
    standstills = np.concatenate([log.standstills for log in logs])
    half_ends_a_trip = standstills["duration_s"] / 2 >= settings.trip_stop_s
    long = standstills[half_ends_a_trip & (standstills["start"] != NO_TIME)]
    middles = np.sort(long["start"] + (long["end"] - long["start"]) // 2)

    trip_starts = np.sort(np.concatenate([log.trips["start"] for log in logs]))
    trip_ends = np.sort(np.concatenate([log.trips["end"] for log in logs]))
    trips_under_way = trip_starts.searchsorted(middles) - trip_ends.searchsorted(middles)
    return np.asarray(middles[trips_under_way == 0])
