"""A table from its start to its end: the header, the rows under it, and headers that come again."""

import re
from collections.abc import Iterator, Mapping
from itertools import chain

from ...documents.contents import Batch, PassOverError, UnrecognisedError
from ...documents.document import Document
from .dialects import named_columns
from .header import Layout, find_header, likely_header
from .points import Table

_TITLE_LINES = 200
"""The header must be among so many lines."""

_LONGEST_HEADER = 1 << 16
"""Characters of a line that are searched for names of columns."""

_ROWS_SEARCHED_FOR_CLOCK = 3
"""Without a known column of times, a time of day in these first rows shows that one was missed."""

# A message lists so many of the columns that were found, each with so many characters.
_LISTED_COLUMNS = 40
_LISTED_CHARACTERS = 40


def _first_lines(data: bytes) -> list[str]:
    text = data.replace(b"\0", b"").decode("utf-8", "replace")
    return [line[:_LONGEST_HEADER] for line in text.split("\n", _TITLE_LINES)[:_TITLE_LINES]]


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
    if has_clock and not layout.times and not layout.dialect.own:
        document.warnings.add("no-time-column", detail=_columns_found(layout.cells))


def _opening(
    document: Document, chunks: Iterator[tuple[bytes, int]], named: Mapping[str, str]
) -> tuple[Layout, bytes, int]:
    """The layout, and the rows after the header with the number of their first line."""
    data = b""
    while data.count(b"\n") < _TITLE_LINES and (chunk := next(chunks, None)):
        data += chunk[0]
    lines = _first_lines(data)
    header = find_header(lines, named)
    if header is None:
        raise UnrecognisedError(
            "a table without columns for the position; name them as in --columns "
            f"lat=Breite,lon=Länge ({_columns_found(likely_header(lines))})"
        )
    layout, skipped = header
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
            if layout.dialect.new_segment:
                document.contents.segment += 1
            elif header := find_header(_first_lines(data[marked])[:1], named):
                table.layout, _ = header
            else:  # the name occurs in ordinary rows, so it marks nothing
                mark = b""
                end = marked.start
            line += data.count(b"\n", done, end)
            done = end
        if done < len(data):
            yield from table.add(data[done:], line)
    yield from table.finish()
