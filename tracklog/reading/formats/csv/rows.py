"""The rows of a table, chunk by chunk. pandas splits them, once the damaged ones are taken out."""

import io
import re
from collections.abc import Iterator
from itertools import chain
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ....arrays import Columns, Floats, Mask
from ....errors import without_folders
from ...documents.contents import Batch, PassOverError, UnrecognisedError
from ...documents.dates import Calendar, days_of
from ...documents.document import Document
from ...values.buffer import buffer_of
from ...values.numbers import parse_numbers
from .dialects import COLUMN_UNITS, NO_FIX, named_columns
from .header import Column, Layout, find_header, free_text_place, likely_header
from .lines import whole_rows
from .time_columns import DateOrder, Stamps, as_texts, read_stamps

_TITLE_LINES, _LONGEST_HEADER = 200, 1 << 16
"""The header must be among so many lines, and no longer than this."""


_MISSING = ["", "-", "NaN", "nan", "null", "NULL", "None", "N/A", "n/a", "∞", "-∞"]
_NUMBER_AND_UNIT = r"^([NSEW]?)\s*([-+−]?\d*[.,]?\d+(?:[eE][-+]?\d+)?)\s*°?\s*([A-Za-z/]*)$"
_COLUMNS = {
    "elevation": "elevation_m",
    "speed": "receiver_speed_m_s",
    "course": "receiver_course_deg",
    "accuracy": "accuracy_m",
    "hdop": "hdop",
}


class _Table:
    def __init__(self, document: Document, layout: Layout) -> None:
        self._document, self.layout = document, layout
        self._calendar = Calendar(document)
        self._order = DateOrder(document, self._calendar, layout.dialect.date_order)
        self._time_name: str | None = None
        self._previous: dict[str, Any] = {}

    def _numbers(self, cells: "pd.Series[Any]", role: str) -> Floats:
        """In SI where the unit is known. Cells may hold a unit or a hemisphere."""
        factor = self.layout.columns[role].factor
        values, _, odd = parse_numbers(*buffer_of(cells.to_numpy(object, na_value="").tolist()))
        values *= factor or 1
        if odd.any():
            texts = as_texts(cells)
            parts = texts[odd].str.extract(_NUMBER_AND_UNIT).fillna("")
            units = {"": factor or 1} | COLUMN_UNITS.get(role, {})
            if role in ("lat", "lon"):
                units |= {"n": 1, "e": 1, "s": -1, "w": -1}
            stated = (parts[0] + parts[2]).str.lower().str.replace("/", "")
            factors = stated.map(units).to_numpy(float, na_value=np.nan)
            values[odd] = parse_numbers(*buffer_of(parts[1].tolist())).values * factors
            factor = factor or float((stated != "").any())
            if (bad := odd & np.isnan(values)).any():
                first = f"first: {texts[bad].iloc[0][:32]!r}"
                self._document.warnings.add("bad-number", int(np.count_nonzero(bad)), detail=first)
        self._document.contents.speed_unit_known |= role == "speed" and bool(factor)
        return values

    def _changes(self, name: str, values: NDArray[Any]) -> Mask:
        """Where a value differs from the one before, also across chunks."""
        changed = np.append(
            values[0] != self._previous.get(name, values[0]), values[1:] != values[:-1]
        )
        self._previous[name] = values[-1]
        return changed

    def _stamps(self, frame: pd.DataFrame) -> Stamps:
        """From the first column whose dates are beyond doubt, else the first with any time."""
        layout, found = self.layout, list[tuple[Column | None, Stamps]]()
        dated = layout.columns.get("date")
        for times in layout.times:
            if self._time_name in (None, times.name):
                dates = frame[dated.place] if dated and dated.place != times.place else None
                stamps = read_stamps(frame[times.place], dates, times.factor)
                if not np.isnan(stamps.seconds).all():
                    found.append((times, stamps))
                    if np.isfinite(stamps.days).all(axis=0).any() or layout.dialect.date_order:
                        found.reverse()
                        break
        unknown = np.full(len(frame), np.nan)
        column, stamps = (
            found[0] if found else (None, Stamps(np.tile(unknown, (3, 1)), unknown, unknown > 0))
        )
        if column := column or next(iter(layout.times), None):
            self._time_name = column.name if found else self._time_name
            texts = as_texts(frame[column.place][np.isnan(stamps.seconds)])
            if len(bad := texts[texts != ""]):
                self._document.warnings.add(
                    "bad-time", len(bad), detail=f"first: {bad.iloc[0][:32]!r}"
                )
        utc = layout.dialect.utc or (column is not None and "utc" in column.name.lower())
        return Stamps(
            stamps.days, stamps.seconds + layout.dialect.behind_utc_s, stamps.no_zone & (not utc)
        )

    def _fixes(self, frame: pd.DataFrame) -> tuple[pd.DataFrame, Floats, Floats]:
        """The rows that hold a new position, and those positions."""
        places, dialect = self.layout.columns, self.layout.dialect
        lat, lon = (self._numbers(frame[places[role].place], role) for role in ("lat", "lon"))
        for role, values, negative in ("north_south", lat, "S"), ("east_west", lon, "W"):
            if role in places:
                side = as_texts(frame[places[role].place]).str.upper().to_numpy() == negative
                values[side] = -np.abs(values[side])
        if dialect.row_per_reading:  # each coordinate may have a row of its own
            lat, lon = (pd.Series(values).ffill().to_numpy(copy=True) for values in (lat, lon))
        kept = ~np.isnan(lat + lon) & ((lat != 0) | (lon != 0))
        if "valid" in places:
            kept &= ~as_texts(frame[places["valid"].place]).str.lower().isin(NO_FIX).to_numpy()
        if not kept.all():
            self._document.warnings.add("no-fix", int(np.count_nonzero(~kept)))
        if dialect.row_per_reading and kept.any():
            first = "position" not in self._previous
            new = self._changes("position", lat[kept] + 1j * lon[kept])
            new[0] |= first
            kept[kept] = new
        return frame[kept], lat[kept], lon[kept]

    def _number(self, frame: pd.DataFrame, columns: Columns) -> None:
        """Tracks and segments. Each vehicle's rows are a track of their own."""
        contents, changed = self._document.contents, np.zeros(len(frame), bool)
        for name, roles in ("track", ("vehicle", "track")), ("segment", ("segment",)):
            for role in self.layout.columns.keys() & set(roles):
                changed |= self._changes(
                    role, as_texts(frame[self.layout.columns[role].place]).to_numpy()
                )
            columns[name] = getattr(contents, name) + np.cumsum(changed, dtype=np.int32)
            setattr(contents, name, int(columns[name][-1]))

    def add(self, data: bytes, line: int) -> Iterator[Batch]:
        layout = self.layout
        data, longer = whole_rows(data, line, layout, self._document.warnings)
        if not longer.size:
            return
        places = sorted({column.place for column in (*layout.columns.values(), *layout.times)})
        first_row = layout.separator.encode() * len(layout.cells) + b"\n"  # sets the width
        frame = pd.read_csv(
            io.BytesIO(first_row + data),
            sep=layout.separator,
            header=None,
            usecols=places,
            dtype=object,
            na_values=_MISSING,
            keep_default_na=False,
            skip_blank_lines=False,
            skipinitialspace=layout.separator != "\t",
            encoding_errors="replace",
        )[1:]
        if longer.any() and longer.size == len(frame):
            frame.loc[longer, [place for place in places if place > free_text_place(layout)]] = None
        if "vehicle" in layout.columns:
            order = pd.factorize(frame[layout.columns["vehicle"].place].ffill().bfill())[0]
            frame = frame.iloc[np.argsort(order, kind="stable")]
        frame, lat, lon = self._fixes(frame)
        if len(frame):
            stamps = self._stamps(frame)
            columns: Columns = {"lat": lat, "lon": lon, "no_zone": stamps.no_zone}
            for role in layout.columns.keys() & _COLUMNS.keys():
                columns[_COLUMNS[role]] = self._numbers(frame[layout.columns[role].place], role)
            self._number(frame, columns)
            yield from self._order.add(columns, stamps)

    def finish(self) -> Iterator[Batch]:
        """A table of clock times may have its date in the name of its file."""
        yield from self._order.finish()
        named = re.search(
            r"(?<!\d)(20\d\d)-(\d\d)-(\d\d)(?!\d)", without_folders(self._document.name)
        )
        day = (
            days_of(*np.array(named.groups(), float))
            if named and self.layout.dialect.row_per_reading
            else np.nan
        )
        yield from self._calendar.finish(None if np.isnan(day) else int(day))


