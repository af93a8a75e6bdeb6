"""Entries from a spreadsheet, and the guard against overwriting them."""

from datetime import date, datetime

import openpyxl
import pytest
from logbook.trip_builders import measured

import tracklog
from tracklog.logbook import lost_entries, read_entries
from tracklog.logbook.notes.checksums import as_written

OURS = {"from": "Plzeň", "to": "Brno", "tag": "private", "purpose": "Visit"}
WRITTEN = {
    "trip": "1",
    "start": "2025-05-06 08:00:20",
    "end": "2025-05-06 08:30:20",
    **OURS,
    "distance_km": "10.5",
    "status": "",
    "as_written": as_written(datetime(2025, 5, 6, 8), OURS | {"mode": "drive"}),
}


def csv_of(*rows):
    titles = list(dict.fromkeys(title for row in rows for title in row))
    lines = [titles, *([row.get(title, "") for title in titles] for row in rows)]
    return "\n".join(";".join(line) for line in lines)


@pytest.fixture
def file(tmp_path):
    def write(text, encoding="utf-8", name="notes.csv"):
        path = tmp_path / name
        path.write_bytes(text.encode(encoding, "replace"))
        return path

    return write


@pytest.fixture
def read(file):
    return lambda text, **options: read_entries(file(text), **options).items


@pytest.fixture
def workbook(tmp_path):
    def write(**sheets):
        book = openpyxl.Workbook()
        for title, rows in sheets.items():
            sheet = book.create_sheet(title)
            for row in rows:
                sheet.append(row)
        book.save(tmp_path / "notes.xlsx")
        return tmp_path / "notes.xlsx"

    return write


def test_what_is_typed_into_a_file_is_paid(file):
    found = measured((0, 10, "2025-05-06 08:00:20"))
    notes = file(csv_of(WRITTEN | {"tag": "business", "corrected_km": "12"}))
    trip = tracklog.trips(found, notes=notes, rates={"business": 0.30}).iloc[0]
    assert (trip["tag"], trip["purpose"], trip["amount"]) == ("business", None, 3.60)


@pytest.mark.parametrize(
    "change", [{}, {"tag": "business"}, {"purpose": ""}, {"from": "Home", "to": "Depot"}]
)
def test_only_texts_that_differ_from_ours_are_the_drivers(read, change):
    (entry,) = read(csv_of(WRITTEN | change))
    assert entry.typed == change and not entry.by_hand


def test_without_checksums_tags_and_purposes_are_the_drivers_and_names_are_ours(read):
    (entry,) = read(csv_of(WRITTEN | {"as_written": ""}))
    assert entry.typed == {"tag": "private", "purpose": "Visit"}


@pytest.mark.parametrize(
    ("change", "by_hand"),
    [
        ({"trip": ""}, True),
        ({"status": "entered"}, True),
        ({"start": "2025-05-06 08:01"}, True),  # a copy of the row, for another trip
        ({"start": "2025-05-06 08:00"}, False),
        ({"trip": "", "status": "unmatched", "distance_km": ""}, False),
        ({"trip": "", "status": "unmatched"}, True),
    ],
)
def test_a_new_row_is_told_from_one_that_we_wrote(read, change, by_hand):
    (entry,) = read(csv_of(WRITTEN | change))
    assert (entry.by_hand, entry.typed) == (by_hand, OURS if by_hand else {})


@pytest.mark.parametrize(
    ("start", "end", "expected"),
    [
        ("8:00", "8:30", ["05-06 08:00", "05-06 08:30"]),
        ("11:50 PM", "12:10 AM", ["05-06 23:50", "05-07 00:10"]),
        ("8:00", "", ["05-06 08:00", "05-06 08:00"]),
        ("2025-05-07 23:00", "2025-05-08", ["05-07 23:00", "05-08 00:00"]),
        ("", "", []),
    ],
)
def test_times_of_day_are_on_the_rows_date_or_past_its_midnight(read, start, end, expected):
    (entry,) = read(f"date,start,end,tag\n2025-05-06,{start},{end},x")
    assert [f"{time:%m-%d %H:%M}" for time in (entry.start, entry.end) if time] == expected


