"""`read` and `stream`: one source, whole or in chunks."""

import pickle
import re
import tempfile
from collections.abc import Iterator, Mapping
from dataclasses import asdict, dataclass, field, replace
from datetime import date, tzinfo
from itertools import chain, pairwise
from typing import TYPE_CHECKING

import numpy as np

from ..arrays import NO_TIME, Columns, Ints
from ..errors import InputError, counted, refuse_warnings
from ..frames import to_frame
from .documents.contents import Batch, Contents, GrowingTable, PassOverError, UnrecognisedError
from .documents.document import Document, ReadOptions
from .formats.table import CSV_FORMAT, GPX_FORMAT, Format, get_format, recognise
from .log import POINT_COLUMNS, Log, Waypoint
from .receiver import ReceiverFields
from .sources import limits
from .sources.archives import CHUNK_BYTES, GPX_ENDINGS, Unpacker
from .sources.encodings import check_encoding
from .sources.source import Input, as_source, opened
from .sources.warning_codes import WarningCounter
from .values.time_zones import get_zone, place_in_zone
from .values.times import to_datetime

if TYPE_CHECKING:
    import pandas as pd


_TABLE = re.compile(r"(?:[^\n\0<{]*\n){0,3}[^\n\0<{,;\t]*([,;\t])[^\n\0<]*\n[^\n\0<]*\1")


@dataclass
class _Numbering:
    """Turns rising numbers into 0, 1, 2… from chunk to chunk. `originals` has those of a chunk."""

    originals: list[int] = field(default_factory=list)
    _count: int = 0

    def renumber(self, values: Ints) -> Ints:
        new = np.append(values[0] not in self.originals[-1:], values[1:] != values[:-1])
        numbers = np.cumsum(new, dtype=np.int32)
        numbers += self._count - 1
        self._count = int(numbers[-1]) + 1
        new[0] = True
        self.originals = values[new].tolist()
        return numbers


class _Reader:
    """Reads one source. `batches` gives its points, and `finish` brings any to their last form."""

    def __init__(self, given: Input, options: ReadOptions, chunk_bytes: int) -> None:
        self._zone = None if options.assume_tz is None else get_zone(options.assume_tz)
        self._options = replace(
            options, encoding=options.encoding and check_encoding(options.encoding)
        )
        self.source, self._stream = as_source(given)
        chosen = self.source.format or options.input_format
        self._format, self._chunk_bytes = get_format(chosen) if chosen else None, chunk_bytes
        self.warnings, self.contents = WarningCounter(self.source.name), Contents()
        self.tracks, self._segments = _Numbering(), _Numbering()
        self._latest = NO_TIME
        self._receiver = ReceiverFields(self.warnings)

    def _format_of(self, document: Document) -> Format:
        """What is not recognised may be a table with other names, or GPX without its start."""
        if format := self._format or recognise(document):
            return format
        text = document.text_head(1024)
        named = self._options.columns and not text.lstrip().startswith("<")
        return CSV_FORMAT if named or _TABLE.match(text) else GPX_FORMAT

    def _documents(self) -> Iterator[Batch]:
        source, warnings, causes, skipped = self.source, self.warnings, [], []
        with opened(source, self._stream) as stream:
            unpacker = Unpacker(warnings, self._chunk_bytes)
            for member, chunks in unpacker.documents(stream, source.member):
                whole = source.path if unpacker.plain and self._stream is None else None
                document = Document(
                    member or source.name,
                    chunks,
                    warnings,
                    self._options,
                    self.contents,
                    whole,
                    source.found,
                )
                try:
                    yield from self._format_of(document).read(document)
                except UnrecognisedError as cause:
                    causes.append(f"{member}: {cause}" if member else str(cause))
                    skipped += causes[-1:] * member.lower().endswith(GPX_ENDINGS)
        if causes and not self.contents.track:
            damaged = "damaged-archive" in warnings
            raise warnings.refusal(
                "the archive is damaged or cut off" if damaged else (skipped + causes)[0]
            )
        if skipped:  # a picture or a text beside the logs is nothing to warn of
            warnings.add("skipped-member", len(skipped), detail=skipped[0])

    def batches(self) -> Iterator[Columns]:
        """The track's points, or else the route's, which wait on disk if they are many."""
        has_track, waiting = False, 0
        with tempfile.SpooledTemporaryFile(4 * CHUNK_BYTES) as route:
            for columns, planned in self._documents():
                if not planned:
                    has_track = True
                    yield columns
                elif not has_track:
                    # The time of a route's point says when it was made, not when it was reached.
                    untimed = np.full(columns["lat"].size, NO_TIME)
                    pickle.dump(columns | {"time": untimed, "no_zone": untimed > 0}, route)
                    waiting += 1
            if has_track:
                return
            if not waiting:
                raise self._no_points()
            self.warnings.add("route")
            route.seek(0)
            for _ in range(waiting):
                yield pickle.load(route)

    def _no_points(self) -> InputError:
        waypoints = self.contents.waypoints.rows
        only = f", only {counted(waypoints, 'waypoint')}" if waypoints else ""
        lack = (
            "no position was recorded" if "no-fix" in self.warnings else "no track or route points"
        )
        causes = "".join(f"; {warning.message}" for warning in self.warnings.listed())
        return self.warnings.refusal(f"{lack}{only}{causes}")

    def finish(self, columns: Columns) -> Columns:
        columns["track"] = self.tracks.renumber(columns["track"])
        columns["segment"] = self._segments.renumber(columns["segment"])
        place_in_zone(columns, self._zone, self.warnings, self._latest)
        self._latest = int(columns["time"][-1])
        self._receiver.tidy(
            columns, self.contents.omits_zero_speeds, self.contents.speed_unit_known
        )
        return {name: columns[name] for name in POINT_COLUMNS if name in columns}

    def waypoints(self) -> tuple[Waypoint, ...]:
        if not (columns := self.contents.waypoints.columns()):
            return ()
        place_in_zone(columns, self._zone, WarningCounter(""))  # their times enter no figure
        rows = zip(*(columns[k].tolist() for k in Waypoint.__annotations__), strict=True)
        return tuple(
            Waypoint(name or None, lat, lon, None if np.isnan(z) else z, to_datetime(time))
            for name, lat, lon, z, time in rows
        )


