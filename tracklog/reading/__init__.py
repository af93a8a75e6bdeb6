"""Bytes to the points table.

In: paths, folders, archives, streams, gpxpy objects and DataFrames. Out: a `Log`, which holds the
points as they were recorded and a warning for each kind of repair, or the same points in chunks.
"""

from typing import TYPE_CHECKING

from ..lazy import export_lazily

if TYPE_CHECKING:
    from .archives import on_bytes as on_bytes
    from .dataframes import (
        read_dataframe as read_dataframe,
        require_columns as require_columns,
        with_standard_names as with_standard_names,
    )
    from .log import Log as Log, Waypoint as Waypoint
    from .reader import read as read, stream as stream
    from .sources import Input as Input, Source as Source, find_sources as find_sources
    from .times import to_datetime as to_datetime
    from .zones import get_zone as get_zone

export_lazily(__name__)
