"""`read` and `stream`: one source, whole or in chunks."""

import pickle
import re
import tempfile
from collections.abc import Iterator, Mapping
from dataclasses import asdict, dataclass, field, replace
from datetime import date, tzinfo
from typing import TYPE_CHECKING

import numpy as np

from ..arrays import NO_TIME, Columns, Ints, rows_of
from ..errors import InputError, counted, refuse_warnings
from ..runs import runs_of
from .documents.contents import Batch, Contents, GrowingTable, PassOverError, UnrecognisedError
from .documents.document import Document, ReadOptions
from .formats.table import CSV_FORMAT, GPX_FORMAT, Format, get_format, recognise
from .log import POINT_COLUMNS, Log, Waypoint, recorded_frame
from .receiver import ReceiverFields
from .sources import limits
from .sources.archives import CHUNK_BYTES, GPX_ENDINGS, Unpacker
from .sources.encodings import check_encoding
from .sources.source import Input, as_source, opened
from .sources.warning_codes import WarningCounter
from .values.devices import UNNAMED, Device
from .values.time_zones import get_zone
from .values.times import to_datetime
from .values.wall_clock import place_in_zone

if TYPE_CHECKING:
    import pandas as pd

_TABLE = re.compile(
    r"""
    (?: [^\n\0<{]* \n ){0,3}                # a title
    [^\n\0<{,;\t]* ([,;\t]) [^\n\0<]* \n    # a line with a separator, and no markup
    [^\n\0<]* \1                            # and one with the same separator
    | (?: [^\n\0<{]* \n )*?                 # or any text, and two lines with decimals and blanks
    (?: [^\n\0<{]*? \d\.\d{4,20} [ ]+ [-+]?\d+\.\d{4} [^\n\0<]* \n ){2}
    """,
    re.VERBOSE,
)
_TABLE_SIGN_CHARACTERS = 1 << 15
"""Of the start of a file, in which `_TABLE` is looked for: a header of a thousand names."""

_ROUTE_MEMORY_BYTES = 4 * CHUNK_BYTES
"""The points of a longer route wait on disk until it is known whether a track follows."""


@dataclass
class _Numbering:
    """Turns rising numbers into 0, 1, 2… from chunk to chunk.

    A change of device begins a new number too. `originals` has the different numbers that
    the latest chunk came with.
    """

    originals: list[int] = field(default_factory=list)
    _count: int = 0

    def renumber(self, values: Ints, device: Ints | None, same_device: bool) -> Ints:
        begins = np.append(True, values[1:] != values[:-1])
        if device is not None:
            begins[1:] |= device[1:] != device[:-1]
        continues = same_device and bool(self.originals) and values[0] == self.originals[-1]
        first_number = self._count - 1 if continues else self._count
        self.originals = values[begins].tolist()
        self._count = first_number + len(self.originals)
        numbers = np.cumsum(begins, dtype=np.int32)
        numbers += first_number - 1
        return numbers


def _without_times(columns: Columns) -> Columns:
    """The time of a route's point says when it was made, not when it was reached."""
    count = columns["lat"].size
    return columns | {"time": np.full(count, NO_TIME), "no_zone": np.zeros(count, bool)}


