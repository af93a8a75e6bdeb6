"""What the driver says about trips, wherever that was kept.

In: the recorded trips, and entries. Out: what changes on each trip, the trips that were entered
by hand, and the entries that fit no trip. Nothing here knows of files or tables.
"""

from .allocation import Allocation, EntryWithoutTrip, allocate
from .amendments import Amendment
from .entry import TEXT_COLUMNS, Entries, Entry
from .matching import RecordedTrip

__all__ = [
    "TEXT_COLUMNS",
    "Allocation",
    "Amendment",
    "Entries",
    "Entry",
    "EntryWithoutTrip",
    "RecordedTrip",
    "allocate",
]
