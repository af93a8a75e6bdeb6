"""`read`, and the log that it returns."""

from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from datetime import datetime, tzinfo
from functools import cached_property
from itertools import chain
from typing import TYPE_CHECKING

import numpy as np

from ..arrays import NO_TIME, Columns, Ints
from ..errors import InputError, LogWarning, counted, refuse_warnings
from ..frames import to_frame
from . import tags as tag
from .archives import CHUNK_BYTES, Unpacker, read_head
from .encodings import ascii_compatible, check_encoding
from .formats import not_gpx
from .markup import Text, plain_markup
from .notes import Notes
from .receiver import tidy_receiver_fields
from .scanner import Harvest, Scanner
from .sources import Input, as_source, opened
from .times import from_local, get_zone, to_datetime

if TYPE_CHECKING:
    import pandas as pd

POINT_COLUMNS = (
    *("track", "segment", "time", "lat", "lon", "elevation_m"),
    *("receiver_speed_m_s", "receiver_course_deg", "hdop"),
)
_SNIFFED_BYTES = 1 << 16


@dataclass(frozen=True)
class Waypoint:
    name: str | None
    lat: float
    lon: float
    elevation_m: float | None = None
    time: datetime | None = None


@dataclass(frozen=True, eq=False)
class Log:
    """The points of one source as they were recorded, in file order."""

    source: str
    _columns: Columns = field(repr=False)
    warnings: list[LogWarning] = field(default_factory=list)
    name: str | None = None
    track_names: tuple[str | None, ...] = ()
    waypoints: tuple[Waypoint, ...] = ()

    @cached_property
    def points(self) -> "pd.DataFrame":
        """A row per point. Tracks and segments are numbered from 0 through the whole file."""
        return to_frame(self._columns)


class _NotGpxError(InputError):
    """Carries the bare cause, since in an archive it need not end the reading."""


def _scan(chunks: Iterator[bytes], encoding: str | None, harvest: Harvest, notes: Notes) -> None:
    chunks, decode = ascii_compatible(read_head(chunks, 1024), chunks, encoding, notes)
    raw = read_head(chunks, 1024)
    texts = plain_markup(chain([raw], chunks), notes)
    head: list[Text] = []
    size = 0
    while size < _SNIFFED_BYTES and (text := next(texts, None)):
        head.append(text)
        size += len(text.data)
    if cause := not_gpx(raw, b"".join(text.data[:_SNIFFED_BYTES] for text in head)):
        raise _NotGpxError(cause)
    # The thread starts with its first task, so a file of one chunk has none.
    with ThreadPoolExecutor(1) as helper:
        scanner = Scanner(harvest, decode, notes, helper)
        held = head[0]
        for text in chain(head[1:], texts):
            if text.data or text.hidden_lines:
                scanner.feed(held)
                held = text
        scanner.feed(held, last=True)


def _numbered(values: Ints) -> tuple[Ints, Ints]:
    """Rising `values` renumbered from 0 without holes, and the old number of each new one."""
    new = np.append(False, values[1:] != values[:-1])
    return np.cumsum(new, dtype=np.int32), np.append(values[0], values[new])


def _place_in_zone(columns: Columns, zone: tzinfo | None) -> tuple[int, int]:
    """Apply `zone` to the times that have none. Returns how many had none, and how many it lost."""
    local = columns.pop("no_zone")
    if zone is not None and local.any():
        columns["time"][local] = from_local(columns["time"][local], zone)
    return int(np.count_nonzero(local)), int(np.count_nonzero(columns["time"][local] == NO_TIME))


def _waypoints(columns: Columns, zone: tzinfo | None) -> tuple[Waypoint, ...]:
    if not columns:
        return ()
    _place_in_zone(columns, zone)
    rows = zip(*(columns[k].tolist() for k in Waypoint.__annotations__), strict=True)
    return tuple(
        Waypoint(name or None, lat, lon, None if np.isnan(height) else height, to_datetime(time))
        for name, lat, lon, height, time in rows
    )


def _assemble(harvest: Harvest, zone: tzinfo | None, notes: Notes) -> Log:
    track, route, waypoints = (harvest.tables[kind] for kind in (tag.TRKPT, tag.RTEPT, tag.WPT))
    if not track.rows and not route.rows:
        only = f", only {counted(waypoints.rows, 'waypoint')}" if waypoints.rows else ""
        causes = "".join(f"; {warning.message}" for warning in notes.warnings())
        raise notes.refusal(f"no track or route points{only}{causes}")
    if not track.rows:
        notes.add("route")
    columns = (track if track.rows else route).columns()
    columns["track"], tracks = _numbered(columns["track"])
    columns["segment"], _ = _numbered(columns["segment"])
    local, lost = _place_in_zone(columns, zone)
    if local and zone is None:
        notes.add("no-time-zone", local)
    if lost:
        notes.add("ambiguous-local-time", lost)
    tidy_receiver_fields(columns, harvest.omits_zero_speeds, notes)
    return Log(
        notes.source,
        {name: columns[name] for name in POINT_COLUMNS if name in columns},
        notes.warnings(),
        harvest.name,
        tuple(harvest.track_names.get(number) or None for number in tracks.tolist()),
        _waypoints(waypoints.columns(), zone),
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
    zone = None if assume_tz is None else get_zone(assume_tz)
    encoding = encoding and check_encoding(encoding)
    source, stream = as_source(source)
    notes, harvest, causes = Notes(source.name), Harvest(), []
    with opened(source, stream) as stream:
        for member, chunks in Unpacker(notes, _chunk_bytes).documents(stream, source.member):
            try:
                _scan(chunks, encoding, harvest, notes)
            except _NotGpxError as cause:
                causes.append(f"{member}: {cause}" if member and not source.member else str(cause))
    if causes and not harvest.track:
        damaged = "damaged-archive" in notes
        raise notes.refusal("the archive is damaged or cut off" if damaged else causes[0])
    if causes:
        notes.add("skipped-member", len(causes), detail=causes[0])
    log = _assemble(harvest, zone, notes)
    if strict:
        refuse_warnings(log.warnings)
    return log
