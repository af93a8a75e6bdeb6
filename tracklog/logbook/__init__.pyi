from .entries import ENTERED as ENTERED
from .frequent_places import places as places
from .local_times import Zone as Zone
from .mileage import Choices as Choices, Logbook as Logbook, logbook_of as logbook_of
from .named_trips import (
    analysed as analysed,
    period_covered as period_covered,
    stop_book as stop_book,
    trip_book as trip_book,
)
from .names import Gazetteer as Gazetteer, place_name as place_name
from .notes.cells import text_of as text_of
from .notes.guard import lost_entries as lost_entries
from .notes.parsing import OWN_SHEETS as OWN_SHEETS, Entry as Entry, find_notes as find_notes
from .odometer import odometer_spans as odometer_spans
from .tables import group_trips as group_trips, stops as stops, trips as trips
from .towns import (
    TOWNS_CREDIT as TOWNS_CREDIT,
    TOWNS_LINK as TOWNS_LINK,
    Town as Town,
    towns_within as towns_within,
)
