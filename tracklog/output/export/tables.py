"""Points as CSV or Parquet."""

from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from ...errors import OutputError
from ..text import for_spreadsheet

_CSV_ROWS = 100_000


def write_csv(table: pd.DataFrame, path: Path) -> None:
    if "source" in table:
        table = table.assign(source=table["source"].map(for_spreadsheet))
    times = {
        str(name): table[name].dt.tz_convert(None).to_numpy()
        for name in table.select_dtypes("datetimetz")
    }
    units = {name: _coarsest_unit(column) for name, column in times.items()}
    with path.open("w", encoding="utf-8", newline="") as file:
        for start in range(0, max(len(table), 1), _CSV_ROWS):
            rows = slice(start, start + _CSV_ROWS)
            stamps = {name: _iso(column[rows], units[name]) for name, column in times.items()}
            table.iloc[rows].assign(**stamps).to_csv(
                file, header=not start, index=False, lineterminator="\n"
            )


def _coarsest_unit(times: Any) -> str:
    """The unit that gives as many decimals as the whole column needs."""
    known = times[~np.isnat(times)]
    return next(u for u in ("s", "ms", "us", "ns") if (known.astype(f"M8[{u}]") == known).all())


def _iso(times: Any, unit: Any) -> Any:
    return np.where(np.isnat(times), "", np.datetime_as_string(times, unit, "UTC"))


def write_parquet(table: pd.DataFrame, path: Path) -> None:
    try:
        table.to_parquet(path, engine="pyarrow", index=False)
    except ImportError:
        raise OutputError(
            "Parquet needs pyarrow: install it, or tracklog's extra `parquet`"
        ) from None
