"""The fixes that are in use, in order of travel, on a clock that never runs backwards."""

from dataclasses import dataclass, field, replace
from typing import Any, SupportsInt

import numpy as np
from numpy.typing import ArrayLike

from ...arrays import BLOCK, NO_TIME, Columns, Floats, Ints, Mask, differences, indices
from ...geodesy.cartesian import (
    METRES_PER_DEGREE,
    from_cartesian,
    shortcuts,
    step_lengths,
    to_cartesian,
)
from ...runs import at_points, quantile_around
from ...threads import once
from ...unit_sizes import SECOND_NS
from .excess import excess_metres
from .settings import Settings
from .warning_codes import REASONS, WarningCounts

JOINED, NEW_SEGMENT, STAYED, APART = range(4)
"""How a fix follows the one before: directly, in a new segment, after a stay whose fixes are
folded away, or with nothing that leads from one to the other."""

_STEPS_FOR_A_PACE = 3
"""The fewest steps whose median ignores one bad step."""

_OF_POSITIONS = ("xyz", "metres", "shortcuts")


@dataclass(frozen=True)
class Timeline:
    """What each stage takes and returns. A stage changes nothing in the value that it is given.

    Step i leads from fix i to fix i + 1.
    """

    log: Columns  # as it was read
    settings: Settings
    reason: Ints  # for each row of the log, why it was set aside; 0 if it was not
    row: Ints  # of each fix in the log
    time: Ints  # the stamps, as repaired so far
    clock: Floats  # seconds from the start; it stands still over a step of unknown duration
    link: Ints
    lat: Floats
    lon: Floats
    repairs: WarningCounts = field(default_factory=WarningCounts)

    @once
    def xyz(self) -> Floats:
        return to_cartesian(self.lat, self.lon)

    @once
    def metres(self) -> Floats:
        """The length of each step."""
        return step_lengths(self.xyz)

    @once
    def shortcuts(self) -> Floats:
        """For each fix but the first and the last, the metres saved by leaving it out."""
        return shortcuts(self.xyz, self.metres)

    @once
    def seconds(self) -> Floats:
        """The duration of each step; 0 where it is unknown."""
        return differences(self.clock)

    @once
    def pace(self) -> Floats:
        """Metres a second of each step; 0 where its duration is unknown."""
        return pace_of(self.metres, self.seconds)

    @once
    def excess_m(self) -> Floats:
        """How much longer each step is than any vehicle could make it."""
        return excess_metres(self.clock, self.pace, self.settings)

    @property
    def size(self) -> int:
        return self.row.size

    @property
    def joined(self) -> Mask:
        """The steps within a segment."""
        return np.asarray(self.link[1:] == JOINED)

    @property
    def stayed(self) -> Mask:
        """The steps that stand for a whole stay."""
        return np.asarray(self.link[1:] == STAYED)

    def column(self, name: str) -> Floats | None:
        """A column of the log at these fixes, if the log has it."""
        return self.log[name][self.row] if name in self.log else None

    def step_vectors(self, steps: Ints) -> Floats:
        return self.xyz.take(steps + 1, axis=1) - self.xyz.take(steps, axis=1)

    def pace_before(self, steps: Ints) -> Floats:
        """The usual pace just before each of `steps`."""
        return quantile_around(self.pace, steps, np.arange(-_STEPS_FOR_A_PACE, 0))

    def pace_after(self, steps: Ints) -> Floats:
        """The usual pace just after each of `steps`."""
        return quantile_around(self.pace, steps, np.arange(1, _STEPS_FOR_A_PACE + 1))

    def _changed(self, still_valid: tuple[str, ...], **changes: Any) -> "Timeline":
        """A copy that keeps what was worked out already, as far as that is `still_valid`."""
        line = replace(self, **changes)
        vars(line).update({name: vars(self)[name] for name in still_valid if name in vars(self)})
        return line

    def counting(self, code: str, count: SupportsInt) -> "Timeline":
        """With `count` more repairs of one kind, of which the user will be told."""
        if not int(count):
            return self
        repairs = self.repairs + WarningCounts({code: int(count)})
        return self._changed((*_OF_POSITIONS, "seconds", "pace", "excess_m"), repairs=repairs)

    def only(self, kept: Mask) -> "Timeline":
        """With these fixes alone. A step across others gets the weakest link among them."""
        fixes = indices(kept)
        link = np.maximum.reduceat(self.link[: fixes[-1] + 1], np.append(0, fixes[:-1] + 1))
        return replace(
            self,
            row=self.row[kept],
            time=self.time[kept],
            clock=self.clock[kept],
            link=link,
            lat=self.lat[kept],
            lon=self.lon[kept],
        )

    def setting_aside(self, fixes: Mask, reason: int, warn: bool = True) -> "Timeline":
        """Without these `fixes`. The two ends of a stay are borne out by it, and always remain."""
        if fixes.any():
            fixes = fixes & ~at_points(self.stayed)
        count = int(np.count_nonzero(fixes))
        if not count:
            return self
        reasons = self.reason.copy()
        reasons[self.row[fixes]] = reason
        line = replace(self.only(~fixes), reason=reasons)
        return line.counting(REASONS[reason - 1], count) if warn else line

    def with_links(self, link: Ints) -> "Timeline":
        return self._changed((*_OF_POSITIONS, "seconds", "pace", "excess_m"), link=link)

    def with_times(self, time: Ints) -> "Timeline":
        """With other stamps, and the clock that follows from them."""
        return self._changed(_OF_POSITIONS, time=time, clock=clock_of(time, self.link))

    def with_clock(self, clock: Floats) -> "Timeline":
        """With other durations, while the stamps stay."""
        return self._changed(_OF_POSITIONS, clock=clock)

    def with_positions(self, xyz: Floats, moved: Mask) -> "Timeline":
        """With the `moved` fixes at `xyz`. The others keep their coordinates exactly."""
        lat, lon = self.lat.copy(), self.lon.copy()
        for start in range(0, self.size, BLOCK):
            block = slice(start, start + BLOCK)
            if moved[block].any():
                new_lat, new_lon = from_cartesian(xyz[:, block])
                np.copyto(lat[block], new_lat, where=moved[block])
                np.copyto(lon[block], new_lon, where=moved[block])
        return replace(self, lat=lat, lon=lon)


