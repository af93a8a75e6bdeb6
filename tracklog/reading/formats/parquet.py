"""Tables in Parquet, by the optional pyarrow."""

import io
from collections.abc import Iterator
from typing import IO, Any

from ..documents.contents import Batch
from ..documents.document import Document
from ..sources import limits
from ..sources.archives import check_unpacked_size
from .binary_tables import LONGEST_CELL, read_as_csv, size_of, whole_file

_BATCH_CELLS = 1 << 18
"""Unpacked at a time: some tens of MB as text, at most."""

_BATCH_COLUMN_BYTES = 256 * limits.MIB
"""The most that one column of a batch may unpack to, if its texts are not kept in a dictionary."""


def _parts(metadata: Any) -> list[Any]:
    """What the file states of each column in each group of rows."""
    groups = map(metadata.row_group, range(metadata.num_row_groups))
    return [group.column(place) for group in groups for place in range(group.num_columns)]


def _is_text(kind: Any) -> bool:
    from pyarrow import types

    kind = kind.value_type if types.is_dictionary(kind) else kind
    return bool(types.is_string(kind) or types.is_large_string(kind))


def _can_be_cell(kind: Any) -> bool:
    from pyarrow import types

    return bool(types.is_primitive(kind) or types.is_decimal(kind) or _is_text(kind))


def _as_cells(column: Any) -> Any:
    """Texts are shortened before they are repeated for their rows, and times are put in UTC."""
    import pyarrow as pa
    import pyarrow.compute as pc

    if pa.types.is_dictionary(column.type):
        return _as_cells(column.dictionary).take(column.indices)
    if _is_text(column.type):
        short = pc.utf8_slice_codeunits(column, 0, LONGEST_CELL)
        return pc.replace_substring_regex(short, r"[\r\n]", " ")
    if pa.types.is_timestamp(column.type) and column.type.tz:
        in_utc = column.cast(pa.timestamp(column.type.unit)).cast(pa.string())
        return pc.binary_join_element_wise(in_utc, "Z", "")
    if pa.types.is_duration(column.type):
        nanoseconds = column.cast(pa.duration("ns")).cast(pa.int64())
        return pc.divide(nanoseconds.cast(pa.float64(), safe=False), 1e9)
    return column


def _texts(document: Document, file: IO[bytes], packed_bytes: int) -> Iterator[bytes]:
    import pyarrow as pa
    from pyarrow.csv import WriteOptions, write_csv
    from pyarrow.parquet import ParquetFile

    stated = ParquetFile(file)
    parts = _parts(stated.metadata)
    if stated.metadata.num_rows > limits.POINTS:
        raise document.warnings.refusal(f"over the limit of {limits.POINTS:,} points")
    unpacked_bytes = sum(part.total_uncompressed_size for part in parts)
    check_unpacked_size(packed_bytes, unpacked_bytes, document.warnings)

    fields = [field for field in stated.schema_arrow if _can_be_cell(field.type)]
    batch_rows = _BATCH_CELLS // max(len(fields), 1)
    delta_encoded = [part for part in parts if any("BYTE_ARRAY" in e for e in part.encodings)]
    for part in delta_encoded:  # each row may repeat a text that is as long as the whole part
        batch_rows = min(batch_rows, _BATCH_COLUMN_BYTES // (part.total_uncompressed_size + 1))
    as_dictionary = {field.name for field in fields if _is_text(field.type)}
    as_dictionary -= {part.path_in_schema for part in delta_encoded}

    table = ParquetFile(file, read_dictionary=sorted(as_dictionary))
    batches = table.iter_batches(max(batch_rows, 1), columns=[field.name for field in fields])
    for number, batch in enumerate(batches):
        cells = pa.record_batch([*map(_as_cells, batch.columns)], names=batch.schema.names)
        text = io.BytesIO()
        write_csv(cells, text, WriteOptions(include_header=number == 0))
        yield text.getvalue()


def read_points(document: Document) -> Iterator[Batch]:
    """The points of a Parquet file. Columns of lists, structures and bytes are not looked at."""
    try:
        from pyarrow import ArrowException
    except ImportError:
        raise document.warnings.refusal(
            "Parquet needs pyarrow: install it, or tracklog's extra `parquet`"
        ) from None
    with whole_file(document) as file:
        packed_bytes = size_of(file)
        try:
            yield from read_as_csv(document, _texts(document, file, packed_bytes), packed_bytes)
        except (ArrowException, OSError, UnicodeError) as error:
            cause = f"the Parquet file is damaged or cut off ({str(error).strip()})"
            raise document.warnings.refusal(cause) from None
