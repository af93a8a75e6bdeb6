"""NMEA 0183 from any talker, all sentences of a chunk at once. Those of one time are one point."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from ...arrays import WINDOW, Columns, Ints, concatenated, rows_of
from ...runs import Runs, runs_of
from ..documents.contents import Batch
from ..documents.dates import Calendar, days_of, from_hhmmss
from ..documents.document import Document
from ..sources.warning_codes import WarningCounter
from ..values.buffer import LOW_BYTES, PAD, Buffer, word
from ..values.numbers import parse_numbers

_FIELDS = {
    b"RMC": {"clock": 1, "status": 2, "lat": 3, "lon": 5, "knots": 7, "course": 8, "ddmmyy": 9},
    b"GGA": {"clock": 1, "lat": 2, "lon": 4, "status": 6, "hdop": 8, "height": 9},
    b"GNS": {"clock": 1, "lat": 2, "lon": 4, "status": 6, "hdop": 8, "height": 9},
    b"GLL": {"lat": 1, "lon": 3, "clock": 5, "status": 6},
    b"ZDA": {"clock": 1, "day": 2, "month": 3, "year": 4},
}
"""The place of each field. A coordinate's hemisphere follows it."""

_NAMES = tuple(dict.fromkeys(name for fields in _FIELDS.values() for name in fields))
_LONGEST_SENTENCE = 200
"""The standard allows 82 bytes. Precise receivers write somewhat more."""

_SEPARATORS = bytes.maketrans(b",*\n<", b"<<<?")  # `<` ends a value for the parser of numbers
_HEX = np.full(256, 1000)
_HEX[list(b"0123456789ABCDEFabcdef")] = [*range(16), *range(10, 16)]
_KNOT_M_S = 1852 / 3600


class _Sentences:
    """The sentences of a chunk that we read, each from its `$` to the `*` or its line's end."""

    def __init__(self, data: bytes, line: int, warnings: WarningCounter) -> None:
        self._buffer = Buffer(data.translate(_SEPARATORS))
        text = np.frombuffer(b" " * PAD + data + b"\n" * PAD, np.uint8)
        self._stops = np.flatnonzero(self._buffer.opening)
        start = np.flatnonzero(text == ord("$"))
        kinds = self._buffer.words[start + 3] & LOW_BYTES[4]
        ours = np.isin(kinds, [word(name + b"<") for name in _FIELDS]) & (
            text[start + 1] != ord("P")
        )
        start, kinds = start[ours], kinds[ours]
        ends = self._stops[text[self._stops] != ord(",")]
        end = ends[np.searchsorted(ends, start)]
        checked = text[end] == ord("*")
        sums = np.bitwise_xor.reduceat(text, np.column_stack([start + 1, end]).ravel())[::2]
        stated = 16 * _HEX[text[end + 1]] + _HEX[text[end + 2]]
        # A log in which no sentence has a checksum is taken as it is, but for a last, cut line.
        good = sums == stated if checked.any() else end < self._buffer.end
        good &= end - start < _LONGEST_SENTENCE
        if not good.all():
            first = line + data.count(b"\n", 0, start[~good][0] - PAD)
            warnings.add("bad-checksum", int(np.count_nonzero(~good)), first)
        self._first = np.searchsorted(self._stops, start[good])
        self._count = np.searchsorted(self._stops, end[good]) - self._first
        self._kinds = kinds[good]

    def _field(self, first: Ints, count: Ints, place: int) -> tuple[Ints, Ints]:
        """Start and stop of a field. It is empty where the sentence is too short for it."""
        index = first + np.minimum(place, count)
        stop = self._stops[index]
        return np.where(place <= count, self._stops[index - 1] + 1, stop), stop

    def table(self) -> Columns:
        """A row a sentence. `status` is 1 where it says that there is no fix."""
        table: Columns = {name: np.full(self._kinds.size, np.nan) for name in _NAMES}
        for kind, fields in _FIELDS.items():
            rows = np.flatnonzero(self._kinds == word(kind + b"<"))
            field = partial(self._field, self._first[rows], self._count[rows])
            for name, place in fields.items() if rows.size else ():
                start, stop = field(place)
                if name == "status":
                    letters = self._buffer.words[start] & LOW_BYTES.take(stop - start, mode="clip")
                    none = word(b"N" * 8) & LOW_BYTES.take(stop - start, mode="clip")
                    void = np.isin(letters, [ord("V"), ord("0")]) | (
                        (letters == none) & (stop > start)
                    )
                    table[name][rows] = void
                    continue
                values = parse_numbers(self._buffer, start, stop).values
                if name in ("lat", "lon"):
                    side = self._buffer.bytes[field(place + 1)[0]]
                    degrees = np.where(values % 100 < 60, values // 100 + values % 100 / 60, np.nan)
                    values = np.where(np.isin(side, list(b"SW")), -degrees, degrees)
                table[name][rows] = values
        return table


def _epochs(table: Columns) -> Runs:
    return runs_of(np.cumsum(np.append(False, np.diff(table["clock"]) != 0))[: table["clock"].size])


def _points(document: Document, calendar: Calendar, table: Columns) -> Iterator[Batch]:
    if not (epochs := _epochs(table)).start.size:
        return
    merged = {
        name: column[epochs.start]
        if np.isnan(column).all()
        else np.fmax.reduceat(column, epochs.start)
        for name, column in table.items()
    }
    placed = ~np.isnan(table["lat"] + table["lon"])
    chosen = epochs.first_peak(placed)  # both coordinates come from one sentence
    lat, lon, stated = table["lat"][chosen], table["lon"][chosen], ~np.isnan(merged["status"])
    kept = placed[chosen] & (merged["status"] != 1) & ((lat != 0) | (lon != 0))
    if void := int(np.count_nonzero(stated & ~kept)):
        document.warnings.add("no-fix", void)
    packed = np.where(kept, merged["ddmmyy"], np.nan)  # a receiver without a fix guesses the date
    days = np.fmax(
        days_of(packed % 100, packed // 100 % 100, packed // 10_000),
        np.where(stated & ~kept, np.nan, days_of(merged["year"], merged["month"], merged["day"])),
    )
    columns = {
        "lat": lat,
        "lon": lon,
        "elevation_m": merged["height"],
        "receiver_speed_m_s": merged["knots"] * _KNOT_M_S,
        "receiver_course_deg": merged["course"],
        "hdop": merged["hdop"],
    }
    seconds = np.where(stated & ~kept, np.nan, from_hhmmss(merged["clock"]))
    yield from calendar.add(columns, seconds, days, kept)


def read_points(document: Document) -> Iterator[Batch]:
    calendar, held = Calendar(document), list[Columns]()
    document.new_track()
    document.contents.speed_unit_known = True
    for data, line in document.lines():
        table = concatenated([*held, _Sentences(data, line, document.warnings).table()])
        last = int(_epochs(table).start.max(initial=0))  # its sentences may go on in the next chunk
        last = max(last, table["clock"].size - WINDOW)
        held = [rows_of(table, slice(last, None))]
        yield from _points(document, calendar, rows_of(table, slice(last)))
    for table in held:
        yield from _points(document, calendar, table)
    yield from calendar.finish()
