from .addresses import road_columns as road_columns, street_at as street_at
from .extracts import Extracts as Extracts, extract_paths as extract_paths
from .features import RIVER as RIVER, ROAD_CLASSES as ROAD_CLASSES, WATER as WATER
from .map_cache import open_road_map as open_road_map
from .matching import Match as Match, match_track as match_track, no_match as no_match
from .rides import with_rides as with_rides
from .road_map import ROADS_CREDIT as ROADS_CREDIT, ROADS_LINK as ROADS_LINK, RoadMap as RoadMap
