"""The logbook as a workbook to type into."""

from datetime import date, datetime
from pathlib import Path
from typing import Any

import pandas as pd
from openpyxl import Workbook
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.worksheet import Worksheet

from ...logbook import LOGBOOK_SHEET, ODOMETER_SHEET, TOTALS_SHEET, Logbook, odometer_spans
from ...modes import MODES
from ...progress import tell_progress
from ...reading import as_places
from ...units import Units, missing
from ..text import for_spreadsheet, printable
from .sheet import LENGTH_DECIMALS, logbook_sheet

# Columns, by how their titles begin.
_TO_TYPE_IN = ("tag", "purpose", "corrected_", "odometer_read_", "mode")
_RARELY_NEEDED = ("as_written", "end_time_zone", "moving_", "mean_speed_")

_YELLOW = PatternFill("solid", fgColor="FFF8DC")
_ORANGE = PatternFill("solid", fgColor="FFD199")
_GREY = PatternFill("solid", fgColor="E4E8EC")

# Widths of columns, in characters.
_PURPOSE_WIDTH = 30
_GREATEST_WIDTH = 40
_MARGIN_WIDTH = 2
_FILTER_BUTTON_WIDTH = 2

# Excel's limits, in characters.
_LONGEST_CELL = 32_767
_LONGEST_LIST = 255

_USUAL_TAGS = ("business", "private", "commute")
_SPARE_ROWS = 1000
"""So many rows below the trips offer the tags and modes too, for trips that the driver adds."""


def write_workbook(book: Logbook, units: Units, path: Path) -> None:
    """Write the sheets of trips, of totals and, if there are any, of odometer readings."""
    workbook = Workbook()
    trips = logbook_sheet(book, units)
    sheet = workbook.worksheets[0]
    sheet.title = LOGBOOK_SHEET
    _fill(sheet, trips)
    _prepare_for_typing(sheet, trips)
    _mark_doubtful(sheet, trips)
    _offer(sheet, trips, "tag", _tags_to_offer(trips, book))
    _offer(sheet, trips, "mode", ",".join(MODES))
    _fill(workbook.create_sheet(TOTALS_SHEET), _totals(book.table, units))
    readings = _readings(book.table, units)
    if len(readings):
        _fill(workbook.create_sheet(ODOMETER_SHEET), readings)
    workbook.save(path)


def _fill(sheet: Worksheet, table: pd.DataFrame) -> None:
    """Write `table` under a header that stays in view, and that is printed on every page."""
    for column, title in enumerate(table.columns, start=1):
        tell_progress("Writing", column, len(table.columns) + 1)
        header = sheet.cell(1, column)
        _put(header, title)
        header.font = Font("Calibri", 11, bold=True)
        header.fill = _GREY
        header.alignment = Alignment(horizontal="center")

        values = table[title].tolist()
        figure_format = "0.00" if title == "amount" else "0.0"
        for row, value in enumerate(values, start=2):
            _put(sheet.cell(row, column), value, figure_format)
        sheet.column_dimensions[get_column_letter(column)].width = _width(title, values)
    sheet.freeze_panes = "A2"
    sheet.page_setup.orientation = "landscape"
    sheet.print_title_rows = "1:1"


def _put(cell: Any, value: object, figure_format: str = "General") -> None:
    if missing(value) or value == "":
        return
    if isinstance(value, str):
        cell.value = printable(value)[:_LONGEST_CELL]
        cell.data_type = "s"  # text, never a formula
        cell.quotePrefix = value != for_spreadsheet(value)  # nor after the driver has edited it
        return
    cell.value = value
    if isinstance(value, datetime):
        cell.number_format = "yyyy-mm-dd hh:mm:ss"
    elif isinstance(value, date):
        cell.number_format = "yyyy-mm-dd"
    elif isinstance(value, float):
        cell.number_format = figure_format


