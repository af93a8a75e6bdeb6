"""Stays: clusters of fixes in space and time, whose radius follows the noise measured there.

The log is sampled once a minute. A traveller gets about four times as far in four minutes as in
one. A receiver at rest does not, however widely it wanders. Samples of which that holds are the
core of a stay, and the stay reaches from there to the fixes at which the vehicle was under way.
"""

from typing import NamedTuple

import numpy as np

from ...arrays import Floats, Ints, Mask, indices
from ...geodesy.cartesian import between, dot, norm, unit
from ...runs import Runs, quantile_around, running_total, runs_of, spans
from ...unit_sizes import MINUTE_S
from ..model.speeds import WALKING_M_S
from ..model.timeline import APART, Timeline

_SAMPLES_BESIDE = 4
"""Each sample is judged by so many on either side, and by the way made in so many steps."""

_AT_REST_RATIO = 2
"""At rest, the way made in four steps is at most this many times that in one, as in a random walk.
For travel it is four times."""

_RADIUS_RATIO = 4
"""A stay's radius is this many times the usual step between its samples. Wander stays within it."""

_WANDER_STEP_RATIO = 1.5
"""Fixes that wander by some radius usually lie this many radii from each other."""

_PROBES_OF_A_MINUTE = np.arange(7)[:, None] / 7
"""Where a minute is looked at to see whether the vehicle was under way for most of it."""

_LEAST_CORE_STEPS = 4
"""Fewer steps between samples may seem at rest by chance."""

_SHORTEST_STAY_S = 480
"""In less time, wander cannot be told from manoeuvring. The stages for legs find such halts."""

_FURTHEST_GROWTH = 15
"""A stay reaches no more than so many samples beyond its core."""

_BRIEF_EXCURSION_S = 20
"""Fixes that leave the radius and are back within this time belong to the stay."""

_LONGEST_UNSEEN_RETURN_S = 330
"""So does a single fix of a sparse log, if the next poll of five minutes is back. In a longer time,
a real errand might have left only that fix."""

_STEPS_UNDER_WAY = 4
"""A stay ends where the vehicle is under way for so many steps in a row. Wander seldom is."""

_ONWARD_COSINE = 0.7
"""A vehicle under way turns by less than 45° from one step to the next."""


class Stays(NamedTuple):
    """Stay i lasts from the fix `first[i]` to the fix `last[i]`."""

    first: Ints
    last: Ints
    centre: Floats
    radius_m: Floats

    def only(self, chosen: Mask) -> "Stays":
        return Stays(
            self.first[chosen], self.last[chosen], self.centre[:, chosen], self.radius_m[chosen]
        )


def _under_way(line: Timeline, steps: Ints) -> Mask:
    """Whether each step and the next are faster than walking, and lead the same way."""
    steps = steps.clip(0, line.size - 3)
    fast = np.minimum(line.pace[steps], line.pace[steps + 1]) > WALKING_M_S
    cosine = dot(unit(line.step_vectors(steps)), unit(line.step_vectors(steps + 1)))
    return np.asarray(fast & (cosine > _ONWARD_COSINE))


def _circling(line: Timeline, first: Ints, last: Ints) -> Mask:
    """Laps of a car park get nowhere either, but from fix to fix they are plainly travel."""
    steps = first + ((last - first) * _PROBES_OF_A_MINUTE).astype(int)
    dense = last - first >= _PROBES_OF_A_MINUTE.size
    return np.asarray(dense & (_under_way(line, steps).mean(axis=0) > 1 / 2))


def _most_wander_m(line: Timeline, samples: Ints) -> Floats:
    """The largest usual step between samples that can be wander."""
    radius_m: Floats = np.full(samples.size, line.settings.stop_radius_m, float)
    if "accuracy_m" in line.log:
        stated_m = line.log["accuracy_m"][line.row[samples]]
        radius_m = np.fmax(radius_m, np.minimum(stated_m, line.settings.resume_radius_m))
    return _WANDER_STEP_RATIO * radius_m


