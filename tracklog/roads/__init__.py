"""OpenStreetMap, offline. In: the paths of extracts. Out: a `RoadMap`, which is built once and
cached; a track matched to its roads; and its streets, water and addresses near a place."""

from typing import TYPE_CHECKING

from ..lazy import export_lazily

if TYPE_CHECKING:
    from .addresses import road_columns as road_columns, street_at as street_at
    from .extracts import Extracts as Extracts, extract_paths as extract_paths
    from .features import RIVER as RIVER, ROAD_CLASSES as ROAD_CLASSES, WATER as WATER
    from .matching import Match as Match, match_track as match_track
    from .road_map import (
        ROADS_CREDIT as ROADS_CREDIT,
        ROADS_LINK as ROADS_LINK,
        RoadMap as RoadMap,
        open_road_map as open_road_map,
    )

export_lazily(__name__)
