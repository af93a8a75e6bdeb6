"""Find a table's header, and which of its columns hold what."""

import csv
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple

from ...values.devices import plain_name
from .dialects import COLUMN_NAMES, COLUMN_UNITS, DIALECTS, GENERAL, Dialect

_SEPARATORS = ",;\t|"
_UNIT = re.compile(r"\s*[(\[](.*?)[)\]]")
_OBD = re.compile(r"(?i)(?<![a-z])obd(?![a-z])")
_FREE_TEXTS = ("address", "comment", "description", "note", "notes", "name")

_MOST_ROWS_OF_UNITS = 3
"""Between the header and the values. RaceChrono has two: the unit, and the sensor."""

_ROWS_FOR_WIDTH = 3
"""The first rows of values that must all be wider than the header for it to be extended."""


def _name_without_unit(cell: str) -> str:
    return plain_name(_UNIT.sub("", cell))


class Column(NamedTuple):
    """A column by its `place` from 0, and its `name` as the header has it."""

    place: int
    name: str
    factor: float | None  # to SI, if the unit is stated


@dataclass(frozen=True)
class Layout:
    """What a header says about the rows under it."""

    dialect: Dialect
    separator: str
    cells: list[str]  # of the header
    columns: dict[str, Column]  # by role, but for the time and the vehicle
    times: list[Column]  # those that may hold the time, best first
    vehicles: list[Column]  # those that may name the device, best first

    @property
    def free_text_place(self) -> int | None:
        """Some writers do not quote such a column, so a row may have more cells than the header."""
        places = (i for i, cell in enumerate(self.cells) if plain_name(cell) in _FREE_TEXTS)
        return next(places, None)

    @property
    def in_car(self) -> bool:
        """Whether a car's own logger wrote the table: a known one, or any that reads OBD."""
        return self.dialect.in_car or any(_OBD.search(cell) for cell in self.cells)


def _cells(line: str, separator: str) -> list[str]:
    try:
        cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])
    except csv.Error:
        return []
    return [cell.strip() for cell in cells]


def _cells_at(place: int, rows: list[list[str]]) -> list[str]:
    return [row[place] for row in rows if place < len(row)]


def _factor(role: str, wanted: str, cell: str, below: list[str]) -> float | None:
    """To SI, by the first unit that is stated: in brackets, in the name, or in a cell `below`."""
    name = _name_without_unit(cell)
    stated = [*_UNIT.findall(cell), name[len(wanted) :] or name, *below]
    if role == "time":
        stated += re.findall(r"(?:msec|ms|millis)$", name)
    units = COLUMN_UNITS.get(role, {})
    return next((units[unit] for unit in map(plain_name, stated) if unit in units), None)


def _columns_named(
    role: str, wanted: str, cells: list[str], unit_rows: list[list[str]]
) -> Iterator[Column]:
    """The columns with the name `wanted`, which a unit may follow."""
    for place, cell in enumerate(cells):
        name = _name_without_unit(cell)
        unit_follows = name.startswith(wanted) and name[len(wanted) :] in COLUMN_UNITS.get(role, {})
        if wanted in (name, plain_name(cell)) or unit_follows:
            yield Column(place, cell, _factor(role, wanted, cell, _cells_at(place, unit_rows)))


def _dialect_of(cells: list[str]) -> Dialect:
    names = {_name_without_unit(cell) for cell in cells}
    for dialect in DIALECTS:
        if dialect.sign and names >= set(dialect.sign.split()):
            return dialect
    return GENERAL


def _best_speed(speeds: list[Column], unit_rows: list[list[str]], dialect: Dialect) -> Column:
    """The receiver's speed before any other, and the car's own (OBD) last."""

    def rank(column: Column) -> tuple[bool, bool]:
        labels = [column.name, *_cells_at(column.place, unit_rows)]
        from_gps = any("gps" in label.lower() for label in labels)
        return "obd" in column.name.lower(), not from_gps

    best = min(speeds, key=rank)
    if best.factor is None:
        return best._replace(factor=COLUMN_UNITS["speed"].get(dialect.speed_unit))
    return best


