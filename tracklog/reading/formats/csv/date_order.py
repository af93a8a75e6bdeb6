"""Day and month are told apart only where the file settles it, or the user does."""

import re
from collections.abc import Iterator

import numpy as np

from ....arrays import Columns, Floats
from ...documents.contents import Batch
from ...documents.dates import Calendar
from ...documents.document import Document, assumed_day
from ...values.days import day_number, with_century
from ...values.written_times import DATE_ORDERS, Stamps

_SHORT_DATE = re.compile(r"(\d\d)[-/.](\d\d?)[-/.](\d\d?)(?!\d)")


def has_short_year_first(text: str, first_day: int | None) -> bool:
    """Whether the date in `text` is `first_day` only if a year of two digits comes first.

    That order is rare, and would put every `14/05/25` in doubt, so only the user can choose it.

    >>> has_short_year_first("08/12/02", day_number(2008, 12, 2))
    True
    """
    found = _SHORT_DATE.match(text)
    if found is None or first_day is None:
        return False
    first, second, third = map(int, found.groups())
    usual = (
        day_number(with_century(third), second, first),
        day_number(with_century(third), first, second),
    )
    return first_day == day_number(with_century(first), second, third) and first_day not in usual


def with_whole_years(texts: list[str]) -> list[str]:
    """Dates that start with a year of two digits, with all four."""
    return [
        f"{with_century(int(text[:2]))}{text[2:]}" if _SHORT_DATE.match(text) else text
        for text in texts
    ]


class DateOrder:
    """Holds rows back until their dates can be read in one way only, then hands them to `calendar`.

    `known` is the one of `DATE_ORDERS` that the table's writer uses, or empty.
    """

    def __init__(self, document: Document, calendar: Calendar, known: str) -> None:
        self._document = document
        self._calendar = calendar
        self._possible = np.array([not known or order == known for order in DATE_ORDERS])
        self._waiting: list[tuple[Columns, Stamps]] = []

    def add(self, columns: Columns, stamps: Stamps) -> Iterator[Batch]:
        """Take some rows, and give all that wait if their dates are no longer in doubt."""
        self._rule_out_orders(stamps.days)
        self._waiting.append((columns, stamps))
        _, oldest = self._waiting[0]
        if self._orders_agree(oldest.days) and self._orders_agree(stamps.days):
            yield from self._release(int(self._possible.argmax()))

    def finish(self) -> Iterator[Batch]:
        """An assumed date settles the order, if it is the first date by one of them."""
        if not self._waiting:
            return
        _, oldest = self._waiting[0]
        first_dated = np.isfinite(oldest.days).any(axis=0).argmax()
        fits = self._possible & (oldest.days[:, first_dated] == assumed_day(self._document.options))
        yield from self._release(int(fits.argmax()) if fits.any() else None)

    def _rule_out_orders(self, days: Floats) -> None:
        """An order must read every date that another can, unless none does."""
        is_date = np.isfinite(days)
        readable = is_date[self._possible].any(axis=0)
        fits = self._possible & is_date[:, readable].all(axis=1)
        if fits.any():
            self._possible = fits

    def _orders_agree(self, days: Floats) -> bool:
        readings = days[self._possible]
        return bool(((readings == readings[0]) | ~np.isfinite(readings)).all())

    def _release(self, order: int | None) -> Iterator[Batch]:
        """The waiting rows with their dates in that `order`. With None, they get no times."""
        waiting = self._waiting
        self._waiting = []
        for columns, stamps in waiting:
            count = stamps.seconds.size
            if order is None:
                days = np.full(count, np.inf)
                advice = "give the first day by --assume-date"
                self._document.warnings.add("ambiguous-date", count, detail=advice)
            else:
                days = stamps.days[order]
                self._document.warnings.add_rows("bad-time", np.isinf(days))
            seconds = np.where(np.isinf(days), np.nan, stamps.seconds)
            yield from self._calendar.add(columns, seconds, days, kept=np.ones(count, bool))
