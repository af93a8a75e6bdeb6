"""One unpacked file, as a format's reader gets it, and the way back from its values to a batch."""

import re
from collections.abc import Iterator, Mapping, Sequence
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
from ..values.days import day_number
from ..values.devices import with_gaps_filled
from ..values.numbers import check_positions, parse_numbers
from ..values.times import from_epoch, parse_times
from .contents import Batch, Contents

_COMMENT = re.compile(r"(?s)<!--.*?(?:-->|\Z)")

_LONG_RUN_OF_NULS = re.compile(rb"(\0{64})\0+")
"""An unwritten part of a card. It is shortened, or it would count as an endless line."""

_MOST_BYTES_PER_CHARACTER = 8
"""Twice as many as in UTF-32. A head that yields fewer characters is mostly comments."""


@dataclass(frozen=True)
class ReadOptions:
    """What the caller knows and the file may not say. `read` explains each field."""

    assume_tz: str | tzinfo | None = None
    encoding: str | None = None
    input_format: str | None = None
    columns: str | Mapping[str, str] | None = None
    assume_date: str | date | None = None


def assumed_day(options: ReadOptions) -> int | None:
    """The day of `assume_date` as days since 1970, or None if none is given."""
    if options.assume_date is None:
        return None
    first, last = days_between(options.assume_date, options.assume_date)
    day = day_number(first.year, first.month, first.day)
    if first != last or day is None:
        raise ArgumentError(f"{options.assume_date!r} is not a day: write it as 2025-05-14")
    return day


@dataclass
class Document:
    """One unpacked file.

    A format's reader takes its bytes by `chunks`, `texts` or `lines`, and returns what `batch`
    makes of its columns. `warnings` and `contents` are shared by all documents of one source.
    """

    name: str
    chunks: Iterator[bytes]
    warnings: WarningCounter
    options: ReadOptions = field(default_factory=ReadOptions)
    contents: Contents = field(default_factory=Contents)
    path: Path | None = None  # only if the document is that whole file
    found: bool = False  # by a search, and not named by the user

    def head(self, size: int) -> bytes:
        """At least the first `size` bytes, which are still read afterwards."""
        taken = take_chunks(self.chunks, size)
        self.chunks = chain(taken, self.chunks)
        return b"".join(taken)

    def text_head(self, size: int) -> str:
        """Up to `size` characters from the start, without comments if it is XML."""
        wanted = size
        while True:
            raw = self.head(wanted)[:wanted]
            text = "".join(decoded(iter([raw]), self.options.encoding))
            if text.lstrip().startswith("<"):
                text = _COMMENT.sub("", text)
            enough = len(text) * _MOST_BYTES_PER_CHARACTER > size
            at_end = len(raw) < wanted
            if enough or at_end or wanted > limits.TOKEN_BYTES:
                return text[:size]
            wanted *= 8

    def texts(self) -> Iterator[str]:
        """The decoded text, a chunk at a time."""
        return decoded(self.chunks, self.options.encoding)

    def lines(self) -> Iterator[tuple[bytes, int]]:
        """Whole lines in UTF-8, a chunk at a time, each with the number of its first line.

        They end in a line feed, whatever the file has. Only the very last line may lack its end.
        """
        rest = b""
        number = 1
        for text in self.texts():
            data = rest + text.encode("utf-8", "replace")
            held = b"\r" if data.endswith(b"\r") else b""  # its line feed may be in the next chunk
            data = _with_line_feeds(data.removesuffix(held))
            if b"\0" in data:
                data = _LONG_RUN_OF_NULS.sub(rb"\1", data)
            end = data.rfind(b"\n") + 1
            rest = data[end:] + held
            if max(len(rest), data.find(b"\n")) > limits.TOKEN_BYTES:
                raise self.warnings.refusal(
                    f"over the limit of {limits.TOKEN_BYTES:,} bytes in one line", number
                )
            if end:
                yield data[:end], number
                number += data.count(b"\n")
        if rest.strip(b"\0\x1a \r"):  # more than padding, or the mark that ends a file in DOS
            yield rest.replace(b"\r", b"\n"), number

    def new_track(self, name: str | None = None) -> None:
        """Begin a track, and a segment in it."""
        self.contents.track += 1
        self.contents.segment += 1
        if name:
            self.contents.track_names[self.contents.track] = name

    def add_waypoints(self, columns: Columns, names: Sequence[Any]) -> None:
        """Keep the rows of `columns` as waypoints. A name that is no text counts as none."""
        texts = np.array([name if isinstance(name, str) else None for name in names], object)
        for batch in self.batch(columns | {"name": texts}):
            self.contents.waypoints.add(batch.columns)
        if self.contents.waypoints.rows > limits.WAYPOINTS:
            raise self.warnings.refusal(
                f"over the limit of {limits.WAYPOINTS:,} waypoints and names"
            )

    def numbers(self, values: Sequence[Any]) -> Floats:
        """A column from numbers, texts and None. What is no number is NaN, with a warning."""
        if (numbers := _as_floats(values)) is not None:
            return np.where(np.isfinite(numbers), numbers, np.nan)
        parsed = parse_numbers(*buffer_of(_as_texts(values)))
        self.warnings.add_rows("bad-number", parsed.bad)
        return parsed.values

    def times(self, values: Sequence[Any]) -> tuple[Ints, Mask]:
        """A column from written times, counts since 1970 and None, and which times name no zone."""
        if (counts := _as_floats(values)) is not None:
            return from_epoch(counts), np.zeros(len(values), bool)
        texts = _as_texts(values)
        buffer, start, stop = buffer_of(texts)
        time, no_zone, bad, ambiguous = parse_times(buffer, start, stop)
        if bad.any():  # counts may stand among written times
            time[bad] = from_epoch(parse_numbers(buffer, start[bad], stop[bad]).values)
        self.warnings.add_rows("bad-time", bad & (time == NO_TIME), texts)
        self.warnings.add_rows("ambiguous-date", ambiguous, texts)
        return time, no_zone

    def batch(self, columns: Columns, planned: bool = False) -> Iterator[Batch]:
        """The rows with a valid position as one batch, or nothing if there are none.

        `columns` needs only `lat` and `lon`. Without `track` and `segment`, the rows are in the
        current ones. `planned` marks the points of a route.
        """
        count = columns["lat"].size
        columns = {
            "track": np.full(count, self.contents.track, np.int32),
            "segment": np.full(count, self.contents.segment, np.int32),
            "time": np.full(count, NO_TIME),
            "no_zone": np.zeros(count, bool),
            "elevation_m": np.full(count, np.nan),
        } | columns
        placed = valid_positions(columns, self.warnings)
        if placed.any():
            yield Batch(rows_of(columns, placed), planned)


