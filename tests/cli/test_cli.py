import csv
import io
import json
import os
import re
import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest
from helpers import SAMPLES, document, save, straight
from pytest import approx

TOWN = "sample_tracks/town.gpx"


@pytest.mark.parametrize(
    "line",
    [
        f"stats {TOWN}",
        "stats sample_tracks --units imperial --tz auto",
        f"compare {TOWN} --timing --by latitude",
        "compare sample_tracks --by heading --units nautical",
        f"compare {TOWN} --by step --raw",
        "trips sample_tracks --places sample_tracks/places.toml --odometer 123456",
        "trips sample_tracks --by week",
        "stops sample_tracks",
        "methods",
        "distance 0,0 0.5,179.7 --all",
    ],
)
def test_tables_fit_80_columns_without_escapes(cli, line):
    text = cli(line).stdout
    assert max(map(len, text.splitlines())) <= 80
    assert not re.search(r"\x1b|\bnan\b|None|NaT|<NA>", text)


def test_stats_in_json_csv_and_other_units(cli, tmp_path):
    save(straight((100, 16.09344)), tmp_path / "mile.gpx")
    result = json.loads(cli("stats mile.gpx --format json --units imperial").stdout)
    assert (result["method"], result["ellipsoid"], result["warnings"]) == ("ellipsoid", "WGS84", [])
    assert result["files"] == [{"source": "mile.gpx"} | result["total"]]
    total = result["total"]
    assert (total["start"], total["ascent_m"]) == ("2024-05-01T06:00:00Z", None)
    assert total["length_m"] == approx(1609.344, abs=1e-3)
    (row,) = csv.DictReader(io.StringIO(cli("stats mile.gpx --format csv").stdout))
    assert (float(row["length_m"]), row["ascent_m"]) == (total["length_m"], "")
    text = cli("stats mile.gpx --units imperial --tz Asia/Tokyo").stdout
    assert "1.00 mi" in text and "36.0 mph" in text and "15:00:00 Asia/Tokyo" in text


@pytest.mark.parametrize("command", ["stats", "compare", "trips", "stops", "export -o out.csv"])
def test_a_refused_file_gets_one_line_and_the_rest_are_reported(cli, command):
    Path("empty.gpx").touch()
    result = cli(f"{command} missing.gpx empty.gpx {TOWN}", status=1)
    errors = [line for line in result.stderr.splitlines() if line.startswith("error")]
    assert errors == ["error: missing.gpx: no such file", "error: empty.gpx: the file is empty"]
    assert result.stdout or Path("out.csv").exists()
    assert cli(f"{command} missing.gpx", status=1).output == errors[0] + "\n"


@pytest.mark.parametrize(
    ("line", "words"),
    [
        (f"stats {TOWN} --method spere", "Did you mean 'sphere'"),
        (f"stats {TOWN} --tz Europe/Prag", "Europe/Prague"),
        (f"stats {TOWN} --min-stop 3parsecs", "not a duration"),
        (f"stats {TOWN} --encoding klingon", "unknown encoding"),
        (f"export {TOWN} -o x.xls", "must end in"),
        (f"export {TOWN} -o x.csv --trip 4", "has 1 trip"),
        (f"report {TOWN} -o x.html --hide 1,2", "LAT,LON,RADIUS"),
        (f"report {TOWN} -o x.html --tiles javascript:x", "no tile address"),
        (f"trips {TOWN} --since 01/02/2025", "not a date"),
        ("distance 91,0 0,0", "beyond ±90"),
        ("circle 0,0 -5km", "radius"),
        ("circle 0,0 5km -o x.gpx", "must end in"),
        (f"trips {TOWN} --odometer -5", "negative"),
        (f"stops {TOWN} --min-stop -5min", "negative"),
        (f"plot {TOWN} -o x.png --speed-limit -50", "above zero"),
        (f"export {TOWN} -o ''", "empty path"),
        ("stats ''", "empty path"),
        (f"stats {TOWN} --tz CEST", "Europe/Berlin"),
        (f"stats {TOWN} --tz Mars", "Give a name"),
        ('distance "49°70\'N 18°E" 0,0', "not a position"),
    ],
)
def test_wrong_usage_exits_2_and_writes_nothing(cli, line, words):
    assert words in cli(line, status=2).stderr
    assert [path.name for path in Path().iterdir()] == ["sample_tracks"]