class _Reader:
    """Reads one source. `batches` gives its points, and `finish` brings any to their last form."""

    def __init__(self, given: Input, options: ReadOptions, chunk_bytes: int) -> None:
        self._zone = None if options.assume_tz is None else get_zone(options.assume_tz)
        if options.encoding:
            options = replace(options, encoding=check_encoding(options.encoding))
        self._options = options
        self._chunk_bytes = chunk_bytes
        self.source, self._stream = as_source(given)
        format_name = self.source.format or options.input_format
        self._format = get_format(format_name) if format_name else None
        self.warnings = WarningCounter(self.source.name)
        self.contents = Contents()
        self.devices: tuple[Device, ...] = (UNNAMED,)  # of the points that were finished last
        self._tracks = _Numbering()
        self._segments = _Numbering()
        self._latest_time = NO_TIME
        self.receiver = ReceiverFields(self.warnings)

    def _format_of(self, document: Document) -> Format:
        """What is not recognised may be a table with other names, or GPX without its start."""
        if format := self._format or recognise(document):
            return format
        text = re.sub(r"\r\n?", "\n", document.text_head(_TABLE_SIGN_CHARACTERS))
        columns_named = self._options.columns and not text.lstrip().startswith("<")
        return CSV_FORMAT if columns_named or _TABLE.match(text) else GPX_FORMAT

    def _all_batches(self) -> Iterator[Batch]:
        """Of tracks and routes alike, from each document of the source that is a log."""
        causes = []  # why documents are no logs
        causes_of_gpx = []  # the same, for those that are named like GPX
        with opened(self.source, self._stream) as stream:
            unpacker = Unpacker(self.warnings, self._chunk_bytes)
            for member, chunks in unpacker.documents(stream, self.source.member):
                is_whole_file = unpacker.plain and self._stream is None
                document = Document(
                    member or self.source.name,
                    chunks,
                    self.warnings,
                    self._options,
                    self.contents,
                    path=self.source.path if is_whole_file else None,
                    found=self.source.found,
                )
                try:
                    yield from self._format_of(document).read(document)
                except UnrecognisedError as error:
                    cause = f"{member}: {error}" if member else str(error)
                    causes.append(cause)
                    if member.lower().endswith(GPX_ENDINGS):
                        causes_of_gpx.append(cause)
        if causes and not self.contents.track:  # none was a log
            if "damaged-archive" in self.warnings:
                raise self.warnings.refusal("the archive is damaged or cut off")
            raise self.warnings.refusal((causes_of_gpx or causes)[0])
        if causes_of_gpx:  # a picture or a text beside the logs is nothing to warn of
            self.warnings.add("skipped-member", len(causes_of_gpx), detail=causes_of_gpx[0])

    def batches(self) -> Iterator[Columns]:
        """The points of the tracks, or else those of the routes."""
        has_track = False
        route_batches = 0
        with tempfile.SpooledTemporaryFile(_ROUTE_MEMORY_BYTES) as route:
            for columns, planned in self._all_batches():
                if not planned:
                    has_track = True
                    yield columns
                elif not has_track:
                    pickle.dump(_without_times(columns), route)
                    route_batches += 1
            if has_track:
                return
            if not route_batches:
                raise self._no_points()
            self.warnings.add("route")
            route.seek(0)
            for _ in range(route_batches):
                yield pickle.load(route)

    def _no_points(self) -> InputError:
        """The refusal of a source without points, with all that may explain it."""
        cause = "no track or route points"
        if "no-fix" in self.warnings:
            cause = "no position was recorded"
        if waypoints := self.contents.waypoints.rows:
            cause += f", only {counted(waypoints, 'waypoint')}"
        for warning in self.warnings.listed():
            cause += f"; {warning.message}"
        return self.warnings.refusal(cause)

    def finish(self, columns: Columns) -> Columns:
        """The next points as a `Log` has them: numbered from 0, in UTC and in SI."""
        last_device = self.devices[-1]
        columns = self._by_device(columns)
        same_device = self.devices[0] == last_device
        if modes := self.contents.track_modes:
            tracks = runs_of(columns["track"])
            stated = [modes.get(track, np.nan) for track in tracks.value.tolist()]
            of_points = columns.get("stated_mode", np.nan)
            columns["stated_mode"] = np.fmax(of_points, tracks.spread(np.array(stated, float)))
        device = columns.get("device")
        columns["track"] = self._tracks.renumber(columns["track"], device, same_device)
        columns["segment"] = self._segments.renumber(columns["segment"], device, same_device)
        place_in_zone(columns, self._zone, self.warnings, self._latest_time)
        self._latest_time = int(columns["time"][-1])
        self.receiver.tidy(columns, self.contents.omits_zero_speeds, self.contents.speed_unit_known)
        return {name: columns[name] for name in (*POINT_COLUMNS, "device") if name in columns}

    def _by_device(self, columns: Columns) -> Columns:
        """With each device's rows together. Only several devices need a column."""
        self.devices = (UNNAMED,)
        if "device" in columns:
            self.devices, places = self.contents.devices.among(columns.pop("device"))
            if len(self.devices) > 1:
                return rows_of(columns | {"device": places}, np.argsort(places, kind="stable"))
        return columns

    def track_names(self) -> tuple[str | None, ...]:
        """Of the tracks in the points that were finished last."""
        names = self.contents.track_names
        return tuple(names.get(number) or None for number in self._tracks.originals)

    def waypoints(self) -> tuple[Waypoint, ...]:
        columns = self.contents.waypoints.columns()
        if not columns:
            return ()
        place_in_zone(columns, self._zone, WarningCounter(""))  # their times enter no figure
        fields = [columns[name].tolist() for name in ("name", "lat", "lon", "elevation_m", "time")]
        return tuple(
            Waypoint(
                name or None, lat, lon, None if np.isnan(height) else height, to_datetime(time)
            )
            for name, lat, lon, height, time in zip(*fields, strict=True)
        )


