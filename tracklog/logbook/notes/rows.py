"""One row of a spreadsheet as an entry."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from pathlib import Path

from ...errors import InputError
from ..entries import TEXT_COLUMNS, Entry
from .cells import Moment, moment_of, number_of, text_of
from .checksums import checksum, checksums_in
from .columns import Columns
from .sheets import Row
from .typed_mode import differs_from_checksum, differs_from_version_2, mode_named

_LONGEST_QUOTE = 40
"""Characters of an unreadable cell that the message quotes."""


@dataclass(frozen=True)
class Layout:
    """How the rows of one sheet are to be read."""

    path: Path
    columns: Columns
    decimal_sign: str
    day_first: bool
    code_page: str | None


@dataclass(frozen=True)
class ParsedRow:
    """An entry, and how many of its cells match their checksums: most, if it was read rightly."""

    entry: Entry
    unchanged_cells: int


def parse_row(row: Row, number: int, layout: Layout) -> ParsedRow:
    """The entry in a `row`, which a spreadsheet shows as row `number`."""
    cells = _Cells(row, number, layout)
    listed, first, last = cells.moment("date"), cells.moment("start"), cells.moment("end")
    day = first.day or listed.day
    start, end = _start_and_end(day, first.clock, last)
    texts = {column: cells.text(column) for column in TEXT_COLUMNS if cells.has(column)}
    unchanged = _unchanged_cells(cells.text("as_written"), {"start": start, **texts})

    trip_number = _trip_number(cells.text("trip"))
    # With a distance typed into it, an entry that fitted no trip becomes a trip.
    was_unmatched = "unmatched" in cells.text("status") and not cells.text("distance")
    lacks_number = cells.has("trip") and trip_number is None
    is_changed_copy = "start" in unchanged and not unchanged["start"]
    was_entered = "entered" in cells.text("status")
    by_hand = (lacks_number or is_changed_copy or was_entered) and not was_unmatched

    typed, prefilled = {}, {}
    for column, text in texts.items():
        if by_hand:
            is_typed = bool(text)
        else:
            is_typed = _is_typed(column, text, unchanged.get(column), layout.code_page)
        if is_typed:
            typed[column] = text
        else:
            prefilled[column] = text
    if mode := cells.mode():
        if _is_mode_typed(mode, cells, by_hand):
            typed["mode"] = mode
        else:
            prefilled["mode"] = mode

    entry = Entry(
        label=f"row {number}",
        day=day,
        start=start,
        end=end,
        time_zone=cells.text("time_zone"),
        end_time_zone=cells.text("end_time_zone"),
        trip_number=trip_number,
        distance_m=cells.metres("distance"),
        by_hand=by_hand,
        was_unmatched=was_unmatched,
        corrected_m=cells.metres("corrected"),
        reading_m=cells.metres("odometer_read"),
        typed=typed,
        prefilled=prefilled,
        added=layout.columns.added_cells(row),
    )
    return ParsedRow(entry, sum(unchanged.values()))


@dataclass(frozen=True)
class _Cells:
    """The cells of one row, by the names of our columns. A missing column has empty cells."""

    row: Row
    number: int
    layout: Layout

    def has(self, column: str) -> bool:
        return column in self.layout.columns.ours

    def text(self, column: str) -> str:
        return text_of(self._cell(column))

    def moment(self, column: str) -> Moment:
        with self._naming_the_cell(column):
            return moment_of(self._cell(column), self.layout.day_first)

    def metres(self, column: str) -> float | None:
        with self._naming_the_cell(column):
            number = number_of(self._cell(column), self.layout.decimal_sign)
        return None if number is None else number * self.layout.columns.metres_per_unit[column]

    def mode(self) -> str:
        with self._naming_the_cell("mode"):
            return mode_named(self.text("mode"))

    def _cell(self, column: str) -> object:
        return self.layout.columns.cell(self.row, column)

    @contextmanager
    def _naming_the_cell(self, column: str) -> Iterator[None]:
        try:
            yield
        except (ValueError, OverflowError) as error:
            quote = self.text(column)[:_LONGEST_QUOTE]
            raise InputError(
                f"{self.layout.path}: row {self.number}, column {column}: "
                f"{quote!r} cannot be read: {error}"
            ) from None


def _start_and_end(
    day: date | None, start_clock: time | None, last: Moment
) -> tuple[datetime, datetime] | tuple[None, None]:
    """The local times of a row. It has none without a `day`, or without any time of day."""
    if day is None or (start_clock is None and last.clock is None):
        return None, None
    midnight = time()
    start = datetime.combine(day, start_clock or midnight)
    if last.day:
        return start, datetime.combine(last.day, last.clock or midnight)
    if last.clock is None:
        return start, start
    end = datetime.combine(day, last.clock)
    if end < start:  # the trip went on past midnight
        end += timedelta(days=1)
    return start, end


def _trip_number(text: str) -> int | None:
    return int(text) if re.fullmatch(r"\d{1,9}", text) else None


def _unchanged_cells(as_written: str, cells: dict[str, object]) -> dict[str, bool]:
    """For the start and each text that has a checksum, whether it is still as we wrote it."""
    checksums = checksums_in(as_written)
    checksums.pop("mode", None)
    return {column: checksum(cells.get(column)) == checksums[column] for column in checksums}


def _is_mode_typed(mode: str, cells: _Cells, by_hand: bool) -> bool:
    """Whether `mode` is the driver's word. A row added by hand is a drive without being told."""
    if by_hand:
        return mode != "drive"
    if written := checksums_in(cells.text("as_written")).get("mode"):
        doubtful_cell = cells.text("mode_doubtful") if cells.has("mode_doubtful") else None
        return differs_from_checksum(mode, doubtful_cell, written)
    return differs_from_version_2(mode, cells.metres("distance"), cells.metres("on_foot"))


def _is_typed(column: str, text: str, unchanged: bool | None, code_page: str | None) -> bool:
    """Whether a text of a recorded trip is the driver's. `unchanged` is None without a checksum."""
    is_name = column in ("from", "to")
    if unchanged is None:  # names are taken as ours, and any tag or purpose as the driver's
        return bool(text) and not is_name
    if is_name and code_page and "?" in text:  # a spreadsheet's sign for a letter that it lacks
        return False
    return not unchanged
