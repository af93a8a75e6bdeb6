"""Speed from positions.

The track is cut into cells of a second, or of one step where steps are longer. The speed of each
cell is filtered, and then read off at the points.
"""

import numpy as np

from ..arrays import BLOCK, WINDOW, Floats, Ints, differences, indices
from ..cleaning import WALKING_M_S, Settings
from ..runs import mirrored, running_total, window_medians

_LONG_STEP_S = 2.5
"""A longer step is an average in itself, so it is not averaged again."""

_OUTLIER_RATIO = 4.5
"""A speed this many times the median noise from its neighbours is three standard deviations off."""

_LEAST_CELLS_FOR_NOISE = 5
"""Fewer cells on the move do not show how noisy a stretch is."""

_WANTED_NOISE_M_S = 0.1
"""The mean is widened until the median noise of a speed is about this."""

_WIDEST_REACH = 10
"""Cells on either side of the mean. A wider one would hide real peaks, however noisy the log."""

_HEAVIEST_CELL_S = 10
"""A longer cell counts for only so long in a mean, or a gap would drown the steps beside it."""


def _median_of_five(values: Floats) -> Floats:
    """Of each value and the two on either side. Sorting would take several times as long."""
    padded = mirrored(values, 2)
    a, b, own, c, d = (padded[i : i + values.size] for i in range(5))
    # Of the four neighbours, the least and the greatest cannot be the median. Two are left.
    one = np.maximum(np.minimum(a, b), np.minimum(c, d))
    other = np.minimum(np.maximum(a, b), np.maximum(c, d))
    median: Floats = np.maximum(np.minimum(one, other), np.minimum(np.maximum(one, other), own))
    return median


def _noise_of(speed: Floats, median: Floats) -> Floats:
    """How far a speed usually lies from the mean of its neighbours, while the vehicle moves."""
    padded = mirrored(speed, 1)
    roughness = np.abs(speed - (padded[:-2] + padded[2:]) / 2) + 1e-6  # zero would mean unknown
    roughness[median <= WALKING_M_S] = 0
    return window_medians(roughness, _LEAST_CELLS_FOR_NOISE).repeat(WINDOW)[: speed.size]


def _filter_short_cells(speed: Floats, duration: Floats) -> Floats:
    """Hampel's filter over five cells, then a mean of three, or of more where there is noise."""
    median = _median_of_five(speed)
    noise = _noise_of(speed, median)
    speed = np.where(np.abs(speed - median) > _OUTLIER_RATIO * noise, median, speed)

    weight_s = np.minimum(duration, _HEAVIEST_CELL_S)
    metres = running_total(mirrored(speed * weight_s, _WIDEST_REACH))
    seconds = running_total(mirrored(weight_s, _WIDEST_REACH))
    # An error of time or position spoils two steps in opposite ways, so it falls as 1 / width.
    reach = np.clip((noise / (2 * _WANTED_NOISE_M_S)).round().astype(int), 1, _WIDEST_REACH)
    middle = np.arange(_WIDEST_REACH, _WIDEST_REACH + speed.size)
    first, last = middle - reach, middle + reach + 1
    return np.asarray((metres[last] - metres[first]) / (seconds[last] - seconds[first]))


def _filter_long_cells(speed: Floats, duration: Floats, cells: Ints, settings: Settings) -> Floats:
    """The speed of each of `cells`, as far as its neighbours bear it out.

    A wrong time or position makes one step fast and the next slow, so pairs of steps are surer.
    """

    def beside(offset: int) -> Ints:
        """Mirrored at both ends of the track."""
        last = speed.size - 1
        mirrored_cells: Ints = np.abs(last - np.abs(last - np.abs(cells + offset)))
        return np.minimum(mirrored_cells, last)

    def mean_with(other: Ints) -> Floats:
        metres = speed[other] * duration[other] + speed[cells] * duration[cells]
        return np.asarray(metres / (duration[other] + duration[cells]))

    before, after = beside(-1), beside(1)
    pairs = mean_with(before), mean_with(after)
    by_neighbours = np.minimum(np.maximum(speed[before], speed[after]), np.maximum(*pairs))
    by_next_ones = np.minimum(np.maximum(speed[beside(-2)], speed[beside(2)]), np.minimum(*pairs))
    borne_out = np.minimum(speed[cells], np.maximum(by_neighbours, by_next_ones))
    is_gap = duration[cells] > settings.gap_factor * np.maximum(duration[before], duration[after])
    return np.where(is_gap, speed[cells], borne_out)


def _filtered(speed: Floats, duration: Floats, settings: Settings) -> Floats:
    filtered = np.empty(speed.size)
    for start in range(0, speed.size, BLOCK):
        block = slice(start, start + BLOCK)
        padded = slice(max(start - WINDOW, 0), block.stop + WINDOW)
        part = _filter_short_cells(speed[padded], duration[padded])
        filtered[block] = part[start - padded.start :][:BLOCK]
        long = start + indices(duration[block] >= _LONG_STEP_S)
        if long.size:
            filtered[long] = _filter_long_cells(speed, duration, long, settings)
    return filtered


def _cells_before_points(seconds: Floats) -> Floats:
    return running_total(np.minimum(seconds, 1))


def _in_cells(metres: Floats, seconds: Floats) -> tuple[Floats, Floats]:
    """The speed and the duration of each cell."""
    places = _cells_before_points(seconds)
    count = max(round(places[-1]), 1)
    width = places[-1] / count
    speed, duration = np.empty(count), np.empty(count)
    for start in range(0, count, BLOCK):
        block = slice(start, min(start + BLOCK, count))
        edges = np.arange(block.start, block.stop + 1) * width
        first, last = places.searchsorted(edges[[0, -1]])
        first = max(first - 1, 0)
        known = places[first : last + 1]
        duration[block] = differences(np.interp(edges, known, running_total(seconds[first:last])))
        cell_m = differences(np.interp(edges, known, running_total(metres[first:last])))
        speed[block] = cell_m / duration[block]
    return speed, duration


def _at_points(cell_speed: Floats, seconds: Floats) -> Floats:
    """Interpolated between the cells. The end of a long step takes the speed of that step."""
    places = _cells_before_points(seconds)
    middles = np.arange(0.5, cell_speed.size)
    middles *= places[-1] / cell_speed.size
    speed = places  # overwritten block by block, as a second array would set the peak of memory
    for start in range(0, places.size, BLOCK):
        block = slice(start, start + BLOCK)
        first = max(start, 1)
        long_ends = first + indices(seconds[first - 1 : block.stop - 1] >= _LONG_STEP_S)
        arriving_cells = middles.searchsorted(places[long_ends] - 1)
        speed[block] = np.interp(places[block], middles, cell_speed)
        speed[long_ends] = cell_speed.take(arriving_cells, mode="clip")
    return speed


def speed_from_positions(metres: Floats, seconds: Floats, settings: Settings) -> Floats:
    """The speed at each point, from the `metres` and `seconds` of the steps between them.

    A step that says nothing of speed must have no metres and no seconds.

    >>> steps_m = np.array([10.0, 10, 10, 30, 10, 10, 10])
    >>> speed_from_positions(steps_m, np.ones(7), Settings()).round(1)
    array([10., 10., 10., 10., 10., 10., 10., 10.])
    """
    if not seconds.any():
        return np.full(seconds.size + 1, np.nan)
    return _at_points(_filtered(*_in_cells(metres, seconds), settings), seconds)
