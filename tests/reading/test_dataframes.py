"""DataFrames as people have them."""

import pandas as pd
import pytest
from helpers import START, codes, straight
from pytest import approx

from tracklog import InputError, analyse
from tracklog.reading import read_dataframe

DRIVE = straight((100, 20))


@pytest.mark.parametrize(
    "frame",
    [
        *(DRIVE.rename(columns={"time": name}) for name in ("timestamp", "Time", "datetime", "t")),
        DRIVE.rename(columns={"lat": "Latitude", "lon": "lng"}),
        DRIVE.set_index("time"),
        DRIVE.set_index("time").rename_axis(None),
        DRIVE.assign(car=1).set_index(["car", "time"]),
        DRIVE.assign(time=DRIVE["time"].astype(str)),
        DRIVE.assign(time=DRIVE["time"].dt.tz_convert("Asia/Tokyo").dt.as_unit("s")),
        DRIVE.assign(time=DRIVE["time"].astype(object)),
    ],
)
def test_the_time_is_found(frame):
    summary = analyse(frame, strict=True).summary
    assert (summary.start, summary.elapsed_s, summary.length_m) == (START, 100, approx(2000))


@pytest.mark.parametrize("first_has_zone", [True, False])
def test_each_stamp_has_its_own_zone_or_none(first_has_zone):
    local = DRIVE["time"].dt.tz_convert("Europe/Prague").dt.strftime("%Y-%m-%d %H:%M:%S")
    zoned = (DRIVE.index < 50) == first_has_zone
    frame = DRIVE.assign(time=DRIVE["time"].astype(str).where(zoned, local))
    drive = analyse(frame, assume_tz="Europe/Prague", strict=True)
    assert drive.points["time"].tolist() == DRIVE["time"].tolist()
    warning = analyse(frame).warnings[0]
    assert (warning.code, warning.count) == ("no-time-zone", (~zoned).sum())


def test_the_receivers_speed_is_repaired_as_in_a_file():
    frame = DRIVE.assign(receiver_speed_m_s=72.0)
    frame.loc[5, "receiver_speed_m_s"] = -1
    drive = analyse(frame)
    speed = drive.points["receiver_speed_m_s"]
    assert (codes(drive), speed.isna().sum(), speed.max()) == (["speed-unit"], 1, approx(20))
    assert frame["receiver_speed_m_s"].max() == 72


@pytest.mark.parametrize(
    ("frame", "words"),
    [
        (DRIVE.drop(columns="lon"), "no column lon"),
        (DRIVE.assign(time="01/02/2024"), "column time"),
        (DRIVE.assign(time=1_700_000_000), "column time.*to_datetime"),
        (DRIVE.assign(lat="north"), "column lat"),
        (pd.concat([DRIVE, DRIVE["lat"]], axis=1), "several columns named lat"),
        (DRIVE.rename(columns={"time": "sent"}).assign(got=START), "sent and got"),
        (DRIVE[:0], "no row"),
    ],
)
def test_a_bad_table_is_refused(frame, words):
    with pytest.raises(InputError, match=words):
        analyse(frame)


def test_a_change_of_label_begins_a_segment_and_a_new_track_does_too():
    frame = DRIVE[:4].assign(track=["a", "a", "a", "b"], segment=[7, 7, 3, 3])
    points = read_dataframe(frame, None)[0].points
    assert (points["track"].tolist(), points["segment"].tolist()) == ([0, 0, 0, 1], [0, 0, 1, 2])


def test_columns_can_be_named_by_their_role():
    frame = DRIVE.rename(columns={"lat": "Breite"}).assign(Höhe=300)
    points = read_dataframe(frame, None, "lat=Breite,elevation=Höhe")[0].points
    assert (points["lat"][0], points["elevation_m"][0]) == (DRIVE["lat"][0], 300)
