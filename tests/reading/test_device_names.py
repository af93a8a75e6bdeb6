"""Who recorded a fix."""

import json

import pandas as pd
import pytest
from helpers import read

import tracklog


def devices(log):
    return log.points["device"].tolist() if "device" in log.points else None


def table(column, cells):
    return f"{column},lat,lon\n" + "".join(f"{cell},49,18.{i}\n" for i, cell in enumerate(cells))


def features(key, values, **more):
    point = {"type": "Point", "coordinates": [18, 49]}
    items = [
        {"type": "Feature", "geometry": point, "properties": {"time": 10**9 + i, key: value} | more}
        for i, value in enumerate(values)
    ]
    return json.dumps({"features": items})


@pytest.mark.parametrize("column", ["vehicle_id", "deviceId", "track_id", "uid", "User ID"])
def test_the_usual_names(column):
    for log in read(table(column, "1212")), read(features(column, [1, 2, 1, 2])):
        assert devices(log) == list("1122")
        assert log.points["track"].tolist() == log.points["segment"].tolist() == [0, 0, 1, 1]


@pytest.mark.parametrize("column", ["id", "track_id", "uid"])
def test_a_column_that_numbers_the_rows_is_no_device(column):
    numbers = [*range(20), 19]
    assert devices(read(table(column, numbers))) is None
    assert devices(read(features(column, numbers))) is None
    frame = pd.DataFrame({column: numbers, "lat": 49, "lon": 18})
    assert "device" not in tracklog.clean(frame)


def test_the_user_names_another_column_or_none():
    assert devices(read(table("id", "12"), columns="vehicle=id")) == ["1", "2"]
    assert devices(read(features("Auto", "aba"), columns="vehicle=Auto")) == list("aab")
    assert devices(read(table("vehicle_id", "1212"), columns="vehicle=")) is None
    frame = pd.DataFrame({"Auto": [1, 2], "lat": 49, "lon": 18})
    assert len(tracklog.stats(frame, columns="vehicle=Auto").devices) == 2
    for text in table("id", "12"), features("id", "12"):
        with pytest.raises(tracklog.InputError, match=r"there is no .* 'Auto'"):
            read(text, columns="vehicle=Auto")


def test_a_row_that_names_none_belongs_to_the_one_before():
    assert devices(read(table("vehicle", ["", "a", "b", ""]))) == list("aabb")
    assert devices(read(table("vehicle", ["", ""]))) is None


def test_a_vehicle_stays_one_track_through_a_long_table():
    points = read(table("vehicle", "ab" * 300), _chunk_bytes=512).points
    assert points["segment"].tolist() == [0] * 300 + [1] * 300


def test_owntracks_names_user_and_device_or_else_the_tid():
    fix = {"_type": "location", "lat": 49, "lon": 18, "tst": 10**9, "tid": "ab"}
    named = [{"topic": "owntracks/ann/phone"}, {"username": "bob", "device": "car"}, {}]
    log = read("\n".join(json.dumps(fix | fields) for fields in named))
    assert devices(log) == ["ann/phone", "bob/car", "ab"]


def test_overlands_devices_are_one_persons():
    assert read(features("device_id", "aa", motion=[])).devices[0].owner is not None
    assert read(features("device_id", "aa")).devices[0].owner is None
