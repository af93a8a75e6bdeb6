"""Points as CSV or Parquet."""

import re
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from ...errors import OutputError
from ...progress import rows_in_blocks
from ..text import for_spreadsheet
from .text_columns import Cells, coarsest_unit, iso_times, joined_cells, literal, shortest

_ROW_GROUP = 1 << 20
"""Rows in one group of a Parquet file, as pyarrow has it."""


def _texts(values: Iterable[str]) -> Cells:
    encoded = np.array([value.encode() for value in values], "S")
    return encoded.view(np.uint8).reshape(encoded.size, -1)


def _quoted(label: object) -> str:
    text = for_spreadsheet(str(label))
    return '"' + text.replace('"', '""') + '"' if re.search('[",]', text) else text


def _column_writer(column: "pd.Series[Any]") -> Callable[[slice], Cells]:
    """Numbers are written in full, so that they read back exactly."""
    if isinstance(column.dtype, pd.DatetimeTZDtype):
        times = column.dt.tz_convert(None).to_numpy()
        unit = coarsest_unit(times)
        return lambda rows: iso_times(times[rows], unit)
    if column.dtype.kind == "f":
        numbers = column.to_numpy()
        return lambda rows: shortest(numbers[rows])
    codes, labels = pd.factorize(column)
    cells = _texts([*map(str if column.dtype.kind in "iub" else _quoted, labels), ""])
    return lambda rows: cells[codes[rows]]


def write_csv(table: pd.DataFrame, path: Path) -> None:
    writers = [_column_writer(table[name]) for name in table]
    with path.open("wb") as file:
        file.write((",".join(table.columns) + "\n").encode())
        for rows in rows_in_blocks(len(table)) if len(table) else ():
            comma = literal(",", rows.stop - rows.start)
            cells = [part for write in writers for part in (write(rows), comma)]
            file.write(joined_cells(*cells[:-1], literal("\n", len(comma))))


def write_parquet(table: pd.DataFrame, path: Path) -> None:
    """Times are in microseconds, since Spark refuses nanoseconds."""
    try:
        import pyarrow
        from pyarrow.parquet import ParquetWriter
    except ImportError:
        raise OutputError(
            "Parquet needs pyarrow: install it, or tracklog's extra `parquet`"
        ) from None
    whole = pyarrow.Table.from_pandas(table, preserve_index=False)
    with (
        path.open("wb") as file,
        ParquetWriter(
            file, whole.schema, coerce_timestamps="us", allow_truncated_timestamps=True
        ) as writer,
    ):
        for rows in rows_in_blocks(len(table), _ROW_GROUP):
            writer.write_table(whole[rows])
