"""What really happened at each fix and step.

In: the columns of a log, and `Settings`. Out: a `Track`, which has the points that are kept, in
order of travel and at their cleaned positions, and the kind of each step between them.
"""

from typing import TYPE_CHECKING

from ..lazy import export_lazily

if TYPE_CHECKING:
    from .copies import (
        CLOCK_OFFSET_S as CLOCK_OFFSET_S,
        SAME_DRIVE_M as SAME_DRIVE_M,
        repeats_of as repeats_of,
        untimed_step_keys as untimed_step_keys,
    )
    from .gaps import (
        BRIDGED as BRIDGED,
        RECORDED as RECORDED,
        STEP_KINDS as STEP_KINDS,
        STOPPED as STOPPED,
        UNRECORDED as UNRECORDED,
    )
    from .heights import climb as climb
    from .parameters import (
        CLEARLY as CLEARLY,
        FEW as FEW,
        MOSTLY as MOSTLY,
        TOWN_M_S as TOWN_M_S,
        WALKING_M_S as WALKING_M_S,
    )
    from .settings import Settings as Settings
    from .standstills import journeys_of as journeys_of
    from .track import Track as Track, clean_track as clean_track, raw_track as raw_track
    from .warning_codes import (
        REASONS as REASONS,
        WarningCounts as WarningCounts,
        warnings_of as warnings_of,
    )

export_lazily(__name__)
