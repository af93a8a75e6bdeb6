"""OpenStreetMap, offline. In: the paths of extracts. Out: a `RoadMap`, which is built once and
cached; a track matched to its roads; and its streets, water and addresses near a place."""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
