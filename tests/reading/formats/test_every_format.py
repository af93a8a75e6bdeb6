"""One simulated drive in every format: whole, packed, in chunks, damaged, and in a folder."""

import gzip
import io
import json
import shutil
import zipfile

import numpy as np
import pandas as pd
import pytest
from helpers import read
from pytest import approx

import simulator
import tracklog
from simulator import formats
from simulator.formats import WRITERS
from tracklog.reading import FORMATS

TRUTH = simulator.day()
FIXES = simulator.record(TRUTH, "2025-05-14T23:55:00")  # across midnight
EXIFTOOL = pytest.mark.skipif(not shutil.which("exiftool"), reason="ExifTool is not installed")
NAMES = [pytest.param(name, marks=EXIFTOOL) if name == "video" else name for name in WRITERS]
PARSED = [name for name in WRITERS if name not in ("video", "gpx")]
REPAIRABLE = [name for name in PARSED if name not in ("xlsx", "parquet")]


def zipped(members):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in members.items():
            archive.writestr(name, data)
    return stream.getvalue()


def test_a_format_is_known_by_its_content_whatever_the_file_is_called(tmp_path):
    for name in "gpx", *PARSED:
        (path := tmp_path / "log.fit").write_bytes(WRITERS[name](FIXES[:3]))
        assert len(tracklog.read(path).points) == 3


def test_every_format_has_a_writer():
    assert {format.name for format in FORMATS} <= set(WRITERS)


@pytest.mark.parametrize("name", NAMES)
def test_every_format_gives_the_same_trips_and_length(name, tmp_path):
    (path := tmp_path / "log").write_bytes(WRITERS[name](FIXES))
    drive, expected = (
        tracklog.analyse(path, strict=True),
        tracklog.analyse(read(WRITERS["gpx"](FIXES))),
    )
    assert drive.summary.points == FIXES.lat.size
    assert drive.summary.length_m == approx(TRUTH.length_m, rel=0.005)
    assert drive.trips["length_m"].tolist() == approx(expected.trips["length_m"].tolist(), rel=1e-3)
    assert (drive.trips["start"] - expected.trips["start"]).abs().max() <= pd.Timedelta(seconds=1)
    if "receiver_speed_m_s" in drive.points:
        assert np.abs(drive.points["receiver_speed_m_s"] - FIXES.speed_m_s).max() < 0.15


@pytest.mark.parametrize("name", NAMES)
def test_gzip_zip_and_small_chunks_change_nothing(name):
    data = WRITERS[name](FIXES[250:350])
    whole = read(data).points
    for packed in gzip.compress(data), zipped({"a": data}):
        pd.testing.assert_frame_equal(read(packed).points, whole)
    chunks = tracklog.stream(io.BytesIO(data), _chunk_bytes=331)
    pd.testing.assert_frame_equal(pd.concat(chunks)[whole.columns], whole)


def is_unharmed(points):
    """Each point that is read is wholly one of the fixes."""
    timed = points.dropna(subset="time")
    rows = np.searchsorted(FIXES.time, timed["time"].dt.tz_convert(None).to_numpy())
    return np.abs(timed[["lat", "lon"]].to_numpy() - np.c_[FIXES.lat, FIXES.lon][rows]).max() < 1e-6


