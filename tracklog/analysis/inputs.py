"""Whatever a caller may pass as a drive, brought to logs."""

import os
from collections.abc import Iterable
from dataclasses import replace
from typing import TYPE_CHECKING, Any, Union

import numpy as np

from ..arrays import NO_TIME, Columns, concatenated
from ..errors import ArgumentError, InputError
from ..reading import Input, Log, Source, find_sources, read
from ..reading.log import POINT_COLUMNS
from ..reading.notes import Notes
from .options import Options
from .runs import running_total

if TYPE_CHECKING:
    import pandas as pd

OneInput = Union[Input, Log, "pd.DataFrame"]
Inputs = OneInput | Iterable[OneInput]


def listed(given: Inputs) -> list[OneInput]:
    """One item a log: folders and zip files are opened up."""
    single = isinstance(given, str | bytes) or any(hasattr(given, x) for x in ("read", "columns"))
    items: list[Any] = list(given) if isinstance(given, Iterable) and not single else [given]
    if not items:
        raise ArgumentError("no input was given")
    paths = [item for item in items if isinstance(item, str | os.PathLike | Source)]
    others = [item for item in items if not isinstance(item, str | os.PathLike | Source)]
    return [*find_sources(paths), *others]


def _times(frame: "pd.DataFrame", options: Options, notes: Notes) -> Any:
    import pandas as pd

    from ..reading.times import from_local, get_zone

    given = frame["time"]
    if pd.api.types.is_numeric_dtype(given) and given.notna().any():
        raise notes.refusal("the column time holds numbers; convert it with pandas.to_datetime")
    time = pd.to_datetime(given, utc=True, format="ISO8601").dt.tz_convert(None).dt.as_unit("ns")
    values = time.to_numpy().view(np.int64)
    present = given.dropna()
    if len(present) and pd.Timestamp(present.iloc[0]).tzinfo is None:
        if options.assume_tz is not None:
            return from_local(values, get_zone(options.assume_tz))
        notes.add("no-time-zone", len(present))
    return values


def _from_frame(frame: "pd.DataFrame", options: Options) -> Log:
    notes = Notes("DataFrame")
    if missing := [name for name in ("lat", "lon") if name not in frame]:
        raise notes.refusal(f"there is no column {' or '.join(missing)}")
    columns: Columns = {}
    changes = np.zeros(max(len(frame) - 1, 0), bool)
    for name in POINT_COLUMNS:
        try:
            if name in ("track", "segment"):
                if name in frame:
                    changes |= np.diff(frame[name].factorize()[0]) != 0
                columns[name] = running_total(changes).astype(np.int32)[: len(frame)]
            elif name == "time":
                absent = np.full(len(frame), NO_TIME)
                columns[name] = _times(frame, options, notes) if name in frame else absent
            elif name in frame:
                columns[name] = frame[name].to_numpy(float, na_value=np.nan)
            elif name == "elevation_m":
                columns[name] = np.full(len(frame), np.nan)
        except (TypeError, ValueError) as error:
            raise notes.refusal(f"column {name}: {str(error).splitlines()[0]}") from None
    placed = (np.abs(columns["lat"]) <= 90) & (np.abs(columns["lon"]) <= 360)
    if not placed.any():
        raise notes.refusal("no row has a valid position")
    if not placed.all():
        notes.add("bad-position", int(np.count_nonzero(~placed)))
    return Log("DataFrame", {k: v[placed] for k, v in columns.items()}, notes.warnings())


def as_log(given: OneInput, options: Options) -> Log:
    loose: Any = given
    if isinstance(given, Log):
        return given
    if hasattr(given, "columns"):
        return _from_frame(loose, options)
    return read(loose, assume_tz=options.assume_tz, encoding=options.encoding)


def load(given: OneInput, options: Options) -> Log:
    """The log, with its times shifted if the options ask for that."""
    log, seconds = as_log(given, options), options.shift_time_s
    if not seconds:
        return log
    time = log._columns["time"]
    moved = np.where(time == NO_TIME, NO_TIME, time + round(seconds * 10**6) * 1000)
    if ((moved > time) != (seconds > 0))[time != NO_TIME].any():
        raise InputError(f"{log.source}: the shifted times are out of range")
    return replace(log, _columns=log._columns | {"time": moved})


def joined(logs: list[Log]) -> Log:
    """Several logs as one, with a column `source` that holds each row's place in `logs`."""
    parts, tracks, segments = [], 0, 0
    for number, log in enumerate(logs):
        part = dict(log._columns, source=np.full(log._columns["lat"].size, number, np.int32))
        part["track"], part["segment"] = part["track"] + tracks, part["segment"] + segments
        tracks, segments = part["track"][-1] + 1, part["segment"][-1] + 1
        parts.append(part)
    return Log(" + ".join(log.source for log in logs), concatenated(parts))
