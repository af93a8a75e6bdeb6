"""What really happened at each fix and step.

In: the columns of a log, and `Settings`. Out: a `Track`, which has the points that are kept, in
order of travel and at their cleaned positions, and the kind of each step between them.

`stages` lists the stages in order. Three rules hold throughout:

1. Fixes that agree among themselves for minutes are never outliers.
2. A held position is an absent fix, never evidence of standing or of a jump.
3. In doubt, a fix is kept, and the range of the length gets wider.
"""

from .clocks.copies import CLOCK_OFFSET_S, SAME_DRIVE_M, repeats_of
from .clocks.untimed_copies import untimed_step_keys
from .heights import climb
from .model.journeys import journeys_of
from .model.settings import Settings
from .model.speeds import TOWN_M_S, WALKING_M_S
from .model.step_kinds import BRIDGED, RECORDED, STEP_KINDS, STOPPED, UNRECORDED
from .model.track import Evidence, Track
from .model.warning_codes import REASONS, SPIKE, WarningCounts, warnings_of
from .stages import clean_track, raw_track

__all__ = [
    "BRIDGED",
    "CLOCK_OFFSET_S",
    "REASONS",
    "RECORDED",
    "SAME_DRIVE_M",
    "SPIKE",
    "STEP_KINDS",
    "STOPPED",
    "TOWN_M_S",
    "UNRECORDED",
    "WALKING_M_S",
    "Evidence",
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
