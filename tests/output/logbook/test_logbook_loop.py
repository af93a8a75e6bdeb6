"""The loop: write the logbook, type into it, hand it back."""

import csv
import io
import json
import shutil
import subprocess
from datetime import datetime
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import pytest
from helpers import save
from logbook.trip_builders import leg

import tracklog


@pytest.fixture
def logs(cli):
    """Drives of 10, 10, 6 and 4 km, a hole of 5 km before the third, and a walk of 1 km."""
    Path("logs").mkdir()
    legs = [
        (0, 10, "2025-05-02 08:00:20"),
        (10, 0, "2025-05-02 17:00:20"),
        (5, 11, "2025-05-06 09:00:20"),
        (11, 12, "2025-05-06 11:00:20", 1.25),
        (11, 7, "2025-06-03 23:58:20"),
    ]
    for number, part in enumerate(legs):
        save(leg(*part), Path(f"logs/{number}.gpx"))
    return "logs"


def rows_of(path):
    if path.endswith("csv"):
        return list(csv.DictReader(io.StringIO(Path(path).read_text("utf-8-sig"))))
    header, *rows = openpyxl.load_workbook(path).worksheets[0].values
    return [dict(zip(header, row, strict=True)) for row in rows]


def write(path, rows, encoding="utf-8", delimiter=","):
    names = list(dict.fromkeys(name for row in rows for name in row))
    if path.endswith("csv"):
        with open(path, "w", encoding=encoding, newline="") as file:
            writer = csv.DictWriter(file, names, delimiter=delimiter)
            writer.writeheader()
            writer.writerows(rows)
        return
    book = openpyxl.Workbook()
    for row in [names, *([row.get(name) for name in names] for row in rows)]:
        book.active.append(row)
    book.save(path)


def typed_into(cli, path):
    cli(f"trips logs -o {path}")
    rows = rows_of(path)
    rows[0] |= {
        "tag": "business",
        "purpose": "=Müller & Söhne",
        "odometer_read_km": 45210,
        "to": "Depot",
    }
    rows[2] |= {"tag": "business", "corrected_km": 6.5, "Project": "P-7"}
    rows[3] |= {"tag": "business"}
    rows[4] |= {"odometer_read_km": 45240}
    return [*rows, {"date": "2025-05-05", "tag": "business", "to": "Airport", "distance_km": 5}]


def check(book):
    assert list(book["status"].fillna("")) == ["", "", "entered", "corrected", "", ""]
    assert (book["purpose"][0], book["to"][0], book["to"][2]) == (
        "=Müller & Söhne",
        "Depot",
        "Airport",
    )
    np.testing.assert_allclose(book["counted_m"], [10_000, 10_000, 5000, 6500, 0, 4000], atol=5)
    np.testing.assert_allclose(book["amount"], [3, np.nan, 1.5, 1.95, 0, np.nan])
    assert book["length_m"][3] == pytest.approx(6000, abs=5)
    assert book["odometer_start_m"][0] == pytest.approx(45_200_000, abs=5)
    assert book["unaccounted_m"].dropna().tolist() == pytest.approx([30_000 - 25_500], abs=10)


def test_holes_and_walks_are_shown_and_stay_out_of_the_odometer(cli, logs):
    book = tracklog.trips(logs, odometer_m=0)
    np.testing.assert_allclose(book["unrecorded_before_m"], [0, 0, 5000, 0, 1000], atol=5)
    assert book["odometer_end_m"].iloc[-1] == pytest.approx(30_000, abs=10)
    assert "on foot" in " ".join(cli("trips logs").stdout.split())
    text = " ".join(cli("trips logs --mode drive").stdout.split())
    assert "… 5.0 km not recorded" in text and "5.0 km in 1 hole" in text and "foot" not in text


@pytest.mark.parametrize("first", ["csv", "xlsx"])
@pytest.mark.parametrize("second", ["csv", "xlsx"])
def test_the_whole_loop(cli, logs, first, second):
    write(f"a.{first}", typed_into(cli, f"a.{first}")[::-1])
    check(tracklog.trips(logs, notes=f"a.{first}", rates={"Business": 0.3}))
    cli(f"trips logs --notes a.{first} -o b.{second} --units imperial")
    cli(f"trips logs --notes b.{second} -o c.{second}")
    check(tracklog.trips(logs, notes=f"c.{second}", rates={"business": 0.3}))
    assert rows_of(f"c.{second}")[3]["Project"] == "P-7"

    before = Path(f"c.{second}").read_bytes()
    assert "row 2" in cli(f"trips logs -o c.{second}", status=1).stderr
    assert "is an input" in cli(f"trips logs --notes c.{second} -o c.{second}", status=1).stderr
    if second == "csv":
        assert "would be lost" in cli("export logs -o c.csv", status=1).stderr
    assert Path(f"c.{second}").read_bytes() == before
    cli(f"trips logs --notes a.{first} -o c.{second}")


