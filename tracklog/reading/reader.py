"""`read` and `stream`: one source, whole or in chunks."""

import pickle
import tempfile
from collections.abc import Iterator
from dataclasses import asdict, dataclass, field
from datetime import tzinfo
from itertools import chain, pairwise
from typing import TYPE_CHECKING

import numpy as np

from ..arrays import NO_TIME, Columns, Ints
from ..errors import InputError, counted, refuse_warnings
from ..frames import to_frame
from .archives import CHUNK_BYTES, GPX_ENDINGS, Unpacker
from .contents import Batch, Contents, GrowingTable, UnrecognisedError
from .encodings import check_encoding
from .gpx import read_gpx
from .log import POINT_COLUMNS, Log, Waypoint
from .receiver import ReceiverFields
from .sources import Input, as_source, opened
from .times import to_datetime
from .warning_codes import WarningCounter
from .zones import get_zone, place_in_zone

if TYPE_CHECKING:
    import pandas as pd

from . import limits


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

    def __init__(
        self, given: Input, assume_tz: str | tzinfo | None, encoding: str | None, chunk_bytes: int
    ) -> None:
        self._zone = None if assume_tz is None else get_zone(assume_tz)
        self._encoding, self._chunk_bytes = encoding and check_encoding(encoding), chunk_bytes
        self._source, self._stream = as_source(given)
        self.path = self._source.path
        self.warnings, self.contents = WarningCounter(self._source.name), Contents()
        self.tracks, self._segments = _Numbering(), _Numbering()
        self._latest = NO_TIME
        self._receiver = ReceiverFields(self.warnings)

    def _documents(self) -> Iterator[Batch]:
        source, warnings, causes, skipped = self._source, self.warnings, [], []
        with opened(source, self._stream) as stream:
            documents = Unpacker(warnings, self._chunk_bytes).documents(stream, source.member)
            for member, chunks in documents:
                try:
                    yield from read_gpx(chunks, self._encoding, self.contents, warnings)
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
        causes = "".join(f"; {warning.message}" for warning in self.warnings.listed())
        return self.warnings.refusal(f"no track or route points{only}{causes}")

    def finish(self, columns: Columns) -> Columns:
        columns["track"] = self.tracks.renumber(columns["track"])
        columns["segment"] = self._segments.renumber(columns["segment"])
        place_in_zone(columns, self._zone, self.warnings, self._latest)
        self._latest = int(columns["time"][-1])
        self._receiver.tidy(columns, self.contents.omits_zero_speeds)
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


def read(
    source: Input,
    *,
    assume_tz: str | tzinfo | None = None,
    encoding: str | None = None,
    strict: bool = False,
    _chunk_bytes: int = CHUNK_BYTES,
) -> Log:
    """Read a GPX log from a path, `-`, a binary file object or a gpxpy GPX object.

    Gzip and zip are unpacked; the logs of one zip file become tracks of one `Log`. `assume_tz` is
    the zone of times that name none, and `encoding` overrides the code page of names. Whatever
    is repaired or left out is in the log's `warnings`, or with `strict` raises `InputError`.
    """
    reader, table = _Reader(source, assume_tz, encoding, _chunk_bytes), GrowingTable()
    for batch in reader.batches():
        table.add(batch)
        if table.rows > limits.POINTS:
            raise reader.warnings.refusal(f"over the limit of {limits.POINTS:,} points")
    columns, contents = reader.finish(table.columns()), reader.contents
    warnings = reader.warnings.listed()
    if strict:
        refuse_warnings(warnings)
    names = tuple(contents.track_names.get(number) or None for number in reader.tracks.originals)
    return Log(
        reader.warnings.source,
        columns,
        warnings,
        contents.name,
        names,
        reader.waypoints(),
        reader.path,
    )


def stream(
    source: Input,
    *,
    assume_tz: str | tzinfo | None = None,
    encoding: str | None = None,
    strict: bool = False,
    _chunk_bytes: int = CHUNK_BYTES,
) -> Iterator["pd.DataFrame"]:
    """The points of `read` as DataFrames of bounded size, in memory that does not grow.

    Index, tracks and segments are numbered on from chunk to chunk. A chunk's `attrs["warnings"]`
    lists the warnings so far, and the last one's lists them all. The arguments are those of `read`.
    """
    reader, done = _Reader(source, assume_tz, encoding, _chunk_bytes), 0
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
