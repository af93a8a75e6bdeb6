"""Which columns hold what, and in which unit, as far as their names say it."""

import re
from collections.abc import Iterator, Mapping

from ...values.devices import plain_name
from .dialects import COLUMN_NAMES, COLUMN_UNITS, DIALECTS, GENERAL, Dialect
from .layout import Column, Layout, Rows, values_at

_UNIT = re.compile(r"\s*[(\[]([^()\[\]]*)[)\]]")


def _name_without_unit(cell: str) -> str:
    return plain_name(_UNIT.sub("", cell))


def stated_factor(role: str, cell: str, others: list[str]) -> float | None:
    """To SI, by the first unit that is stated: in brackets, or in one of the `others`."""
    stated = [*_UNIT.findall(cell), *others]
    if role == "time":
        stated += re.findall(r"(?:msec|ms|millis)$", _name_without_unit(cell))
    units = COLUMN_UNITS.get(role, {})
    return next((units[unit] for unit in map(plain_name, stated) if unit in units), None)


def _columns_named(role: str, wanted: str, cells: list[str], unit_rows: Rows) -> Iterator[Column]:
    """The columns with the name `wanted`, which a unit may follow."""
    for place, cell in enumerate(cells):
        name = _name_without_unit(cell)
        rest = name[len(wanted) :]
        unit_follows = name.startswith(wanted) and rest in COLUMN_UNITS.get(role, {})
        if wanted in (name, plain_name(cell)) or unit_follows:
            units = [rest or name, *values_at(place, unit_rows)]
            yield Column(place, cell, stated_factor(role, cell, units))


def dialect_of(cells: list[str]) -> Dialect:
    """The first dialect whose sign is among the names in `cells`."""
    names = {_name_without_unit(cell) for cell in cells}
    for dialect in DIALECTS:
        if dialect.sign and names >= set(dialect.sign.split()):
            return dialect
    return GENERAL


def _best_speed(speeds: list[Column], unit_rows: Rows) -> Column:
    """The receiver's speed before any other, and the car's own (OBD) last."""

    def rank(column: Column) -> tuple[bool, bool]:
        labels = [column.name, *values_at(column.place, unit_rows)]
        from_gps = any("gps" in label.lower() for label in labels)
        return "obd" in column.name.lower(), not from_gps

    return min(speeds, key=rank)


def layout_by_names(
    cells: list[str], unit_rows: Rows, separator: str, dialect: Dialect, named: Mapping[str, str]
) -> Layout | None:
    """What these `cells` say as a header, or None if they name no position.

    `named` has the names of some columns by role, in place of the usual ones.
    """

    def columns_for(role: str) -> list[Column]:
        if role in named:
            names = plain_name(named[role]).split()
        else:
            names = dialect.columns.get(role, COLUMN_NAMES[role]).split()
        return [column for name in names for column in _columns_named(role, name, cells, unit_rows)]

    if not (columns_for("lat") and columns_for("lon")):
        return None
    found = {role: columns_for(role) for role in COLUMN_NAMES}
    times = found.pop("time")
    vehicles = found.pop("vehicle")
    columns = {role: matches[0] for role, matches in found.items() if matches}
    if found["speed"]:
        columns["speed"] = _best_speed(found["speed"], unit_rows)
    for role, unit in dialect.units.items():
        if role in columns and columns[role].factor is None:
            columns[role] = columns[role]._replace(factor=COLUMN_UNITS[role][unit])
    return Layout(dialect, separator, cells, columns, times, vehicles)
