"""Trips and stops in the user's terms.

In: a `Drive` or `Stats`, and the user's places. Out: tables with local times and names.
"""

from typing import TYPE_CHECKING

from ..lazy import export_lazily

if TYPE_CHECKING:
    from .book import as_day as as_day, group_trips as group_trips, stops as stops, trips as trips
    from .places import (
        Place as Place,
        Places as Places,
        as_places as as_places,
        hidden_circles as hidden_circles,
        name_positions as name_positions,
        read_places as read_places,
    )
    from .towns import Town as Town, towns_within as towns_within
    from .zones import zone_at as zone_at

export_lazily(__name__)
