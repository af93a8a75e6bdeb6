"""JSON and CSV for programs: SI units, ISO 8601 times, null for what is unknown."""

import csv
import io
import json
import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import fields, is_dataclass
from datetime import UTC, date, datetime
from typing import Any

import numpy as np

from ..units import missing
from .text import for_spreadsheet


def plain(value: Any) -> Any:
    """`value` in JSON's own types. A DataFrame becomes a list of rows."""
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
    if hasattr(value, "columns"):
        return plain(value.to_dict("records"))
    if missing(value):
        return None
    if isinstance(value, datetime) and value.tzinfo is UTC:
        return value.isoformat().replace("+00:00", "Z")
    return value.isoformat() if isinstance(value, date) else str(value)


def to_json(document: Any, indent: int | None = 2) -> str:
    return json.dumps(plain(document), indent=indent, allow_nan=False) + "\n"


def to_csv(rows: Iterable[Mapping[str, Any]], names: Sequence[str], line_end: str = "\n") -> str:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator=line_end)
    writer.writerow(names)
    for row in rows:
        cells = (plain(row.get(name)) for name in names)
        writer.writerow(for_spreadsheet(c) if isinstance(c, str) else c for c in cells)
    return text.getvalue()


def frame_to_csv(frame: Any) -> str:
    return to_csv(frame.to_dict("records"), list(frame.columns))
