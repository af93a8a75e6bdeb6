"""The header of a logbook: where it is, and which columns are ours and which the driver's."""

import re
from dataclasses import dataclass

from ...units import UNITS
from .cells import text_of
from .sheets import LAST_HEADER_ROW, Row, Sheet

_METRES_PER_UNIT = {units.far.name: units.far.size for units in UNITS.values()}
_OUR_LENGTHS = re.compile(
    r"(?P<name>distance|on_foot|corrected|counted|unrecorded_before|unaccounted"
    r"|odometer_start|odometer_end|odometer_read)"
    rf"_(?P<unit>{'|'.join(_METRES_PER_UNIT)})"
)
_OUR_OTHER_COLUMNS = re.compile(
    r"trip|date|start|end|time_zone|end_time_zone|from|to|tag|purpose|mode|amount|status"
    r"|as_written|mode_doubtful|duration_min|moving_min|(?:mean|moving|top)_speed_\w+"
)


@dataclass(frozen=True)
class Columns:
    """Where the columns of a sheet are, counted from 0.

    Attributes:
        ours: The index of each of our columns, by its name without a unit of length.
        metres_per_unit: The size of the unit of each of our columns of lengths.
        added: The index of each of the driver's own columns, by title.
    """

    ours: dict[str, int]
    metres_per_unit: dict[str, float]
    added: dict[str, int]

    def cell(self, row: Row, name: str) -> object:
        """The cell of `row` in one of our columns, or None if the sheet lacks that column."""
        return _cell_at(row, self.ours[name]) if name in self.ours else None

    def added_cells(self, row: Row) -> dict[str, object]:
        """The cells of `row` in the driver's own columns, without the empty ones."""
        cells = {title: _cell_at(row, index) for title, index in self.added.items()}
        return {title: cell for title, cell in cells.items() if text_of(cell)}


def _cell_at(row: Row, index: int) -> object:
    return row[index] if index < len(row) else None


def _key(title: object) -> str:
    """
    >>> _key("Corrected (km)")
    'corrected_km'
    """
    return re.sub(r"\W+", "_", text_of(title).lower()).strip("_")


def header_index(sheet: Sheet) -> int | None:
    """The index of the row that is a logbook's header, or None if the sheet is no logbook."""
    for index, row in enumerate(sheet[:LAST_HEADER_ROW]):
        keys = {_key(cell) for cell in row}
        has_time = "start" in keys or "date" in keys
        has_texts = "tag" in keys or "purpose" in keys
        has_figures = any(key.startswith(("corrected_", "odometer_read")) for key in keys)
        lists_stops_or_points = "stop" in keys or "lat" in keys
        if has_time and (has_texts or has_figures) and not lists_stops_or_points:
            return index
    return None


def columns_of(sheet: Sheet, header: int) -> Columns:
    """The columns of a sheet whose header is the row with the index `header`.

    A column of the driver's whose title is missing or taken gets its number added to the title.

    >>> columns_of([["date", "Corrected (mi)", "Client", "Client"]], header=0)
    ... # doctest: +NORMALIZE_WHITESPACE
    Columns(ours={'date': 0, 'corrected': 1}, metres_per_unit={'corrected': 1609.344},
            added={'Client': 2, 'Client 4': 3})
    """
    columns = Columns(ours={}, metres_per_unit={}, added={})
    body = sheet[header + 1 :]
    for index in range(max(map(len, sheet))):
        title = text_of(_cell_at(sheet[header], index))
        length = _OUR_LENGTHS.fullmatch(_key(title))
        name = length["name"] if length else _key(title)
        is_our_title = bool(length or _OUR_OTHER_COLUMNS.fullmatch(name))
        if is_our_title and name not in columns.ours:
            columns.ours[name] = index
            if length:
                columns.metres_per_unit[name] = _METRES_PER_UNIT[length["unit"]]
        elif is_our_title or title in columns.added:
            columns.added[f"{title} {index + 1}"] = index
        elif title:
            columns.added[title] = index
        elif any(text_of(_cell_at(row, index)) for row in body):
            columns.added[f"column {index + 1}"] = index
    return columns
