from .choices import Choices as Choices
from .devices import has_several_devices as has_several_devices
from .entries import Entries as Entries, Entry as Entry
from .entry_columns import ENTERED as ENTERED
from .frequent_places import places as places
from .from_logs import logbook_of as logbook_of, stops as stops, trips as trips
from .holes import car_holes as car_holes, with_hidden_ends as with_hidden_ends
from .local_times import Zone as Zone
from .mileage import Logbook as Logbook, make_logbook as make_logbook
from .named_trips import (
    analysed as analysed,
    period_covered as period_covered,
    stop_book as stop_book,
    trip_book as trip_book,
)
from .names import Gazetteer as Gazetteer, place_name as place_name
from .notes.guard import lost_entries as lost_entries
from .notes.parsing import (
    LOGBOOK_SHEET as LOGBOOK_SHEET,
    ODOMETER_SHEET as ODOMETER_SHEET,
    TOTALS_SHEET as TOTALS_SHEET,
    read_entries as read_entries,
)
from .odometer import odometer_spans as odometer_spans
from .totals import group_trips as group_trips
from .towns import (
    TOWNS_CREDIT as TOWNS_CREDIT,
    TOWNS_LINK as TOWNS_LINK,
    Town as Town,
    towns_within as towns_within,
)
