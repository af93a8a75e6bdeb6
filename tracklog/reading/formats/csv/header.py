"""Find a table's header, and which of its columns hold what."""

import csv
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple

from .dialects import COLUMN_NAMES, COLUMN_UNITS, DIALECTS, GENERAL, Dialect

_SEPARATORS = ",;\t|"
_MOST_ROWS_OF_UNITS = 3
_UNIT = re.compile(r"\s*[(\[](.*?)[)\]]")


def plain_name(text: str) -> str:
    return re.sub(r"[\W_]+", "", text.lower())


class Column(NamedTuple):
    place: int
    name: str
    factor: float | None  # to SI, if the unit is stated


@dataclass(frozen=True)
class Layout:
    """`times` are the columns that may hold the time, best first."""

    dialect: Dialect
    separator: str
    cells: list[str]
    columns: dict[str, Column]
    times: list[Column]


def _cells(line: str, separator: str) -> list[str]:
    try:
        return [
            cell.strip()
            for cell in next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])
        ]
    except csv.Error:
        return []


def _matches(role: str, wanted: str, cells: list[str], below: list[list[str]]) -> Iterator[Column]:
    """The columns of that name. A unit may be in brackets, at its end, or in a row `below`."""
    units = COLUMN_UNITS.get(role, {})
    for place, cell in enumerate(cells):
        name, stated = plain_name(_UNIT.sub("", cell)), [*_UNIT.findall(cell)]
        if (
            plain_name(cell) == wanted
            or name == wanted
            or (name.startswith(wanted) and name[len(wanted) :] in units)
        ):
            stated += [
                name[len(wanted) :] or name,
                *(row[place] for row in below if place < len(row)),
            ]
            stated += re.findall(r"(?:msec|ms|millis)$", name) if role == "time" else []
            factors = (units[unit] for unit in map(plain_name, stated) if unit in units)
            yield Column(place, cell, next(factors, 0.001 if name == "millis" else None))


def _layout(
    line: str, below: list[str], separator: str, dialect: Dialect | None, named: Mapping[str, str]
) -> Layout | None:
    cells = _cells(line, separator)
    names = {plain_name(_UNIT.sub("", cell)) for cell in cells}
    signed = (d for d in DIALECTS if d.sign and names >= set(d.sign.split()))
    dialect, rows = dialect or next(signed, GENERAL), [_cells(text, separator) for text in below]
    found: dict[str, list[Column]] = {}
    for role, usual in COLUMN_NAMES.items():
        wanted = (
            [plain_name(named[role])] if role in named else dialect.columns.get(role, usual).split()
        )
        found[role] = [column for name in wanted for column in _matches(role, name, cells, rows)]
    if not (found["lat"] and found["lon"]):
        return None

    def from_gps(column: Column) -> bool:
        return any(
            "gps" in text.lower()
            for text in (column.name, *(r[column.place] for r in rows if column.place < len(r)))
        )

    found["speed"].sort(key=lambda column: ("obd" in column.name.lower(), not from_gps(column)))
    columns = {role: matches[0] for role, matches in found.items() if matches and role != "time"}
    if "speed" in columns and columns["speed"].factor is None:
        columns["speed"] = columns["speed"]._replace(
            factor=COLUMN_UNITS["speed"].get(dialect.speed_unit)
        )
    return Layout(dialect, separator, cells, columns, found["time"])


def free_text_place(layout: Layout) -> int:
    """Some writers do not quote such a column, so a row may have more cells than the header."""
    free = ("address", "comment", "description", "note", "notes", "name")
    return next((i for i, cell in enumerate(layout.cells) if plain_name(cell) in free), -1)


def _widened(layout: Layout, lines: list[str]) -> Layout:
    """Some writers name fewer columns than they fill. Unquoted decimal commas are not that."""
    rows = [_cells(line, layout.separator) for line in lines if line]
    extra = min(map(len, rows), default=0) - len(layout.cells)
    if (
        extra > 0
        and free_text_place(layout) < 0
        and all("." in row[layout.columns["lat"].place] for row in rows)
    ):
        return replace(layout, cells=layout.cells + [""] * extra)
    return layout


def find_header(lines: list[str], named: Mapping[str, str]) -> tuple[Layout, int] | None:
    """The layout, and the number of `lines` before the first row of values."""
    for number, line in enumerate(lines):
        for dialect in DIALECTS:
            if dialect.first_line and re.match(dialect.first_line, line):
                layout = _layout(dialect.header, [], ",", dialect, {})
                return (layout, number) if layout else None
        for separator in sorted(filter(line.count, _SEPARATORS), key=line.count, reverse=True):
            if layout := _layout(line.lstrip("#"), [], separator, None, named):
                place, below = layout.columns["lat"].place, []
                for text in lines[number + 1 :][:_MOST_ROWS_OF_UNITS]:
                    cell = "".join(_cells(text, separator)[place : place + 1])
                    if (
                        len(re.findall(r"[a-zA-Z°]", cell)) < 2 and cell != "°"
                    ) or cell.lower() in ("nan", "null"):
                        break
                    below.append(text)
                layout = _layout(line.lstrip("#"), below, separator, None, named) or layout
                first = number + 1 + len(below)
                return _widened(layout, lines[first : first + _MOST_ROWS_OF_UNITS]), first
    return None


def likely_header(lines: list[str]) -> list[str]:
    """For a refusal: the first line with as many cells as any."""
    return max(
        (_cells(line, separator) for line in lines for separator in _SEPARATORS),
        key=len,
        default=[],
    )
