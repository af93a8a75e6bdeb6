"""Files in a folder that are not GPX: they may be no logs, or copies of the logs beside them."""

import numpy as np
import pytest
from helpers import codes, on_plane, save, straight
from pytest import approx

import tracklog

DRIVE = straight((200, 20))
COPY = "the same drive is in another file"


def reasons(found):
    return [file.reason for file in found.passed_over]


def is_taken(folder, east, seconds):
    on_plane(east, 0, seconds).to_csv(folder / "table.csv", index=False)
    found = tracklog.stats(folder)
    assert reasons(found) == ([] if found.files else ["no timed log"])
    return bool(found.files)


def from_steps(steps):
    return np.append(0, np.cumsum(steps))


@pytest.mark.parametrize(("leaps", "taken"), [(9, True), (10, False)])
def test_a_table_is_a_log_if_most_of_its_steps_can_be_travelled(tmp_path, leaps, taken):
    metres = [5000] * leaps + [200] * (20 - leaps)
    assert is_taken(tmp_path, from_steps(metres), np.arange(21) * 10) == taken


@pytest.mark.parametrize(("interval_s", "taken"), [(7000, True), (7400, False)])
def test_a_table_of_events_hours_apart_is_no_log(tmp_path, interval_s, taken):
    assert is_taken(tmp_path, np.arange(9) * 1000, np.arange(9) * interval_s) == taken


@pytest.mark.parametrize(("backwards", "taken"), [(4, True), (5, False), (16, True), (20, True)])
def test_a_log_is_mostly_in_order_of_time_in_either_direction(tmp_path, backwards, taken):
    seconds = [-7] * backwards + [10] * (20 - backwards)
    assert is_taken(tmp_path, np.arange(21) * 100, from_steps(seconds)) == taken


@pytest.mark.parametrize(("step_m", "taken"), [(350, True), (450, False)])
def test_points_with_one_time_may_be_a_second_of_travel_apart(tmp_path, step_m, taken):
    assert is_taken(tmp_path, np.arange(21) * step_m, np.arange(21) // 5 * 10) == taken


def test_a_table_without_times_is_read_only_if_it_is_named(tmp_path):
    (path := tmp_path / "table.csv").write_text("lat,lon\n50,14\n50.001,14\n")
    (error,) = tracklog.stats(tmp_path).errors
    assert str(error).startswith(f"{path}: ") and str(error).endswith("no other log was found")
    assert tracklog.stats(path).total.points == 2


def test_strict_passes_over_a_found_file_and_refuses_a_named_one(tmp_path):
    save(DRIVE, tmp_path / "a.gpx")
    straight((50, 20), origin=(48, 16))[::-1].to_csv(tmp_path / "b.csv", index=False)
    found = tracklog.stats(tmp_path, strict=True)
    assert (reasons(found), found.errors) == (["refused in strict mode"], [])
    assert "[reversed]" in str(tracklog.stats(tmp_path / "b.csv", strict=True).errors[0])


def test_a_found_copy_is_passed_over_and_a_named_one_is_warned_of(tmp_path):
    gpx = save(DRIVE[::5], tmp_path / "a.gpx")
    DRIVE.to_csv(tmp_path / "b.csv", index=False)
    found = tracklog.stats(tmp_path, strict=True)
    assert (reasons(found), found.warnings, found.errors) == ([COPY], [], [])
    assert [file.source for file in found.files] == [str(gpx)]
    named = tracklog.stats([gpx, tmp_path / "b.csv"])
    assert (reasons(named), codes(named)) == ([], ["duplicate"])


def test_a_found_copy_is_told_of_within_a_period_too(tmp_path):
    save(DRIVE, tmp_path / "a.gpx")
    DRIVE.to_csv(tmp_path / "b.csv", index=False)
    assert reasons(tracklog.stats(tmp_path, since="2024")) == [COPY]


def test_of_two_found_copies_the_denser_is_used(tmp_path):
    DRIVE[::5].to_csv(tmp_path / "a.csv", index=False)
    DRIVE.to_csv(tmp_path / "b.csv", index=False)
    assert tracklog.stats(tmp_path).passed_over == [(str(tmp_path / "a.csv"), COPY)]


@pytest.mark.parametrize(
    ("shared", "own", "is_copy"), [(100, 9, True), (100, 10, False), (20, 5, True), (19, 5, False)]
)
def test_a_found_log_counts_unless_nearly_all_of_it_repeats_another(tmp_path, shared, own, is_copy):
    drive = straight((120 * (shared + own - 1), 10), interval=120)
    drive["time"] += np.timedelta64(7, "s")
    save(drive[:shared], tmp_path / "a.gpx")
    drive.to_csv(tmp_path / "b.csv", index=False)
    found = tracklog.stats(tmp_path)
    steps = shared - 1 if is_copy else shared + own - 1
    assert found.total.length_m == approx(1200 * steps)
    assert (reasons(found), found.warnings) == ([COPY] if is_copy else [], [])
