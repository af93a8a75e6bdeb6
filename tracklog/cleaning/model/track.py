"""The result of cleaning."""

from dataclasses import dataclass
from typing import NamedTuple

from ...arrays import Floats, Ints, Mask, differences
from ...threads import once


class Evidence(NamedTuple):
    """What each step says of how sure the length is, in metres."""

    noise_m: Floats  # what cleaning took from it, or what a jump added
    corner_m: Floats  # its share of what the length loses when every other fix is left out


@dataclass(frozen=True)
class Track:
    """The points that are kept, in order of travel, and what happened in each step between them."""

    row: Ints  # of each point in the log
    time: Ints
    clock: Floats  # seconds from the start
    lat: Floats
    lon: Floats
    kind: Ints  # of each step
    on_foot: Mask
    stay_s: Floats  # the part of each bridged step in which the vehicle stood
    reason: Ints  # for each row of the log, why it was set aside; 0 if it was not
    raw: bool = False  # whether the points are as recorded
    evidence: Evidence | None = None
    estimated_s: Floats | None = None  # on the clock, where late stamps were replaced: from, to

    @once
    def seconds(self) -> Floats:
        """The duration of each step; 0 where it is unknown."""
        return differences(self.clock)
