"""Points as CSV and Parquet."""

import sys

import numpy as np
import pandas as pd
import pytest
from helpers import SAMPLES, on_plane, save, straight
from pytest import approx

import tracklog
from tracklog import OutputError


@pytest.fixture(scope="module")
def day():
    return tracklog.analyse(SAMPLES / "day.gpx")


def test_tables_hold_every_point(day, tmp_path):
    table = pd.read_csv(tracklog.export(day, tmp_path / "a.csv"))
    assert np.abs(table["lat"] - tracklog.read(SAMPLES / "day.gpx").points["lat"]).max() < 1e-12
    assert table["time"][0] == "2025-06-03T06:05:00Z"
    assert table["distance_m"].iloc[-1] == approx(day.summary.length_m)
    pd.testing.assert_frame_equal(
        pd.read_parquet(tracklog.export(day, tmp_path / "a.parquet")),
        day.points.assign(time=day.points["time"].dt.as_unit("us")),  # Spark refuses nanoseconds
        check_categorical=False,
    )


def test_the_csv_reads_back_exactly(day, tmp_path):
    table = pd.read_csv(tracklog.export(day, tmp_path / "a.csv"), engine="pyarrow")
    for name in "clean_lat", "step_m", "heading_deg", "moving":
        np.testing.assert_array_equal(table[name], day.points[name])


@pytest.mark.parametrize(
    ("interval_s", "second_time"),
    [(1, "06:00:01Z"), (0.5, "06:00:00.500Z"), (1.000001, "06:00:01.000001Z")],
)
def test_times_have_only_the_decimals_that_the_log_needs(tmp_path, interval_s, second_time):
    points = on_plane([0, 10, 20], 0, np.arange(3) * interval_s)
    table = pd.read_csv(tracklog.export(points, tmp_path / "a.csv", raw=True))
    assert table["time"][1] == f"2024-05-01T{second_time}"


def test_what_is_unknown_is_an_empty_cell(tmp_path):
    path = tracklog.export(straight((5, 10))[["lat", "lon"]], tmp_path / "a.csv")
    table = pd.read_csv(path, dtype=str, keep_default_na=False)
    assert len(table) == 6
    assert (table[["time", "elevation_m", "speed_m_s", "dropped"]] == "").all(axis=None)


def test_a_file_name_stays_one_cell_and_is_no_formula(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    points = straight((60, 20))
    save(points[:30], tmp_path / "=1,2.gpx")
    save(points[30:], tmp_path / "b.gpx")
    table = pd.read_csv(tracklog.export(["=1,2.gpx", "b.gpx"], "a.csv"))
    assert table["source"].unique().tolist() == ["'=1,2.gpx", "b.gpx"]


def test_one_trip_counts_its_distance_from_zero(tmp_path):
    points = straight((100, 20), (1000, 0), (100, 10))
    table = pd.read_csv(tracklog.export(points, tmp_path / "a.csv", trip=2))
    assert set(table["trip"]) == {2}
    assert table["distance_m"].iloc[[0, -1]].tolist() == approx([0, 1000], abs=20)


def test_parquet_without_pyarrow_names_the_extra(tmp_path, monkeypatch):
    drive = tracklog.analyse(straight((5, 10)))
    assert len(drive.points) == 6  # made now, since pandas too may use pyarrow
    monkeypatch.setitem(sys.modules, "pyarrow.parquet", None)
    with pytest.raises(OutputError, match="extra `parquet`"):
        tracklog.export(drive, tmp_path / "a.parquet")
    assert not list(tmp_path.iterdir())
