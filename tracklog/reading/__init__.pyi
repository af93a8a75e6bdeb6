from .dataframes import (
    devices_in as devices_in,
    read_dataframe as read_dataframe,
    require_columns as require_columns,
    with_standard_names as with_standard_names,
)
from .documents.contents import PassOverError as PassOverError
from .documents.document import ReadOptions as ReadOptions
from .formats.table import FORMATS as FORMATS, check_read_options as check_read_options
from .log import (
    POINT_COLUMNS as POINT_COLUMNS,
    Log as Log,
    Waypoint as Waypoint,
    add_device_column as add_device_column,
    without_empty_columns as without_empty_columns,
)
from .places import (
    Place as Place,
    Places as Places,
    as_places as as_places,
    read_places as read_places,
)
from .reader import read as read, stream as stream
from .receiver import with_speed_unit_found_anew as with_speed_unit_found_anew
from .search import (
    NO_LOG as NO_LOG,
    PassedOver as PassedOver,
    Search as Search,
    find_sources as find_sources,
    with_videos_listed as with_videos_listed,
)
from .sources.encodings import ILLEGAL_IN_XML as ILLEGAL_IN_XML
from .sources.source import STANDARD_INPUT as STANDARD_INPUT, Input as Input, Source as Source
from .values.devices import ARCHIVE_OWNER as ARCHIVE_OWNER, UNNAMED as UNNAMED, Device as Device
from .values.time_zones import get_zone as get_zone
from .values.times import to_datetime as to_datetime