def test_warnings_go_to_stderr_and_strict_refuses(cli):
    cut = document()[:-40]
    result = cli("stats - --format json", input=cut)
    assert json.loads(result.stdout)["warnings"][0]["code"] == "truncated"
    assert "standard input: line 8" in result.stderr
    assert "truncated" in cli("stats - --strict", input=cut, status=1).stderr


def test_distance_takes_negative_coordinates(cli):
    result = json.loads(
        cli("distance -49.83,-18.16 -50.08,-14.42 --method plane --format json").stdout
    )
    assert result["distance_m"] == approx(269836.96831, abs=1e-5)


def test_compare_chooses_and_exports(cli):
    line = f"compare {TOWN} --methods plane,sphere --reference sphere --format json --steps s.csv"
    result = json.loads(cli(line).stdout)
    plane, sphere = result["methods"]
    assert (result["reference"], sphere["difference_m"]) == ("sphere", 0)
    assert pd.read_csv("s.csv")["plane_difference_m"].sum() == approx(plane["difference_m"])


def test_escape_sequences_in_file_names_are_spelt_out(cli):
    Path("\x1b[31m[b]x.gpx").write_text(document())
    output = cli("stats", "\x1b[31m[b]x.gpx", "\x1b]0;y", status=1).output
    assert "\x1b" not in output and r"\x1b[31m[b]x.gpx" in output


@pytest.mark.parametrize("arguments", [["--help"], ["--version"], ["stats", str(SAMPLES)]])
def test_heavy_libraries_are_not_imported_until_needed(arguments):
    command = [sys.executable, "-X", "importtime", "-m", "tracklog", *arguments]
    log = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    loaded = set(re.findall(r"\| +(\w+)", log))
    assert "typer" in loaded
    assert not loaded & {"pandas", "matplotlib", "gpxpy", "jinja2", "tzfpy"}


@pytest.mark.parametrize(
    ("typed", "plain"),
    [
        ("distance \"49°30'N 18°15'E\" 'S33.5 W70.25'", "distance 49.5,18.25 -33.5,-70.25"),
        ("distance \"18°15'36\\\"E, 49°30'N\" '1.5, 2'", "distance 49.5,18.26 1.5,2"),
        ("distance 1,2 3,4 --method Haversine", "distance 1,2 3,4 --method sphere"),
        ("distance 1,2 3,4 --method karney --units miles", "distance 1,2 3,4 --units imperial"),
        ("distance 1,2 3,4 --method geodesic", "distance 1,2 3,4"),
        (f"stops {TOWN} --min-stop '1 mins'", f"stops {TOWN} --min-stop 60s"),
        (
            "trips sample_tracks --since 2025 --until 2025-05",
            "trips sample_tracks --until 2025-05-31",
        ),
        ("trips sample_tracks --since 2025-06", "trips sample_tracks --since 2025-06-01"),
        ("trips 'sample_tracks/*.gpx'", "trips sample_tracks"),
    ],
)
def test_options_as_people_type_them(cli, typed, plain):
    assert cli(typed).stdout == cli(plain).stdout


@pytest.mark.parametrize(
    ("option", "words"), [("--min-stop 5", "read as 5 seconds"), ("--odometer 45.210", "45.2 km")]
)
def test_a_spelling_that_is_probably_not_meant_is_explained(cli, option, words):
    assert words in cli(f"trips {TOWN} {option}").stderr


def test_a_bad_output_is_refused_before_any_log_is_read(cli):
    assert cli("report missing.gpx -o no/a.html", status=1).stderr.count("error") == 1


@pytest.mark.skipif(sys.platform != "linux", reason="needs names that are not UTF-8")
@pytest.mark.parametrize(
    "command", ["trips --format json", "report -o a.html", "export -o a.parquet"]
)
def test_a_file_name_that_is_not_utf8(cli, command):
    Path(TOWN).rename(os.fsdecode(b"sample_tracks/P\xf8\xedbor.gpx"))
    assert "error" not in cli(f"{command} sample_tracks").stderr
    assert "P\\xf8\\xedbor" in cli("stats sample_tracks").stdout


def test_a_report_names_the_file_that_was_refused(cli):
    Path("broken.gpx").touch()
    cli(f"report {TOWN} broken.gpx -o a.html", status=1)
    assert "Not included: broken.gpx: the file is empty" in Path("a.html").read_text()
