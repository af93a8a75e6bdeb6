"""JSON and CSV for programs: SI units, ISO 8601 times, null for what is unknown."""

import csv
import io
import json
import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import fields, is_dataclass
from datetime import UTC, date, datetime
from typing import TYPE_CHECKING, Any

import numpy as np

from ..units import missing
from .text import for_spreadsheet

if TYPE_CHECKING:
    import pandas as pd


def plain(value: Any) -> Any:
    """`value` in JSON's own types. A DataFrame becomes a list of rows.

    >>> plain({"start": datetime(2025, 5, 14, tzinfo=UTC), "length_m": math.nan})
    {'start': '2025-05-14T00:00:00Z', 'length_m': None}
    """
    if isinstance(value, np.generic):
        value = value.item()
    if isinstance(value, float):
        return value if math.isfinite(value) else None
    if isinstance(value, str | int):
        return value
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    if isinstance(value, Mapping):
        return {key: plain(item) for key, item in value.items()}
    if is_dataclass(value):
        return {field.name: plain(getattr(value, field.name)) for field in fields(value)}
    if hasattr(value, "columns"):  # a DataFrame, told without loading pandas
        return plain(value.to_dict("records"))
    if missing(value):
        return None
    if isinstance(value, datetime) and value.tzinfo is UTC:
        return value.isoformat().replace("+00:00", "Z")
    return value.isoformat() if isinstance(value, date) else str(value)


def to_json(document: Any, indent: int | None = 2) -> str:
    r"""`document` as JSON with a line end. With `indent=None` it is a single line.

    >>> to_json({"ascent_m": math.nan}, indent=None)
    '{"ascent_m": null}\n'
    """
    return json.dumps(plain(document), indent=indent, allow_nan=False) + "\n"


def _csv_cell(value: Any) -> Any:
    cell = plain(value)
    return for_spreadsheet(cell) if isinstance(cell, str) else cell


def to_csv(rows: Iterable[Mapping[str, Any]], names: Sequence[str], line_end: str = "\n") -> str:
    r"""`rows` as CSV with the columns `names`. What a row lacks is an empty cell.

    >>> to_csv([{"to": "=Home", "length_m": -1.5}], ["to", "length_m", "tag"])
    "to,length_m,tag\n'=Home,-1.5,\n"
    """
    text = io.StringIO()
    writer = csv.writer(text, lineterminator=line_end)
    writer.writerow(names)
    for row in rows:
        writer.writerow(_csv_cell(row.get(name)) for name in names)
    return text.getvalue()


def frame_to_csv(frame: "pd.DataFrame") -> str:
    """All the columns of `frame`, as `to_csv` writes them."""
    return to_csv(plain(frame), list(frame.columns))
