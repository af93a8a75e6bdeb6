"""Trips and stops in the user's terms.

In: a `Drive` or `Stats`, and the user's places. Out: tables with local times and names.
"""

from typing import TYPE_CHECKING

from ..lazy import export_lazily

if TYPE_CHECKING:
    from .book import (
        analysed as analysed,
        period_covered as period_covered,
        stop_book as stop_book,
        trip_book as trip_book,
    )
    from .cells import text_of as text_of
    from .entries import ENTERED as ENTERED
    from .frequent_places import places as places
    from .local_times import Zone as Zone
    from .mileage import Choices as Choices, Logbook as Logbook, logbook_of as logbook_of
    from .names import Gazetteer as Gazetteer, place_name as place_name
    from .notes import OWN_SHEETS as OWN_SHEETS, Entry as Entry, find_notes as find_notes
    from .odometer import odometer_spans as odometer_spans
    from .tables import group_trips as group_trips, stops as stops, trips as trips
    from .towns import (
        TOWNS_CREDIT as TOWNS_CREDIT,
        TOWNS_LINK as TOWNS_LINK,
        Town as Town,
        towns_within as towns_within,
    )

export_lazily(__name__)