def _gathered(reader: _Reader) -> Columns:
    """If memory runs out, the rest is still counted, to tell whether more memory would help."""
    table: GrowingTable | None = GrowingTable()
    count = 0
    for batch in reader.batches():
        if (count := count + batch["lat"].size) > limits.POINTS:
            raise reader.warnings.refusal(f"over the limit of {limits.POINTS:,} points")
        try:
            if table:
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
    """Read a log in any known format from a path, `-`, a binary file object or a gpxpy GPX object.

    Gzip and zip are unpacked; the logs of one zip file become tracks of one `Log`. `assume_tz` is
    the zone of times that name none, and `encoding` overrides the code page of names.
    `input_format` overrides recognition, `columns` names those of a table, as `{"lat": "Breite"}`,
    and `assume_date` is the first day of a log that has a clock but no date. Whatever
    is repaired or left out is in the log's `warnings`, or with `strict` raises `InputError`.
    """
    options = ReadOptions(assume_tz, encoding, input_format, columns, assume_date)
    reader = _Reader(source, options, _chunk_bytes)
    arrays, contents = reader.finish(_gathered(reader)), reader.contents
    if reader.source.found and contents.own:
        raise PassOverError("written by tracklog")
    warnings = reader.warnings.listed()
    if strict:
        refuse_warnings(warnings)
    names = tuple(contents.track_names.get(number) or None for number in reader.tracks.originals)
    return Log(
        reader.warnings.source,
        arrays,
        warnings,
        contents.name,
        names,
        reader.waypoints(),
        reader.source.path,
        reader.source.found,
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

    Index, tracks and segments are numbered on from chunk to chunk. A chunk's `attrs["warnings"]`
    lists the warnings so far, and the last one's lists them all. The arguments are those of `read`.
    """
    options = ReadOptions(assume_tz, encoding, input_format, columns, assume_date)
    reader, done = _Reader(source, options, _chunk_bytes), 0
    # Looking one batch ahead lets the last chunk tell of a file that is cut off.
    for batch, _ in pairwise(chain(reader.batches(), [{}])):
        chunk = to_frame(reader.finish(batch))
        chunk.index += done
        done += len(chunk)
        warnings = reader.warnings.listed()
        if strict:
            refuse_warnings(warnings)
        chunk.attrs["warnings"] = [asdict(warning) for warning in warnings]
        yield chunk
