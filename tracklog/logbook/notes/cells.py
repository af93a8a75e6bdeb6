"""Texts, numbers and times as people type them and spreadsheets save them."""

import math
import re
import unicodedata
import zlib
from collections.abc import Mapping
from datetime import date, datetime, time, timedelta
from typing import Any

from ...units import missing

CHECKED = ("start", "from", "to", "tag", "purpose")
"""The cells whose checksums make up the column `as_written`."""

_SERIAL_ZERO = datetime(1899, 12, 30)
_DATE = r"(\d{1,4})\s?[-./]\s?(\d\d?)\s?[-./]\s?(\d{2,4}|\d)\.?"
_CLOCK = r"(\d\d?)[:.](\d\d)(?:[:.](\d\d)(?:[.,]\d+)?)?\s*([ap])?\.?(?:m\.?)?"


def text_of(cell: Any) -> str:
    if isinstance(cell, float) and cell.is_integer():
        cell = int(cell)
    return "" if missing(cell) else " ".join(str(cell).split())


def checksum(cell: Any) -> str:
    """Of the letters without their accents, which saving in a code page may take away."""
    text = (
        f"{cell:%Y-%m-%d %H:%M}"
        if isinstance(cell, datetime) and not missing(cell)
        else text_of(cell)
    )
    bare = "".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))
    return f"{zlib.crc32(bare.encode('utf-8', 'replace')) % 16**5:05x}"


def as_written(cells: Mapping[str, Any]) -> str:
    """A cell that differs from its checksum later was typed."""
    return "#" + "-".join(checksum(cells[name]) for name in CHECKED)


def number_of(cell: Any, decimal: str) -> float:
    """NaN for an empty cell. `decimal` is the file's sign, which settles what 45.210 means.

    >>> [number_of(text, ",") for text in ("45.210", "45 210,5 km", "12.5", "1,234.5")]
    [45210.0, 45210.5, 12.5, 1234.5]
    """
    if isinstance(cell, int | float) and 0 <= cell < 1e9:
        return float(cell)
    text = re.sub(r"[\s'’]|(?:km|n?mi(?:les)?)$", "", text_of(cell).lower())
    if not text:
        return math.nan
    for point, group in (".,", ",.") if decimal == "." else (",.", ".,"):
        whole = rf"[1-9]\d{{0,2}}(?:[{group}]\d{{3}})+|\d{{0,9}}"
        if re.fullmatch(rf"(?=.*\d)(?:{whole})(?:[{point}]\d*)?", text):
            return float(text.replace(group, "").replace(point, "."))
    raise ValueError("no number of zero or more")


def moment_of(cell: Any, day_first: bool) -> tuple[date | None, time | None]:
    """
    >>> moment_of("5/6/25 7:40 PM", day_first=False)
    (datetime.date(2025, 5, 6), datetime.time(19, 40))
    """
    text = text_of(cell).lower()
    if isinstance(cell, timedelta):
        cell = (datetime.min + cell % timedelta(1)).time()
    elif re.fullmatch(r"\d{5}(?:[.,]\d+)?|0[.,]\d{3,}", text):  # a spreadsheet's count of days
        cell = _SERIAL_ZERO + timedelta(seconds=round(86_400 * float(text.replace(",", "."))))
        cell = cell.time() if text[0] == "0" else cell
    if isinstance(cell, datetime):
        return cell.date(), cell.time() if cell.time() != time() else None
    if isinstance(cell, date | time):
        return (cell, None) if isinstance(cell, date) else (None, cell)
    if not (match := re.fullmatch(rf"(?:{_DATE})?(?:(?:^|[\st,]+){_CLOCK})?", text)):
        raise ValueError("no date or time")
    first, middle, last, hour, minute, second, half = match.groups()
    day = clock = None
    if first:
        order = (
            (first, middle, last)
            if len(first) == 4
            else (last, middle, first)
            if day_first
            else (last, first, middle)
        )
        day = date(int(order[0]) + 2000 * (len(order[0]) == 2), int(order[1]), int(order[2]))
        if not 1900 <= day.year < 2190:
            raise ValueError("no date from 1900 to 2189")
    if hour:
        clock = time(
            int(hour) % 12 + 12 * (half == "p") if half else int(hour),
            int(minute),
            int(second or 0),
        )
    return day, clock
