"""The driver's entries, read from a logbook that has been through a spreadsheet.

A file does not say which code page it is in, or whether 5/6 is in May. So it is read in each way,
and the way is taken in which most cells match their checksums.
"""

from collections.abc import Collection
from dataclasses import dataclass
from datetime import date
from pathlib import Path

from ...errors import InputError, notify
from ..entries import Entries
from .cells import text_of
from .columns import Columns, columns_of, header_index
from .rows import Layout, ParsedRow, parse_row
from .sheets import Decoding, Row, decodings_of

LOGBOOK_SHEET = "Logbook"
TOTALS_SHEET = "Totals"
ODOMETER_SHEET = "Odometer"

_NumberedRows = dict[int, Row]


@dataclass(frozen=True)
class Notes:
    """What was found in a spreadsheet.

    Attributes:
        entries: One for each row that is not empty.
        added_sheets: The titles of the driver's own sheets.
        code_page: The one in which the file was read, or None for Unicode.
        unchanged_cells: How many cells match their checksums.
    """

    entries: Entries
    added_sheets: list[str]
    code_page: str | None
    unchanged_cells: int


def read_entries(path: Path, days: Collection[date] = (), encoding: str | None = None) -> Entries:
    """The entries in the logbook at `path`. A file that is no logbook raises `InputError`.

    Args:
        path: A CSV file or a workbook.
        days: The local dates of the trips, which help to tell day from month.
        encoding: The code page of a CSV file that is not Unicode. Without it, the code page is
            guessed, and named in a `Notice`.
    """
    notes = find_notes(path, days, encoding)
    if notes is None:
        raise InputError(
            f"{path}: not a logbook: no row names the columns start and tag or purpose"
        )
    if notes.code_page and not encoding:
        notify(
            f"{path}: the text is not UTF-8 and was read as {notes.code_page}; "
            "if letters are wrong, use --encoding"
        )
    return notes.entries


def find_notes(
    path: Path, days: Collection[date] = (), encoding: str | None = None
) -> Notes | None:
    """All that `path` holds, or None if it is no logbook. The arguments are `read_entries`'s."""
    candidates = []
    for decoding in decodings_of(path, encoding):
        if notes := _notes_in(decoding, path, days):
            candidates.append(notes)
    return max(candidates, key=lambda notes: notes.unchanged_cells, default=None)


def _notes_in(decoding: Decoding, path: Path, days: Collection[date]) -> Notes | None:
    """Read the sheet that we wrote, or else the first that has a logbook's header."""
    ours_first = sorted(decoding.sheets, key=lambda title: title != LOGBOOK_SHEET)
    for title in ours_first:
        sheet = decoding.sheets[title]
        header = header_index(sheet)
        if header is None:
            continue
        columns = columns_of(sheet, header)
        body = enumerate(sheet[header + 1 :], start=header + 2)
        rows = {number: row for number, row in body if any(map(text_of, row))}
        sign = _decimal_sign(rows, columns)
        attempts = [
            _attempt(rows, Layout(path, columns, sign, day_first, decoding.code_page))
            for day_first in (True, False)
        ]
        parsed = _choose_date_order(*attempts, path=path, days=days)
        return Notes(
            Entries(str(path), [row.entry for row in parsed], list(columns.added)),
            _added_sheets(decoding, title),
            decoding.code_page,
            unchanged_cells=sum(row.unchanged_cells for row in parsed),
        )
    return None


def _added_sheets(decoding: Decoding, logbook_title: str) -> list[str]:
    known = (logbook_title, LOGBOOK_SHEET, TOTALS_SHEET, ODOMETER_SHEET)
    return [
        title
        for title, sheet in decoding.sheets.items()
        if title not in known and any(any(row) for row in sheet)
    ]


def _decimal_sign(rows: _NumberedRows, columns: Columns) -> str:
    """The commoner sign in the distances, which we wrote with decimals."""
    distances = "".join(text_of(columns.cell(row, "distance")) for row in rows.values())
    return "," if distances.count(",") > distances.count(".") else "."


@dataclass(frozen=True)
class _Attempt:
    """The rows in one order of day and month, up to the first that could not be read."""

    rows: list[ParsedRow]
    error: InputError | None = None

    def agreement(self, days: Collection[date]) -> int:
        """The cells that match their checksums, and the rows that fall on one of the `days`."""
        unchanged_cells = sum(row.unchanged_cells for row in self.rows)
        on_known_days = sum(row.entry.day in days for row in self.rows)
        return unchanged_cells + on_known_days


def _attempt(rows: _NumberedRows, layout: Layout) -> _Attempt:
    parsed: list[ParsedRow] = []
    for number, row in rows.items():
        try:
            parsed.append(parse_row(row, number, layout))
        except InputError as error:
            return _Attempt(parsed, error)
    return _Attempt(parsed)


def _choose_date_order(
    day_first: _Attempt, month_first: _Attempt, *, path: Path, days: Collection[date]
) -> list[ParsedRow]:
    """The rows in the order that gives dates at all, or else in the one that fits the trips."""
    if day_first.error or month_first.error:
        further = max(day_first, month_first, key=lambda attempt: len(attempt.rows))
        if further.error:
            raise further.error
        return further.rows

    if day_first.agreement(days) != month_first.agreement(days):
        return max(day_first, month_first, key=lambda attempt: attempt.agreement(days)).rows
    for one, other in zip(day_first.rows, month_first.rows, strict=True):
        if one.entry.day != other.entry.day:
            raise InputError(
                f"{path}: {one.entry.label}: day and month cannot be told apart: "
                "write dates as 2025-05-14"
            )
    return day_first.rows
