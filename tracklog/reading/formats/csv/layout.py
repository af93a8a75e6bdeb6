"""What is known of a table once its header and first rows have been seen."""

import re
from dataclasses import dataclass
from typing import NamedTuple

from ...values.devices import plain_name
from .dialects import Dialect, Form

BLANKS = " "
"""As a separator, any run of blanks and tabs."""

_OBD = re.compile(r"(?i)(?<![a-z])obd(?![a-z])")
_FREE_TEXTS = ("address", "comment", "description", "note", "notes", "name")
_WORD = re.compile(r"[A-Z]+(?![a-z])|[A-Z]?[a-z]+")

Rows = list[list[str]]


class Column(NamedTuple):
    """A column by its `place` from 0, and its `name` as the header has it."""

    place: int
    name: str
    factor: float | None = None  # to SI, if the unit is stated
    form: Form = ""


@dataclass(frozen=True)
class Layout:
    """What a header says about the rows under it."""

    dialect: Dialect
    separator: str
    cells: list[str]  # of the header
    columns: dict[str, Column]  # by role, but for the time and the vehicle
    times: list[Column]  # those that may hold the time, best first
    vehicles: list[Column]  # those that may name the device, best first
    guessed: bool = False  # the time or the position was told by its values
    row_mark: str = ""  # the first cell of each fix, where rows of other kinds stand among them
    first_day: int | None = None  # as the title states it, in days since 1970

    @property
    def free_text_place(self) -> int | None:
        """Some writers do not quote such a column, so a row may have more cells than the header."""
        places = (i for i, cell in enumerate(self.cells) if plain_name(cell) in _FREE_TEXTS)
        return next(places, None) if self.separator != BLANKS else None

    @property
    def in_car(self) -> bool:
        """Whether a car's own logger wrote the table: a known one, or any that reads OBD."""
        return self.dialect.in_car or any(_OBD.search(cell) for cell in self.cells)

    @property
    def cell_separator(self) -> str:
        """The one character between two cells, once `lines` has replaced the runs of blanks."""
        return "\t" if self.separator == BLANKS else self.separator


def values_at(place: int, rows: Rows) -> list[str]:
    """The filled cells of one column."""
    return [row[place] for row in rows if place < len(row) and row[place]]


def words_of(name: str) -> set[str]:
    """The words in the name of a column, in lower case.

    >>> sorted(words_of("GPSLatitude_deg"))
    ['deg', 'gps', 'latitude']
    """
    return {word.lower() for word in _WORD.findall(name)}
