import csv
import io
import json
from pathlib import Path

import pandas as pd
import pytest
from helpers import hostile_files, save, straight
from pytest import approx

import tracklog
from tracklog import InputError, Place

OLOMOUC = (49.5955, 17.2518)


@pytest.fixture
def folder(tmp_path):
    """10 km from Olomouc: before and after local midnight at the end of January, and in July."""
    (tmp_path / "logs").mkdir()
    for i, start in enumerate(["2025-01-31T21:00Z", "2025-01-31T23:30Z", "2025-07-01T06:00Z"]):
        frame = straight((500, 20), origin=OLOMOUC)
        frame["time"] += pd.Timestamp(start) - frame["time"][0]
        save(frame, tmp_path / f"logs/{9 - i}.gpx")
    return tmp_path / "logs"


def test_trips_have_local_times_and_towns(folder):
    book = tracklog.trips(folder)
    assert [f"{t:%m-%d %H:%M}" for t in book["start_local"]] == [
        "01-31 22:00",
        "02-01 00:30",
        "07-01 08:00",
    ]
    assert (set(book["time_zone"]), set(book["from"])) == ({"Europe/Prague"}, {"Olomouc"})


def test_periods_and_dates_follow_the_zone(folder):
    def months(**options):
        return tracklog.trips(folder, by="month", **options).set_index("period")["trips"].to_dict()

    assert months() == {"2025-01": 1, "2025-02": 1, "2025-07": 1}
    assert months(tz="UTC") == {"2025-01": 2, "2025-07": 1}
    assert months(since="2025-02-01", until="2025-02-01") == {"2025-02": 1}
    assert months(since="2030-01-01") == {}
    year = tracklog.trips(folder, by="year").iloc[0]
    assert [year["length_m"], year["duration_s"], year["mean_speed_m_s"]] == approx(
        [30_000, 1500, 20]
    )


def test_own_places_tags_and_the_odometer(folder):
    places = [
        Place("Town", *OLOMOUC, 5000),
        Place("Depot", 49.5956, 17.2518, 9, "x"),
        Place("Office", *OLOMOUC, tag="business"),
    ]
    book = tracklog.trips(folder, places=places[1:], odometer_m=1e6)
    assert book["from"].tolist() == ["Office"] * 3
    assert book["odometer_end_m"].tolist() == approx([1.01e6, 1.02e6, 1.03e6])
    tags = tracklog.trips(folder, places=places[1:], by="tag")
    assert (tags["tag"].tolist(), tags["length_m"][0]) == (["business"], approx(30_000))


def test_the_csv_suits_a_spreadsheet(cli, folder):
    cli("trips logs --units imperial --odometer 1000 -o book.csv")
    data = Path("book.csv").read_bytes()
    assert data.startswith(b"\xef\xbb\xbf") and data.count(b"\r\n") == 4
    assert data == cli("trips logs --units imperial --odometer 1000 --format csv").stdout_bytes
    row = next(csv.DictReader(io.StringIO(data.decode("utf-8-sig"))))
    assert (row["start"], row["time_zone"]) == ("2025-01-31 22:00:00", "Europe/Prague")
    assert (row["distance_mi"], row["odometer_end_mi"], row["top_speed_mph"]) == (
        "6.214",
        "1006.214",
        "44.7",
    )


@pytest.mark.parametrize("by", ["", "--by day", "--by tag"])
@pytest.mark.parametrize("form", ["table", "csv", "json"])
def test_logs_without_times_or_trips_are_listed_without_fuss(cli, by, form):
    Path("route.gpx").write_text(
        '<gpx><trk><trkpt lat="0" lon="-140"/><trkpt lat="0" lon="-139.99"/></trk></gpx>'
    )
    Path("one.gpx").write_text('<gpx><trk><trkpt lat="1" lon="2"/></trk></gpx>')
    assert "1.1" in cli(f"trips route.gpx {by} --format {form}").stdout.replace("1113.", "1.1")
    assert cli(f"trips one.gpx {by} --format {form}").stdout
    assert cli(f"stops one.gpx --format {form}").stdout


def test_names_stay_text(cli, tmp_path):
    log, places = hostile_files(tmp_path)
    rows = list(
        csv.DictReader(io.StringIO(cli("trips --format csv", log, "--places", places).stdout))
    )
    assert (rows[1]["to"], rows[1]["tag"]) == ("'=1+1", "'=1+1")
    assert (
        json.loads(cli("trips --format json", log, "--places", places).stdout)["trips"][1]["to"]
        == "=1+1"
    )
    assert (
        "<img src=x onerror" in cli("stops", log, "--places", places, env={"COLUMNS": "200"}).stdout
    )


@pytest.mark.parametrize(
    ("entry", "words"),
    [
        ("position = [95, 1]", r"place 2 \(Bad\): latitude 95"),
        ("position = [1]", r"place 2 \(Bad\).*not a position"),
        ("lat = 1", r"place 2 \(Bad\).*needs a position"),
        ("position = '1,2'\nradius = 'wide'", r"place 2 \(Bad\).*not a length"),
        ("position = '1,2'\nradius = -3", r"place 2 \(Bad\).*radius"),
        ("position = '1,2'\nhidden = true", r"place 2 \(Bad\).*Did you mean 'hide'"),
        ("position = '1,2'\nhide = 'yes'", r"place 2 \(Bad\).*true or false"),
        ("position = ", "TOML.*line 7"),
    ],
)
def test_a_mistake_in_the_places_file_is_named(tmp_path, entry, words):
    path = tmp_path / "places.toml"
    path.write_text(
        f"[[place]]\nname = 'Good'\nlat = 1\nlon = 2\n[[place]]\nname = 'Bad'\n{entry}\n"
    )
    with pytest.raises(InputError, match=words):
        tracklog.read_places(path)