def _cores(line: Timeline, samples: Ints) -> Stays | None:
    """The runs of samples at rest. `first` and `last` count samples here."""
    step_m = between(line.xyz, samples[:-1], samples[1:])
    most_m = _most_wander_m(line, samples[:-1])
    if np.count_nonzero(step_m <= most_m) < _LEAST_CORE_STEPS:
        return None
    steps = np.arange(step_m.size)
    around = np.arange(-_SAMPLES_BESIDE, _SAMPLES_BESIDE + 1)
    start = (steps - _SAMPLES_BESIDE // 2).clip(0, samples.size - 1 - _SAMPLES_BESIDE)
    way_m = between(line.xyz, samples[start], samples[start + _SAMPLES_BESIDE])
    usual_m = quantile_around(step_m, steps, around)
    gets_nowhere = quantile_around(way_m, steps, around) <= _AT_REST_RATIO * usual_m
    at_rest = gets_nowhere & (usual_m <= most_m) & (step_m <= _RADIUS_RATIO * usual_m)
    if not at_rest.any():
        return None
    at_rest[at_rest] = ~_circling(line, samples[:-1][at_rest], samples[1:][at_rest])
    apart = np.logical_or.reduceat(line.link[1:] == APART, samples[:-1])
    runs = runs_of(at_rest & ~apart)
    count = runs.stop - runs.start
    centre = np.add.reduceat(line.xyz[:, samples[:-1]], runs.start, axis=1) / count
    radius_m = _RADIUS_RATIO * runs.sum(usual_m) / count
    cores = Stays(runs.start, runs.stop, centre, radius_m)
    return cores.only(runs.value & (count >= _LEAST_CORE_STEPS))


def _first_in_each(runs: Runs, marked: Mask) -> Ints:
    """How many elements of each run come before its first marked one."""
    places = np.append(indices(marked), marked.size)
    return np.asarray(np.minimum(places[places.searchsorted(runs.start)], runs.stop) - runs.start)


def _fixes_beyond(edge: Ints, count: Ints, side: int) -> tuple[Ints, Runs]:
    """So many fixes from each `edge` outwards, which is backwards if `side` is −1."""
    place, runs = spans(np.zeros_like(edge), count)
    return runs.spread(edge) + side * (place + 1), runs


def _leaves(line: Timeline, stays: Stays, fixes: Ints, owner: Ints, side: int) -> Mask:
    """Whether each of these `fixes` is out of the stay of its `owner`, and not soon back."""

    def is_beyond(at: Ints, stay: Ints) -> Mask:
        off = line.xyz.take(at, axis=1) - stays.centre.take(stay, axis=1)
        return np.asarray(norm(off) > stays.radius_m[stay])

    outside = is_beyond(fixes, owner)
    far, owner = fixes[outside], owner[outside]
    further = line.clock.searchsorted(line.clock[far] + side * _BRIEF_EXCURSION_S)
    further = further.clip(max=line.size - 1)
    unseen_s = np.abs(line.clock[further] - line.clock[far])
    outside[outside] = is_beyond(further, owner) | (unseen_s > _LONGEST_UNSEEN_RETURN_S)
    return np.asarray(outside | (line.link[fixes if side > 0 else fixes + 1] == APART))


def _reach(line: Timeline, stays: Stays, edge: Ints, limit: Ints, side: int) -> tuple[Ints, Ints]:
    """From each `edge` towards its `limit`, backwards if `side` is −1: the last fix within the
    radius, and the last of those before the vehicle is under way."""
    fixes, runs = _fixes_beyond(edge, side * (limit - edge), side)
    owner = runs.spread(np.arange(edge.size))
    within = _first_in_each(runs, _leaves(line, stays, fixes, owner, side))

    fixes, runs = _fixes_beyond(edge, within, side)
    in_a_row = fixes - 1 + side * np.arange(_STEPS_UNDER_WAY)[:, None]
    under_way = np.asarray(_under_way(line, in_a_row).all(axis=0))
    return edge + side * within, edge + side * _first_in_each(runs, under_way)


def _grown(line: Timeline, samples: Ints, cores: Stays) -> Stays:
    """Each core with the fixes that belong to it. Cores that reach each other are one stay."""
    first, last = samples[cores.first], samples[cores.last]
    earliest = samples[np.maximum(cores.first - _FURTHEST_GROWTH, np.append(0, cores.last[:-1]))]
    next_core = np.append(cores.first[1:], samples.size - 1)
    latest = samples[np.minimum(cores.last + _FURTHEST_GROWTH, next_core)]
    within_since, arrival = _reach(line, cores, first, earliest, -1)
    within_until, departure = _reach(line, cores, last, latest, 1)

    near = norm(np.diff(cores.centre)) <= np.minimum(cores.radius_m[1:], cores.radius_m[:-1])
    is_same = near & (within_until[:-1] >= within_since[1:])
    groups = runs_of(running_total(~is_same))
    arrival, departure = arrival[groups.start], departure[groups.stop - 1]
    arrival[1:] = np.maximum(arrival[1:], departure[:-1])
    return Stays(arrival, departure, cores.centre[:, groups.start], groups.max(cores.radius_m))


def find_stays(line: Timeline) -> Stays | None:
    """The stays of a timeline, or None if it has none.

    Here a drive at 10 m/s is broken by half an hour of wandering by some 20 m:

    >>> from tracklog.cleaning.model.timeline import example
    >>> wander = 20 * np.sin(np.arange(1, 60) * 2.0)
    >>> east_m = [*range(-3000, 1, 300), *wander, *range(0, 3001, 300)]
    >>> stays = find_stays(example(east_m, seconds=np.arange(81) * 30))
    >>> stays.first, stays.last
    (array([10]), array([70]))
    """
    minutes = np.floor(line.clock / MINUTE_S)
    changes = indices(minutes[1:-1] != minutes[:-2]) + 1
    if changes.size < _SAMPLES_BESIDE:
        return None
    samples = np.concatenate([[0], changes, [line.size - 1]])
    cores = _cores(line, samples)
    if cores is None or not cores.first.size:
        return None
    stays = _grown(line, samples, cores)
    stays = stays.only(line.clock[stays.last] - line.clock[stays.first] >= _SHORTEST_STAY_S)
    return stays if stays.first.size else None
