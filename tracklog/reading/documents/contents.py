"""What a format's reader hands on: batches of points, and the rest of the file's contents."""

import mmap
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...arrays import Columns
from ...errors import InputError
from ..values.devices import DeviceNumbers

_LARGE_COLUMN_ROWS = 1 << 19

_SPARE_BYTES = 256 << 20
"""Under a cap on memory, so much is left for the reader, which can then say what went wrong."""


def _reserved(size: int, dtype: "np.dtype[Any]") -> NDArray[Any]:
    """An empty column. A large one gets pages of its own, which go back when it is outgrown."""
    if size < _LARGE_COLUMN_ROWS or dtype.hasobject:
        return np.empty(size, dtype)
    size_bytes = size * dtype.itemsize
    try:
        mmap.mmap(-1, size_bytes + _SPARE_BYTES, access=mmap.ACCESS_COPY).close()  # only a trial
        return np.frombuffer(mmap.mmap(-1, size_bytes, access=mmap.ACCESS_COPY), dtype)
    except OSError:
        raise MemoryError from None


@dataclass
class GrowingTable:
    """Columns that grow. One that some chunk lacks is NaN there.

    Joining a list of parts at the end would leave as much memory again in fragments.
    """

    _columns: Columns = field(default_factory=dict)
    rows: int = 0

    def add(self, part: Columns) -> None:
        """Append the rows of `part`."""
        start = self.rows
        self.rows += part["lat"].size
        for name in self._columns.keys() | part.keys():
            if name not in self._columns:
                self._columns[name] = np.full(start, np.nan) if start else part[name][:0]
            column = self._columns[name]
            if column.size < self.rows:
                grown = _reserved(max(self.rows, 2 * column.size), column.dtype)
                grown[:start] = column[:start]
                self._columns[name] = grown
            self._columns[name][start : self.rows] = part.get(name, np.nan)

    def columns(self) -> Columns:
        """The rows so far, as views."""
        return {name: column[: self.rows] for name, column in self._columns.items()}


class Batch(NamedTuple):
    """Some points in file order. Those of a `planned` route count only if there is no track.

    The columns are those of a `Log`, and `no_zone`, which marks times that name no zone. The
    numbers in `track` and `segment` must rise, but may skip. `device` has the numbers of
    `Contents.devices`, whose rows may be mixed.
    """

    columns: Columns
    planned: bool = False


@dataclass
class Contents:
    """What the documents of one source hold beside points.

    `track` and `segment` are the numbers of the current ones. They go on rising from one document
    to the next, and `track` stays 0 until one is recognised.
    """

    name: str | None = None
    track_names: dict[int, str] = field(default_factory=dict)
    track_modes: dict[int, float] = field(default_factory=dict)  # as stated for a whole track
    devices: DeviceNumbers = field(default_factory=DeviceNumbers)
    waypoints: GrowingTable = field(default_factory=GrowingTable)
    track: int = 0
    segment: int = 0
    omits_zero_speeds: bool = False  # a point without a speed is standing
    speed_unit_known: bool = False  # speeds are in m/s, and need no check against the positions
    own: bool = False  # tracklog wrote it, in another format than GPX
    smoothed: bool = False  # the current document is our own cleaned export


class UnrecognisedError(InputError):
    """A document is no log. It carries the bare cause, since an archive may hold others."""


class PassOverError(InputError):
    """A file that a search has found is not to be used. It carries the bare reason."""
