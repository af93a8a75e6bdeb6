from .logbook_view import (
    doubt_note as doubt_note,
    groups_table as groups_table,
    hole_line as hole_line,
    holes_note as holes_note,
    local_span as local_span,
    odometer_table as odometer_table,
    places_table as places_table,
    stops_table as stops_table,
    trips_table as trips_table,
    unmatched_line as unmatched_line,
    zone_note as zone_note,
    zones_of as zones_of,
)
from .methods_view import (
    COMPARISON_KEY as COMPARISON_KEY,
    METHODS_KEY as METHODS_KEY,
    breakdown_table as breakdown_table,
    comparison_table as comparison_table,
    distance_record as distance_record,
    distance_table as distance_table,
    method_records as method_records,
    methods as methods,
    methods_table as methods_table,
)
from .stats_view import (
    cleaning_line as cleaning_line,
    details as details,
    length_range as length_range,
    refusals as refusals,
    remarks as remarks,
    stats_csv as stats_csv,
    stats_json as stats_json,
    stats_text as stats_text,
)
from .table import Table as Table, paragraph as paragraph, render as render
