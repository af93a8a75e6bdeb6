"""Garmin's FIT, by fitdecode. It cannot go on after damage, so what came before is kept."""

import io
from collections.abc import Iterator
from typing import Any

import fitdecode
import numpy as np

from ...arrays import NO_TIME
from ...errors import InputError
from ..documents.contents import Batch
from ..documents.document import Document, PointList
from ..sources.archives import ChunkStream

_EPOCH_S = 631_065_600
"""31 December 1989, from which FIT counts."""

_SINCE_POWER_ON = 0x10000000
"""A smaller time counts from when the device was switched on."""

_SEMICIRCLE_DEG = 180 / 2**31
_COURSE_FILE = 6


def _values(frame: Any) -> dict[str, Any]:
    """Scaled numbers by name, with the enhanced field in place of the plain one."""
    values = {f.name: f.value for f in frame.fields if isinstance(f.value, int | float)}
    return values | {name[9:]: v for name, v in values.items() if name.startswith("enhanced_")}


def _messages(document: Document) -> Iterator[Any]:
    stream = io.BufferedReader(ChunkStream(document.chunks))
    options = {
        "check_crc": fitdecode.CrcCheck.READONLY,
        "error_handling": fitdecode.ErrorHandling.IGNORE,
    }
    try:
        with fitdecode.FitReader(stream, processor=None, **options) as reader:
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


def read_points(document: Document) -> Iterator[Batch]:
    """A camera's `gps_metadata` has more fixes than its records, and counts in their place."""
    found = {"record": PointList(document), "gps_metadata": PointList(document)}
    planned, offset_s = False, None
    document.new_track()
    document.contents.speed_unit_known = True
    for frame in _messages(document):
        if frame.name in found:
            values = _values(frame)
            if "position_lat" in values and "position_long" in values:
                time = values.get("timestamp")
                found[frame.name].add(
                    time and time + values.get("timestamp_ms", 0) / 1000 + _EPOCH_S,
                    values["position_lat"] * _SEMICIRCLE_DEG,
                    values["position_long"] * _SEMICIRCLE_DEG,
                    *map(values.get, ("altitude", "speed", "heading", "gps_accuracy")),
                )
        elif frame.name == "file_id":
            planned = frame.get_raw_value("type", fallback=None) == _COURSE_FILE
            document.new_track()
        elif frame.name == "timestamp_correlation":
            values = _values(frame)
            if {"timestamp", "system_timestamp"} <= values.keys():
                offset_s = int(values["timestamp"] - values["system_timestamp"])
    columns = max(found.values(), key=len).take()
    time = columns["time"]
    relative = (time != NO_TIME) & (time < (_EPOCH_S + _SINCE_POWER_ON) * 10**9)
    if offset_s is None and relative.any():
        document.warnings.add(
            "bad-time", int(np.count_nonzero(relative)), detail="they count from power-on"
        )
    time[relative] = NO_TIME if offset_s is None else time[relative] + offset_s * 10**9
    yield from document.batch(columns, planned)
