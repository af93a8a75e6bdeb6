"""A DataFrame of points as people have it, read with the same repairs as a file."""

from collections.abc import Hashable, Mapping
from datetime import tzinfo
from typing import TYPE_CHECKING, Any

import numpy as np

from ..arrays import NO_TIME, Columns, Floats, Ints, Mask, rows_of
from ..errors import InputError
from .documents.document import valid_positions
from .formats.csv.dialects import POINT_COLUMN_OF_ROLE, named_columns
from .log import POINT_COLUMNS, Log
from .receiver import ReceiverFields
from .sources.warning_codes import QUOTED_CHARACTERS, WarningCounter
from .values.buffer import buffer_of
from .values.mode_labels import mode_of_label
from .values.time_zones import get_zone
from .values.times import parse_times
from .values.wall_clock import place_in_zone

if TYPE_CHECKING:
    import pandas as pd

_SOURCE = "DataFrame"
_SPELLINGS = {
    "time": ("time", "timestamp", "datetime", "date_time", "time_utc", "utc"),
    "lat": ("lat", "latitude"),
    "lon": ("lon", "longitude", "lng", "long"),
    "elevation_m": ("elevation_m", "elevation", "ele", "altitude_m", "altitude", "alt"),
    "accuracy_m": ("accuracy_m", "accuracy", "horizontal_accuracy"),
}
"""Other names of our columns, in order of preference. Letter case does not matter."""


def _refusal(cause: str) -> InputError:
    return InputError(f"{_SOURCE}: {cause}")


def _column_for(frame: "pd.DataFrame", name: str) -> Hashable | None:
    """The column that has the best of the spellings of our `name`."""
    for spelling in _SPELLINGS[name]:
        found = [column for column in frame.columns if str(column).strip().lower() == spelling]
        if len(found) > 1:
            raise _refusal(f"{found[0]} and {found[1]} could both be {name}; rename one")
        if found:
            return found[0]
    return None


def _with_time_column(frame: "pd.DataFrame") -> "pd.DataFrame":
    """Where no column is named like a time, take the index, or else the one column of datetimes."""
    import pandas as pd

    for level, label in enumerate(frame.index.names):
        index = frame.index.get_level_values(level)
        if isinstance(index, pd.DatetimeIndex) or str(label).lower() in _SPELLINGS["time"]:
            return frame.assign(time=index)
    dated = list(frame.select_dtypes(["datetime", "datetimetz"]))
    if len(dated) > 1:
        raise _refusal(f"{dated[0]} and {dated[1]} could both be the time; name one of them time")
    return frame.rename(columns=dict.fromkeys(dated, "time"))


def with_standard_names(frame: "pd.DataFrame") -> "pd.DataFrame":
    """`frame` with time, position and height under our names, and an index of times as a column.

    >>> import pandas as pd
    >>> list(with_standard_names(pd.DataFrame({"Latitude": [49.8], "lng": [18.1], "car": [7]})))
    ['lat', 'lon', 'car']
    """
    if frame.columns.has_duplicates:
        twice = frame.columns[frame.columns.duplicated()][0]
        raise _refusal(f"there are several columns named {twice}; rename or drop all but one")
    new_names = {}
    for name in _SPELLINGS:
        if name not in frame and (column := _column_for(frame, name)) is not None:
            new_names[column] = name
    frame = frame.rename(columns=new_names)
    return frame if "time" in frame else _with_time_column(frame)


