"""Points as CSV or Parquet."""

import re
from collections.abc import Callable
from pathlib import Path
from typing import Any

import pandas as pd

from ...errors import OutputError
from ...progress import rows_in_blocks
from ..text import for_spreadsheet
from .text_columns import Cells, coarsest_unit, iso_times, joined_cells, literal, shortest, texts

_ROW_GROUP = 1 << 20
"""Rows in one group of a Parquet file, as pyarrow has it."""


def _quoted(label: object) -> str:
    text = for_spreadsheet(str(label))
    if re.search('[",]', text):
        return '"' + text.replace('"', '""') + '"'
    return text


def _column_writer(column: "pd.Series[Any]") -> Callable[[slice], Cells]:
    """A function that gives the text of some rows of `column`.

    Numbers are written in full, so that they read back exactly.
    """
    if isinstance(column.dtype, pd.DatetimeTZDtype):
        times = column.dt.tz_convert(None).to_numpy()
        unit = coarsest_unit(times)
        return lambda rows: iso_times(times[rows], unit)
    if column.dtype.kind == "f":
        numbers = column.to_numpy()
        return lambda rows: shortest(numbers[rows])
    # Any other column has few different values, so each is made into text once.
    codes, values = pd.factorize(column)
    is_integer_or_boolean = column.dtype.kind in "iub"
    labels = [str(value) if is_integer_or_boolean else _quoted(value) for value in values]
    cells = texts([*labels, ""])  # a missing value has the code −1, and so gets the last
    return lambda rows: cells[codes[rows]]


def write_csv(table: pd.DataFrame, path: Path) -> None:
    """Write `table` to `path` in UTF-8, with times in UTC and empty cells for what is unknown."""
    writers = [_column_writer(table[name]) for name in table]
    with path.open("wb") as file:
        file.write((",".join(table.columns) + "\n").encode())
        if table.empty:
            return
        for rows in rows_in_blocks(len(table)):
            count = rows.stop - rows.start
            cells = []
            for text_of in writers:
                cells += [text_of(rows), literal(",", count)]
            cells[-1] = literal("\n", count)
            file.write(joined_cells(*cells))


def write_parquet(table: pd.DataFrame, path: Path) -> None:
    """Write `table` to `path`. Times are in microseconds, since Spark refuses nanoseconds."""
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