@pytest.mark.parametrize(
    ("title", "metres"),
    [("corrected_km", 2000), ("Corrected (mi)", 3218.688), ("corrected_nmi", 3704)],
)
def test_the_unit_is_that_of_the_header(read, title, metres):
    assert read(f"date,{title}\n2025-05-06,2")[0].corrected_m == metres


@pytest.mark.parametrize(("distance", "reading_m"), [("10,5", 45_210_000), ("10.5", 45_210)])
def test_the_distances_tell_the_decimal_sign(read, distance, reading_m):
    (entry,) = read(csv_of(WRITTEN | {"distance_km": distance, "odometer_read_km": "45.210"}))
    assert entry.reading_m == reading_m


@pytest.mark.parametrize("delimiter", ",;\t|")
def test_the_header_tells_the_delimiter(read, delimiter):
    text = 'a,,,;;;|||\ndate/purpose\n2025-05-06/"a, b; c"'.replace("/", delimiter)
    assert read(text)[0].typed == {"purpose": "a, b; c"}


def test_our_apostrophe_before_a_formula_is_no_part_of_the_text(read):
    entries = read("date,purpose\n2025-05-06,'=1+1\n2025-05-06,'s-Hertogenbosch")
    assert [entry.typed["purpose"] for entry in entries] == ["=1+1", "'s-Hertogenbosch"]


def test_own_columns_are_kept_also_without_a_title_or_with_a_taken_one(file):
    entries = read_entries(file("date,tag,Client,,tag,Empty,\n2025-05-06,x,A,B,C,,"))
    assert entries.added_columns == ["Client", "column 4", "tag 5", "Empty"]
    assert entries.items[0].added == {"Client": "A", "column 4": "B", "tag 5": "C"}


@pytest.mark.parametrize(
    ("text", "days", "first_day"),
    [
        ("date,tag\n5/6/2025,x\n13/6/2025,x", [], date(2025, 6, 5)),
        ("date,tag\n5/6/2025,x\n5/13/2025,x", [], date(2025, 5, 6)),
        ("date,tag\n5/6/2025,x", [date(2025, 6, 5)], date(2025, 6, 5)),
        ("date,tag\n5/6/2025,x", [date(2025, 5, 6)], date(2025, 5, 6)),
        ("date,tag\n5/5/2025,x", [], date(2025, 5, 5)),
        (csv_of(WRITTEN | {"start": "5/6/2025 8:00"}), [], date(2025, 5, 6)),
    ],
)
def test_day_and_month_are_told_by_other_rows_trips_or_checksums(read, text, days, first_day):
    assert read(text, days=days)[0].day == first_day


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("date,tag\n5/5/2025,x\n5/6/2025,x", "row 3: day and month cannot be told apart"),
        ("date,tag\n5/13/2025,x\n\nsoon,x", "row 4, column date: 'soon' cannot be read"),
        ("date,corrected_km\n2025-05-06,about 5", "row 2, column corrected: 'about 5'"),
        ("date,tag\n" + "x" * 200, "column date: 'x{20,60}' cannot be read"),
        ("date,client\n2025-05-06,x", "not a logbook"),
        ("stop,start,tag\n1,2025-05-06,x", "not a logbook"),
        ("PK\3\4", "cannot be read as CSV or as an .xlsx workbook"),
    ],
)
def test_what_cannot_be_read_is_refused_with_its_place(read, text, words):
    with pytest.raises(tracklog.InputError, match=f"notes.csv: .*{words}"):
        read(text)


def test_the_header_must_be_in_the_first_20_rows(read):
    table = "date,tag\n2025-05-06,x"
    assert read("My logbook\n" * 19 + table)[0].label == "row 21"
    with pytest.raises(tracklog.InputError, match="not a logbook"):
        read("My logbook\n" * 20 + table)


