"""A logger that asks more often than its receiver answers.

It writes each position until the next arrives, so repeats come at a steady beat. It also stamps
each new position late, by up to one of its own intervals. Asking every 3 s for a fix that comes
every 5 s makes equal moves seem to take 3, 6 and 6 s.

A move leads from the first report of one position to that of the next.
"""

import numpy as np

from ...arrays import Floats, Mask, differences, indices
from ...runs import Runs, running_total, runs_of, spans
from ...unit_sizes import SECOND_NS
from ..model.rounding import rounding_m
from ..model.timeline import Timeline
from ..model.warning_codes import FROZEN

_LEAST_REPEATED_MOVES = 5
"""Fewer repeated positions in a stretch show no beat: they may be halts, or lost fixes."""

_MOVES_EITHER_SIDE = 10
"""The receiver's interval is the mean over so many moves on either side: to 5 % of the logger's."""

_UNEVENNESS_LEFT = 0.5
"""Evened durations are the true ones if they leave less than this share of the changes of pace."""


def _evened(seconds: Floats, stretches: Runs) -> Floats:
    """Each duration as the mean of those around it. Every stretch lasts as long as before."""
    move = np.arange(seconds.size)
    first = np.maximum(move - _MOVES_EITHER_SIDE, stretches.spread(stretches.start))
    stop = np.minimum(move + _MOVES_EITHER_SIDE + 1, stretches.spread(stretches.stop))
    clock = running_total(seconds)
    mean_s = (clock[stop] - clock[first]) / (stop - first)
    return np.asarray(mean_s * stretches.spread(stretches.sum(seconds) / stretches.sum(mean_s)))


def _unevenness(pace: Floats, repeated: Mask, stretches: Runs) -> Floats:
    """For each stretch, the sum of the relative changes of pace into its `repeated` moves."""
    change = np.append(0, np.abs(differences(np.log(pace))))
    change[stretches.start] = 0
    return stretches.sum(np.where(repeated, change, 0))


def _on_the_beat(line: Timeline, rows: Floats, metres: Floats, seconds: Floats) -> Mask:
    """The moves near repeats that get somewhere, in at most one row more than those beside."""
    window = np.ones(2 * _MOVES_EITHER_SIDE + 1)
    repeats_nearby = np.convolve(rows > 1, window)[_MOVES_EITHER_SIDE:-_MOVES_EITHER_SIDE]
    beside = np.minimum(np.append(np.inf, rows[:-1]), np.append(rows[1:], np.inf))
    # Rounded coordinates repeat too, and then move by one cell.
    least_m = np.maximum(line.settings.stop_speed_m_s * seconds, 2 * rounding_m(line))
    gets_somewhere = (metres > least_m) & (seconds > 0)
    return np.asarray(gets_somewhere & (repeats_nearby > 0) & (rows <= beside + 1))


def without_polled_repeats(line: Timeline) -> Timeline:
    """Set aside repeats that come at a steady beat, and give the moves their true times.

    >>> from tracklog.cleaning.model.timeline import example
    >>> asked_s = np.arange(0, 46, 3)
    >>> line = without_polled_repeats(example(asked_s // 5 * 100, seconds=asked_s))
    >>> line.row
    array([ 0,  2,  4,  5,  7,  9, 10, 12, 14, 15])
    >>> line.pace.round()
    array([20., 20., 20., 20., 20., 20., 20., 20., 20.])
    """
    if line.metres.all():
        return line
    fresh = indices(np.append(True, (line.metres > 0) | ~line.joined))
    rows = differences(fresh).astype(float)
    if np.count_nonzero(rows > 1) < _LEAST_REPEATED_MOVES:
        return line
    last_step = fresh[1:] - 1
    metres, seconds = line.metres[last_step], differences(line.clock[fresh])
    runs = runs_of(_on_the_beat(line, rows, metres, seconds) & line.joined[last_step])
    long_enough = runs.value & (runs.sum(rows > 1) >= _LEAST_REPEATED_MOVES)
    if not long_enough.any():
        return line

    moves, stretches = spans(runs.start[long_enough], runs.stop[long_enough])
    metres, stamped_s, repeated = metres[moves], seconds[moves], rows[moves] > 1
    even_s = _evened(stamped_s, stretches)
    # After a lost fix, a move is twice as long. Evening its duration makes the pace less steady.
    as_stamped = _unevenness(metres / stamped_s, repeated, stretches)
    steadier = _unevenness(metres / even_s, repeated, stretches) < _UNEVENNESS_LEFT * as_stamped
    always_repeated = stretches.sum(~repeated) == 0

    retimed = stretches.spread(steadier)
    shift_s = running_total((even_s - stamped_s)[retimed])[:-1]
    time = line.time.copy()
    time[fresh[moves[retimed]]] += (shift_s.round(3) * SECOND_NS).round().astype(np.int64)
    polled = moves[stretches.spread(steadier | always_repeated)]
    repeats = np.zeros(line.size, bool)
    repeats[spans(fresh[polled] + 1, fresh[polled + 1])[0]] = True
    warn = seconds[polled].max(initial=0) > line.settings.min_gap_s
    line = line.setting_aside(repeats, FROZEN, warn=warn)
    return line.with_times(time[~repeats])