def pace_of(metres: Floats, seconds: Floats) -> Floats:
    """Metres a second, or 0 where no time passed."""
    return metres / np.where(seconds > 0, seconds, np.inf)


def clock_of(time: Ints, link: Ints) -> Floats:
    """Seconds from the start. Time passes within a segment, or beyond all earlier stamps."""
    timed = time != NO_TIME
    if timed.all() and (time[1:] >= time[:-1]).all():
        return np.asarray((time - time[0]) / SECOND_NS)
    latest = np.maximum.accumulate(time)[:-1]
    passed = np.where(link[1:] == JOINED, differences(time), time[1:] - latest)
    passed = np.where(timed[1:] & (latest != NO_TIME), np.maximum(passed, 0), 0)
    return np.append(0.0, passed.cumsum() / SECOND_NS)


def links_of(segment: Ints) -> Ints:
    return np.append(False, segment[1:] != segment[:-1]).astype(np.int8)


def example(
    east_m: ArrayLike, north_m: ArrayLike = 0, seconds: ArrayLike | None = None, **more: ArrayLike
) -> Timeline:
    """A timeline for examples and tests, from metres near the equator and seconds from the start.

    Without `seconds` there is a fix every second. `more` are further columns of the log.

    >>> example([0, 30, 60], north_m=[0, 40, 80]).pace.round()
    array([50., 50.])
    """
    east, north = np.broadcast_arrays(np.asarray(east_m, float), np.asarray(north_m, float))
    row = np.arange(east.size)
    time = (np.asarray(row if seconds is None else seconds) * SECOND_NS).round().astype(np.int64)
    lat, lon = north / METRES_PER_DEGREE, 10 + east / METRES_PER_DEGREE
    log: Columns = {"time": time, "lat": lat, "lon": lon, "segment": np.zeros(row.size, np.int32)}
    log.update({name: np.asarray(values) for name, values in more.items()})
    link = links_of(log["segment"])
    reason = np.zeros(row.size, np.int8)
    return Timeline(log, Settings(), reason, row, time, clock_of(time, link), link, lat, lon)
