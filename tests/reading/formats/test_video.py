"""Video: through ExifTool itself, and from listings in the form that it prints."""

import json
import shutil
import subprocess

import pytest
from helpers import codes, read
from pytest import approx

import simulator
import tracklog
from simulator import formats

FIXES = simulator.record(simulator.town())
EXIFTOOL = pytest.mark.skipif(not shutil.which("exiftool"), reason="ExifTool is not installed")
TIME = ("GPSDateTime", "2025:05:14 07:00:00")


def position(lat=49.83, lon=18.16):
    return [("GPSLatitude", lat), ("GPSLongitude", lon)]


@pytest.fixture
def listed(monkeypatch):
    """Reads a video for which ExifTool lists these samples, each of pairs of tag and value.

    A third item is the number of the part of the sample.
    """

    def run(*samples, version=12.57):
        lines = [f"[Main]  ExifToolVersion  : {version}\n"]
        for number, sample in enumerate(samples, 1):
            for tag, value, *part in sample:
                group = f"Doc{number}-{part[0]}" if any(part) else f"Doc{number}"
                lines.append(f"[{group}]  {tag}  : {value}\n")
        done = subprocess.CompletedProcess([], 0, "".join(lines).encode())
        monkeypatch.setattr(shutil, "which", lambda name: name)
        monkeypatch.setattr(subprocess, "run", lambda *_, **__: done)
        return read(b"\0\0\0\x10ftypmp42")

    return run


def seconds(log):
    time = log.points["time"]
    return (time - time[0]).dt.total_seconds().tolist()


def test_a_cameras_time_is_utc_without_a_warning(listed):
    log = listed([TIME, *position()])
    assert (log.points["time"][0].isoformat(), codes(log)) == ("2025-05-14T07:00:00+00:00", [])


@pytest.mark.parametrize(("duration", "second"), [(1, 0.5), (100, 50), (10_000, 60)])
def test_fixes_that_share_a_time_are_spread_over_their_sample(listed, duration, second):
    log = listed([TIME, ("SampleDuration", duration), *position(), *position(49.84)])
    assert seconds(log) == [0, second]


def test_fixes_with_times_of_their_own_keep_them(listed):
    later = ("GPSDateTime", "2025:05:14 07:00:03")
    assert seconds(listed([TIME, *position(), later, *position(49.84)])) == [0, 3]


def test_fixes_without_a_time_get_none(listed):
    assert listed([*position(), *position(49.84)]).points["time"].isna().all()


@pytest.mark.parametrize(
    ("sample", "kept"),
    [
        ([("GPSMeasureMode", 2), *position()], True),
        ([("GPSMeasureMode", 1), *position()], False),
        (position(0, 18.16), True),
        (position(49.83, 0), True),
        (position(0, 0), False),
    ],
)
def test_a_sample_without_a_fix_is_left_out_and_counted(listed, sample, kept):
    log = listed([TIME, *position()], [TIME, *sample])
    assert (len(log.points), codes(log)) == ((2, []) if kept else (1, ["no-fix"]))


@pytest.mark.parametrize(("more", "speed"), [([], 10), ([("GPSHPositioningError", 2)], 36)])
def test_speed_is_in_km_h_but_for_gopro(listed, more, speed):
    log = listed([TIME, *position(), ("GPSSpeed", 36), *more])
    assert log.points["receiver_speed_m_s"][0] == approx(speed)


@pytest.mark.parametrize(("version", "speed"), [(12.57, 36), (13.04, 10)])
def test_new_versions_of_exiftool_give_a_gopros_speed_in_km_h(listed, version, speed):
    log = listed([TIME, *position(), ("GPSSpeed", 36), ("GPSSpeed3D", 36)], version=version)
    assert log.points["receiver_speed_m_s"][0] == approx(speed)
    assert "stated_mode" not in log.points


@pytest.mark.parametrize(("letter", "speed"), [("K", 10), ("M", 16.09344), ("N", 18.52)])
def test_a_speed_is_in_the_unit_that_its_sample_names(listed, letter, speed):
    log = listed([TIME, *position(), ("GPSSpeed", 36), ("GPSSpeedRef", letter)])
    assert log.points["receiver_speed_m_s"][0] == approx(speed)


@pytest.mark.parametrize("in_parts", [True, False])
def test_of_a_gopros_two_streams_only_the_one_with_a_time_for_each_fix_counts(listed, in_parts):
    sample = [("GPSMeasureMode", 3), TIME, ("GPSHPositioningError", 2)]
    for fix in range(5):
        part = fix if in_parts else 0
        sample += [(*pair, part) for pair in [*position(40 + fix), ("GPSSpeed", 72)]]
    for fix, mode in enumerate([3, 0, 3]):
        part = fix if in_parts else 0
        time = ("GPSDateTime", f"2025:05:14 07:00:00.{fix}00")
        pairs = [*position(50 + fix), ("GPSSpeed", 36), time, ("GPSMeasureMode", mode)]
        sample += [(*pair, part) for pair in pairs]
    log = listed(sample)
    assert (log.points["lat"].tolist(), seconds(log), codes(log)) == (
        [50, 52],
        [0, 0.2],
        ["no-fix"],
    )
    assert log.points["receiver_speed_m_s"].tolist() == approx([10, 10])


@pytest.mark.parametrize("start", ["gsensor,4,512;", "$"])
def test_nmea_in_the_subtitles_is_read(listed, start):
    text = start + "GNRMC,070000.00,A,4930.0,N,01815.0,E,36,,140525,,,A.;CAR,0,0"
    point = listed([("Text", "gsensor,4,512")], [("Text", text)]).points.iloc[0]
    assert point[["lat", "lon", "receiver_speed_m_s"]].tolist() == approx([49.5, 18.25, 18.52])
    assert (point["time"].isoformat(), point["stated_mode"]) == (
        "2025-05-14T07:00:00+00:00",
        "drive",
    )


def test_a_video_without_positions_is_refused(listed):
    with pytest.raises(tracklog.InputError, match="finds no positions"):
        listed([("Text", "A subtitle")])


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
