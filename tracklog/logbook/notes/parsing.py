"""The driver's entries, read from a logbook that has been through a spreadsheet."""

import math
import re
from collections.abc import Collection
from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta
from pathlib import Path
from typing import Any

from ...errors import InputError, notify
from ...units import UNITS
from .cells import CHECKED, checksum, moment_of, number_of, text_of
from .sheets import Cells, readings_of

_SIZES = {units.far.name: units.far.size for units in UNITS.values()}
_WITH_UNIT = re.compile(rf"(\w+)_({'|'.join(_SIZES)})")
_OWN_COLUMNS = re.compile(
    r"trip|date|start|end|(?:end_)?time_zone|from|to|tag|purpose|mode|amount|status|as_written|"
    r"(?:duration|moving)_min|(?:mean|moving|top)_speed_\w+|(?:distance|on_foot|corrected|counted|"
    rf"unrecorded_before|unaccounted|odometer_(?:start|end|read))_(?:{'|'.join(_SIZES)})"
)
_TITLE_ROWS = 20
OWN_SHEETS = ("Logbook", "Totals", "Odometer")


@dataclass
class Entry:
    """One row. Times are local. `typed` has the text cells that the driver filled in or changed,
    and `added` those of the driver's own columns."""

    row: int
    number: int | None  # of the trip, when the logbook was written
    day: date | None
    start: datetime | None
    end: datetime | None
    zones: tuple[str, str]
    distance_m: float
    corrected_m: float
    reading_m: float
    by_hand: bool
    texts: dict[str, str]  # from, to, tag and purpose, whoever wrote them
    typed: dict[str, str]
    added: dict[str, Any]
    unchanged: int = 0  # cells that are as they were written
    left_over: bool = False  # it fitted no trip before

    @property
    def has_content(self) -> bool:
        numbers = [self.corrected_m, self.reading_m, *[self.distance_m] * self.by_hand]
        return any(self.typed.values()) or bool(self.added) or not all(map(math.isnan, numbers))

    def __str__(self) -> str:
        when = f"{self.start:%Y-%m-%d %H:%M}" if self.start else str(self.day or "no date")
        return f"row {self.row} ({', '.join(filter(None, [when, *self.typed.values()]))[:100]})"


@dataclass
class Notes:
    path: Path
    entries: list[Entry]
    added_columns: list[str]
    added_sheets: list[str] = field(default_factory=list)


def _key(cell: Any) -> str:
    return re.sub(r"\W+", "_", text_of(cell).lower()).strip("_")


def _header_row(cells: Cells) -> int | None:
    for number, row in enumerate(cells[:_TITLE_ROWS]):
        keys = set(map(_key, row))
        typed = {"tag", "purpose"} & keys or any(
            re.match("corrected_|odometer_read", k) for k in keys
        )
        if {"start", "date"} & keys and typed and not {"stop", "lat"} & keys:
            return number
    return None


