"""The figures of one log.

In: a cleaned `Track`, and the `Options` that name the method. Out: the length and speed of each
step, headings, the tables of trips and stops, and the `Summary`.
"""

from typing import TYPE_CHECKING

from ..lazy import export_lazily

if TYPE_CHECKING:
    from .heading import headings as headings
    from .motion import (
        Motion as Motion,
        measure as measure,
        measure_steps as measure_steps,
        number_trips as number_trips,
    )
    from .options import (
        Cut as Cut,
        Keywords as Keywords,
        Options as Options,
        OtherKeywords as OtherKeywords,
        UndatedKeywords as UndatedKeywords,
    )
    from .speed import point_speeds as point_speeds
    from .summary import (
        Summary as Summary,
        add_up as add_up,
        known as known,
        summarise as summarise,
    )
    from .trips_and_stops import (
        LATER_TRIP_COLUMNS as LATER_TRIP_COLUMNS,
        standstill_table as standstill_table,
        trip_table as trip_table,
    )
    from .way import Way as Way, way_of as way_of

export_lazily(__name__)