def _times(given: "pd.Series[Any]", warnings: WarningCounter) -> tuple[Ints, Mask]:
    """Nanoseconds, and which of them name no zone."""
    import pandas as pd

    present = given.notna().to_numpy()
    if pd.api.types.is_datetime64_any_dtype(given):
        no_zone = present
        if given.dt.tz is not None:
            given = given.dt.tz_convert(None)
            no_zone = np.zeros(len(given), bool)
        return given.astype("datetime64[ns]").to_numpy(copy=True).view(np.int64), no_zone
    if pd.api.types.is_numeric_dtype(given) and present.any():
        raise ValueError("it holds numbers; convert it with pandas.to_datetime")
    texts = given.astype(str).where(present, "").tolist()
    parsed = parse_times(*buffer_of(texts))
    unread = parsed.bad | parsed.ambiguous
    if unread.any() and (parsed.values == NO_TIME).all():
        first = texts[unread.argmax()][:QUOTED_CHARACTERS]
        raise ValueError(f"{first!r} is no time of the form 2025-05-14 07:40:00")
    warnings.add_rows("bad-time", parsed.bad, texts)
    warnings.add_rows("ambiguous-date", parsed.ambiguous, texts)
    return parsed.values, parsed.no_zone


def _numbers(given: "pd.Series[Any]") -> Floats:
    values = given.to_numpy(float, na_value=np.nan)
    return np.where(np.isinf(values), np.nan, values)


def _stated_modes(given: "pd.Series[Any]") -> Floats:
    places, labels = given.factorize()
    modes: Floats = np.array([*map(mode_of_label, labels), np.nan])[places]  # −1 if missing
    return modes


def _columns(frame: "pd.DataFrame", warnings: WarningCounter) -> Columns:
    """The columns of a log. A change of label begins a track or segment, and a track a segment."""
    count = len(frame)
    columns: Columns = {
        "time": np.full(count, NO_TIME),
        "no_zone": np.zeros(count, bool),
        "elevation_m": np.full(count, np.nan),
    }
    begins = np.zeros(count, bool)
    for name in POINT_COLUMNS:
        try:
            if name in ("track", "segment"):
                if name in frame:
                    labels, _ = frame[name].factorize()
                    begins[1:] |= np.diff(labels) != 0
                columns[name] = np.cumsum(begins, dtype=np.int32)
            elif name == "time" and name in frame:
                columns["time"], columns["no_zone"] = _times(frame["time"], warnings)
            elif name == "stated_mode" and name in frame:
                columns[name] = _stated_modes(frame[name])
            elif name in frame:
                columns[name] = _numbers(frame[name])
        except (TypeError, ValueError) as error:
            raise _refusal(f"column {name}: {str(error).splitlines()[0]}") from None
    return columns


def require_columns(frame: "pd.DataFrame", *names: str, advice: str = "") -> None:
    """Raise `InputError` unless `frame` has all these `names`. `advice` ends the message."""
    if missing := [name for name in names if name not in frame]:
        raise _refusal(f"there is no column {' or '.join(missing)}{advice}")


def read_dataframe(
    frame: "pd.DataFrame",
    assume_tz: str | tzinfo | None,
    columns: str | Mapping[str, str] | None = None,
) -> tuple[Log, Ints]:
    """The log in `frame`, and the rows of it that the log holds: those with a valid position.

    `assume_tz` and `columns` are as in `read`.

    >>> import pandas as pd
    >>> log, rows = read_dataframe(pd.DataFrame({"lat": [99, 49.8], "lon": [18, 18.1]}), None)
    >>> rows.tolist(), log.warnings[0].code
    ([1], 'bad-position')
    """
    new_names = {
        name: POINT_COLUMN_OF_ROLE.get(role, role) for role, name in named_columns(columns).items()
    }
    frame = with_standard_names(frame.rename(columns=new_names))
    require_columns(frame, "lat", "lon")
    warnings = WarningCounter(_SOURCE)
    table = _columns(frame, warnings)
    placed = valid_positions(table, warnings)
    if not placed.any():
        raise _refusal("no row has a valid position")
    table = rows_of(table, placed)
    zone = None if assume_tz is None else get_zone(assume_tz)
    place_in_zone(table, zone, warnings)
    receiver = ReceiverFields(warnings)
    receiver.tidy(table)
    arrays = {name: table[name] for name in POINT_COLUMNS if name in table}
    log = Log(_SOURCE, arrays, warnings.listed(), guessed_speed_unit_m_s=receiver.guessed_unit_m_s)
    return log, np.flatnonzero(placed)
