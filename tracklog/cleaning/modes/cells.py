"""A course in cells of about ten seconds, which is as fine as the rules for modes need to look."""

from dataclasses import dataclass

import numpy as np

from ...arrays import Floats, Ints, Mask, differences, indices
from ...geodesy.cartesian import METRES_PER_DEGREE, between, norm, to_cartesian
from ...runs import Runs, running_total, runs_of
from ...threads import once
from ..model.course import Course
from ..model.settings import Settings
from ..model.step_kinds import STOPPED, UNRECORDED
from ..model.timeline import pace_of

_CELL_S = 10

_SUSTAINED_S = 30
"""A pace is sustained if it is kept for this long. That evens out the noise of single fixes."""

_HALT_S = 20
"""Nobody changes from one vehicle to another in less time."""

_DENSE_STEP_S = 45
"""A longer step averages a vehicle's speed with its halts, and does not show how it moves."""

MOVING, STANDING, WAKING, LOST = range(4)
"""The states of a cell. `WAKING` is a gap that holds a stay and a drive; `LOST` is unrecorded."""

NO_LABEL = -1


@dataclass(frozen=True)
class Cells:
    """Cell i runs from the fix `edge[i]` to the fix `edge[i + 1]`, and has one state and label."""

    settings: Settings
    edge: Ints
    clock: Floats  # at each edge, as are `xyz` and `height_m`
    xyz: Floats
    height_m: Floats
    metres: Floats  # travelled in each cell
    state: Ints
    label: Ints  # the mode that the log states

    @once
    def seconds(self) -> Floats:
        return differences(self.clock)

    @once
    def pace(self) -> Floats:
        return pace_of(self.metres, self.seconds)

    @once
    def gain_m_s2(self) -> Floats:
        """How fast the pace rises from the cell before."""
        apart_s = np.maximum((self.seconds[1:] + self.seconds[:-1]) / 2, _CELL_S)
        return np.append(0, differences(self.pace) / apart_s)

    @once
    def moving(self) -> Mask:
        return np.asarray(self.state == MOVING)

    @once
    def moving_s(self) -> Floats:
        return np.where(self.moving, self.seconds, 0)

    @once
    def along_m(self) -> Floats:
        """The metres travelled up to each edge."""
        return running_total(self.metres)

    @once
    def standing_s(self) -> Floats:
        """For each cell at rest, how long that whole standstill lasts; 0 for the others."""
        runs = runs_of(self.state == STANDING)
        return runs.spread(np.where(runs.value, self.clock[runs.stop] - self.clock[runs.start], 0))

    @once
    def straight_m(self) -> Floats:
        """From the start of each cell to its end, whether or not that counts as travel."""
        return norm(differences(self.xyz))

    @once
    def halted(self) -> Mask:
        """The cells of halts long enough to change vehicles, and of gaps that are not travel."""
        return np.asarray((self.standing_s >= _HALT_S) | (self.state >= WAKING))

    @once
    def parked(self) -> Mask:
        """The cells of stops, and of gaps that are not plain travel."""
        return np.asarray((self.standing_s >= self.settings.min_stop_s) | (self.state >= WAKING))

    @once
    def between_trips(self) -> Mask:
        return np.asarray((self.standing_s >= self.settings.trip_stop_s) | (self.state >= WAKING))

    @once
    def dense(self) -> Mask:
        """The cells whose fixes show how the vehicle moved."""
        return np.asarray((self.seconds > 0) & (self.seconds <= _DENSE_STEP_S))

    @once
    def sustained(self) -> Floats:
        """The straight-line pace over the half minute of movement around each cell; 0 at rest."""
        cells = indices(self.moving)
        clock = running_total(self.seconds[cells])
        way = np.zeros((3, clock.size))
        np.cumsum(self.xyz[:, cells + 1] - self.xyz[:, cells], axis=1, out=way[:, 1:])
        own = np.arange(cells.size)
        between_halts = runs_of(self.halted.cumsum()[cells])
        middle_s, reach_s = (clock[1:] + clock[:-1]) / 2, (_SUSTAINED_S + _CELL_S) / 2
        first = clock.searchsorted(middle_s - reach_s)
        first = np.minimum(np.maximum(first, between_halts.spread(between_halts.start)), own)
        last = clock.searchsorted(middle_s + reach_s, "right") - 1
        last = np.maximum(np.minimum(last, between_halts.spread(between_halts.stop)), own + 1)
        pace = np.zeros(self.state.size)
        pace[cells] = pace_of(between(way, first, last), clock[last] - clock[first])
        return pace

    def stretches(self, apart: Mask) -> Runs:
        """Runs of cells, true from a first movement to the last before a cell that is `apart`."""
        runs = runs_of(apart | (self.state == STANDING))
        breaks = runs.value & runs.max(apart)
        breaks[[0, -1]] = runs.value[[0, -1]]
        return runs_of(~runs.spread(breaks))

    def share_of_metres(self, runs: Runs, marked: Mask) -> Floats:
        """For each run, the share of its metres that lies in the `marked` cells."""
        return runs.sum(np.where(marked, self.metres, 0)) / np.maximum(runs.sum(self.metres), 1)

    def displacement_m(self, runs: Runs) -> Floats:
        return norm(self.xyz[:, runs.stop] - self.xyz[:, runs.start])


def cells_of(course: Course, metres: Floats) -> Cells:
    """The cells of a `course` whose steps add these `metres` to the length."""
    line = course.line
    state = np.zeros(course.kind.size, np.int8)
    state[course.kind == STOPPED] = STANDING
    state[course.stay_s > 0] = WAKING
    state[course.kind == UNRECORDED] = LOST
    label = np.full(state.size, NO_LABEL, np.int8)
    stated = line.column("stated_mode")
    if stated is not None:
        label[:] = np.nan_to_num(stated[1:], nan=NO_LABEL)

    slot = np.floor(line.clock[:-1] / _CELL_S)
    begins = np.ones(line.size, bool)
    begins[1:-1] = (slot[1:] != slot[:-1]) | (state[1:] != state[:-1]) | (label[1:] != label[:-1])
    long = indices(line.seconds > _CELL_S)
    begins[long] = True
    edge = indices(begins)
    first = edge[:-1]
    heights = line.log.get("elevation_m")
    return Cells(
        line.settings,
        edge,
        line.clock[edge],
        course.xyz[:, edge],
        np.full(edge.size, np.nan) if heights is None else heights[line.row[edge]],
        np.add.reduceat(metres, first),
        state[first],
        label[first],
    )


def example(*stretches: tuple[float, ...], turn_deg: float = 0, lon: float = 15) -> Cells:
    """Cells for examples and tests, eastwards on the equator, by stretches of seconds and speed.

    A third value is the speed at the end of its stretch. The way turns by `turn_deg` in each cell.
    """
    speeds = np.concatenate(
        [np.linspace(s[1], s[-1], round(s[0] / _CELL_S) + 1)[1:] for s in stretches]
    )
    metres = speeds * _CELL_S
    way = np.append(
        0, np.cumsum(metres * np.exp(1j * np.radians(turn_deg) * np.arange(metres.size)))
    )
    xyz = to_cartesian(way.imag / METRES_PER_DEGREE, lon + way.real / METRES_PER_DEGREE)
    edge = np.arange(way.size)
    state = np.where(speeds > 0, MOVING, STANDING)
    unknown = np.full(way.size, np.nan)
    label = np.full(metres.size, NO_LABEL)
    return Cells(Settings(), edge, edge * float(_CELL_S), xyz, unknown, metres, state, label)
