"""Small maps. A position is a complex number: metres east, plus 1j times metres north."""

import numpy as np
import pytest
from helpers import on_plane

from simulator.streets import Feature, write_extract
from tracklog.roads import RoadMap
from tracklog.roads.features import store_features


def lat_lon(offsets):
    offsets = np.asarray(offsets, complex)
    frame = on_plane(offsets.real, offsets.imag, np.arange(offsets.size))
    return frame["lat"].to_numpy(), frame["lon"].to_numpy()


def feature(offsets, **tags):
    """A node or a way. `addr_street` stands for the tag `addr:street`."""
    return Feature(*lat_lon(offsets), {key.replace("_", ":"): text for key, text in tags.items()})


def map_without_graph(folder, *features):
    """Enough to look things up in, and much quicker to build than a map for matching."""
    pytest.importorskip("osmium")
    store_features(write_extract(folder / "map.osm.pbf", features), folder)
    return RoadMap(folder, "map.osm.pbf")
