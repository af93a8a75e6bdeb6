"""One unpacked file, as a format's reader gets it, and the way back from its values to a batch."""

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import date, tzinfo
from itertools import chain
from pathlib import Path
from typing import Any

import numpy as np

from ...arrays import NO_TIME, Columns, Floats, Ints, Mask, rows_of
from ...errors import ArgumentError
from ...quantities import days_between
from ..sources import limits
from ..sources.archives import take_chunks
from ..sources.encodings import decoded
from ..sources.warning_codes import WarningCounter
from ..values.buffer import buffer_of
from ..values.numbers import check_positions, parse_numbers
from ..values.times import parse_times
from .contents import Batch, Contents

_COMMENT = re.compile(r"(?s)<!--.*?(?:-->|\Z)")
_EPOCH_UNITS = (1e11, 1e14, 1e17)
"""A count since 1970 that is larger than these is in milli-, micro- and nanoseconds."""


@dataclass(frozen=True)
class ReadOptions:
    """What the caller knows and the file may not say."""

    assume_tz: str | tzinfo | None = None
    encoding: str | None = None
    input_format: str | None = None
    columns: str | Mapping[str, str] | None = None
    assume_date: str | date | None = None


def assumed_day(options: ReadOptions) -> int | None:
    """Days since 1970."""
    if options.assume_date is None:
        return None
    first, last = days_between(options.assume_date, options.assume_date)
    if first != last or not 1900 <= first.year < 2190:
        raise ArgumentError(f"{options.assume_date!r} is not a day: write it as 2025-05-14")
    return (first - date(1970, 1, 1)).days


@dataclass
class Document:
    """`path` is given if the document is that whole file. A `found` one was not named."""

    name: str
    chunks: Iterator[bytes]
    warnings: WarningCounter
    options: ReadOptions = field(default_factory=ReadOptions)
    contents: Contents = field(default_factory=Contents)
    path: Path | None = None
    found: bool = False

    def head(self, size: int) -> bytes:
        """At least the first `size` bytes, which are still read afterwards."""
        taken = take_chunks(self.chunks, size)
        self.chunks = chain(taken, self.chunks)
        return b"".join(taken)

    def text_head(self, size: int) -> str:
        """The first characters, without comments if it is XML."""
        wanted = size
        while True:
            raw = self.head(wanted)[:wanted]
            text = "".join(decoded(iter([raw]), self.options.encoding))
            if text.lstrip().startswith("<"):
                text = _COMMENT.sub("", text)
            if 8 * len(text) > size or len(raw) < wanted or wanted > limits.TOKEN_BYTES:
                return text[:size]
            wanted *= 8

    def texts(self) -> Iterator[str]:
        return decoded(self.chunks, self.options.encoding)

    def lines(self) -> Iterator[tuple[bytes, int]]:
        """Whole lines in UTF-8, a chunk at a time, each with the number of its first line.

        Only the very last line may lack its end.
        """
        rest, number = b"", 1
        for text in self.texts():
            data = rest + text.encode("utf-8", "replace")
            held = data[-1:] == b"\r"  # its line feed may follow
            data = _with_line_feeds(data[: len(data) - held])
            data = re.sub(rb"(\0{64})\0+", rb"\1", data) if b"\0" in data else data
            whole, end, rest = data.rpartition(b"\n")
            rest += b"\r" * held
            if max(len(rest), data.find(b"\n")) > limits.TOKEN_BYTES:
                raise self.warnings.refusal(
                    f"over the limit of {limits.TOKEN_BYTES:,} bytes in one line", number
                )
            if end:
                yield whole + end, number
                number += whole.count(b"\n") + 1
        if rest.strip(b"\0\x1a \r"):
            yield rest.replace(b"\r", b"\n"), number

    def new_track(self, name: str | None = None) -> None:
        self.contents.track += 1
        self.contents.segment += 1
        if name:
            self.contents.track_names[self.contents.track] = name

    def add_waypoints(self, columns: Columns, names: Sequence[Any]) -> None:
        texts = np.array([name if isinstance(name, str) else None for name in names], object)
        for batch in self.batch(columns | {"name": texts}):
            self.contents.waypoints.add(batch.columns)
        if self.contents.waypoints.rows > limits.WAYPOINTS:
            raise self.warnings.refusal(
                f"over the limit of {limits.WAYPOINTS:,} waypoints and names"
            )

    def numbers(self, values: Sequence[Any]) -> Floats:
        """From numbers, texts and None."""
        with suppress(TypeError, ValueError, OverflowError):
            if (found := np.array(values, float)).ndim == 1:
                return np.where(np.isfinite(found), found, np.nan)
        parsed = parse_numbers(*buffer_of(["" if v is None else str(v) for v in values]))
        if parsed.bad.any():
            self.warnings.add("bad-number", int(np.count_nonzero(parsed.bad)))
        return parsed.values

    def times(self, values: Sequence[Any]) -> tuple[Ints, Mask]:
        """From ISO texts, counts since 1970 and None. Also which of them name no zone."""
        with suppress(TypeError, ValueError, OverflowError):
            if (counts := np.array(values, float)).ndim == 1:
                return from_epoch(counts), np.zeros(len(values), bool)
        buffer = buffer_of(texts := ["" if v is None else str(v) for v in values])
        time, no_zone, bad, ambiguous = parse_times(*buffer)
        if bad.any():
            time[bad] = from_epoch(parse_numbers(buffer[0], buffer[1][bad], buffer[2][bad]).values)
        for code, unread in ("bad-time", bad & (time == NO_TIME)), ("ambiguous-date", ambiguous):
            if unread.any():
                first = texts[unread.argmax()][:32]
                self.warnings.add(code, int(np.count_nonzero(unread)), detail=f"first: {first!r}")
        return time, no_zone

    def batch(self, columns: Columns, planned: bool = False) -> Iterator[Batch]:
        """The rows with a valid position, if there are any, in the current track and segment."""
        count = columns["lat"].size
        columns = {
            "track": np.full(count, self.contents.track, np.int32),
            "segment": np.full(count, self.contents.segment, np.int32),
            "time": np.full(count, NO_TIME),
            "no_zone": np.zeros(count, bool),
            "elevation_m": np.full(count, np.nan),
        } | columns
        placed, wrapped = check_positions(columns["lat"], columns["lon"])
        for code, rows in ("bad-position", ~placed), ("longitude-wrapped", wrapped):
            if rows.any():
                self.warnings.add(code, int(np.count_nonzero(rows)))
        if placed.any():
            yield Batch(rows_of(columns, placed), planned)


