"""A table from its start to its end: the header, the rows under it, and headers that come again."""

import re
from collections.abc import Iterator, Mapping
from itertools import chain

from ...documents.contents import Batch, PassOverError, UnrecognisedError
from ...documents.document import Document
from .dialects import named_columns
from .header import (
    SAMPLED_ROWS,
    TITLE_LINES,
    Header,
    cells_of,
    header_by_names,
    header_by_values,
    likely_header,
)
from .layout import Layout, words_of
from .points import Table
from .position_guessing import NO_POSITION

_OPENING_LINES = TITLE_LINES + SAMPLED_ROWS

_LONGEST_HEADER = 1 << 16
"""Characters of a line that are searched for names of columns."""

_ROWS_SEARCHED_FOR_CLOCK = 3
"""Without a known column of times, a time of day in these first rows shows that one was missed."""

_WORDS_FOR_TIME = {"time", "timestamp", "date", "hour", "second", "seconds", "sec", "tow", "week"}
"""So does one of these in the name of a column."""

# A message lists so many of the columns that were found, each with so many characters.
_LISTED_COLUMNS = 40
_LISTED_CHARACTERS = 40


def _first_lines(data: bytes, count: int = _OPENING_LINES) -> list[str]:
    lines = data.split(b"\n", count)[:count]
    return [line.replace(b"\0", b"")[:_LONGEST_HEADER].decode("utf-8", "replace") for line in lines]


def _columns_found(cells: list[str]) -> str:
    listed = [cell[:_LISTED_CHARACTERS] for cell in cells[:_LISTED_COLUMNS]]
    if len(cells) > _LISTED_COLUMNS:
        listed.append("…")
    return f"found: {', '.join(listed)}"


def _check_columns(
    document: Document, layout: Layout, named: Mapping[str, str], rows: list[str]
) -> None:
    """Refuse a name of the user's that no column has, and warn of times that would be lost."""
    candidates = {"time": layout.times, "vehicle": layout.vehicles}
    for role, name in named.items():
        is_there = role in layout.columns or bool(candidates.get(role))
        if name and not is_there:
            cause = f"there is no column {name!r} ({_columns_found(layout.cells)})"
            raise document.warnings.refusal(cause)
    has_clock = any(re.search(r"\d:\d\d", row) for row in rows[:_ROWS_SEARCHED_FOR_CLOCK])
    names_time = any(words_of(cell) & _WORDS_FOR_TIME for cell in layout.cells)
    if (has_clock or names_time) and not layout.times and not layout.dialect.own:
        document.warnings.add("no-time-column", detail=_columns_found(layout.cells))


def _header(lines: list[str], named: Mapping[str, str]) -> Header:
    try:
        header = header_by_names(lines, named, TITLE_LINES) or header_by_values(lines, named)
        if header is None:
            raise UnrecognisedError(NO_POSITION)
    except UnrecognisedError as error:
        raise UnrecognisedError(f"{error} ({_columns_found(likely_header(lines))})") from None
    return header


def _opening(
    document: Document, chunks: Iterator[tuple[bytes, int]], named: Mapping[str, str]
) -> tuple[Layout, bytes, int]:
    """The layout, and the rows after the header with the number of their first line."""
    data = b""
    while data.count(b"\n") < _OPENING_LINES and (chunk := next(chunks, None)):
        data += chunk[0]
    lines = _first_lines(data)
    layout, skipped = _header(lines, named)
    _check_columns(document, layout, named, lines[skipped:])
    rows = b"".join(data.split(b"\n", skipped)[skipped:])
    return layout, rows, skipped + 1


def _line_with(mark: bytes, data: bytes, start: int) -> slice | None:
    """The first line of `data` that holds `mark`, from the line at `start` on."""
    at = data.find(mark, start)
    if at < 0:
        return None
    line_start = max(data.rfind(b"\n", start, at) + 1, start)
    line_end = data.find(b"\n", at) + 1 or len(data)
    return slice(line_start, line_end)


def _next_layout(data: bytes, layout: Layout, named: Mapping[str, str]) -> Layout | None:
    """The layout under the first line of `data`, or None if that is no header."""
    [first] = _first_lines(data, count=1)
    cells = cells_of(first, layout.separator)
    # The layout has one name more than its header where one name stands over a date and a time.
    if cells in (layout.cells, layout.cells[1:]):
        return layout
    header = header_by_names(_first_lines(data), named, searched=1)
    return header[0] if header else None


def read_points(document: Document) -> Iterator[Batch]:
    """The points of a table.

    Two kinds of line may stand among its rows: the header again, perhaps with other columns, or a
    writer's mark for a new recording. A header is looked for by its name for the latitude.
    """
    chunks = document.lines()
    named = named_columns(document.options.columns)
    layout, first_rows, first_line = _opening(document, chunks, named)
    if layout.dialect.own and document.found:
        raise PassOverError("written by tracklog")
    document.new_track()
    table = Table(document, layout)
    mark = (layout.dialect.new_segment or layout.cells[layout.columns["lat"].place]).encode()
    for data, line in chain([(first_rows, first_line)], chunks):
        done = 0
        while mark and (marked := _line_with(mark, data, done)):
            if marked.start > done:
                yield from table.add(data[done : marked.start], line)
            end = marked.stop
            onwards = data[marked.start : end + _LONGEST_HEADER]
            if layout.dialect.new_segment:
                document.contents.segment += 1
            elif next_layout := _next_layout(onwards, table.layout, named):
                table.layout = next_layout
            else:  # the name occurs in ordinary rows, so it marks nothing
                mark = b""
                end = marked.start
            line += data.count(b"\n", done, end)
            done = end
        if done < len(data):
            yield from table.add(data[done:], line)
    yield from table.finish()
