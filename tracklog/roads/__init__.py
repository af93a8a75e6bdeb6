"""OpenStreetMap, offline.

In: the paths of extracts, and a cleaned `Track` or a position. Out: a `RoadMap`, which is built
once and cached; the track with its rides by train and ferry marked; a `Match` of the track to its
roads; and the street or house at the position.

    building   extracts -> map_cache -> features, engine -> road_map
    modes      networks -> rides
    matching   stretches -> routes -> guards -> matching
"""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
