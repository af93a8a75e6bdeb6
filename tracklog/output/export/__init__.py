"""A drive goes in, and a file of its points comes out: CSV, Parquet, GPX or GeoJSON.

`exporting` chooses the points and the writer. The writers turn whole columns into text at once, by
`text_columns`, since a million points would take many seconds one by one.
"""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
