"""The means of travel in the logbook's files, and what the driver types over it."""

import csv
import io

import openpyxl
import pytest
from logbook.trip_builders import logbook, measured
from output.report.report_helpers import pdf_text

import tracklog
from tracklog.logbook import lost_entries, read_entries
from tracklog.output.logbook import logbook_text, save_logbook
from tracklog.units import get_units

METRIC = get_units("metric")
MODES = ["drive", "drive?", "rail"]


@pytest.fixture(scope="module")
def day():
    return measured(
        (0, 2, "2025-05-02 08:00"), (2, 8, "2025-05-02 10:00"), (8, 11, "2025-05-02 12:00", 40)
    )


@pytest.fixture(scope="module")
def book(day):
    return logbook(day, modes=MODES)


def rows_of(book):
    text = logbook_text(book, "csv", None, METRIC, {})
    return list(csv.DictReader(io.StringIO(text.lstrip("\ufeff"))))


def saved(rows, path):
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, list(rows[0]))
        writer.writeheader()
        writer.writerows(rows)
    return path


def typed_modes(path):
    return [entry.typed.get("mode") for entry in read_entries(path).items]


def test_the_terminal_and_the_pdf_mark_other_means_and_doubt(book, day, tmp_path):
    save_logbook(book, day, tmp_path / "a.pdf", "pdf", METRIC, None, None)
    terminal = " ".join(logbook_text(book, "table", None, METRIC, {}).split())
    for text in terminal, pdf_text(tmp_path / "a.pdf"):
        assert text.count("driven?") == 1 and "rail" in text
        assert "in doubt for 1 trip" in text and "6.0 km is taken as driven" in text


def test_totals_show_the_cars_top_speed_beside_a_faster_train(book):
    text = logbook_text(book, "table", "day", METRIC, {})
    assert "Top driven" in text and " 72 " in text and "144" not in text


def test_the_workbook_colours_a_doubtful_trip_and_offers_the_modes(book, day, tmp_path):
    save_logbook(book, day, tmp_path / "a.xlsx", "xlsx", METRIC, None, None)
    sheet = openpyxl.load_workbook(tmp_path / "a.xlsx")["Logbook"]
    assert [bool(row[0].fill.fill_type) for row in sheet[2:4]] == [False, True, False]
    assert [row[-1].value for row in sheet[2:4]] == [None, "yes", None]
    assert "rail,boat" in sheet.data_validations.dataValidation[1].formula1
    assert typed_modes(tmp_path / "a.xlsx") == [None] * 3


def test_a_typed_mode_lasts_from_logbook_to_logbook(book, day, tmp_path):
    rows = rows_of(book)
    untouched = saved(rows, tmp_path / "untouched.csv")
    rows[0]["mode"] = "Train"
    rows[1]["mode_doubtful"] = ""
    rows[2]["mode"] = "drive"
    first = saved(rows, tmp_path / "first.csv")
    following = logbook(day, *read_entries(first).items, modes=MODES)
    assert following.table["counted_m"].round(-2).tolist() == [0, 6000, 3000]
    second = saved(rows_of(following), tmp_path / "second.csv")
    assert typed_modes(second) == ["rail", "drive", "drive"]
    assert lost_entries(first, second) is None
    assert "row 2" in lost_entries(first, untouched)


def test_deleting_the_column_of_doubt_confirms_nothing(book, tmp_path):
    rows = rows_of(book)
    for row in rows:
        del row["mode_doubtful"]
    assert typed_modes(saved(rows, tmp_path / "a.csv")) == [None] * 3


@pytest.mark.parametrize(
    ("mode", "on_foot_km", "typed"),
    [
        ("drive", 0, None),
        ("drive", 1.85, None),
        ("foot", 1.95, None),
        ("drive", 1.95, "drive"),
        ("foot", 0, "foot"),
        ("rail", 0, "rail"),
    ],
)
def test_in_version_2_a_mode_is_typed_if_we_would_not_have_written_it(
    book, tmp_path, mode, on_foot_km, typed
):
    row = rows_of(book)[0] | {"mode": mode, "on_foot_km": on_foot_km}
    del row["mode_doubtful"]
    row["as_written"], _, _ = row["as_written"].rpartition("-")
    assert typed_modes(saved([row], tmp_path / "a.csv")) == [typed]


def test_an_unknown_mode_is_refused_with_its_row(book, tmp_path):
    path = saved([rows_of(book)[0] | {"mode": "horse"}], tmp_path / "a.csv")
    with pytest.raises(tracklog.InputError, match=r"row 2, column mode: 'horse'.*drive, foot"):
        read_entries(path)
