"""Which trips an entry is about, and what it changes on them."""

from datetime import datetime
from zoneinfo import ZoneInfo

import pytest
from logbook.trip_builders import entry

import tracklog
from tracklog.logbook.entries import Entries, Entry, RecordedTrip, allocate

DAY = "2025-05-02"
TAGGED = {"typed": {"tag": "business"}}


def trip(start, end, length_m=10_000, day=DAY, fold=0):
    def local(clock):
        naive = datetime.fromisoformat(f"{day} {clock}")
        return naive.replace(tzinfo=ZoneInfo("Europe/Prague"), fold=fold)

    return RecordedTrip(1, length_m, local(start), local(end))


def at(start, end=None, **more):
    return entry(f"{DAY} {start}", end, **more)


def allocated(trips, *entries):
    return allocate(trips, Entries("notes.csv", entries))


def tagged(trips, *entries):
    """The indices of the trips that get a tag."""
    amendments = allocated(trips, *entries).amendments
    return sorted(index for index in amendments if amendments[index].texts.get("tag"))


@pytest.mark.parametrize(
    ("start", "end", "found"),
    [
        ("08:29:59", "10:00:01", [0]),  # the trip is the shorter
        ("08:30:01", "10:00:01", []),
        ("07:50:01", "08:10:01", [0]),  # the entry is the shorter
        ("07:49:59", "08:09:59", []),
        ("08:20:01", "08:21:01", [0]),
        ("09:00:01", "09:30:01", []),
    ],
)
def test_an_entry_must_overlap_its_trip_for_half_of_the_shorter(start, end, found):
    assert tagged([trip("08:00", "09:00")], at(start, end, **TAGGED)) == found


def test_a_short_trip_is_found_after_a_spreadsheet_dropped_the_seconds():
    assert tagged([trip("08:00:30", "08:00:55")], at("08:00", "08:00", **TAGGED)) == [0]
    assert tagged([trip("08:01:05", "08:01:55")], at("08:00", "08:00", **TAGGED)) == []


@pytest.mark.parametrize(
    ("zone", "start", "found"),
    [
        ("", "08:10", [0]),
        ("Nowhere/Land", "08:10", [0]),
        ("UTC", "06:10", [0]),
        ("UTC", "08:10", []),
        ("UTC+03:00", "09:10", [0]),
        ("Europe/London", "07:10", [0]),
    ],
)
def test_an_entry_is_in_its_own_zone_or_else_in_that_of_the_trips(zone, start, found):
    assert tagged([trip("08:00", "08:30")], at(start, time_zone=zone, **TAGGED)) == found


@pytest.mark.parametrize("fold", [0, 1])
def test_a_trip_is_found_in_either_of_the_repeated_hours_of_autumn(fold):
    trips = [trip("02:10", "02:30", day="2025-10-26", fold=fold)]
    assert tagged(trips, entry("2025-10-26 02:10", "02:30", **TAGGED)) == [0]


@pytest.mark.parametrize(
    ("number", "length_m", "found"),
    [(4, 1090, [0]), (4, 910, [0]), (4, 1110, []), (4, 890, []), (5, 1000, [])],
)
def test_a_trip_without_times_is_found_by_its_number_and_length(number, length_m, found):
    untimed = Entry(label="row 2", trip_number=4, distance_m=1000, **TAGGED)
    assert tagged([RecordedTrip(number, length_m, None, None)], untimed) == found


def test_a_split_trip_shares_its_correction_by_length_and_ends_with_its_reading():
    trips = [trip("08:00", "08:20", 6000), trip("08:40", "09:00", 2000)]
    with pytest.warns(tracklog.Notice, match="now 2 trips, which share its correction"):
        result = allocated(trips, at("08:00", "09:00", corrected_m=12_000, reading_m=5e6, **TAGGED))
    parts = [result.amendments[index] for index in (0, 1)]
    assert [part.corrected_m for part in parts] == [9000, 3000]
    assert [part.reading_m for part in parts] == [None, 5e6]
    assert [part.texts for part in parts] == [{"tag": "business"}] * 2
    assert not result.unmatched