@pytest.mark.parametrize("pattern", ["%d.%m.%Y %H:%M", "%m/%d/%y %I:%M %p", "%d/%m/%Y %H:%M:%S"])
def test_a_file_as_a_local_spreadsheet_saves_it(cli, logs, pattern):
    rows = typed_into(cli, "a.csv")
    for row in rows:
        for name, cell in row.items():
            if name in ("start", "end", "date"):
                own = pattern.split()[0] if name == "date" else pattern
                row[name] = datetime.fromisoformat(cell).strftime(own)
            elif name.endswith("_km"):
                row[name] = str(cell).replace(".", ",").replace("452", "45.2")
    write("a.csv", rows, "cp1250", ";")
    book = tracklog.trips(logs, notes="a.csv", rates={"business": 0.3})
    check(book)
    assert list(book["from"].drop(2)) == list(tracklog.trips(logs)["from"])


def test_a_logbook_of_the_first_release(logs):
    Path("old.csv").write_text(
        "\ufefftrip,date,start,end,time_zone,end_time_zone,from,to,tag,distance_km\r\n"
        "7,2025-05-02,2025-05-02 17:00:31,2025-05-02 17:08:12,Europe/Prague,,A,B,work,9.8\r\n",
        "utf-8",
    )
    assert list(tracklog.trips(logs, notes="old.csv")["tag"]) == [None, "work", None, None, None]
    with pytest.raises(tracklog.OutputError, match="would be lost"):
        tracklog.write_logbook(logs, "old.csv")


def test_what_a_place_filled_in_is_not_the_drivers(logs):
    end = leg(0, 10, "2025").iloc[-1]
    for purpose in "Work", "Other":
        places = [tracklog.Place("Office", end["lat"], end["lon"], tag=purpose, purpose=purpose)]
        tracklog.write_logbook(logs, "a.csv", places=places)
    assert [row["purpose"] for row in rows_of("a.csv")[:2]] == ["Other", ""]
    assert tracklog.trips(logs, notes="a.csv")["purpose"].isna().all()


def test_an_entry_without_a_trip_is_reported_and_kept(cli, logs):
    write("a.csv", typed_into(cli, "a.csv"))
    Path("logs/0.gpx").rename("0.gpx")
    assert "row 2 (2025-05-02 08:00" in cli("trips logs --notes a.csv -o b.csv").stderr
    document = json.loads(cli("trips logs --notes b.csv --format json").stdout)
    assert [entry["purpose"] for entry in document["unmatched"]] == ["=Müller & Söhne"]
    check(tracklog.trips(["0.gpx", logs], notes="b.csv", rates={"business": 0.3}))


def test_entries_follow_trips_that_are_joined_or_split(cli):
    save(pd.concat([leg(0, 6, "2025-05-02 08:00"), leg(6, 8, "2025-05-02 08:25")]), Path("a.gpx"))
    cli("trips a.gpx -o two.csv")
    rows = rows_of("two.csv")
    write("two.csv", [rows[0] | {"purpose": "A", "corrected_km": 8}, rows[1] | {"purpose": "B"}])
    cli("trips a.gpx --trip-stop 30min --notes two.csv -o one.csv")
    (row,) = rows_of("one.csv")
    assert (row["purpose"], float(row["corrected_km"])) == ("A; B", pytest.approx(10, abs=0.01))
    with pytest.warns(tracklog.Notice, match="now 2 trips"):
        book = tracklog.trips("a.gpx", notes="one.csv")
    assert list(book["corrected_km"]) == pytest.approx([7.5, 2.5], abs=0.02)


@pytest.mark.parametrize(
    ("name", "cell"),
    [("corrected_km", "about 5"), ("start", "31.02.2025 8:00"), ("odometer_read_km", "-4")],
)
def test_a_cell_that_cannot_be_read_is_named(cli, logs, name, cell):
    rows = typed_into(cli, "a.csv")
    rows[1][name] = cell
    write("a.csv", rows)
    message = cli("trips logs --notes a.csv", status=1).stderr
    assert "a.csv: row 3, column " in message and cell in message
    cli("trips logs -o a.csv", status=1)