@pytest.mark.parametrize("name", REPAIRABLE)
def test_a_cut_file_keeps_what_is_whole(name):
    data = WRITERS[name](FIXES[:400])
    log = read(data[: len(data) // 2 + 7])
    assert 190 <= len(log.points) <= 201 and is_unharmed(log.points) and log.warnings
    with pytest.raises(tracklog.InputError, match="strict"):
        read(data[: len(data) // 2 + 7], strict=True)


@pytest.mark.parametrize("name", REPAIRABLE)
def test_a_zeroed_block_costs_only_itself(name):
    data = bytearray(WRITERS[name](FIXES[:400]))
    data[len(data) // 2 : len(data) // 2 + 512] = bytes(512)
    log = read(bytes(data))
    assert log.warnings and len(log.points) >= (190 if name == "fit" else 380)
    assert name == "fit" or is_unharmed(log.points)


@pytest.mark.parametrize("name", REPAIRABLE)
def test_any_garbling_gives_a_log_or_a_refusal(name):
    rng, whole, read_some = np.random.default_rng(0), WRITERS[name](FIXES[:12]), 0
    for _ in range(40):
        data = bytearray(whole)
        for at in rng.integers(len(data), size=3):
            data[at : at + rng.integers(3)] = rng.choice(
                [b"", b",", b'"', b"\n", b"\xff", b"[", b"9e99"]
            )
        try:
            read_some += tracklog.analyse(read(bytes(data))).summary.points > 0
        except tracklog.InputError:
            continue
    assert read_some > 5


def test_a_folder_is_not_spoilt_by_other_files(cli, tmp_path):
    before = json.loads(cli("stats sample_tracks/*.gpx --format json").stdout)["total"]
    town = simulator.record(simulator.town(), seed=7)
    for name in PARSED:
        (tmp_path / f"sample_tracks/copy.{name}").write_bytes(WRITERS[name](town))
    for ending in "csv", "geojson", "parquet":
        cli(f"export sample_tracks/day.gpx --shift-time 9w -o sample_tracks/own.{ending}")
    cli("stops sample_tracks/day.gpx -o sample_tracks/stops.csv")
    cli("trips sample_tracks/day.gpx -o sample_tracks/trips.json")
    for name, text in {
        "shops.csv": "name,lat,lon\na,1,2\nb,1.1,2\n",
        "quakes.csv": "time,lat,lon\n2025-01-01T00:00:00Z,1,2\n2025-01-01T00:10:00Z,40,120\n",
        "broken.kml": "<kml><Placemark>",
        "clip.mp4": "\0\0\0\x10ftypmp42",
    }.items():
        (tmp_path / "sample_tracks" / name).write_text(text)
    result = cli("stats sample_tracks --strict --format json")
    assert json.loads(result.stdout)["total"] == before
    assert "12 files passed over (the same drive is in another file)" in result.stderr
    assert "video is read only if it is named" in result.stderr


def test_a_folder_takes_other_formats_and_what_they_add(tmp_path):
    (tmp_path / "first.gpx").write_bytes(WRITERS["gpx"](FIXES[:300]))
    (tmp_path / "all.nmea").write_bytes(formats.nmea(FIXES))
    found = tracklog.stats(tmp_path, strict=True)
    assert (found.total.length_m, found.total.trips) == (approx(TRUTH.length_m, rel=0.005), 3)


def test_a_takeout_zip_counts_each_drive_once(tmp_path):
    def place(i):
        return {"latitudeE7": round(FIXES.lat[i] * 1e7), "longitudeE7": round(FIXES.lon[i] * 1e7)}

    span = {"startTimestamp": f"{FIXES.time[0]}Z", "endTimestamp": f"{FIXES.time[400]}Z"}
    activity = {"startLocation": place(0), "endLocation": place(400), "duration": span}
    members = {
        "Takeout/Standortverlauf/Records.json": formats.records(FIXES[::5]),
        "Takeout/Standortverlauf/2025/MAI.json": json.dumps(
            {"timelineObjects": [{"activitySegment": activity}]}
        ),
        "Takeout/Standortverlauf/Settings.json": '{"createdTime": "2020-01-01T00:00:00Z"}',
        "Takeout/archive_browser.html": "<html>",
    }
    (tmp_path / "takeout.zip").write_bytes(zipped(members))
    found = tracklog.stats(tmp_path / "takeout.zip", strict=True)
    assert (found.total.length_m, found.errors) == (approx(TRUTH.length_m, rel=0.01), [])
    assert len(read(members["Takeout/Standortverlauf/2025/MAI.json"]).points) == 2
