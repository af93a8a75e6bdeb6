"""The result of cleaning."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from ...arrays import Floats, Ints, Mask, differences
from ...modes import FOOT
from ...threads import once
from .step_kinds import STOPPED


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
    mode: Ints  # of each step, as a place in `MODES`
    doubtful: Mask  # the steps whose mode is worth a look by the user
    stay_s: Floats  # the part of each bridged step in which the vehicle stood
    reason: Ints  # for each row of the log, why it was set aside; 0 if it was not
    raw: bool = False  # whether the points are as recorded
    evidence: Evidence | None = None
    estimated_s: Floats | None = None  # on the clock, where late stamps were replaced: from, to

    @property
    def on_foot(self) -> Mask:
        """The steps that were walked."""
        return np.asarray((self.mode == FOOT) & (self.kind < STOPPED))

    def all_by(self, mode: int) -> "Track":
        """The same track if the user says that all of it was travelled by one `mode`."""
        steps = self.kind.size
        return replace(self, mode=np.full(steps, mode, np.int8), doubtful=np.zeros(steps, bool))

    @once
    def seconds(self) -> Floats:
        """The duration of each step; 0 where it is unknown."""
        return differences(self.clock)