class _Sheet:
    def __init__(self, path: Path, cells: Cells, header: int, code_page: str | None) -> None:
        self._path, self.code_page, self._first = path, code_page, header + 2
        self._rows, self._places, self._sizes = (
            cells[header + 1 :],
            dict[str, int](),
            dict[str, float](),
        )
        self.added: dict[str, int] = {}
        for place in range(max(map(len, cells))):
            title = text_of(cells[header][place]) if place < len(cells[header]) else ""
            key, unit = _key(title), _WITH_UNIT.fullmatch(_key(title))
            name = unit[1] if unit else key
            if _OWN_COLUMNS.fullmatch(key) and name not in self._places:
                self._places[name], self._sizes[name] = place, _SIZES[unit[2]] if unit else 1
            elif title or any(
                text_of(cell) for row in self._rows for cell in row[place : place + 1]
            ):
                taken = not title or title in self.added or _OWN_COLUMNS.fullmatch(key)
                self.added[f"{title or 'column'} {place + 1}" if taken else title] = place
        distances = "".join(text_of(self._cell(row, "distance")) for row in self._rows)
        self._decimal = "," if distances.count(",") > distances.count(".") else "."

    def _cell(self, row: list[Any], name: str) -> Any:
        return row[place] if (place := self._places.get(name, len(row))) < len(row) else None

    def _entry(self, number: int, row: list[Any], day_first: bool) -> Entry:
        def parsed(name: str, parse: Any, rule: Any) -> Any:
            try:
                return parse(self._cell(row, name), rule)
            except (ValueError, OverflowError) as error:
                cell = text_of(self._cell(row, name))[:40]
                raise InputError(
                    f"{self._path}: row {number}, column {name}: {cell!r} cannot be read: {error}"
                ) from None

        texts = {name: text_of(self._cell(row, name)) for name in self._places}
        (listed, _), (day, clock), (last_day, last_clock) = (
            parsed(n, moment_of, day_first) for n in ("date", "start", "end")
        )
        start = end = None
        if (day := day or listed) and (clock is not None or last_clock is not None):
            start = datetime.combine(day, clock or time())
            end = datetime.combine(
                last_day or day, last_clock or (time() if last_day else start.time())
            )
            end += timedelta(end < start and not last_day)
        written = dict(
            zip(CHECKED, texts.get("as_written", "").removeprefix("#").split("-"), strict=False)
        )
        cells: dict[str, Any] = texts | {"start": start}
        same = {name for name in written if checksum(cells.get(name)) == written[name]}
        trip = int(texts["trip"]) if re.fullmatch(r"\d{1,9}", texts.get("trip", "")) else None
        by_hand = ("trip" in texts and trip is None) or "entered" in texts.get("status", "")
        by_hand |= len(written) > 1 and "start" not in same  # a row that was copied and changed
        left_over = "unmatched" in texts.get("status", "") and not texts.get("distance")
        by_hand &= not left_over
        typed = {}
        for name in texts.keys() & CHECKED[1:]:
            # Where a code page has no such letter, a spreadsheet writes a question mark.
            garbled = self.code_page and "?" in texts[name] and name in ("from", "to")
            if name in written and not by_hand:
                changed = name not in same and not garbled
            else:
                changed = bool(texts[name]) and (by_hand or name in ("tag", "purpose"))
            if changed:
                typed[name] = texts[name]
        distance, corrected, reading = (
            parsed(name, number_of, self._decimal) * self._sizes.get(name, 1)
            for name in ("distance", "corrected", "odometer_read")
        )
        return Entry(
            number,
            trip,
            day,
            start,
            end,
            (texts.get("time_zone", ""), texts.get("end_time_zone", "")),
            distance,
            corrected,
            reading,
            by_hand,
            {name: texts.get(name, "") for name in CHECKED[1:]},
            {name: typed[name] for name in CHECKED if name in typed},
            {title: row[i] for title, i in self.added.items() if i < len(row) and text_of(row[i])},
            len(same),
            left_over,
        )

    def entries(self, days: Collection[date]) -> list[Entry]:
        """Day and month are in the order that gives dates at all, or that of the trips."""
        rows = [(n, row) for n, row in enumerate(self._rows, self._first) if any(map(text_of, row))]
        readings, errors = [], []
        for day_first in True, False:
            try:
                readings.append([self._entry(number, row, day_first) for number, row in rows])
            except InputError as error:
                errors.append(error)
        if not readings:
            raise max(errors, key=lambda error: int(re.findall(r": row (\d+),", str(error))[0]))
        fits = [sum(e.unchanged + (e.day in days) for e in entries) for entries in readings]
        doubts = [a for a, b in zip(readings[0], readings[-1], strict=True) if a.day != b.day]
        if doubts and fits[0] == fits[-1]:
            raise InputError(
                f"{self._path}: row {doubts[0].row}: day and month cannot be told apart: "
                "write dates as 2025-05-14"
            )
        return readings[fits.index(max(fits))]


def find_notes(
    path: Path, days: Collection[date] = (), encoding: str | None = None
) -> tuple[Notes | None, str | None]:
    """None if the file is no logbook. Also the code page, if it had to be guessed.

    Of several code pages, the one is taken in which most names are as they were written.
    """
    found: list[tuple[Notes, str | None]] = []
    for sheets, code_page in readings_of(path, encoding):
        for title in sorted(sheets, key=lambda title: title != OWN_SHEETS[0]):
            if (header := _header_row(sheets[title])) is not None:
                sheet = _Sheet(path, sheets[title], header, code_page)
                others = [
                    t
                    for t, cells in sheets.items()
                    if t not in (title, *OWN_SHEETS) and any(map(any, cells))
                ]
                found.append(
                    (
                        Notes(path, sheet.entries(days), list(sheet.added), others),
                        None if encoding else code_page,
                    )
                )
                break
    return max(
        found, key=lambda pair: sum(e.unchanged for e in pair[0].entries), default=(None, None)
    )


def read_notes(path: Path, days: Collection[date], encoding: str | None) -> Notes:
    notes, guessed = find_notes(path, days, encoding)
    if notes is None:
        raise InputError(
            f"{path}: not a logbook: no row names the columns start and tag or purpose"
        )
    if guessed:
        notify(
            f"{path}: the text is not UTF-8 and was read as {guessed}; "
            "if letters are wrong, use --encoding"
        )
    return notes