def _first_lines(data: bytes) -> list[str]:
    return (
        data.replace(b"\0", b"").decode("utf-8", "replace").split("\n", _TITLE_LINES)[:_TITLE_LINES]
    )


def _opening(document: Document, chunks: Iterator[tuple[bytes, int]]) -> tuple[Layout, bytes, int]:
    """The layout, and the rows after the header with the number of their first line."""
    data, named = b"", named_columns(document.options.columns)
    while data.count(b"\n") < _TITLE_LINES and (chunk := next(chunks, None)):
        data += chunk[0]
    lines = [line[:_LONGEST_HEADER] for line in _first_lines(data)]
    if not (found := find_header(lines, named)):
        raise UnrecognisedError(
            "a table without columns for the position; name them as in --columns "
            f"lat=Breite,lon=Länge {_columns_found(likely_header(lines))}"
        )
    layout, skipped = found
    for role, name in named.items():
        if name and not (layout.times if role == "time" else role in layout.columns):
            raise document.warnings.refusal(
                f"there is no column {name!r} {_columns_found(layout.cells)}"
            )
    if (
        not layout.times
        and not layout.dialect.own
        and any(re.search(r"\d:\d\d", row) for row in lines[skipped:][:3])
    ):
        document.warnings.add("no-time-column", detail=_columns_found(layout.cells)[1:-1])
    return layout, b"".join(data.split(b"\n", skipped)[skipped:]), skipped + 1


def _columns_found(cells: list[str]) -> str:
    return f"(found: {', '.join(cell[:40] for cell in cells[:40])}{', …' * (len(cells) > 40)})"


def read_points(document: Document) -> Iterator[Batch]:
    chunks = document.lines()
    layout, data, line = _opening(document, chunks)
    if layout.dialect.own and document.found:
        raise PassOverError("written by tracklog")
    table, named = _Table(document, layout), named_columns(document.options.columns)
    document.new_track()
    # A header may come again, with other columns; and some writers mark each new recording.
    mark = layout.dialect.new_segment or layout.cells[layout.columns["lat"].place]
    for rows, number in chain([(data, line)], chunks):
        done = 0
        while done < len(rows):
            at = rows.find(mark.encode(), done)
            start = len(rows) if at < 0 else max(rows.rfind(b"\n", done, at) + 1, done)
            if start > done:
                yield from table.add(rows[done:start], number)
            end = rows.find(b"\n", start) + 1 or len(rows)
            if layout.dialect.new_segment:
                document.contents.segment += at >= 0
            elif again := find_header(_first_lines(rows[start:end])[:1], named):
                table.layout = again[0]
            elif at >= 0:
                mark = "\0\0\n"  # it occurs in ordinary rows, so it marks nothing
                end = start
            number, done = number + rows.count(b"\n", done, end), end
    yield from table.finish()
