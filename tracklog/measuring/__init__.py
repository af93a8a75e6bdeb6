"""The figures of one log.

In: a cleaned `Track`, and the `Options` that name the method. Out: the length and speed of each
step, headings, the tables of trips and stops, and the `Summary`.
"""

from .heading import headings
from .motion import Motion, measure, measure_steps
from .options import Keywords, Options, OtherKeywords, UndatedKeywords
from .speed import point_speeds
from .summarising import summarise
from .summary import Summary, add_up, known
from .trip_numbers import number_trips
from .trips_and_stops import LAST_TRIP_COLUMNS, LATER_TRIP_COLUMNS, standstill_table, trip_table
from .way import Way, way_of

__all__ = [
    "LAST_TRIP_COLUMNS",
    "LATER_TRIP_COLUMNS",
    "Keywords",
    "Motion",
    "Options",
    "OtherKeywords",
    "Summary",
    "UndatedKeywords",
    "Way",
    "add_up",
    "headings",
    "known",
    "measure",
    "measure_steps",
    "number_trips",
    "point_speeds",
    "standstill_table",
    "summarise",
    "trip_table",
    "way_of",
]
