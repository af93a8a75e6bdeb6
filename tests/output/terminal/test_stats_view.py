"""What `stats` says of a summary, and when it keeps quiet."""

from datetime import UTC, datetime, timedelta

import pytest
from helpers import save, straight

import tracklog
from tracklog import Summary
from tracklog.output.terminal import cleaning_line, details, remarks, stats_csv, stats_text
from tracklog.units import get_units

METRIC = get_units("metric")


def labels(receivers_cover_all=True, **figures):
    return {label for label, _ in details(Summary(**figures), METRIC, UTC, receivers_cover_all)}


def test_mean_speed_and_heading_are_shown_for_one_trip_only():
    figures = {"mean_speed_m_s": 10, "heading_deg": 90}
    assert labels(trips=1, **figures) - labels(trips=2, **figures) == {"Mean speed", "Heading"}


def test_the_receivers_length_is_shown_only_if_every_file_has_it():
    assert "Receiver's length" in labels(True, receiver_length_m=1000)
    assert "Receiver's length" not in labels(False, receiver_length_m=1000)


def test_an_unknown_figure_has_no_row():
    assert labels(length_m=1000, on_foot_m=0) == {"Length", "Trips", "Points"}


@pytest.mark.parametrize(
    ("figures", "words"),
    [
        ({"length_m": 1000.4, "bridged_m": 0.4, "unrecorded_m": 0.4}, "left the length as it was."),
        ({"length_m": 1001}, "made the length 1 m longer."),
        (
            {"length_m": 999, "points_dropped": 2},
            "set aside 2 points and made the length 1 m shorter.",
        ),
        ({"length_m": 1000, "bridged_m": 1}, "; 1 m of the way bridges gaps."),
        ({"length_m": 1000, "unrecorded_m": 1}, "; 1 m across longer gaps is left out."),
    ],
)
def test_all_that_cleaning_changed_is_said(figures, words):
    assert cleaning_line(Summary(raw_length_m=1000, **figures), METRIC, raw=False).endswith(words)


def test_raw_figures_say_that_nothing_was_cleaned():
    assert cleaning_line(Summary(length_m=1000), METRIC, raw=True).startswith("Nothing was cleaned")


def test_a_log_with_a_fix_every_ten_seconds_is_called_sparse():
    assert remarks(Summary(length_m=1000, interval_s=9), METRIC) == []
    assert "only every 10 s" in remarks(Summary(length_m=1000, interval_s=10), METRIC)[0]


@pytest.mark.parametrize(
    ("figures", "words"),
    [
        ({"length_high_m": 1002}, "may be up to 2 m longer"),
        ({"length_high_m": 1000.2}, "may be longer"),
        ({"matched_m": 400}, "corners are cut"),
        ({"matched_m": 600}, "the likeliest roads are taken"),
    ],
)
def test_a_sparse_log_is_told_what_it_may_lack(figures, words):
    assert words in remarks(Summary(length_m=1000, interval_s=60, **figures), METRIC)[0]


@pytest.mark.parametrize(("weeks_ago", "is_suspect"), [(1023, False), (1025, True), (3000, False)])
def test_a_date_that_an_old_receiver_may_have_got_wrong_is_pointed_out(weeks_ago, is_suspect):
    summary = Summary(end=datetime.now(UTC) - timedelta(weeks=weeks_ago))
    assert any("--shift-time 1024w" in remark for remark in remarks(summary, METRIC)) is is_suspect


def test_each_file_has_its_row_and_the_total_counts_a_drive_once(tmp_path):
    paths = []
    for folder, points in ("car", straight((100, 20))), ("camera", straight((100, 20))[:51]):
        (tmp_path / folder).mkdir()
        paths.append(save(points, tmp_path / folder / "a.gpx"))
    lines = [
        line.split()
        for line in stats_text(tracklog.stats(paths), METRIC, "UTC", False).splitlines()
    ]
    rows = {line[0].replace("\\", "/"): line[1:3] for line in lines if line}
    assert rows["car/a.gpx"] == ["2024-05-01", "2.00"]
    assert rows["camera/a.gpx"] == ["2024-05-01", "1.00"]
    assert rows["Length"] == ["2.00", "km"]


def test_the_csv_has_a_total_only_for_several_files(tmp_path):
    paths = [save(straight((seconds, 20)), tmp_path / f"{seconds}.gpx") for seconds in (10, 20)]
    assert "\ntotal," in stats_csv(tracklog.stats(paths))
    assert "\ntotal," not in stats_csv(tracklog.stats(paths[0]))


@pytest.mark.parametrize(("low_m", "is_poor"), [(951, False), (949, True)])
def test_a_log_whose_length_may_be_far_too_long_is_called_poor(low_m, is_poor):
    said = " ".join(remarks(Summary(length_m=1000, length_low_m=low_m), METRIC))
    assert ("positions in this log are poor" in said) == is_poor
