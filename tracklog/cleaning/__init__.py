"""What really happened at each fix and step.

In: the columns of a log, and `Settings`. Out: a `Track`, which has the points that are kept, in
order of travel and at their cleaned positions, and the kind of each step between them.
"""

from .copies import CLOCK_OFFSET_S, SAME_DRIVE_M, repeats_of, untimed_step_keys
from .gaps import BRIDGED, RECORDED, STEP_KINDS, STOPPED, UNRECORDED
from .heights import climb
from .parameters import CLEARLY, FEW, MOSTLY, TOWN_M_S, WALKING_M_S
from .settings import Settings
from .standstills import journeys_of
from .track import Track, clean_track, raw_track
from .warning_codes import REASONS, WarningCounts, warnings_of

__all__ = [
    "BRIDGED",
    "CLEARLY",
    "CLOCK_OFFSET_S",
    "FEW",
    "MOSTLY",
    "REASONS",
    "RECORDED",
    "SAME_DRIVE_M",
    "STEP_KINDS",
    "STOPPED",
    "TOWN_M_S",
    "UNRECORDED",
    "WALKING_M_S",
    "Settings",
    "Track",
    "WarningCounts",
    "clean_track",
    "climb",
    "journeys_of",
    "raw_track",
    "repeats_of",
    "untimed_step_keys",
    "warnings_of",
]
