"""Bytes to the points table.

In: paths, folders, archives, streams, gpxpy objects and DataFrames. Out: a `Log`, which holds the
points as they were recorded and a warning for each kind of repair, or the same points in chunks.
"""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
