"""The entry points, and many logs as one.

In: whatever a caller passes as logs. Out: a `Drive` with every point, `Stats` with figures only, a
`Comparison` of methods, or a DataFrame from each stage of the pipeline.
"""

from typing import TYPE_CHECKING

from ..lazy import export_lazily

if TYPE_CHECKING:
    from .comparison import Comparison as Comparison, compare as compare
    from .drive import Drive as Drive, analyse as analyse, as_drive as as_drive
    from .hidden_areas import HiddenAreas as HiddenAreas, Hide as Hide
    from .hiding import VisibleDrive as VisibleDrive, visible as visible
    from .inputs import Inputs as Inputs
    from .privacy_secret import secret_path as secret_path
    from .stages import (
        add_heading as add_heading,
        add_speed as add_speed,
        add_steps as add_steps,
        add_trips as add_trips,
        clean as clean,
    )
    from .statistics import Stats as Stats, stats as stats
    from .totals import holes_before as holes_before
    from .zones import zone_at as zone_at

export_lazily(__name__)
