"""Whole columns as text. A column of text is a table of bytes, in which a zero is no byte."""

import numpy as np
import orjson
from numpy.typing import NDArray

from ...arrays import Floats

Cells = NDArray[np.uint8]
_LONGEST_NUMBER = len("-1.2345678901234567e-308")


def literal(text: str, rows: int) -> Cells:
    return np.broadcast_to(np.frombuffer(text.encode(), np.uint8), (rows, len(text.encode())))


def decimals(values: Floats, places: int) -> Cells:
    """Rounded to `places`, without an exponent or zeros at the end. NaN gives nothing."""
    known = np.abs(values) < 10.0 ** (18 - places)
    scaled = np.abs(np.where(known, values, 0) * 10.0**places).round().astype(np.int64)
    width = max(len(str(scaled.max(initial=0))), places + 1)
    digits = (scaled[:, None] // 10 ** np.arange(width - 1, -1, -1) % 10).astype(np.uint8)
    whole, fraction = digits[:, : width - places], digits[:, width - places :]
    shown = np.logical_or.accumulate(whole > 0, axis=1)
    shown[:, -1] = True
    needed = np.logical_or.accumulate(fraction[:, ::-1] > 0, axis=1)[:, ::-1]
    sign, point = (
        ((values < 0) & (scaled > 0)) * np.uint8(ord("-")),
        needed[:, :1] * np.uint8(ord(".")),
    )
    zero = np.uint8(ord("0"))
    cells = np.column_stack([sign, (whole + zero) * shown, point, (fraction + zero) * needed])
    return np.asarray(cells * known[:, None])


def shortest(values: Floats) -> Cells:
    """The fewest digits that read back as the same number. NaN gives nothing."""
    text = orjson.dumps(np.ascontiguousarray(values, float), option=orjson.OPT_SERIALIZE_NUMPY)
    data = np.frombuffer(text[1:-1] + b"," * _LONGEST_NUMBER, np.uint8)
    stop = np.flatnonzero(data == ord(","))[: values.size]
    start = np.append(0, stop[:-1] + 1)
    length = (stop - start) * np.isfinite(values)
    width = int(length.max(initial=1))
    windows = np.lib.stride_tricks.sliding_window_view(data, width)
    return np.asarray(windows[start] * (np.arange(width) < length[:, None]))


def coarsest_unit(times: NDArray[np.datetime64]) -> str:
    """The unit that gives as many decimals as the whole column needs."""
    known = times[~np.isnat(times)]
    return next(u for u in ("s", "ms", "us", "ns") if (known.astype(f"M8[{u}]") == known).all())


def iso_times(times: NDArray[np.datetime64], unit: str) -> Cells:
    text = times.astype(f"M8[{unit}]").astype("S29")
    cells = np.column_stack([text.view(np.uint8).reshape(-1, 29), literal("Z", times.size)])
    return np.asarray(cells * ~np.isnat(times)[:, None])


def element(name: str, content: Cells) -> Cells:
    """An XML element around each cell that is not empty."""
    rows = len(content)
    cells = np.column_stack([literal(f"<{name}>", rows), content, literal(f"</{name}>", rows)])
    return np.asarray(cells * content.any(axis=1, keepdims=True))


def joined_cells(*columns: Cells) -> bytes:
    return np.column_stack(columns).tobytes().translate(None, b"\0")
