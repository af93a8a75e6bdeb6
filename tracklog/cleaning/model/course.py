"""A timeline whose steps have been judged, and whose positions are being freed of noise."""

from dataclasses import dataclass

import numpy as np

from ...arrays import Floats, Ints, Mask
from ...geodesy.cartesian import step_lengths
from .step_kinds import STOPPED
from .timeline import Timeline


@dataclass(frozen=True)
class Course:
    """What the later stages take and return. None changes the value that it is given."""

    line: Timeline  # the fixes, before noise was removed
    xyz: Floats  # their positions now
    moved: Mask  # the fixes whose position is no longer that of `line`
    kind: Ints  # of each step
    gap: Mask  # the steps in which the logger was silent
    stay_s: Floats  # the part of each bridged step in which the vehicle stood
    unsmoothed_m: Floats  # each step before noise was removed, and again what was impossible in it

    def travelled_m(self) -> Floats:
        """What each step adds to the length."""
        return np.where(self.kind < STOPPED, step_lengths(self.xyz), 0)
