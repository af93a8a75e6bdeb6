"""Each command and each dependency at work. `.ci/lowest` runs this on the lowest versions."""

import json
import re
from pathlib import Path

import pytest
from pytest import approx

import simulator
from simulator.formats import fit
from tracklog.cli.app import app

TOWN = "sample_tracks/town.gpx"
COMMANDS = [command.name for command in app.registered_commands]


@pytest.mark.parametrize("command", ["", *COMMANDS])
def test_the_example_in_each_help_runs(cli, command):
    (example,) = re.findall(r"Example:\s+tracklog (.+)", cli(f"{command} --help").stdout)
    assert example.startswith(command)
    assert cli(example).output


def test_help_is_plain_and_offers_completion(cli):
    text = cli("stats --help").stdout
    assert "[OPTIONS] FILE...\n" in text and "list[str]" not in text
    assert re.search(r"\n  FILE\.\.\.  \w", text)
    assert "--install-completion" in cli("--help").stdout


@pytest.mark.parametrize("line", ["stats", f"export {TOWN}", "distance 1,2"])
def test_a_missing_argument_is_wrong_usage(cli, line):
    assert "Missing" in cli(line, status=2).stderr


@pytest.mark.parametrize(
    ("command", "name", "start"),
    [
        ("report", "a.pdf", b"%PDF"),
        ("plot", "a.svg", b"<?xml"),
        ("trips", "a.pdf", b"%PDF"),
        ("export", "a.csv", b"track,"),
        ("export", "a.parquet", b"PAR1"),
        ("export", "a.geojson", b'{"type"'),
    ],
)
def test_each_kind_of_file_is_written_without_a_word_of_trouble(cli, command, name, start):
    assert cli(f"{command} {TOWN} -o {name}").stderr == f"wrote: {name}\n"
    assert Path(name).read_bytes().startswith(start)


def test_a_workbook_is_written_and_read_back(cli):
    cli(f"trips {TOWN} -o a.xlsx")
    result = json.loads(cli(f"trips {TOWN} --notes a.xlsx --format json").stdout)
    assert (len(result["trips"]), result["unmatched"]) == (1, [])


def test_a_fit_file_is_read(cli):
    Path("a.fit").write_bytes(fit(simulator.record(simulator.long_drive(100))[:50]))
    assert json.loads(cli("stats a.fit --format json").stdout)["total"]["points"] == 50


def test_a_drive_is_matched_to_roads(cli):
    line = f"stats {TOWN} --roads sample_tracks/made-up.osm.pbf --format json"
    total = json.loads(cli(line).stdout)["total"]
    assert total["matched_m"] == approx(total["length_m"], rel=0.05)
