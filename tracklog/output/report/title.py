"""The words of a report's title: where a journey went, or which period is covered."""

from calendar import monthrange
from collections.abc import Sequence
from datetime import date

from ...errors import counted
from ...units import days_text
from .chart_data import MOST_TRIPS_OF_A_JOURNEY

_MOST_VISITS_NAMED = 3

_MONTH_SLACK_DAYS = 7
"""Trips from a month's first week to its last are those of that month."""


def route_title(starts: Sequence[str | None], ends: Sequence[str | None]) -> str:
    """Name a journey by the places where each of its trips `starts` and `ends`.

    >>> route_title(["Brno"], ["Zlín"])
    'Brno to Zlín'
    >>> route_title(["Brno", "Zlín"], ["Zlín", "Brno"])
    'Brno to Zlín and back'
    """
    origin, goal = starts[0], ends[-1]
    trips = counted(len(starts), "trip")
    if not (origin and goal):
        return "Drive" if len(starts) == 1 else trips
    if len(starts) > MOST_TRIPS_OF_A_JOURNEY:
        return f"{trips} from {origin}" if origin == goal else f"{trips} from {origin} to {goal}"
    if origin != goal:
        return f"{origin} to {goal}"
    visited = [name for name in dict.fromkeys(ends) if name and name != origin]
    if not visited:
        return f"Around {origin}"
    return f"{origin} to {', '.join(visited[:_MOST_VISITS_NAMED])} and back"


def period_title(first: date, last: date) -> str:
    """Name the days from `first` to `last`. Months or a year that they nearly cover go by name.

    >>> period_title(date(2025, 5, 2), date(2025, 5, 29))
    'May 2025'
    """
    same_year = first.year == last.year
    if same_year and (first.month, last.month) == (1, 12):
        return str(first.year)
    _, days_of_last_month = monthrange(last.year, last.month)
    if first.day > _MONTH_SLACK_DAYS or days_of_last_month - last.day >= _MONTH_SLACK_DAYS:
        return days_text(first, last)
    if not same_year:
        return f"{first:%B %Y} – {last:%B %Y}"
    if first.month != last.month:
        return f"{first:%B} – {last:%B %Y}"
    return f"{last:%B %Y}"
