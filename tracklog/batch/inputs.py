"""Whatever a caller may pass as a drive, brought to logs."""

import os
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, Union, cast

import numpy as np

from ..arrays import NO_TIME
from ..errors import ArgumentError, InputError
from ..measuring import Options
from ..reading import (
    STANDARD_INPUT,
    Input,
    Log,
    PassOverError,
    Search,
    Source,
    find_sources,
    read,
    read_dataframe,
    with_videos_listed,
)
from .found_logs import is_travelled

if TYPE_CHECKING:
    import pandas as pd

OneInput = Union[Input, Log, "pd.DataFrame"]
Inputs = OneInput | Iterable[OneInput]

_MOST_NAMES = 3
"""A message names up to so many files. Of more, it names the first and the last."""


def _is_dataframe(given: object) -> bool:
    return hasattr(given, "columns")  # `isinstance` would have to load pandas


def _as_list(given: Inputs) -> list[Any]:
    """Text, open files and DataFrames can be iterated over, but each is one input."""
    is_one = isinstance(given, str | bytes) or hasattr(given, "read") or _is_dataframe(given)
    if isinstance(given, Iterable) and not is_one:
        return list(given)
    return [given]


def list_inputs(given: Inputs, options: Options) -> tuple[list[OneInput], Search]:
    """One item a log, with folders and zip files opened up; and the search that did so."""
    items = _as_list(given)
    if not items:
        raise ArgumentError("no input was given")
    paths = [item for item in items if isinstance(item, str | os.PathLike | Source)]
    others = [item for item in items if not isinstance(item, str | os.PathLike | Source)]
    search = find_sources(paths, options.reading)
    return [*with_videos_listed(search.sources), *others], search


def as_rereadable(given: OneInput, options: Options) -> Source | Log:
    """Something that a worker can read, twice if need be. All but a file on disk is read now."""
    if isinstance(given, Source) and given.path and os.path.isfile(given.path):
        return given
    return _as_log(given, options)


def load(given: OneInput, options: Options) -> Log:
    """Read one input as `options` say, and shift its times if they ask for that.

    >>> import pandas as pd
    >>> frame = pd.DataFrame({"lat": [50], "lon": [14], "time": ["2025-01-01T08:00Z"]})
    >>> print(load(frame, Options(shift_time_s=3600)).points["time"][0])
    2025-01-01 09:00:00+00:00
    """
    log = _as_log(given, options)
    if options.shift_time_s:
        return _shifted(log, options.shift_time_s)
    return log


def _as_log(given: OneInput, options: Options) -> Log:
    if isinstance(given, Log):
        return given
    if _is_dataframe(given):
        log, _ = read_dataframe(cast("pd.DataFrame", given), options.assume_tz, options.columns)
        return log
    log = read(cast(Input, given), **vars(options.reading))
    if log.found and not is_travelled(log, options.settings):
        raise PassOverError("no timed log")
    return log


def _shifted(log: Log, seconds: float) -> Log:
    # Whole microseconds, since a float of many years does not hold nanoseconds.
    shift_ns = round(seconds * 10**6) * 1000
    time = log.arrays["time"]
    timed = time != NO_TIME
    shifted = np.where(timed, time + shift_ns, NO_TIME)
    overflowed = shifted < time if shift_ns > 0 else shifted > time
    if overflowed.any():
        raise InputError(f"{log.source}: the shifted times are out of range")
    return log.with_arrays(log.arrays | {"time": shifted})


def files_of(inputs: Iterable[object]) -> tuple[Path | int, ...]:
    """The paths or file descriptors behind `inputs`, which no output may replace."""
    files = (_file_of(given) for given in inputs)
    return tuple(file for file in files if file is not None)


def _file_of(given: object) -> Path | int | None:
    standard_input = 0
    if isinstance(given, Source | Log):
        return standard_input if given == STANDARD_INPUT else given.path
    name = getattr(given, "name", None)  # an open file has its path or its descriptor here
    if isinstance(name, str):
        return standard_input if name == "<stdin>" else Path(name)
    return name if isinstance(name, int) else None


def name_of(given: Source | Log) -> str:
    return given.source if isinstance(given, Log) else given.name


def joint_name(sources: Sequence[str]) -> str:
    """One name for several logs, for a message.

    >>> joint_name(["a", "b", "c"])
    'a + b + c'
    >>> joint_name(["a", "b", "c", "d"])
    'a + 2 more files + d'
    """
    if len(sources) <= _MOST_NAMES:
        return " + ".join(sources)
    return f"{sources[0]} + {len(sources) - 2:,} more files + {sources[-1]}"
