"""One simulated drive in every format: whole, packed, in chunks, damaged, and in a folder."""

import gzip
import io
import json
import shutil
import zipfile

import numpy as np
import pandas as pd
import pytest
from helpers import FOOT, HEAD, SAMPLES, codes, point, read
from pytest import approx

import simulator
import tracklog
from simulator import formats
from simulator.formats import WRITERS, fit_file, fit_message, sentence
from tracklog.reading import FORMATS

TRUTH = simulator.day()
FIXES = simulator.record(TRUTH, "2025-05-14T23:55:00")  # across midnight
EXIFTOOL = pytest.mark.skipif(not shutil.which("exiftool"), reason="ExifTool is not installed")
NAMES = [pytest.param(name, marks=[EXIFTOOL] * (name == "video")) for name in WRITERS]
PARSED = [name for name in WRITERS if name not in ("video", "gpx")]


def zipped(members):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in members.items():
            archive.writestr(name, data)
    return stream.getvalue()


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


@pytest.mark.parametrize("name", PARSED)
def test_a_cut_file_keeps_what_is_whole(name):
    data = WRITERS[name](FIXES[:400])
    log = read(data[: len(data) // 2 + 7])
    assert 190 <= len(log.points) <= 201 and is_unharmed(log.points) and log.warnings
    with pytest.raises(tracklog.InputError, match="strict"):
        read(data[: len(data) // 2 + 7], strict=True)


@pytest.mark.parametrize("name", PARSED)
def test_a_zeroed_block_costs_only_itself(name):
    data = bytearray(WRITERS[name](FIXES[:400]))
    data[len(data) // 2 : len(data) // 2 + 512] = bytes(512)
    log = read(bytes(data))
    assert log.warnings and len(log.points) >= (190 if name == "fit" else 380)
    assert name == "fit" or is_unharmed(log.points)


@pytest.mark.parametrize("name", PARSED)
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
    assert "10 files passed over (the same drive is in another file)" in result.stderr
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


def test_the_export_of_an_iphone():
    path = [{"point": f"geo:1.{i},2", "durationMinutesOffsetFromStartTime": f"{i}"} for i in (1, 7)]
    times = {
        "startTime": "2025-01-01T10:00:00.000+01:00",
        "endTime": "2025-01-01T10:30:00.000+01:00",
    }
    items = [
        times | {"timelinePath": path},
        times | {"activity": {"start": "geo:1,2", "end": "geo:3,2"}},
    ]
    points = read(json.dumps(items)).points
    assert points["lat"].tolist() == [1, 1.1, 1.7, 3]
    assert points["time"].dt.strftime("%H:%M").tolist() == ["09:00", "09:01", "09:07", "09:30"]


def test_an_overflowed_coordinate_and_the_accuracy():
    item = {
        "timestampMs": "1500000000000",
        "latitudeE7": 2**32 - 10**8,
        "longitudeE7": 5,
        "accuracy": 30,
    }
    (found,) = read(json.dumps({"locations": [item]})).points.itertuples()
    assert (found.lat, found.accuracy_m, found.time.timestamp()) == (-10, 30, 1.5e9)


@pytest.mark.parametrize(
    ("name", "kept"),
    [
        ("accuracy", 1),
        ("x:horizontalAccuracy", 1),
        ("x:accuracy_horizontal", 1),
        ("verticalAccuracy", 0),
    ],
)
def test_accuracy_in_gpx(name, kept):
    points = read(HEAD + point(0, f"<extensions><{name}>4</{name}></extensions>") + FOOT).points
    assert list(points.get("accuracy_m", [])) == [4] * kept


def gga(clock, quality=1):
    return sentence(f"GPGGA,{clock},4950.000,N,01810.000,W,{quality},09,0.9,250.0,M,,M,,")


def test_nmea_without_a_date_and_with_a_late_one():
    text = (
        gga(235959) + gga("000000", 0) + "[17]" + gga("000001") + gga("000002").replace("49", "48")
    )
    log = read(text)
    assert (log.points["time"].isna().all(), log.points["lon"][0]) == (True, approx(-18 - 1 / 6))
    assert codes(log) == ["no-fix", "no-date", "bad-checksum"]
    expected = pd.to_datetime(["2025-05-13 23:59:59Z", "2025-05-14 00:00:01Z"]).tolist()
    assert read(text, assume_date="2025-05-13").points["time"].tolist() == expected
    assert (
        read(text + sentence("GPZDA,000003,14,05,2025,,"), _chunk_bytes=50).points["time"].tolist()
        == expected
    )


def test_nmea_gll_and_gns():
    text = sentence("GLGLL,4950.0,S,01810.0,E,120000,A") + sentence(
        "GNGNS,120001,4950.1,S,01810.0,E,NN,3,1,9,,,"
    )
    assert read(text + sentence("GNGNS,120002,4950.2,S,01810.0,E,NA,3,1,9,,,")).points[
        "lat"
    ].tolist() == approx([-49 - 50 / 60, -49 - 50.2 / 60])


def test_a_plan_and_a_line_get_no_times():
    course = formats.tcx(FIXES[:50]).replace(b"Activity>", b"Course>")
    fit = fit_file(fit_message(0, {0: "B"}, [(6,)]) + formats.fit(FIXES[:50])[12:-2])
    line = "<LineString><coordinates>1,2 1.1, 2,9<!-- x --> +001.2,2</coordinates></LineString>"
    span = "<TimeSpan><begin>2025-01-01T00:00:00Z</begin><end>2025-01-01T01:00:00Z</end></TimeSpan>"
    for data, count in (
        (course, 50),
        (fit, 50),
        (f"<kml><Placemark>{span}{line}</Placemark></kml>", 3),
    ):
        points = read(data).points
        assert (len(points), points["time"].count()) == (count, 0)


def test_a_camera_that_counts_from_power_on():
    fixes = fit_message(
        160, {253: "I", 0: "H", 1: "i", 2: "i"}, [(100, 500, 2**29, 0), (101, 0, 2**29, 9)]
    )
    points = read(fit_file(fixes + fit_message(162, {253: "I", 1: "I"}, [(10**9, 90)]))).points
    assert (points["time"][0].timestamp(), points["lat"][0]) == (631_065_600 + 10**9 + 10.5, 45)


def test_geojson_lines_with_times():
    times = [["2025-01-01T00:00:00Z", "2025-01-01T00:01:00Z"], ["2025-01-01T00:05:00Z"]]
    geometry = {"type": "MultiLineString", "coordinates": [[[2, 1], [2, 1.01]], [["2", "1.05", 7]]]}
    feature = {
        "type": "Feature",
        "geometry": geometry,
        "properties": {"coordinateProperties": {"times": times}},
    }
    points = read(json.dumps(feature)).points
    assert (points["segment"].tolist(), points["time"].dt.minute.tolist()) == ([0, 0, 1], [0, 1, 5])


def test_entities_are_refused():
    with pytest.raises(tracklog.InputError, match="entities"):
        read('<!DOCTYPE kml [<!ENTITY a "x">]><kml>&a;</kml>')


@EXIFTOOL
def test_clips_join_into_trips_whatever_their_names(cli, tmp_path):
    names = [f"-clip{i}.mp4" for i in range(5)]
    for i, name in enumerate(names):
        (tmp_path / name).write_bytes(formats.video(FIXES[60 * i : 60 * i + 60]))
    total = json.loads(cli("stats --format json --", *names).stdout)["total"]
    assert (total["trips"], total["points"], total["elapsed_s"]) == (1, 300, 299)


def test_video_without_exiftool(monkeypatch):
    monkeypatch.setenv("PATH", "")
    with pytest.raises(tracklog.InputError, match="get it from exiftool"):
        read(formats.video(FIXES[:3]))


def test_the_format_can_be_named(cli):
    data = b"x\n" * 20_000 + formats.nmea(FIXES[:50])
    assert len(read(data, input_format="nmea").points) == 50
    assert "Did you mean 'nmea'" in cli("stats a --input-format nema", status=2).stderr


def test_the_sample_timeline_is_the_town_drive():
    summary = tracklog.analyse(SAMPLES / "town-timeline.json", strict=True).summary
    assert summary.length_low_m < simulator.town().length_m < summary.length_high_m