def _all_points(reader: _Reader) -> Columns:
    """If memory runs out, the rest is still counted, to tell whether more memory would help."""
    table: GrowingTable | None = GrowingTable()
    count = 0
    for batch in reader.batches():
        count += batch["lat"].size
        if count > limits.POINTS:
            raise reader.warnings.refusal(f"over the limit of {limits.POINTS:,} points")
        if table is not None:
            try:
                table.add(batch)
            except MemoryError:
                table = None
    if table is None:
        raise reader.warnings.refusal(f"its {count:,} points need more memory than there is")
    return table.columns()


def read(
    source: Input,
    *,
    assume_tz: str | tzinfo | None = None,
    encoding: str | None = None,
    strict: bool = False,
    input_format: str | None = None,
    columns: str | Mapping[str, str] | None = None,
    assume_date: str | date | None = None,
    _chunk_bytes: int = CHUNK_BYTES,
) -> Log:
    """Read a log in any known format, with its points as they were recorded.

    Args:
        source: a path, `-` for standard input, a file opened in binary mode, or a gpxpy GPX object.
            Gzip and zip are unpacked, and the logs of one zip file become tracks of one `Log`.
        assume_tz: the zone of times that name none, such as `Europe/Prague` or `+02:00`. Without
            it they are taken as UTC, with a warning.
        encoding: the code page of the text, such as `cp1250`, in place of the declared one.
        strict: refuse a log that gets any warning.
        input_format: a format such as `nmea`, in place of recognition by content.
        columns: the columns of a table by role, as `{"lat": "Breite"}` or `"lat=Breite"`.
        assume_date: the first day of a log that has a clock but no date. In a table, it also
            settles whether the day or the month comes first.

    Returns:
        The log. Whatever was repaired or left out is in its `warnings`.

    Raises:
        InputError: the source cannot be read, is no log, or has no points.
        ArgumentError: a zone, encoding, format, role or date is not known.

    >>> import io
    >>> table = io.BytesIO(b"time,lat,lon\\n2025-05-14 07:40:00,49.83,18.16\\n")
    >>> log = read(table, assume_tz="Europe/Prague")
    >>> print(log.points["time"][0], log.warnings)
    2025-05-14 05:40:00+00:00 []
    """
    options = ReadOptions(assume_tz, encoding, input_format, columns, assume_date)
    reader = _Reader(source, options, _chunk_bytes)
    arrays = reader.finish(_all_points(reader))
    if reader.source.found and reader.contents.own:
        raise PassOverError("written by tracklog")
    warnings = reader.warnings.listed()
    if strict:
        refuse_warnings(warnings)
    return Log(
        reader.source.name,
        arrays,
        warnings,
        name=reader.contents.name,
        track_names=reader.track_names(),
        waypoints=reader.waypoints(),
        path=reader.source.path,
        found=reader.source.found,
        guessed_speed_unit_m_s=reader.receiver.guessed_unit_m_s,
        devices=reader.devices,
    )


def stream(
    source: Input,
    *,
    assume_tz: str | tzinfo | None = None,
    encoding: str | None = None,
    strict: bool = False,
    input_format: str | None = None,
    columns: str | Mapping[str, str] | None = None,
    assume_date: str | date | None = None,
    _chunk_bytes: int = CHUNK_BYTES,
) -> Iterator["pd.DataFrame"]:
    """The points of `read` as DataFrames of bounded size, in memory that does not grow.

    The arguments are those of `read`. With `strict`, the error comes at the first chunk that has a
    warning. Index, tracks and segments are numbered on from chunk to chunk. A chunk's
    `attrs["warnings"]` lists the warnings so far as dicts, and the last one's lists them all.

    >>> import io
    >>> table = io.BytesIO(b"lat,lon\\n49.83,18.16\\n49.84,18.17\\n")
    >>> sum(len(chunk) for chunk in stream(table))
    2
    """
    options = ReadOptions(assume_tz, encoding, input_format, columns, assume_date)
    reader = _Reader(source, options, _chunk_bytes)
    batches = reader.batches()
    rows_done = 0
    following = next(batches, None)
    while following is not None:
        batch = following
        following = next(batches, None)  # looking ahead lets the last chunk tell of a cut-off file
        finished = reader.finish(batch)
        chunk = recorded_frame(finished, reader.devices)
        chunk.index += rows_done
        rows_done += len(chunk)
        warnings = reader.warnings.listed()
        if strict:
            refuse_warnings(warnings)
        chunk.attrs["warnings"] = [asdict(warning) for warning in warnings]
        yield chunk
