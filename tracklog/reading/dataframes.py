"""A DataFrame of points as people have it, read with the same repairs as a file."""

from collections.abc import Hashable, Mapping
from datetime import tzinfo
from typing import TYPE_CHECKING, Any

import numpy as np

from ..arrays import NO_TIME, Columns, Floats, Ints, Mask, rows_of
from ..errors import InputError
from .documents.document import valid_positions
from .formats.csv.dialects import POINT_COLUMN_OF_ROLE, named_columns
from .log import OWNERS, POINT_COLUMNS, Log
from .receiver import ReceiverFields
from .sources.warning_codes import QUOTED_CHARACTERS, WarningCounter
from .values.buffer import buffer_of
from .values.devices import (
    UNNAMED,
    Device,
    DeviceNumbers,
    device_columns,
    numbers_the_rows,
    with_gaps_filled,
)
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

_COLUMN_OF_ROLE = POINT_COLUMN_OF_ROLE | {"vehicle": "device", "mode": "stated_mode"}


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


def devices_in(frame: "pd.DataFrame") -> tuple[tuple[Device, ...], Ints]:
    """The devices that recorded the rows of `frame`, and the place among them of each row's.

    In our own column `device`, an empty cell is a log that names none. In others it is a gap.

    >>> import pandas as pd
    >>> devices, places = devices_in(pd.DataFrame({"vehicle_id": [7, 8, None, 7]}))
    >>> [device.name for device in devices], places.tolist()
    (['7', '8'], [0, 1, 1, 0])
    """
    owners = frame.attrs.get(OWNERS, {})
    for column in device_columns(name for name in frame.columns if isinstance(name, str)):
        try:
            cells, labels = frame[column].factorize()
        except TypeError:  # it holds lists or the like
            continue
        if not len(labels) or numbers_the_rows(column, len(labels), frame[column].count()):
            continue
        known = DeviceNumbers()
        of_labels = [known.number_of(label, owners.get(label)) for label in labels]
        numbers = np.array([*of_labels, np.nan])[cells]  # a missing cell is −1
        return known.among(numbers if column == "device" else with_gaps_filled(numbers))
    return (UNNAMED,), np.zeros(len(frame), np.int32)


def _columns(frame: "pd.DataFrame", device: Ints, warnings: WarningCounter) -> Columns:
    """The columns of a log. A change of label begins a track or segment, as one of device does."""
    count = len(frame)
    columns: Columns = {
        "time": np.full(count, NO_TIME),
        "no_zone": np.zeros(count, bool),
        "elevation_m": np.full(count, np.nan),
    }
    begins = np.zeros(count, bool)
    begins[1:] = device[1:] != device[:-1]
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

    They are in the order of `frame`, but for several devices, which come one after the other.
    `assume_tz` and `columns` are as in `read`.

    >>> import pandas as pd
    >>> log, rows = read_dataframe(pd.DataFrame({"lat": [99, 49.8], "lon": [18, 18.1]}), None)
    >>> rows.tolist(), log.warnings[0].code
    ([1], 'bad-position')
    """
    named = named_columns(columns)
    if named.get("vehicle"):
        require_columns(frame, named["vehicle"])
    new_names = {name: _COLUMN_OF_ROLE.get(role, role) for role, name in named.items()}
    frame = with_standard_names(frame.rename(columns=new_names))
    require_columns(frame, "lat", "lon")
    warnings = WarningCounter(_SOURCE)
    devices, device = devices_in(frame[[]] if named.get("vehicle") == "" else frame)
    order = np.argsort(device, kind="stable")
    if len(devices) > 1:
        frame = frame.iloc[order]
    table = _columns(frame, device[order], warnings)
    placed = valid_positions(table, warnings)
    if not placed.any():
        raise _refusal("no row has a valid position")
    table = rows_of(table, placed)
    zone = None if assume_tz is None else get_zone(assume_tz)
    place_in_zone(table, zone, warnings)
    receiver = ReceiverFields(warnings)
    receiver.tidy(table)
    arrays = {name: table[name] for name in POINT_COLUMNS if name in table}
    rows = order[placed]
    if len(devices) > 1:
        arrays["device"] = device[rows]
    unit_m_s = receiver.guessed_unit_m_s
    log = Log(_SOURCE, arrays, warnings.listed(), guessed_speed_unit_m_s=unit_m_s, devices=devices)
    return log, rows
