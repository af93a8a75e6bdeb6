"""What workbooks and Parquet files share: they are turned into text, and read as any table is."""

import io
from collections.abc import Iterator
from dataclasses import replace
from typing import IO

from ..documents.contents import Batch
from ..documents.document import Document
from ..sources.archives import check_unpacked_size, held_in_memory
from .csv import rows

LONGEST_CELL = 200
"""Characters that are kept of a text. No time, position or name of a device is longer."""


def whole_file(document: Document) -> IO[bytes]:
    """Both kinds of file have their directory at the end, so all of one is needed first."""
    if document.path:
        return document.path.open("rb")
    return held_in_memory(document.chunks, "a workbook or Parquet file", document.warnings)


def size_of(file: IO[bytes]) -> int:
    """In bytes."""
    return file.seek(0, io.SEEK_END)


def read_as_csv(document: Document, texts: Iterator[bytes], packed_bytes: int) -> Iterator[Batch]:
    """The points in `texts`, which are CSV in UTF-8, and count as the unpacked size."""

    def within_limits() -> Iterator[bytes]:
        unpacked_bytes = 0
        for text in texts:
            unpacked_bytes += len(text)
            check_unpacked_size(packed_bytes, unpacked_bytes, document.warnings)
            yield text

    options = replace(document.options, encoding="utf-8")
    return rows.read_points(replace(document, chunks=within_limits(), options=options))