def _width(title: str, values: list[object]) -> int:
    if title == "purpose":  # mostly empty until the driver types into it
        return _PURPOSE_WIDTH
    text_widths = [len(str(value)) for value in values if isinstance(value, str | date)]
    widest = max([len(title) + _FILTER_BUTTON_WIDTH, *text_widths])
    return min(widest + _MARGIN_WIDTH, _GREATEST_WIDTH)


def _prepare_for_typing(sheet: Worksheet, trips: pd.DataFrame) -> None:
    """Colour the columns to type into, hide those that are rarely needed, and add a filter."""
    for column, title in enumerate(trips.columns, start=1):
        if title.startswith(_TO_TYPE_IN):
            for row in range(2, len(trips) + 2):
                sheet.cell(row, column).fill = _YELLOW
        sheet.column_dimensions[get_column_letter(column)].hidden = title.startswith(_RARELY_NEEDED)
    sheet.auto_filter.ref = sheet.dimensions


def _mark_doubtful(sheet: Worksheet, trips: pd.DataFrame) -> None:
    """Colour the mode of each doubtful trip, and its number, which is in view without scrolling."""
    columns = [list(trips.columns).index(title) + 1 for title in ("trip", "mode", "mode_doubtful")]
    for row, is_doubtful in enumerate(trips["mode_doubtful"].notna(), start=2):
        if is_doubtful:
            for column in columns:
                sheet.cell(row, column).fill = _ORANGE


def _tags_to_offer(trips: pd.DataFrame, book: Logbook) -> str:
    """As many as a list can hold, with commas between them."""
    of_places = [place.tag for place in as_places(book.choices.places)]
    tags = dict.fromkeys([*_USUAL_TAGS, *book.choices.rates, *of_places, *trips["tag"]])
    listed = ",".join(tag for tag in tags if isinstance(tag, str) and _can_be_listed(tag))
    while len(listed) > _LONGEST_LIST:
        listed, _, _ = listed.rpartition(",")
    return listed


def _offer(sheet: Worksheet, trips: pd.DataFrame, title: str, listed: str) -> None:
    """Give the cells of a column a list to choose from. Any other text may still be typed."""
    choice = DataValidation(
        "list", formula1=f'"{listed}"', allow_blank=True, showErrorMessage=False
    )
    letter = get_column_letter(list(trips.columns).index(title) + 1)
    choice.add(f"{letter}2:{letter}{len(trips) + _SPARE_ROWS}")
    sheet.add_data_validation(choice)


def _can_be_listed(tag: str) -> bool:
    """A list has no way to escape a comma, a quote or a formula."""
    return "," not in tag and '"' not in tag and tag == for_spreadsheet(tag)


def _totals(trips: pd.DataFrame, units: Units) -> pd.DataFrame:
    """The totals by month and tag, then by tag, then of all trips."""
    far = units.far
    by_month_and_tag = pd.DataFrame(
        {
            "month": [f"{day:%Y-%m}" if day else "no date" for day in trips["date"]],
            "tag": trips["tag"].fillna("no tag"),
            "trips": 1,
            f"distance_{far.name}": trips["length_m"] / far.size,
            f"counted_{far.name}": trips["counted_m"] / far.size,
            "amount": trips["amount"],
        }
    )
    by_tag = by_month_and_tag.assign(month="all")
    of_all = by_tag.assign(tag="all")
    sums = [
        table.groupby(["month", "tag"]).sum(min_count=1)
        for table in (by_month_and_tag, by_tag, of_all)
    ]
    return pd.concat(sums).round(LENGTH_DECIMALS).reset_index()


def _readings(trips: pd.DataFrame, units: Units) -> pd.DataFrame:
    """The spans between odometer readings, in the user's units."""
    spans = odometer_spans(trips)
    readings = spans[["date"]].copy()
    for name in "from", "to", "accounted", "unaccounted":
        lengths = spans[f"{name}_m"] / units.far.size
        readings[f"{name}_{units.far.name}"] = lengths.round(LENGTH_DECIMALS)
    return readings
