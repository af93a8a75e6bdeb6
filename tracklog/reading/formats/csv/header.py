"""Find a table's header, or the start of a table that has none, and settle its layout."""

import csv
import re
from collections import Counter
from collections.abc import Mapping
from dataclasses import replace
from itertools import islice

from ...documents.contents import UnrecognisedError
from ...values.days import day_number
from ...values.devices import plain_name
from .column_names import dialect_of, layout_by_names
from .dialects import COMMENT_MARKS, DIALECTS, Dialect
from .layout import BLANKS, Layout, Rows, values_at
from .position_guessing import guessed_position, with_angles_settled
from .time_guessing import with_time_settled

TITLE_LINES = 200
"""The header must be among so many lines."""

SAMPLED_ROWS = 100
"""The first rows of values, which show what the columns hold."""

_SEPARATORS = ",;\t|"
_BETWEEN_BLANKS = re.compile(r"\S+(?: [(\[][^()\[\]]*[)\]])?")  # a unit belongs to its name
_NUMBER = re.compile(r"[-+]?\d+(?:[.,]\d+)?(?:[eE][-+]?\d+)?")

_MOST_ROWS_OF_UNITS = 3
"""Between the header and the values. RaceChrono has two: the unit, and the sensor."""

_ROWS_FOR_WIDTH = 3
"""The first rows of values that must all be wider than the header for it to be extended."""

_MOST_GUESSED_COLUMNS = 1000
"""The values of a wider table are not searched for a position, which would take long."""

Header = tuple[Layout, int]
"""A layout, and the number of lines before the first row of values."""


def cells_of(line: str, separator: str) -> list[str]:
    """The cells of a line. That of a header may be a comment."""
    line = line.lstrip(COMMENT_MARKS)
    if separator == BLANKS:
        return _BETWEEN_BLANKS.findall(line)
    try:
        cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])
    except csv.Error:
        return []
    return [cell.strip() for cell in cells]


def _separators(line: str) -> list[str]:
    """Those that may part the cells of `line`, the likeliest first."""
    marks = [separator for separator in _SEPARATORS if separator in line]
    return [*sorted(marks, key=line.count, reverse=True), BLANKS]


def _first_rows(lines: list[str], separator: str) -> Rows:
    """Without comments, empty rows, and titles of sections such as `[data]`."""
    rows = (cells_of(line, separator) for line in lines if not line.startswith(("#", "%", "[")))
    return list(islice(filter(any, rows), SAMPLED_ROWS))


def _unit_rows(lines: list[str], layout: Layout) -> Rows:
    """Of the `lines` under a header, the first ones that have a word in place of a latitude."""
    rows = []
    for line in lines[:_MOST_ROWS_OF_UNITS]:
        row = cells_of(line, layout.separator)
        cell = "".join(values_at(layout.columns["lat"].place, [row]))
        is_word = cell == "°" or len(re.findall(r"[a-zA-Z]", cell)) > 1  # one may be N or S
        if not is_word or cell.lower() in ("nan", "null"):
            break
        rows.append(row)
    return rows


def _widened(layout: Layout, rows: Rows) -> Layout:
    """Some writers name fewer columns than they fill. Unquoted decimal commas are not that."""
    first = rows[:_ROWS_FOR_WIDTH]
    extra = min(map(len, first), default=0) - len(layout.cells)
    if extra <= 0:
        return layout
    has_points = ["." in cell for cell in values_at(layout.columns["lat"].place, first)]
    if layout.separator == "," and extra > 1 and has_points and not any(has_points):
        raise UnrecognisedError(
            "commas part both the columns and the decimals, so the cells cannot be told apart; "
            "save the table with semicolons, or with decimal points"
        )
    if layout.free_text_place is not None or not all(has_points):
        return layout
    return replace(layout, cells=layout.cells + [""] * extra)


def _row_mark(layout: Layout, rows: Rows) -> str:
    """The header's first cell, if that names the kind of row and not a column."""
    mark = layout.cells[0]
    lat = layout.columns["lat"].place
    marked = values_at(lat, [row for row in rows if row[0] == mark])
    is_mark = layout.dialect.marked_rows or any(_NUMBER.fullmatch(cell) for cell in marked)
    return mark if is_mark else ""


def _without_false_tracks(layout: Layout, rows: Rows) -> Layout:
    """A column called `route` or `trip` may hold a street or an odometer, and not a recording.

    In the timed log of a named vehicle, it holds a line or a job, and the vehicle drives on.
    """
    track = layout.columns.get("track")
    if track is None:
        return layout
    labels = values_at(track.place, rows)
    is_number = all(map(str.isdecimal, labels)) and len(set(labels)) <= len(labels) / 2
    of_vehicle = bool(layout.vehicles and layout.times)
    if (is_number or plain_name(track.name).endswith("id")) and not of_vehicle:
        return layout
    return replace(layout, columns={r: c for r, c in layout.columns.items() if c is not track})


def _settled(layout: Layout, rows: Rows, named: Mapping[str, str]) -> Layout:
    """The `layout` that the names give, with what the first `rows` add."""
    if mark := _row_mark(layout, rows):
        layout = replace(layout, row_mark=mark)
        rows = [row for row in rows if row[0] == mark]
    layout = with_angles_settled(_widened(layout, rows), rows)
    if "track" not in named and not layout.dialect.own:
        layout = _without_false_tracks(layout, rows)
    return with_time_settled(layout, rows, is_named="time" in named)


