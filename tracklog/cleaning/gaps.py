"""Which steps are gaps, and what happened in them."""

import numpy as np

from ..arrays import Floats, Ints, Mask
from .settings import Settings
from .timeline import APART, JOINED, Timeline

STEP_KINDS = ("recorded", "bridged", "stopped", "unrecorded")
RECORDED, BRIDGED, STOPPED, UNRECORDED = range(4)


def _sorted_around(values: Floats, places: Ints, offsets: Ints) -> Floats:
    near = np.abs(places[:, None] + offsets)  # mirrored at both ends
    near = values.size - 1 - np.abs(values.size - 1 - near)
    return np.sort(values.take(near, mode="clip"), axis=1)


def median_around(values: Floats, places: Ints, offsets: Ints) -> Floats:
    """For each place, the lower median of the values at `offsets` from it."""
    return _sorted_around(values, places, offsets)[:, (offsets.size - 1) // 2]


def find_gaps(seconds: Floats, link: Ints, settings: Settings) -> Mask:
    """Steps between segments, and those that take much longer than the ones around them."""
    gap: Mask = link[1:] != JOINED
    long = np.flatnonzero(seconds > settings.min_gap_s)
    around = _sorted_around(seconds, long, np.arange(-10, 11))
    # Adaptive loggers wait up to a minute on a straight road: judge that by their longer steps.
    usual = np.where(seconds[long] > 60, around[:, 10], around[:, 16])
    gap[long] |= seconds[long] > np.minimum(settings.gap_factor * usual, settings.max_interval_s)
    return gap


def classify_gaps(line: Timeline, metres: Floats, leaps: Ints, settings: Settings) -> Ints:
    """The kind of every step, as far as gaps and the `leaps` that cleaning left decide it."""
    seconds = np.diff(line.clock)
    gaps = np.flatnonzero(find_gaps(seconds, line.link, settings))
    kind = np.full(seconds.size, RECORDED, np.int8)
    if gaps.size:
        far, long = metres[gaps], seconds[gaps]
        speed = metres / np.where(seconds > 0, seconds, np.inf)
        beside = median_around(speed, gaps, np.array([-3, -2, -1, 1, 2, 3]))
        reach = np.maximum(settings.bridge_speed_m_s, 1.5 * beside) * long + settings.fix_error_m
        drivable = (far <= reach) & (long <= settings.max_bridge_s) & (line.link[gaps + 1] != APART)
        on_the_spot = (far <= settings.resume_radius_m) & (far <= settings.stop_speed_m_s * long)
        on_the_spot &= long > 0
        drivable &= (long > 0) | (far == 0) | (line.clock[-1] > 0)
        kind[gaps] = np.select([on_the_spot, drivable], [STOPPED, BRIDGED], UNRECORDED)
    kind[leaps[kind[leaps] == RECORDED]] = UNRECORDED
    return kind
