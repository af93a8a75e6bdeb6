"""The cells of a table as a spreadsheet saved it, in CSV or as a workbook."""

import codecs
import csv
import io
import re
import warnings
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from ...errors import InputError

Row = list[object]
Sheet = list[Row]

LAST_HEADER_ROW = 20
"""The header is within so many rows. Those above it are the driver's own title."""

_MOST_COLUMNS = 200
"""A workbook is read up to this column, since formatting alone may fill thousands."""

_CODE_PAGES = (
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

_DELIMITERS = ",;\t|"
_ZIP_SIGNATURE = b"PK\3\4"
_OUR_APOSTROPHE = re.compile(r"^'(?=\s*[=+@-])")
"""We write it before a formula's sign. It is no part of the text."""


@dataclass(frozen=True)
class Decoding:
    """One way to read a file. A CSV file has one sheet, without a title."""

    sheets: dict[str, Sheet]
    code_page: str | None = None  # None for Unicode


def decodings_of(path: Path, encoding: str | None = None) -> list[Decoding]:
    """The file's sheets, once for each code page that it may be in.

    `encoding` is the only code page to try for a file that is not Unicode.
    """
    try:
        data = path.read_bytes()
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}") from None
    try:
        if data.startswith(_ZIP_SIGNATURE):
            return [Decoding(_workbook_sheets(data))]
        texts = _texts_by_code_page(data, encoding)
        return [Decoding({"": _csv_sheet(text)}, code_page) for code_page, text in texts.items()]
    except Exception as error:  # openpyxl passes on whatever zip and XML raise
        raise InputError(
            f"{path}: cannot be read as CSV or as an .xlsx workbook ({error})"
        ) from None


def _workbook_sheets(data: bytes) -> dict[str, Sheet]:
    """The values of the cells. A formula that was never worked out gives its own text."""
    values = _workbook_cells(data, formulas_as_values=True)
    formulas = _workbook_cells(data, formulas_as_values=False)
    for title, sheet in values.items():
        for row, formula_row in zip(sheet, formulas[title], strict=True):
            for index, value in enumerate(row):
                if value is None:
                    row[index] = formula_row[index]
    return values


def _workbook_cells(data: bytes, formulas_as_values: bool) -> dict[str, Sheet]:
    from openpyxl import load_workbook

    sheets: dict[str, Sheet] = {}
    with warnings.catch_warnings(action="ignore"):  # about features that we do not read
        workbook = load_workbook(io.BytesIO(data), read_only=True, data_only=formulas_as_values)
        for sheet in workbook.worksheets:
            rows = sheet.iter_rows(max_col=_MOST_COLUMNS, values_only=True)
            sheets[sheet.title] = [list(row) for row in rows]
    return sheets


def _texts_by_code_page(data: bytes, encoding: str | None) -> dict[str | None, str]:
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return {None: data.decode("utf-16")}
    with suppress(UnicodeDecodeError):
        return {None: data.decode("utf-8-sig")}
    texts: dict[str | None, str] = {}
    for code_page in [encoding] if encoding else _CODE_PAGES:
        with suppress(UnicodeDecodeError):
            texts[code_page] = data.decode(code_page)
    return texts


def _csv_sheet(text: str) -> Sheet:
    rows = csv.reader(io.StringIO(text, newline=""), delimiter=_delimiter_of(text))
    return [[_OUR_APOSTROPHE.sub("", cell) for cell in row] for row in rows]


def _delimiter_of(text: str) -> str:
    """The commonest one in the header, or in all the first lines if no line looks like ours."""
    lines = text.splitlines()[:LAST_HEADER_ROW]
    headers = [line for line in lines if re.search(r"(?i)distance_|purpose", line)]
    sample = headers[0] if headers else "".join(lines)
    return max(_DELIMITERS, key=sample.count)
