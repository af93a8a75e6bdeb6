"""What each option does, and what the user is told of it."""

import json
import re
from pathlib import Path

import pytest
from helpers import save, straight
from pytest import approx
from typer.main import get_command

from tracklog.cli import typed_values
from tracklog.cli.app import app
from tracklog.cli.console import printing_notices, tell_passed_over
from tracklog.errors import notify
from tracklog.reading import PassedOver


@pytest.fixture
def total(cli):
    """The total of `stats` on some points, with some options."""

    def run(points, options=""):
        save(points, Path("a.gpx"))
        return json.loads(cli(f"stats a.gpx --format json {options}").stdout)["total"]

    return run


@pytest.fixture
def drive(cli):
    """The name of a log of 2 km near Ostrava, from 06:00 UTC on 1 May 2024."""
    return save(straight((100, 20)), Path("a.gpx"))


def test_every_help_text_is_in_whole_sentences():
    for name, command in get_command(app).commands.items():
        texts = [given.help for given in command.params if not given.hidden]
        for text in [command.help.splitlines()[0], *texts]:
            assert re.fullmatch(r"[A-Z].* .* .*\.", text), (name, text)


def test_a_chosen_max_bridge_is_strict_and_the_default_yields_to_clear_travel(total):
    with_gap_of_20_min = straight((1800, 25)).drop(range(301, 1500))
    assert total(with_gap_of_20_min)["length_m"] == approx(45_000, abs=5)
    assert total(with_gap_of_20_min, "--max-bridge 15min")["length_m"] == approx(15_000, abs=5)
    assert total(with_gap_of_20_min, "--max-bridge 21min")["length_m"] == approx(45_000, abs=5)


@pytest.mark.parametrize(
    ("options", "stops", "trips"),
    [("", 1, 1), ("--min-stop 6min", 0, 1), ("--trip-stop 4min", 1, 2), ("--trip-stop 6min", 1, 1)],
)
def test_the_options_decide_what_a_standstill_of_five_minutes_is(total, options, stops, trips):
    found = total(straight((100, 20), (300, 0), (100, 20)), options)
    assert (found["stops"], found["trips"]) == (stops, trips)


def test_times_may_be_shifted_backwards(total):
    assert total(straight((10, 20)), "--shift-time -2h")["start"] == "2024-05-01T04:00:00Z"


@pytest.mark.parametrize(
    ("option", "start"), [("", "06:00:00 UTC"), ("--tz auto", "08:00:00 Europe/Prague")]
)
def test_stats_shows_utc_unless_a_zone_is_asked_for(cli, drive, option, start):
    assert start in cli(f"stats {drive} {option}").stdout


@pytest.mark.parametrize("command", ["stats --format json", "export -o -", "stats --format csv"])
def test_units_and_zone_change_nothing_that_is_meant_for_programs(cli, drive, command):
    with_both = cli(f"{command} {drive} --units imperial --tz Asia/Tokyo")
    assert with_both.stdout == cli(f"{command} {drive}").stdout


@pytest.mark.parametrize(("zone", "trips"), [("Europe/Prague", 1), ("America/Los_Angeles", 0)])
def test_since_goes_by_the_local_date(cli, drive, zone, trips):
    result = cli(f"trips {drive} --since 2024-05-01 --tz {zone} --format json")
    assert len(json.loads(result.stdout)["trips"]) == trips


@pytest.mark.parametrize(
    ("line", "start"),
    [
        ("export -o -", b"track,segment"),
        ("export -o - --format gpx", b"<?xml"),
        ("report -o -", b"<!"),
        ("plot -o -", b"\x89PNG"),
        ("compare -o -", b"time,"),
    ],
)
def test_standard_output_gets_the_commands_first_format(cli, drive, line, start):
    result = cli(f"{line} {drive}")
    assert result.stdout_bytes.startswith(start)
    assert b"Against" not in result.stdout_bytes[-200:] and "wrote" not in result.stderr


def test_a_places_file_is_never_overwritten_but_a_table_of_places_is(cli, drive):
    Path("mine.toml").write_text("# mine")
    Path("mine.csv").write_text("old")
    assert "never overwritten" in cli(f"places {drive} -o mine.toml", status=1).stderr
    cli(f"places {drive} -o mine.csv")
    assert Path("mine.toml").read_text() == "# mine"
    assert Path("mine.csv").read_text() != "old"


@pytest.mark.parametrize(("hide", "is_named"), [("", True), ("--hide 49.83,18.16,50m", False)])
def test_a_refusal_names_no_folder_while_places_are_hidden(cli, drive, hide, is_named):
    result = cli(f"trips {drive} anna/missing.gpx --format json {hide}", status=1)
    for text in result.stdout, result.stderr:
        assert "missing.gpx" in text
        assert ("anna" in text) is is_named


def test_plain_numbers_are_in_the_users_units():
    assert typed_values.speed_limit("90", "metric") == approx(25)
    assert typed_values.speed_limit("100", "imperial") == approx(44.704)
    assert typed_values.speed_limit("90km/h", "imperial") == approx(25)
    assert typed_values.odometer_reading("1000", "imperial") == approx(1_609_344)
    assert typed_values.rates_per_km(["a b = 1.609344"], "imperial") == {"a b": approx(1)}


@pytest.mark.parametrize(
    ("read", "doubtful", "clear", "meant"),
    [
        (lambda text: typed_values.duration("--min-stop", text), "60", "61", "60min"),
        (lambda text: typed_values.duration("--min-stop", text), "5", "5s", "5min"),
        (typed_values.time_shift, "-2", "0", "-2h"),
        (lambda text: typed_values.hidden_circles([f"1,2,{text}"]), "19", "20", "19km"),
        (lambda text: typed_values.hidden_circles([f"1,2,{text}"]), "5", "5m", "5km"),
        (lambda text: typed_values.odometer_reading(text, "metric"), "45.210", "45210.5", "45210"),
    ],
)
def test_only_a_doubtful_number_gets_a_note(capsys, read, doubtful, clear, meant):
    read(clear)
    assert capsys.readouterr().err == ""
    read(doubtful)
    assert f"write {meant} if you meant that" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("count", "named"), [(3, "0.txt, 1.txt, 2.txt"), (4, "0.txt, 1.txt, 2.txt, …")]
)
def test_files_that_were_passed_over_take_one_line(capsys, count, named):
    tell_passed_over([PassedOver(f"logs/{i}.txt", "no log") for i in range(count)])
    assert capsys.readouterr().err == f"note: {count} files passed over (no log): {named}\n"


def test_a_notice_is_printed_once(capsys):
    with printing_notices():
        for message in "one", "two", "one":
            notify(message)
    assert capsys.readouterr().err == "warning: one\nwarning: two\n"