def test_the_code_page_is_that_in_which_our_names_are_whole(file):
    path = file(csv_of(WRITTEN | {"purpose": "Řízení"}), "cp1250")
    with pytest.warns(tracklog.Notice, match="read as cp1250"):
        assert read_entries(path).items[0].typed == {"purpose": "Řízení"}


@pytest.mark.filterwarnings("error::tracklog.Notice")
@pytest.mark.parametrize(
    ("saved", "given"), [("utf-16", None), ("utf-8-sig", None), ("koi8-r",) * 2]
)
def test_unicode_or_a_given_code_page_is_not_guessed(file, saved, given):
    path = file("date,purpose\n2025-05-06,Ремонт", saved)
    assert read_entries(path, encoding=given).items[0].typed == {"purpose": "Ремонт"}


@pytest.mark.parametrize(("encoding", "names"), [("cp1252", {}), ("utf-8", {"from": "Plze?"})])
def test_a_name_that_a_code_page_garbled_is_still_ours(file, encoding, names):
    path = file(csv_of(WRITTEN | {"from": "Plze?", "purpose": "Café?"}), encoding)
    assert read_entries(path).items[0].typed == names | {"purpose": "Café?"}


def test_a_workbook_is_read_from_our_sheet_up_to_its_200th_column(workbook):
    header = ["date", "tag", *[None] * 197, "last", "beyond"]
    path = workbook(Old=[["date", "tag"], [45000, "old"]], Logbook=[header, [45783, "=A1"]])
    entries = read_entries(path)
    assert entries.added_columns == ["last"]
    assert (entries.items[0].day, entries.items[0].typed) == (date(2025, 5, 6), {"tag": "=A1"})


@pytest.mark.parametrize(
    "typed",
    [
        {"tag": "business"},
        {"to": "Depot"},
        {"corrected_km": "12"},
        {"odometer_read_km": "45210"},
        {"Client": "X"},
        {"trip": ""},
    ],
)
def test_a_file_may_be_replaced_only_by_one_that_has_its_entries(file, typed):
    old = file(csv_of(WRITTEN | typed), name="old.csv")
    assert lost_entries(old, file(csv_of(WRITTEN))).startswith("the entry in row 2 (2025-05-06")
    assert lost_entries(old, file(csv_of(WRITTEN | typed))) is None


@pytest.mark.parametrize("text", [csv_of(WRITTEN), "lat,lon,start,tag\n1,2,3,4"])
def test_a_file_without_entries_may_be_replaced_by_anything(file, text):
    assert lost_entries(file(text, name="old.csv"), file("%PDF")) is None


@pytest.mark.parametrize(("miles", "is_lost"), [("7.456", False), ("7.5", True)])
def test_a_correction_is_not_lost_by_a_change_of_units(file, miles, is_lost):
    old = file(csv_of(WRITTEN | {"corrected_km": "12"}), name="old.csv")
    assert bool(lost_entries(old, file(csv_of(WRITTEN | {"corrected_mi": miles})))) == is_lost


@pytest.mark.parametrize(("start", "is_lost"), [("8:31:00", False), ("8:31:01", True)])
def test_the_same_tag_on_another_trip_does_not_keep_an_entry(file, start, is_lost):
    old = file("date,start,end,tag\n2025-05-06,8:00,8:30,x", name="old.csv")
    new = file(f"date,start,end,tag\n2025-05-06,{start},9:00,x")
    assert bool(lost_entries(old, new)) == is_lost


def test_a_logbook_that_cannot_be_read_is_not_replaced(file):
    old = file("date,tag\nsoon,x", name="old.csv")
    assert lost_entries(old, file("")).startswith("whatever it holds (row 2, column date")


def test_a_workbook_with_a_sheet_of_the_drivers_is_not_replaced(file, workbook):
    ours = {"Logbook": [["date", "tag"]], "Totals": [["month"]], "Odometer": [["date"]]}
    assert lost_entries(workbook(**ours, Fuel=[]), file("")) is None
    assert lost_entries(workbook(**ours, Fuel=[[40]]), file("")) == "its sheet 'Fuel'"
