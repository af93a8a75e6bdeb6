"""Trips and stops in the user's terms.

In: a `Drive` or `Stats`, and the user's places. Out: tables with local times and names.
"""

from typing import TYPE_CHECKING

from ..lazy import export_lazily

if TYPE_CHECKING:
    from .book import (
        group_trips as group_trips,
        stop_book as stop_book,
        stops as stops,
        trip_book as trip_book,
        trips as trips,
    )
    from .names import Gazetteer as Gazetteer
    from .towns import (
        TOWNS_CREDIT as TOWNS_CREDIT,
        TOWNS_LINK as TOWNS_LINK,
        Town as Town,
        towns_within as towns_within,
    )
    from .zones import zone_at as zone_at

export_lazily(__name__)