def _usual_width(rows: Rows) -> int:
    return Counter(map(len, rows)).most_common(1)[0][0] if rows else 0


def _names_over(cells: list[str], rows: Rows, separator: str) -> list[str] | None:
    """A name for each cell of the `rows`, or None if blanks part them in another way.

    One name may stand over both a date and a time of day, if these come first.
    """
    extra = _usual_width(rows) - len(cells)
    if extra == 1 and (separator == BLANKS or dialect_of(cells).split_time):
        is_date = re.fullmatch(r"\d{4}|\d+[-/.]\w+[-/.]\d+", rows[0][0])
        return ["date", *cells] if is_date else None
    return None if separator == BLANKS and extra else cells


def _as_header(line: str, below: list[str], named: Mapping[str, str]) -> Header | None:
    """The layout if `line` names a position, and how many of the lines `below` hold units."""
    for separator in _separators(line):
        cells = cells_of(line, separator)
        dialect = dialect_of(cells)
        if dialect.no_log:
            raise UnrecognisedError(f"not a log but {dialect.name}")
        bare = layout_by_names(cells, [], separator, dialect, named)
        if bare is None:
            continue
        unit_rows = [] if dialect.marked_rows else _unit_rows(below, bare)
        rows = _first_rows(below[len(unit_rows) :], separator)
        names = _names_over(cells, rows, separator)
        layout = names and layout_by_names(names, unit_rows, separator, dialect, named)
        if not layout:
            continue
        latitudes = values_at(layout.columns["lat"].place, rows)
        if separator != BLANKS or any(re.search(r"\d[.,]\d", cell) for cell in latitudes):
            return _settled(layout, rows, named), len(unit_rows)
    return None


def _stated_day(title: list[str], dialect: Dialect) -> int | None:
    found = re.search(dialect.title_date, "\n".join(title)) if dialect.title_date else None
    return day_number(int(found["year"]), int(found["month"]), int(found["day"])) if found else None


def _of_writer_without_header(lines: list[str], number: int) -> Header | None:
    for dialect in DIALECTS:
        if dialect.first_line and re.match(dialect.first_line, lines[number]):
            start = number + dialect.title_lines
            if layout := layout_by_names(dialect.header.split(","), [], ",", dialect, {}):
                times = [column._replace(form=dialect.time_form) for column in layout.times]
                return replace(layout, times=times), start
    return None


def header_by_names(lines: list[str], named: Mapping[str, str], searched: int) -> Header | None:
    """The header among the first `searched` lines, if one has known names for the position.

    `named` has the user's own names of columns, by role.

    >>> lines = ["My drive", "Breite;lon", "49,8;18,1"]
    >>> layout, skipped = header_by_names(lines, {"lat": "Breite"}, TITLE_LINES)
    >>> layout.separator, layout.columns["lon"].place, skipped
    (';', 1, 2)
    """
    for number, line in enumerate(lines[:searched]):
        if header := _of_writer_without_header(lines, number):
            return header
        if header := _as_header(line, lines[number + 1 :], named):
            layout, unit_row_count = header
            layout = replace(layout, first_day=_stated_day(lines[:number], layout.dialect))
            return layout, number + 1 + unit_row_count
    return None


def _names_and_start(lines: list[str], separator: str) -> tuple[list[str], int] | None:
    """The names over the first row with two numbers, and its line. Without any, `c1`, `c2`…"""
    rows = [cells_of(line, separator) for line in lines]
    width = _usual_width(list(filter(any, rows)))
    for start, row in enumerate(rows[:TITLE_LINES]):
        if len(row) == width and sum(bool(_NUMBER.fullmatch(cell)) for cell in row) >= 2:
            above = rows[max(start - 1 - _MOST_ROWS_OF_UNITS, 0) : start]
            headers = [cells for cells in above if len(cells) == width]
            numbered = [f"c{place + 1}" for place in range(width)]
            return max(headers, key=lambda cells: sum(map(bool, cells)), default=numbered), start
    return None


def header_by_values(lines: list[str], named: Mapping[str, str]) -> Header | None:
    """For a table whose names for the position are not known, or that has no header."""
    for separator in (*_SEPARATORS, BLANKS):
        found = _names_and_start(lines, separator)
        if found is None or len(found[0]) > _MOST_GUESSED_COLUMNS:
            continue
        cells, start = found
        rows = _first_rows(lines[start:], separator)
        is_named = "lat" in named and "lon" in named
        position = {} if is_named else guessed_position(cells, rows) or {}
        layout = layout_by_names(cells, [], separator, dialect_of(cells), position | dict(named))
        if layout:
            return _settled(replace(layout, guessed=not is_named), rows, named), start
    return None


def likely_header(lines: list[str]) -> list[str]:
    """For a refusal: the names over the values, or else the first line with the most cells."""
    over_values = (_names_and_start(lines, separator) for separator in _SEPARATORS)
    named = [found[0] for found in over_values if found and found[1] > 0 and found[0][0] != "c1"]
    if named:
        return max(named, key=len)
    candidates = (cells_of(line, separator) for line in lines for separator in _SEPARATORS)
    return max(candidates, key=len, default=[])
