"""Whatever a caller may pass as a drive, brought to logs."""

import os
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, Union

import numpy as np

from ..arrays import NO_TIME, concatenated, rows_of
from ..cleaning import MOSTLY
from ..errors import ArgumentError, InputError
from ..geodesy.cartesian import step_lengths, to_cartesian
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

if TYPE_CHECKING:
    import pandas as pd

OneInput = Union[Input, Log, "pd.DataFrame"]
Inputs = OneInput | Iterable[OneInput]


def listed(given: Inputs, options: Options) -> tuple[list[OneInput], Search]:
    """One item a log, with folders and zip files opened up; and the search that did so."""
    single = isinstance(given, str | bytes) or any(hasattr(given, x) for x in ("read", "columns"))
    items: list[Any] = list(given) if isinstance(given, Iterable) and not single else [given]
    if not items:
        raise ArgumentError("no input was given")
    search = find_sources(
        [item for item in items if isinstance(item, str | os.PathLike | Source)], options.reading
    )
    others = [item for item in items if not isinstance(item, str | os.PathLike | Source)]
    return [*with_videos_listed(search.sources), *others], search


def files_of(inputs: Iterable[object]) -> tuple[Path | int, ...]:
    """The paths or file descriptors behind `inputs`, which no output may replace."""
    found: list[Path | int] = []
    for given in inputs:
        if isinstance(given, Source | Log):
            found += [0] if given == STANDARD_INPUT else [given.path] if given.path else []
        elif isinstance(name := getattr(given, "name", None), str | int):
            found.append(0 if name == "<stdin>" else Path(name) if isinstance(name, str) else name)
    return tuple(found)


def _is_timed_log(log: Log, options: Options) -> bool:
    """A list of customers or earthquakes has times and places too, but nobody travelled them."""
    timed = rows_of(log.arrays, log.arrays["time"] != NO_TIME)
    seconds = np.diff(timed["time"]) / 1e9
    seconds *= np.sign(np.sign(seconds).sum())  # a log may have its newest point first
    if not seconds.any():
        return False
    metres, settings = step_lengths(to_cartesian(timed["lat"], timed["lon"])), options.settings
    travel = (seconds >= 0) & (seconds <= settings.max_interval_s)
    travel &= metres <= settings.max_speed_m_s * np.maximum(seconds, 1)
    return bool(np.mean(travel) > 1 / 2 and np.mean(seconds >= 0) >= MOSTLY)


def as_log(given: OneInput, options: Options) -> Log:
    loose: Any = given
    if isinstance(given, Log):
        return given
    if hasattr(given, "columns"):
        return read_dataframe(loose, options.assume_tz, options.columns)[0]
    log = read(loose, **vars(options.reading))
    if log.found and not _is_timed_log(log, options):
        raise PassOverError("no timed log")
    return log


def load(given: OneInput, options: Options) -> Log:
    """The log, with its times shifted if the options ask for that."""
    log, seconds = as_log(given, options), options.shift_time_s
    if not seconds:
        return log
    time = log.arrays["time"]
    moved = np.where(time == NO_TIME, NO_TIME, time + round(seconds * 10**6) * 1000)
    if ((moved > time) != (seconds > 0))[time != NO_TIME].any():
        raise InputError(f"{log.source}: the shifted times are out of range")
    return log.with_arrays(log.arrays | {"time": moved})


def joint_name(sources: Sequence[str]) -> str:
    """
    >>> joint_name("ab"), joint_name("abcde")
    ('a + b', 'a + 3 more files + e')
    """
    many = len(sources) > 3
    return " + ".join(
        [sources[0], f"{len(sources) - 2:,} more files", sources[-1]] if many else sources
    )


def joined(logs: list[Log]) -> Log:
    """Several logs as one, with a column `source` that holds each row's place in `logs`."""
    parts, tracks, segments = [], 0, 0
    for number, log in enumerate(logs):
        part = dict(log.arrays, source=np.full(log.arrays["lat"].size, number, np.int32))
        part["track"], part["segment"] = part["track"] + tracks, part["segment"] + segments
        tracks, segments = part["track"][-1] + 1, part["segment"][-1] + 1
        parts.append(part)
    return Log(joint_name([log.source for log in logs]), concatenated(parts))
