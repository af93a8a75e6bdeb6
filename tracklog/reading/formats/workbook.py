"""Tables in an .xlsx workbook. Each sheet that has positions is a track."""

import csv
import io
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import closing, contextmanager
from itertools import islice
from typing import IO, Any

from openpyxl import load_workbook

from ..documents.contents import Batch, UnrecognisedError
from ..documents.document import Document
from ..sources import limits
from ..sources.archives import CHUNK_BYTES, check_unpacked_size
from ..sources.zips import obstacle
from .binary_tables import LONGEST_CELL, read_as_csv, size_of, whole_file

_MOST_ROWS = 1 << 20
"""A sheet has no more. A false row number would be preceded by endless empty rows."""


@contextmanager
def _refusing_damage(document: Document) -> Iterator[None]:
    try:
        with warnings.catch_warnings(action="ignore"):  # about features that we do not read
            yield
    except Exception as error:  # openpyxl passes on whatever zip and XML raise
        raise document.warnings.refusal(f"the workbook is damaged or cut off ({error})") from None


def _check_size(document: Document, file: IO[bytes]) -> None:
    """`zipfile` unpacks no more than the directory states, so the stated sizes are a bound."""
    with _refusing_damage(document), zipfile.ZipFile(file) as archive:
        parts = archive.infolist()
    if cause := next(filter(None, map(obstacle, parts)), None):
        raise document.warnings.refusal(f"the workbook {cause}")
    check_unpacked_size(size_of(file), sum(part.file_size for part in parts), document.warnings)
    held = sum(part.file_size for part in parts if "/worksheets/" not in part.filename)
    if held > limits.WORKBOOK_TEXT_BYTES:
        raise document.warnings.refusal(
            "the workbook's texts and styles are over the limit of "
            f"{limits.WORKBOOK_TEXT_BYTES // limits.MIB} MiB"
        )


def _on_one_line(value: Any) -> Any:
    return " ".join(value[:LONGEST_CELL].split()) if isinstance(value, str) else value


def _next_text(rows: Iterator[tuple[Any, ...]]) -> bytes:
    text = io.StringIO()
    writer = csv.writer(text, delimiter="\t", lineterminator="\n")
    for row in rows:
        writer.writerow(map(_on_one_line, row))
        if text.tell() > CHUNK_BYTES:
            break
    return text.getvalue().encode("utf-8", "replace")


def _texts(document: Document, sheet: Any) -> Iterator[bytes]:
    sheet.reset_dimensions()  # some writers state too few rows
    rows = islice(sheet.iter_rows(values_only=True), _MOST_ROWS)
    while True:
        with _refusing_damage(document):
            text = _next_text(rows)
        if not text:
            return
        yield text


def read_points(document: Document) -> Iterator[Batch]:
    """The points of each sheet that has any. Without one, the first sheet's cause is given."""
    causes = []
    with whole_file(document) as file:
        _check_size(document, file)
        packed_bytes = size_of(file)
        with _refusing_damage(document):
            workbook = load_workbook(file, read_only=True, data_only=True, keep_links=False)
        with closing(workbook):
            for sheet in workbook.worksheets:
                try:
                    yield from read_as_csv(document, _texts(document, sheet), packed_bytes)
                except UnrecognisedError as cause:
                    causes.append(cause)
    if len(causes) == len(workbook.worksheets):
        raise causes[0] if causes else UnrecognisedError("the workbook has no sheet")