def valid_positions(columns: Columns, warnings: WarningCounter) -> Mask:
    """Which rows have a valid position. Longitudes are wrapped in place, and both are warned of."""
    placed, wrapped = check_positions(columns["lat"], columns["lon"])
    warnings.add_rows("bad-position", ~placed)
    warnings.add_rows("longitude-wrapped", wrapped)
    return placed


def _as_floats(values: Sequence[Any]) -> Floats | None:
    """The quick way, or None if some value is neither None nor a number that NumPy can read."""
    try:
        numbers = np.array(values, float)
    except (TypeError, ValueError, OverflowError):
        return None
    return numbers if numbers.ndim == 1 else None


def _as_texts(values: Sequence[Any]) -> list[str]:
    return ["" if value is None else str(value) for value in values]


def _with_line_feeds(data: bytes) -> bytes:
    """`data` with LF in place of each CR LF, and of each CR that stands alone."""
    text = np.frombuffer(data + b" ", np.uint8)
    after_returns = text[np.flatnonzero(text == ord("\r")) + 1]
    if (after_returns == ord("\n")).all():
        return data.replace(b"\r", b"")  # far faster than the general case
    return data.replace(b"\r\n", b"\n").replace(b"\r", b"\n")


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
    _FIELDS = ("track", "segment", "time", *_NUMBERS, "stated_mode", "device")

    def __init__(self, document: Document) -> None:
        self._document = document
        self._rows: list[tuple[Any, ...]] = []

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
        *,
        mode: float = np.nan,
        device: float = np.nan,
    ) -> None:
        """Add a point to the current segment. Values are as the file has them, and parsed later.

        `mode` is the code of the means of travel that the file states for the step to it, and
        `device` a number from `Contents.devices`.
        """
        at = self._document.contents
        numbers = lat, lon, height, speed, course, accuracy
        self._rows.append((at.track, at.segment, time, *numbers, mode, device))

    def take(self) -> Columns:
        """The points so far as parsed columns. The list is empty afterwards."""
        values: dict[str, Sequence[Any]] = dict.fromkeys(self._FIELDS, ())
        if self._rows:
            values = dict(zip(self._FIELDS, zip(*self._rows, strict=True), strict=True))
        self._rows = []
        columns: Columns = {name: np.array(values[name], np.int32) for name in ("track", "segment")}
        columns["time"], columns["no_zone"] = self._document.times(values["time"])
        for name in self._NUMBERS:
            columns[name] = self._document.numbers(values[name])
        modes = np.array(values["stated_mode"], float)
        if not np.isnan(modes).all():
            columns["stated_mode"] = modes
        devices = np.array(values["device"], float)
        if not np.isnan(devices).all():
            columns["device"] = with_gaps_filled(devices)
        return columns

    def batch(self, least: int = 1, planned: bool = False) -> Iterator[Batch]:
        """The points so far as a batch, once there are at `least` so many."""
        if len(self._rows) >= least:
            yield from self._document.batch(self.take(), planned)
