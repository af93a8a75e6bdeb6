"""The cells of a table as a spreadsheet saved it, in CSV or as a workbook."""

import codecs
import csv
import io
import re
import warnings
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

from ...errors import InputError

Cells = list[list[Any]]
CODE_PAGES = (
    "cp1252",
    "cp1250",
    "cp1251",
    "cp1253",
    "cp1254",
    "cp1257",
    "mac_roman",
    "cp850",
    "cp852",
)
"""Tried in this order for a file that is not Unicode."""

_MOST_COLUMNS = 200


def _workbook_sheets(data: bytes) -> dict[str, Cells]:
    """A formula that was never worked out gives its own text."""
    from openpyxl import load_workbook

    with warnings.catch_warnings(action="ignore"):  # of features that we do not read
        books = [load_workbook(io.BytesIO(data), True, data_only=only) for only in (True, False)]
        sheets = {}
        for values, formulas in zip(*(book.worksheets for book in books), strict=True):
            rows = (
                sheet.iter_rows(max_col=_MOST_COLUMNS, values_only=True)
                for sheet in (values, formulas)
            )
            sheets[values.title] = [
                [formula if value is None else value for value, formula in zip(*pair, strict=True)]
                for pair in zip(*rows, strict=True)
            ]
    return sheets


def _table(text: str) -> Cells:
    head = text[:5000]
    header = next(
        (line for line in head.splitlines() if re.search(r"(?i)distance_|purpose", line)), head
    )
    rows = csv.reader(io.StringIO(text, newline=""), delimiter=max(",;\t|", key=header.count))
    # Our own apostrophe before a formula's sign is no part of the text.
    return [[re.sub(r"^'(?=\s*[=+@-])", "", cell) for cell in row] for row in rows]


def _texts(data: bytes, encoding: str | None) -> Iterator[tuple[str, str | None]]:
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        yield data.decode("utf-16"), None
        return
    try:
        yield data.decode("utf-8-sig"), None
    except UnicodeDecodeError:
        for name in [encoding] if encoding else CODE_PAGES:
            with suppress(UnicodeDecodeError):
                yield data.decode(name), name


def readings_of(
    path: Path, encoding: str | None = None
) -> list[tuple[dict[str, Cells], str | None]]:
    """The sheets by name, once for each code page that the file may be in, and that code page."""
    try:
        data = path.read_bytes()
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}") from None
    try:
        if data.startswith(b"PK\3\4"):
            return [(_workbook_sheets(data), None)]
        return [({"": _table(text)}, name) for text, name in _texts(data, encoding)]
    except Exception as error:  # openpyxl passes on whatever zip and XML raise
        raise InputError(
            f"{path}: cannot be read as CSV or as an .xlsx workbook ({error})"
        ) from None