def joined(first, second):
    """What becomes of the entries of trips of 4 and 6 km that are now one."""
    entries = (
        at("08:40", "09:00", distance_m=6000, **second),
        at("08:00", "08:20", distance_m=4000, **first),
    )
    result = allocated([trip("08:00", "09:00")], *entries)
    return result.amendments[0], [f"{row.entry.start:%H:%M}" for row in result.unmatched]


def test_joined_trips_have_both_purposes_in_order_of_time():
    amendment, left_over = joined(
        {"typed": {"purpose": "A", "to": "Depot"}, "added": {"Toll": 5, "Client": "X"}},
        {"typed": {"purpose": "B", "to": "Depot"}, "added": {"Client": "Y"}},
    )
    assert amendment.texts == {"purpose": "A; B", "to": "Depot"} and not left_over
    assert amendment.added == {"Toll": 5, "Client": "X; Y"}


def test_in_joined_trips_each_correction_applies_to_its_part():
    assert joined({"corrected_m": 5000}, {})[0].corrected_m == 11_000
    assert joined({"corrected_m": 5000}, {"corrected_m": 3000})[0].corrected_m == 8000
    assert joined({}, {})[0].corrected_m is None


def test_joined_trips_have_the_tag_of_the_longer_and_the_other_is_kept():
    amendment, left_over = joined(TAGGED, {"typed": {"tag": "private"}})
    assert (amendment.texts["tag"], left_over) == ("private", ["08:00"])
    assert joined(TAGGED, TAGGED)[1] == []


def test_a_reading_within_a_joined_trip_is_kept_but_not_used():
    amendment, left_over = joined({"reading_m": 4e6}, {})
    assert (amendment.reading_m, left_over) == (None, ["08:00"])
    amendment, left_over = joined({}, {"reading_m": 5e6})
    assert (amendment.reading_m, left_over) == (5e6, [])


def test_an_entered_trip_that_turns_up_in_a_log_counts_once():
    result = allocated([trip("08:00", "09:00")], at("08:05", by_hand=True, distance_m=12_000))
    assert result.amendments[0].corrected_m == 12_000 and not result.entered


def test_an_emptied_cell_deletes_our_text():
    result = allocated([trip("08:00", "09:00")], at("08:00", typed={"tag": "", "purpose": ""}))
    assert result.amendments[0].texts == {"tag": None, "purpose": None}


@pytest.mark.parametrize(
    ("added", "entered", "unmatched"),
    [
        (entry(DAY, by_hand=True, distance_m=5000), 1, 0),
        (entry(DAY, by_hand=True, reading_m=5e6), 1, 0),
        (entry(DAY, by_hand=True, **TAGGED), 0, 1),
        (Entry(label="row 2", by_hand=True, distance_m=5000), 0, 1),
        (entry(DAY, by_hand=True), 0, 0),
        (at("12:00", "13:00", distance_m=5000), 0, 0),  # its log is gone, and nothing was typed
        (at("12:00", "13:00", added={"Client": "X"}), 0, 1),
    ],
)
def test_a_row_without_a_trip_counts_only_with_a_date_and_a_figure(added, entered, unmatched):
    result = allocated([trip("08:00", "09:00")], added)
    assert (len(result.entered), len(result.unmatched)) == (entered, unmatched)


def test_an_unmatched_entry_returns_to_its_trip_unless_that_has_another():
    trips, old = [trip("08:00", "09:00")], at("08:00", was_unmatched=True, **TAGGED)
    assert tagged(trips, old, at("08:00")) == [0]
    result = allocated(trips, old, at("08:00", typed={"purpose": "New"}))
    assert result.amendments[0].texts == {"purpose": "New"}
    assert [row.entry for row in result.unmatched] == [old]


@pytest.mark.parametrize(("count", "last"), [(10, "12:09"), (12, "2 more entries fit no trip")])
def test_ten_unmatched_entries_are_named_and_all_are_kept(count, last):
    entries = [at(f"12:{minute:02}", **TAGGED) for minute in range(count)]
    with pytest.warns(tracklog.Notice) as notices:
        result = allocated([], *entries)
    assert len(result.unmatched) == count and len(notices) == min(count, 11)
    assert last in str(notices[-1].message)


def test_a_message_quotes_a_short_purpose_whole_and_cuts_a_long_one():
    assert "x" * 80 in str(at("08:00", typed={"purpose": "x" * 80}))
    assert "x" * 100 not in str(at("08:00", typed={"purpose": "x" * 500}))