def _with_line_feeds(data: bytes) -> bytes:
    """Whatever ends the lines of `data`."""
    text = np.frombuffer(data + b"\n", np.uint8)
    if (text[np.flatnonzero(text == ord("\r")) + 1] == ord("\n")).all() and data[-1:] != b"\r":
        return data.replace(b"\r", b"")  # far faster than the general case
    return data.replace(b"\r\n", b"\n").replace(b"\r", b"\n")


def from_epoch(counts: Floats) -> Ints:
    """Seconds since 1970, or a finer unit, as nanoseconds. Zero and less mean unknown."""
    seconds = counts / 1000.0 ** np.searchsorted(_EPOCH_UNITS, counts)
    known = (seconds > 0) & (seconds < 6.9e9)  # the year 2188
    return np.where(
        known, (np.where(known, seconds, 0) * 1e6).round().astype(np.int64) * 1000, NO_TIME
    )


class PointList:
    """Gathers points one by one, for the formats whose parsers hand them over so."""

    _NUMBERS = (
        "lat",
        "lon",
        "elevation_m",
        "receiver_speed_m_s",
        "receiver_course_deg",
        "accuracy_m",
    )

    def __init__(self, document: Document) -> None:
        self._document, self._rows = document, list[tuple[Any, ...]]()

    def __len__(self) -> int:
        return len(self._rows)

    def add(
        self,
        time: Any,
        lat: Any,
        lon: Any,
        height: Any = None,
        speed: Any = None,
        course: Any = None,
        accuracy: Any = None,
    ) -> None:
        at = self._document.contents
        self._rows.append((at.track, at.segment, time, lat, lon, height, speed, course, accuracy))

    def take(self) -> Columns:
        track, segment, time, *numbers = zip(*self._rows, strict=True) if self._rows else [()] * 9
        self._rows = []
        columns: Columns = {
            "track": np.array(track, np.int32),
            "segment": np.array(segment, np.int32),
        }
        columns["time"], columns["no_zone"] = self._document.times(time)
        return columns | dict(zip(self._NUMBERS, map(self._document.numbers, numbers), strict=True))

    def batch(self, least: int = 1, planned: bool = False) -> Iterator[Batch]:
        """The points so far, once there are at `least` so many."""
        if len(self._rows) >= least:
            yield from self._document.batch(self.take(), planned)
