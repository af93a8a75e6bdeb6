"""What a report of many trips opens with: distance by period and tag, and the places visited."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import pandas as pd

from ...units import Units, number
from ..terminal import Table
from .road_tables import shares_table

_MOST_DAY_BARS = 62
"""Two months. A longer period gets a bar for each month."""

_MOST_MONTH_BARS = 36
"""A longer period gets a bar for each year."""

_MOST_PLACES = 10

_FREQUENCIES = {"day": "D", "month": "M", "year": "Y"}


class Bar(NamedTuple):
    label: str
    distance: float  # in the user's unit


@dataclass(frozen=True)
class Overview:
    """Of the `trips` of a logbook, of which at least one has a date.

    If `only_driven`, its distances leave out the other means of travel.
    """

    trips: pd.DataFrame
    units: Units
    only_driven: bool = False

    @property
    def subject(self) -> str:
        """What its titles call the distances."""
        return "Distance driven" if self.only_driven else "Distance"

    @property
    def _column(self) -> str:
        return "driven_m" if self.only_driven else "length_m"

    @cached_property
    def by(self) -> str:
        """What one bar stands for: a `day`, a `month` or a `year`."""
        dates = self.trips["date"].dropna()
        days = (dates.max() - dates.min()).days + 1
        if days <= _MOST_DAY_BARS:
            return "day"
        return "month" if days <= 31 * _MOST_MONTH_BARS else "year"

    @cached_property
    def bars(self) -> list[Bar]:
        """The distance in each period, also in the empty ones."""
        dated = self.trips.dropna(subset="date")
        periods = pd.PeriodIndex(pd.to_datetime(dated["date"]), freq=_FREQUENCIES[self.by])
        every = pd.period_range(periods.min(), periods.max())
        metres = dated[self._column].groupby(periods).sum().reindex(every, fill_value=0)
        month_pattern = "%b" if len(every) <= 12 else "%b %y"
        labels = every.strftime({"day": "%d", "month": month_pattern, "year": "%Y"}[self.by])
        return list(map(Bar, labels, metres / self.units.far.size))

    @property
    def tables(self) -> dict[str, Table]:
        """By title. A table that would be empty is left out."""
        tables = {}
        tags = self.trips["tag"]
        if tags.notna().any():
            metres = self.trips[self._column].groupby(tags.fillna("no tag")).sum()
            metres = metres.sort_values(ascending=False)
            title = f"{self.subject} by tag"
            tables[title] = shares_table(metres, metres.sum(), "Tag", self.units)
        visits = self.trips["to"].value_counts()[:_MOST_PLACES]
        if len(visits):
            rows = [[str(name), number(count)] for name, count in visits.items()]
            tables["Most visited places"] = Table(["Place", "Visits"], "wr", rows)
        return tables
