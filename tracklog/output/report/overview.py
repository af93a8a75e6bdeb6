"""What a report of many trips opens with: distance by period and tag, and the places visited."""

from calendar import monthrange
from dataclasses import dataclass
from datetime import date
from functools import cached_property

import pandas as pd

from ...units import Units, days_text, number
from ..terminal import Table
from .road_tables import shares_table

_MOST_DAYS, _MOST_MONTHS, _MOST_PLACES = 62, 36, 10


def period_title(first: date, last: date) -> str:
    """A month or a year that is nearly covered goes by its name.

    >>> period_title(date(2025, 5, 2), date(2025, 5, 29))
    'May 2025'
    """
    if first.year == last.year and (first.month, last.month) == (1, 12):
        return str(first.year)
    if first.day <= 7 and last.day > monthrange(last.year, last.month)[1] - 7:
        start = f"{first:%B}" if first.year == last.year else f"{first:%B %Y}"
        return f"{start} – " * ((last - first).days > 31) + f"{last:%B %Y}"
    return days_text(first, last)


@dataclass(frozen=True)
class Overview:
    trips: pd.DataFrame
    units: Units

    @cached_property
    def by(self) -> str:
        days = self.trips["date"].dropna()
        span = (days.max() - days.min()).days
        return "day" if span < _MOST_DAYS else "month" if span < 31 * _MOST_MONTHS else "year"

    @cached_property
    def bars(self) -> list[tuple[str, float]]:
        """The distance in each period, also in the empty ones."""
        dated = self.trips.dropna(subset="date")
        periods = pd.PeriodIndex(pd.to_datetime(dated["date"]), freq=self.by[0].upper())
        every = pd.period_range(periods.min(), periods.max())
        sums = dated["length_m"].groupby(periods).sum().reindex(every, fill_value=0)
        pattern = {"day": "%d", "month": "%b" if len(every) <= 12 else "%b %y", "year": "%Y"}[
            self.by
        ]
        return list(zip(every.strftime(pattern), sums / self.units.far.size, strict=True))

    @property
    def tables(self) -> dict[str, Table]:
        """By title."""
        trips, tables = self.trips, {}
        if trips["tag"].notna().any():
            metres = trips["length_m"].groupby(trips["tag"].fillna("no tag")).sum()
            tables["Distance by tag"] = shares_table(
                metres.sort_values(ascending=False), metres.sum(), "Tag", self.units
            )
        visits = trips["to"].value_counts()[:_MOST_PLACES]
        rows = [[str(name), number(count)] for name, count in visits.items()]
        return tables | (
            {"Most visited places": Table(["Place", "Visits"], "wr", rows)} if rows else {}
        )
