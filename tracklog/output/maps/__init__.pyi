from .backdrop import backdrop_of as backdrop_of, wide_backdrop_of as wide_backdrop_of
from .drawing import (
    draw_backdrop as draw_backdrop,
    draw_lines as draw_lines,
    frame_map as frame_map,
)
from .labels import PlaceLabel as PlaceLabel, draw_labels as draw_labels
from .leaflet import backdrop_json as backdrop_json, leaflet_file as leaflet_file
from .passes import (
    PASS_CLASSES as PASS_CLASSES,
    count_passes as count_passes,
    pass_class as pass_class,
)
from .polylines import Polylines as Polylines
from .projection import Projection as Projection
from .tiles import TileSource as TileSource, tile_source as tile_source
from .view import MapView as MapView