def _layout(
    cells: list[str],
    unit_rows: list[list[str]],
    separator: str,
    dialect: Dialect,
    named: Mapping[str, str],
) -> Layout | None:
    """What these `cells` say as a header, or None if they name no position."""
    found: dict[str, list[Column]] = {}
    for role, usual_names in COLUMN_NAMES.items():
        if role in named:
            names = plain_name(named[role]).split()
        else:
            names = dialect.columns.get(role, usual_names).split()
        found[role] = [
            column for name in names for column in _columns_named(role, name, cells, unit_rows)
        ]
    if not (found["lat"] and found["lon"]):
        return None
    times = found.pop("time")
    vehicles = found.pop("vehicle")
    columns = {role: matches[0] for role, matches in found.items() if matches}
    if found["speed"]:
        columns["speed"] = _best_speed(found["speed"], unit_rows, dialect)
    return Layout(dialect, separator, cells, columns, times, vehicles)


def _unit_rows(lines: list[str], layout: Layout) -> list[list[str]]:
    """Of the `lines` under a header, the first ones that have a word in place of a latitude."""
    rows = []
    for line in lines[:_MOST_ROWS_OF_UNITS]:
        row = _cells(line, layout.separator)
        cell = "".join(_cells_at(layout.columns["lat"].place, [row]))
        is_word = cell == "°" or len(re.findall(r"[a-zA-Z°]", cell)) > 1  # one may be N or S
        if not is_word or cell.lower() in ("nan", "null"):
            break
        rows.append(row)
    return rows


def _widened(layout: Layout, lines: list[str]) -> Layout:
    """Some writers name fewer columns than they fill. Unquoted decimal commas are not that."""
    rows = [_cells(line, layout.separator) for line in lines[:_ROWS_FOR_WIDTH] if line]
    extra = min(map(len, rows), default=0) - len(layout.cells)
    if extra <= 0 or layout.free_text_place is not None:
        return layout
    if not all("." in cell for cell in _cells_at(layout.columns["lat"].place, rows)):
        return layout
    return replace(layout, cells=layout.cells + [""] * extra)


def _as_header(line: str, below: list[str], named: Mapping[str, str]) -> tuple[Layout, int] | None:
    """The layout if `line` is a header, and how many of the lines `below` hold units."""
    separators = [separator for separator in _SEPARATORS if separator in line]
    for separator in sorted(separators, key=line.count, reverse=True):
        cells = _cells(line.lstrip("#"), separator)
        dialect = _dialect_of(cells)
        if layout := _layout(cells, [], separator, dialect, named):
            if unit_rows := _unit_rows(below, layout):
                layout = _layout(cells, unit_rows, separator, dialect, named) or layout
            return _widened(layout, below[len(unit_rows) :]), len(unit_rows)
    return None


def find_header(lines: list[str], named: Mapping[str, str]) -> tuple[Layout, int] | None:
    """The layout, and the number of `lines` before the first row of values. None without a header.

    `named` has the user's own names of columns, by role.

    >>> layout, skipped = find_header(["My drive", "Breite;lon", "49,8;18,1"], {"lat": "Breite"})
    >>> layout.separator, layout.columns["lon"].place, skipped
    (';', 1, 2)
    """
    for number, line in enumerate(lines):
        for dialect in DIALECTS:
            if dialect.first_line and re.match(dialect.first_line, line):
                layout = _layout(dialect.header.split(","), [], ",", dialect, {})
                return (layout, number) if layout else None
        if header := _as_header(line, lines[number + 1 :], named):
            layout, unit_row_count = header
            return layout, number + 1 + unit_row_count
    return None


def likely_header(lines: list[str]) -> list[str]:
    """For a refusal: the first line with as many cells as any."""
    candidates = (_cells(line, separator) for line in lines for separator in _SEPARATORS)
    return max(candidates, key=len, default=[])
