"""The commands `trips` and `stops`, and what they print."""

import csv
import io
import json
from pathlib import Path

import pandas as pd
import pytest
from helpers import hostile_files, save, straight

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
