"""The logbook as a workbook to type into."""

from datetime import date, datetime
from pathlib import Path
from typing import Any

import pandas as pd
from openpyxl import Workbook
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.datavalidation import DataValidation

from ...logbook import OWN_SHEETS, Logbook, odometer_spans
from ...progress import tell_progress
from ...reading import as_places
from ...units import Units, missing
from ..text import for_spreadsheet, printable
from .sheet import logbook_sheet

_TO_TYPE_IN = ("tag", "purpose", "corrected_", "odometer_read_")
_RARELY_NEEDED = ("as_written", "end_time_zone", "moving_", "mean_speed_")
_YELLOW, _GREY = PatternFill("solid", fgColor="FFF8DC"), PatternFill("solid", fgColor="E4E8EC")
_SPARE_ROWS = 1000
"""Below the trips, for added ones, which get the choice of tags too."""


def _put(cell: Any, value: Any, title: str) -> None:
    if missing(value) or value == "":
        return
    cell.value = printable(value)[:32_767] if isinstance(value, str) else value
    if isinstance(value, str):
        cell.data_type = "s"  # never a formula
        cell.quotePrefix = value != for_spreadsheet(value)
    elif isinstance(value, date):
        cell.number_format = "yyyy-mm-dd hh:mm:ss" if isinstance(value, datetime) else "yyyy-mm-dd"
    elif isinstance(value, float):
        cell.number_format = "0.00" if title == "amount" else "0.0"


def _fill(sheet: Any, table: pd.DataFrame, to_type_in: tuple[str, ...] = ()) -> None:
    for column, title in enumerate(table.columns, 1):
        tell_progress("Writing", column, len(table.columns) + 1)
        values, head = table[title].tolist(), sheet.cell(1, column)
        _put(head, title, "")
        head.font, head.fill, head.alignment = (
            Font("Calibri", 11, bold=True),
            _GREY,
            Alignment(horizontal="center"),
        )
        for row, value in enumerate(values, 2):
            _put(cell := sheet.cell(row, column), value, title)
            if title.startswith(to_type_in):
                cell.fill = _YELLOW
        widest = max([len(title) + 2, *(len(str(v)) for v in values if isinstance(v, str | date))])
        size = sheet.column_dimensions[get_column_letter(column)]
        size.width = 30 if title == "purpose" else min(widest + 2, 40)
        size.hidden = bool(to_type_in) and title.startswith(_RARELY_NEEDED)
    sheet.freeze_panes = "A2"
    sheet.page_setup.orientation, sheet.print_title_rows = "landscape", "1:1"


def _offer_tags(sheet: Any, table: pd.DataFrame, book: Logbook) -> None:
    """Any other tag may be typed. A list holds 255 characters, and no commas or quotes."""
    own = [place.tag for place in as_places(book.choices.places)]
    tags = dict.fromkeys(
        ["business", "private", "commute", *book.choices.rates, *own, *table["tag"]]
    )
    listed = ",".join(
        t for t in tags if isinstance(t, str) and t == for_spreadsheet(t) and not {*t} & {*',"'}
    )
    listed = listed if len(listed) <= 255 else listed[:256].rpartition(",")[0]
    choice = DataValidation(
        "list", formula1=f'"{listed}"', allow_blank=True, showErrorMessage=False
    )
    letter = get_column_letter(list(table.columns).index("tag") + 1)
    choice.add(f"{letter}2:{letter}{len(table) + _SPARE_ROWS}")
    sheet.add_data_validation(choice)


def _totals(trips: pd.DataFrame, units: Units) -> pd.DataFrame:
    """By month and tag, then by tag, then of all."""
    far = units.far
    table = pd.DataFrame(
        {
            "month": [f"{day:%Y-%m}" if day else "no date" for day in trips["date"]],
            "tag": trips["tag"].fillna("no tag"),
            "trips": 1,
            f"distance_{far.name}": trips["length_m"] / far.size,
            f"counted_{far.name}": trips["counted_m"] / far.size,
            "amount": trips["amount"],
        }
    )
    levels = table, table.assign(month="all"), table.assign(month="all", tag="all")
    return (
        pd.concat(level.groupby(["month", "tag"]).sum(min_count=1) for level in levels)
        .round(3)
        .reset_index()
    )


def write_workbook(book: Logbook, units: Units, path: Path) -> None:
    workbook, table = Workbook(), logbook_sheet(book, units)
    first = workbook.worksheets[0]
    first.title = OWN_SHEETS[0]
    _fill(first, table, _TO_TYPE_IN)
    first.auto_filter.ref = first.dimensions
    _offer_tags(first, table, book)
    _fill(workbook.create_sheet(OWN_SHEETS[1]), _totals(book.table, units))
    if len(spans := odometer_spans(book.table).set_index("date")):
        spans = (
            (spans / units.far.size)
            .round(3)
            .rename(columns=lambda name: name[:-1] + units.far.name)
        )
        _fill(workbook.create_sheet(OWN_SHEETS[2]), spans.reset_index())
    workbook.save(path)
