"""A DataFrame of points as people have it, read with the same repairs as a file."""

from collections.abc import Mapping
from datetime import tzinfo
from typing import TYPE_CHECKING, Any

import numpy as np

from ..arrays import NO_TIME, Columns, Ints, Mask, rows_of
from ..errors import InputError
from ..runs import running_total
from .formats.csv.dialects import named_columns
from .log import POINT_COLUMNS, Log
from .receiver import ReceiverFields
from .sources.warning_codes import WarningCounter
from .values.buffer import buffer_of
from .values.numbers import check_positions
from .values.time_zones import get_zone, place_in_zone
from .values.times import parse_times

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


_ROLES = {
    "elevation": "elevation_m",
    "speed": "receiver_speed_m_s",
    "course": "receiver_course_deg",
    "accuracy": "accuracy_m",
}


def with_standard_names(frame: "pd.DataFrame") -> "pd.DataFrame":
    """`frame` with time, position and height under our names, and an index of times as a column."""
    import pandas as pd

    refusal = WarningCounter(_SOURCE).refusal
    if frame.columns.has_duplicates:
        twice = frame.columns[frame.columns.duplicated()][0]
        raise refusal(f"there are several columns named {twice}; rename or drop all but one")
    names = {}
    for name, spellings in _SPELLINGS.items():
        for spelling in () if name in frame else spellings:
            found = [c for c in frame.columns if str(c).strip().lower() == spelling]
            if len(found) > 1:
                raise refusal(f"{found[0]} and {found[1]} could both be {name}; rename one")
            if found:
                names[found[0]] = name
                break
    frame = frame.rename(columns=names)
    if "time" in frame:
        return frame
    for level, label in enumerate(frame.index.names):
        index = frame.index.get_level_values(level)
        if isinstance(index, pd.DatetimeIndex) or str(label).lower() in _SPELLINGS["time"]:
            return frame.assign(time=index)
    dated = list(frame.select_dtypes(["datetime", "datetimetz"]))
    if len(dated) > 1:
        raise refusal(f"{dated[0]} and {dated[1]} could both be the time; name one of them time")
    return frame.rename(columns=dict.fromkeys(dated, "time"))


def _times(given: "pd.Series[Any]", warnings: WarningCounter) -> tuple[Ints, Mask]:
    """Nanoseconds, and which of them name no zone."""
    import pandas as pd

    present = given.notna().to_numpy()
    if pd.api.types.is_datetime64_any_dtype(given):
        zoned = given.dt.tz is not None
        stamps = (given.dt.tz_convert(None) if zoned else given).astype("datetime64[ns]")
        return stamps.to_numpy(copy=True).view(np.int64), present & (not zoned)
    if pd.api.types.is_numeric_dtype(given) and present.any():
        raise ValueError("it holds numbers; convert it with pandas.to_datetime")
    texts = given.astype(str).where(present, "")
    parsed = parse_times(*buffer_of(texts.tolist()))
    for code, unread in ("bad-time", parsed.bad), ("ambiguous-date", parsed.ambiguous):
        if unread.any():
            first = texts.iloc[unread.argmax()][:32]
            if (parsed.values == NO_TIME).all():
                raise ValueError(f"{first!r} is no time of the form 2025-05-14 07:40:00")
            warnings.add(code, int(np.count_nonzero(unread)), detail=f"first: {first!r}")
    return parsed.values, parsed.no_zone


def _columns(frame: "pd.DataFrame", warnings: WarningCounter) -> Columns:
    count = len(frame)
    columns: Columns = {
        "time": np.full(count, NO_TIME),
        "no_zone": np.zeros(count, bool),
        "elevation_m": np.full(count, np.nan),
    }
    changes = np.zeros(max(count - 1, 0), bool)
    for name in POINT_COLUMNS:
        try:
            if name in ("track", "segment"):
                if name in frame:
                    changes |= np.diff(frame[name].factorize()[0]) != 0
                columns[name] = running_total(changes).astype(np.int32)[:count]
            elif name == "time" and name in frame:
                columns[name], columns["no_zone"] = _times(frame[name], warnings)
            elif name in frame:
                values = frame[name].to_numpy(float, na_value=np.nan)
                columns[name] = np.where(np.isinf(values), np.nan, values)
        except (TypeError, ValueError) as error:
            raise warnings.refusal(f"column {name}: {str(error).splitlines()[0]}") from None
    return columns


def require_columns(frame: "pd.DataFrame", *names: str, advice: str = "") -> None:
    if missing := [name for name in names if name not in frame]:
        raise InputError(f"{_SOURCE}: there is no column {' or '.join(missing)}{advice}")


def read_dataframe(
    frame: "pd.DataFrame",
    assume_tz: str | tzinfo | None,
    columns: str | Mapping[str, str] | None = None,
) -> tuple[Log, Ints]:
    """The log, and the rows of `frame` that it holds: those with a valid position."""
    frame = frame.rename(
        columns={own: _ROLES.get(role, role) for role, own in named_columns(columns).items()}
    )
    frame, warnings = with_standard_names(frame), WarningCounter(_SOURCE)
    require_columns(frame, "lat", "lon")
    table = _columns(frame, warnings)
    placed, wrapped = check_positions(table["lat"], table["lon"])
    if not placed.any():
        raise warnings.refusal("no row has a valid position")
    for code, rows in ("bad-position", ~placed), ("longitude-wrapped", wrapped):
        if rows.any():
            warnings.add(code, int(np.count_nonzero(rows)))
    table = rows_of(table, placed)
    place_in_zone(table, None if assume_tz is None else get_zone(assume_tz), warnings)
    ReceiverFields(warnings).tidy(table)
    arrays = {name: table[name] for name in POINT_COLUMNS if name in table}
    return Log(_SOURCE, arrays, warnings.listed()), np.flatnonzero(placed)