def test_the_workbook_has_real_cells_and_no_formula(cli, logs):
    write("a.csv", typed_into(cli, "a.csv"))
    cli("trips logs --notes a.csv --rate business=0,30 -o b.xlsx")
    book = openpyxl.load_workbook("b.xlsx")
    sheet, first = book["Logbook"], rows_of("b.xlsx")[0]
    assert first["start"] == datetime(2025, 5, 2, 8, 0, 20) and first["amount"] == 3
    assert (
        sheet.freeze_panes == "A2"
        and "business" in sheet.data_validations.dataValidation[0].formula1
    )
    assert "f" not in {cell.data_type for row in sheet for cell in row}
    totals = {row[:2]: row[-1] for row in book["Totals"].values}
    assert totals["2025-05", "business"] == totals["all", "all"] == 6.45


@pytest.mark.skipif(not shutil.which("soffice"), reason="needs LibreOffice")
def test_the_workbook_survives_libreoffice(cli, logs, tmp_path):
    write("a.csv", typed_into(cli, "a.csv"))
    cli("trips logs --notes a.csv -o b.xlsx")
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    subprocess.run(
        ["soffice", profile, "--headless", "--convert-to", "xlsx", "--outdir", "saved", "b.xlsx"],
        check=True,
    )
    check(tracklog.trips(logs, notes="saved/b.xlsx", rates={"business": 0.3}))


@pytest.mark.skipif(not shutil.which("pdftotext"), reason="needs Poppler")
def test_the_pdf_to_sign(cli, logs):
    write("a.csv", typed_into(cli, "a.csv"))
    cli("trips logs --notes a.csv --rate business=0.30 --vehicle '1T2 3456' -o b.pdf")
    text = " ".join(
        subprocess.check_output(["pdftotext", "-layout", "b.pdf", "-"], text=True).split()
    )
    for part in (
        "1T2 3456",
        "2 May – 3 June 2025",
        "6.45",
        "share: 60.6 %",
        "4.5 km unaccounted",
        "Signature",
    ):
        assert part in text


def test_places_are_found_and_the_users_file_is_kept(cli, logs):
    cli("places logs -o p.toml")
    found = tracklog.places(logs)
    assert (found["visits"][0], found["nights"][0]) == (2, 0) and len(found) == 6
    assert [place.name for place in tracklog.read_places("p.toml")] == list(found["name"])
    assert cli("places logs --places p.toml").stdout == "No new places.\n"
    assert "never overwritten" in cli("places logs -o p.toml", status=1).stderr
    overnight = [leg(0, 5, "2025-05-02 20:00"), leg(5, 0, "2025-05-04 08:00")]
    assert sorted(tracklog.places(overnight)["nights"]) == [0, 2]


def test_a_period_takes_whole_trips_by_their_local_start(cli, logs):
    def total(options):
        return json.loads(cli(f"stats logs --format json {options}").stdout)["total"]

    assert total("--since 2025-05-06 --until 2025-06-03")["length_m"] == pytest.approx(
        11_000, abs=10
    )
    assert total("--until 2025-05-05")["trips"] == 2
    assert (
        "nothing was recorded since 2026"
        in cli("report logs --since 2026 -o a.html", status=1).stderr
    )
    whole = pd.concat([tracklog.read(path).points for path in sorted(Path(logs).iterdir())])
    part = tracklog.analyse(whole, since="2025-06")
    assert list(part.trips["trip"]) == [5] and part.summary.length_m == pytest.approx(4000, abs=5)
    cli("export logs --since 2025-05-06 --trip 3 -o a.geojson")
    assert json.loads(Path("a.geojson").read_text())["features"][0]["properties"]["trip"] == 3
    assert json.loads(cli("compare logs --since 2025-06 --format json").stdout)["methods"][0][
        "length_m"
    ] == pytest.approx(4000, abs=5)


def test_reports_of_a_period_and_of_one_trip(cli, logs):
    cli("report logs --since 2025-05 --until 2025-05 -o may.html")
    page = Path("may.html").read_text()
    assert (
        "<h1>4 trips, May 2025</h1>" in page
        and "Distance driven by day" in page
        and "5.0 km not recorded" in page
    )
    assert "Mean speed" not in page + cli("stats logs").stdout
    cli("report logs --trip 3 -o one.html")
    assert "<dd>6.00 km</dd>" in Path("one.html").read_text()
    for command in (
        "report logs -o a.pdf",
        "plot logs -o a.png",
        "plot logs --trip 2 --kind speed -o b.png",
    ):
        assert "wrote" in cli(command).stderr
    assert "no trip 9" in cli("plot logs --trip 9 -o c.png", status=2).stderr
