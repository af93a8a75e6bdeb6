"""Garmin's FIT, by fitdecode. It cannot go on after damage, so what came before is kept."""

import io
from collections.abc import Iterator
from typing import Any

import fitdecode
import numpy as np

from ...arrays import NO_TIME, Floats, Ints
from ...errors import InputError
from ...unit_sizes import SECOND_NS
from ..documents.contents import Batch
from ..documents.document import Document, PointList
from ..sources.archives import ChunkStream
from ..values.mode_labels import mode_of_label, modes_during

_EPOCH_S = 631_065_600
"""31 December 1989, from which FIT counts, in seconds since 1970."""

_LEAST_TRUE_TIMESTAMP = 0x10000000
"""A smaller timestamp counts from when the device was switched on."""

_SEMICIRCLE_DEG = 180 / 2**31
"""FIT's unit of latitude and longitude."""

_COURSE_FILE_TYPE = 6
"""The `type` in the `file_id` of a planned course."""


def _numbers(message: Any) -> dict[str, float]:
    """A message's numbers by name, with an enhanced field in place of the plain one.

    A developer's own fields are left out: they may have any name and unit, or none.
    """
    numbers = {
        field.name: field.value
        for field in message.fields
        if isinstance(field.value, int | float) and not (field.field_def and field.field_def.is_dev)
    }
    enhanced = {
        name.removeprefix("enhanced_"): value
        for name, value in numbers.items()
        if name.startswith("enhanced_")
    }
    return numbers | enhanced


def _messages(document: Document) -> Iterator[Any]:
    """The data messages, up to the end of the file or to the first damage."""
    try:
        with fitdecode.FitReader(
            io.BufferedReader(ChunkStream(document.chunks)),
            processor=None,
            check_crc=fitdecode.CrcCheck.READONLY,
            error_handling=fitdecode.ErrorHandling.IGNORE,
        ) as reader:
            for frame in reader:
                if frame.frame_type == fitdecode.FIT_FRAME_DATA:
                    yield frame
                elif frame.frame_type == fitdecode.FIT_FRAME_CRC and not frame.matched:
                    document.warnings.add("damaged", detail="the checksum is wrong")
    except (InputError, OSError):
        raise
    except fitdecode.FitEOFError:
        document.warnings.add("truncated")
    except Exception:  # damaged definitions make it raise errors of any kind
        document.warnings.add("damaged", detail="nothing after it can be read")


def _mode_of_sport(message: Any) -> float:
    number = message.get_raw_value("sport", fallback=None)
    return mode_of_label(fitdecode.profile.FIELD_TYPES["sport"].enum.get(number))


def _modes_of_sessions(time: Ints, sessions: list[tuple[int, float]]) -> Floats:
    """Each session has its start and its mode, and lasts until the next one starts."""
    start_s, modes = np.array(sorted(sessions)).T
    start = (start_s.astype(np.int64) + _EPOCH_S) * SECOND_NS
    start[0] = NO_TIME  # fixes may come before the timer is started
    return modes_during(time, start, np.full(start.size, time.max(initial=0)), modes)


def _add_fix(points: PointList, numbers: dict[str, float], mode: float) -> None:
    """A record without a position is normal: it holds a pulse, say."""
    if "position_lat" not in numbers or "position_long" not in numbers:
        return
    time = None
    if timestamp := numbers.get("timestamp"):
        time = timestamp + numbers.get("timestamp_ms", 0) / 1000 + _EPOCH_S
    points.add(
        time,
        lat=numbers["position_lat"] * _SEMICIRCLE_DEG,
        lon=numbers["position_long"] * _SEMICIRCLE_DEG,
        height=numbers.get("altitude"),
        speed=numbers.get("speed"),
        course=numbers.get("heading"),
        accuracy=numbers.get("gps_accuracy"),
        mode=mode,
    )


def _correct_times_since_power_on(document: Document, time: Ints, power_on_s: int | None) -> None:
    """Move such times, in place, by the timestamp of power-on. Without that they are missing."""
    since_power_on = (time != NO_TIME) & (time < (_EPOCH_S + _LEAST_TRUE_TIMESTAMP) * SECOND_NS)
    if power_on_s is not None:
        time[since_power_on] += power_on_s * SECOND_NS
    elif count := int(np.count_nonzero(since_power_on)):
        time[since_power_on] = NO_TIME
        document.warnings.add("bad-time", count, detail="they count from power-on")


def read_points(document: Document) -> Iterator[Batch]:
    """The records of `document` that have a position. Those of a course are marked as planned.

    A camera also writes `gps_metadata`. If that has more fixes, it counts in place of the records.
    """
    records = PointList(document)
    camera_fixes = PointList(document)
    planned = False
    power_on_s = None
    mode = np.nan  # the sport is named before its records, or after them in a session, or both
    sessions = []
    document.new_track()
    document.contents.speed_unit_known = True
    for message in _messages(document):
        if message.name == "record":
            _add_fix(records, _numbers(message), mode)
        elif message.name == "gps_metadata":
            _add_fix(camera_fixes, _numbers(message), mode)
        elif message.name == "sport":
            mode = _mode_of_sport(message)
        elif message.name == "session":
            start_s = int(_numbers(message).get("start_time", 0))
            sessions.append((start_s, _mode_of_sport(message)))
        elif message.name == "file_id":
            planned = message.get_raw_value("type", fallback=None) == _COURSE_FILE_TYPE
            document.new_track()
        elif message.name == "timestamp_correlation":  # one moment by both clocks
            numbers = _numbers(message)
            if "timestamp" in numbers and "system_timestamp" in numbers:
                power_on_s = int(numbers["timestamp"] - numbers["system_timestamp"])
    columns = max(records, camera_fixes, key=len).take()
    if sessions and "stated_mode" not in columns:
        columns["stated_mode"] = _modes_of_sessions(columns["time"], sessions)
    _correct_times_since_power_on(document, columns["time"], power_on_s)
    yield from document.batch(columns, planned)
