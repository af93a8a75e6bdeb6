"""Tables whose names do not say what the columns hold, and tables of unusual shape."""

import pandas as pd
import pytest
from helpers import codes, read
from pytest import approx

import tracklog

LATS = [49.5, 49.5001, 49.5002]
START = pd.Timestamp("2025-05-14 07:40:00Z")


def table(header, row):
    """Three fixes a second apart. In `row`, `{i}` counts from 0."""
    return header + "\n" + "".join(row.format(i=i) + "\n" for i in range(3))


def times(log):
    return (log.points["time"] - START).dt.total_seconds().tolist()


@pytest.mark.parametrize(
    ("names", "cells"),
    [
        ("tracked_at", "2025-05-14 07:40:0{i}Z"),
        ("exported,seen", "2026-01-01 00:00Z,2025-05-14 07:40:0{i}Z"),
        ("Tag,Uhr", "14.05.2025,07:40:0{i}Z"),
        ("n,stamp", "{i},174720840{i}000"),
        ("time,seen", "{i},2025-05-14T07:40:0{i}Z"),
        # 14 May 2025 is day 3 of GPS week 2366, and GPS time is 18 s ahead
        ("GPS Week,GPS TOW (s)", "2366,28682{i}"),
    ],
)
def test_a_column_of_times_is_the_time_whatever_it_is_called(names, cells):
    log = read(table(f"lat,lon,{names}", "49.500{i},18.1," + cells))
    assert times(log) == ([2, 3, 4] if "Week" in names else [0, 1, 2])
    assert codes(log) == ["guessed-columns"]


def test_a_column_that_the_user_names_is_kept_and_not_spoken_of():
    text = table("lat,lon,a,b", "49.5,18.1,2025-05-14 07:40:00Z,2025-05-14 07:41:0{i}Z")
    log = read(text, columns="time=a")
    assert (times(log), codes(log)) == ([0, 0, 0], [])


@pytest.mark.parametrize("cells", ["{i}", "174720840", "99999999999{i}9999999999"])
def test_other_numbers_are_no_times(cells):
    assert read(table("lat,lon,n", "49.5,18.1," + cells)).points["time"].count() == 0


def test_a_time_that_cannot_be_put_together_is_not_lost_in_silence():
    assert codes(read(table("lat,lon,hour,minute", "49.5,18.1,7,4{i}"))) == ["no-time-column"]


@pytest.mark.parametrize(("day", "ahead_s"), [("2016/12/31", 17), ("2017/01/01", 18)])
def test_gps_time_has_no_leap_seconds(day, ahead_s):
    header = "% program : x\n%  GPST   latitude(deg) longitude(deg)  height(m)"
    log = read(table(header, day + " 12:00:0{i}.000   49.500{i}00   18.100000  250.0"))
    assert (pd.Timestamp(f"{day} 12:00Z") - log.points["time"][0]).total_seconds() == ahead_s
    assert codes(log) == []


def test_elapsed_seconds_give_durations_but_no_date():
    log = read(table("Time (s),lat,lon", "{i}.0E0,49.500{i},18.1"))
    drive = tracklog.analyse(log, raw=True)
    assert (drive.summary.start, drive.summary.elapsed_s, codes(log)) == (None, 2, ["no-date"])
    assert drive.trips["start"].isna().all()
    assert drive.trips["duration_s"].tolist() == [2]


def test_two_logs_without_a_date_are_not_one_drive():
    logs = [read(table("Time (s),lat,lon", f"{{i}},49.500{{i}},18.1000{n}")) for n in (1, 2)]
    total = tracklog.stats(logs, raw=True).total
    assert total.length_m == approx(4 * 11.12, rel=0.01)


@pytest.mark.parametrize(("cells", "timed"), [("{i}", 3), ("{i}0", 0), ("{i}0.5", 3)])
def test_large_whole_steps_without_a_unit_may_be_milliseconds(cells, timed):
    log = read(table("time,lat,lon", cells + ",49.5,18.1"))
    assert (log.points["time"].count(), codes(log)) == (timed, ["no-date"])


@pytest.mark.parametrize("day", ["2008-12-02", "2002-12-08", "2002-08-12"])
def test_an_assumed_date_settles_a_year_of_two_digits(day):
    log = read(table("time,lat,lon", "08/12/02 07:40:0{i}Z,49.5,18.1"), assume_date=day)
    assert (str(log.points["time"][0].date()), codes(log)) == (day, [])


@pytest.mark.parametrize(
    ("header", "row", "lat", "lon"),
    [
        ("X;Y", "18.25000;49.50000", 49.5, 18.25),
        ("X;Y", "1.825000e+01;4.950000e+01", 49.5, 18.25),
        ("gps_pos_lat,gps_pos_lng", "49.50000,18.25000", 49.5, 18.25),
        ("a,b", "116.2500{i},39.5000{i}", 39.5, 116.25),
        ("", "7,116.2500{i},39.5000{i}", 39.5, 116.25),
        ("lat,lon", "49 30.0,-0 15.0", 49.5, -0.25),
        ("lat,lon", "49°30'00\"S,18°15'36\"W", -49.5, -18.26),
        ("lat,lon", "4930.000N,01815.000W", 49.5, -18.25),
        ("lat,a,lon,b", "0030.000,S,01815.000,E", -0.5, 18.25),
        ("latitudeE7,longitudeE7", "495000000,182500000", 49.5, 18.25),
    ],
)
def test_positions_in_other_forms(header, row, lat, lon):
    points = read(table(header, row).lstrip()).points
    assert (len(points), points["lat"][0], points["lon"][0]) == (3, approx(lat), approx(lon))


@pytest.mark.parametrize(
    ("header", "row", "cause"),
    [
        ("X,Y", "72000{i}.1234,552000{i}.1234", "axes and unit cannot be told"),
        ("X,Y", "39.5000{i},116.2500{i}", "axes and unit cannot be told"),
        ("x,y", "0.0100{i},0.0200{i}", "axes and unit cannot be told"),
        ("a,b", "49.5000{i},18.2500{i}", "which is the latitude cannot be told"),
        ("lat,lon", "4930.00{i},1815.00{i}", "their unit cannot be told"),
        ("volts,coolant", "13.80000,92.00000", "without columns for the position"),
        (",".join(f"Sensor number {n}" for n in range(200)), "1," * 199 + "1", "without columns"),
        ("trip,date,from,to", "1,2025-05-14,Home,Work", "not a log but a logbook"),
    ],
    ids=range(8),
)
def test_a_table_whose_position_cannot_be_told_is_refused(header, row, cause):
    with pytest.raises(tracklog.InputError, match=cause):
        read(table(header, row))


def test_a_table_with_unknown_names_may_end_its_lines_in_carriage_returns():
    assert len(read(table("X;Y", "18.2500{i};49.5000{i}").replace("\n", "\r")).points) == 3


def test_columns_without_a_header_can_be_named():
    log = read(table("", "49.500{i},18.2500").lstrip(), columns="lat=c1,lon=c2")
    assert log.points["lat"].tolist() == LATS


def test_a_row_between_blanks_that_lacks_a_cell_is_not_misread():
    log = read(table("n lat lon alt", "{i} 49.500{i} 18.2500 9") + "49.5003 18.2500 9\n")
    assert (log.points["lat"].tolist(), codes(log)) == (LATS, ["damaged-point"])


@pytest.mark.parametrize(("first", "second"), [("FLP", "NLP"), ("GPS", "FLP")])
def test_rows_of_other_kinds_are_no_damage_and_one_provider_is_taken(first, second):
    header = "# Raw,a,b\n# Fix,Provider,LatitudeDegrees,LongitudeDegrees,UnixTimeMillis"
    rows = f"Raw,1,2,3,4,5,6\nFix,{second},1.5,2.5,174720840{{i}}300\nFix,{first},49.500{{i}},18.1,"
    log = read(table(header, rows + "174720840{i}000"))
    assert (log.points["lat"].tolist(), times(log), codes(log)) == (LATS, [0, 1, 2], [])


def test_vbox_counts_minutes_of_arc_westwards():
    header = (
        "File created on 14/05/2025 @ 07:40\n[column names]\nsats time lat long velocity\n[data]"
    )
    log = read(table(header, "009 07400{i}.00 +2970.00000 +0090.00000 036.0 "))
    first = log.points.iloc[0]
    assert (first["lat"], first["lon"], first["receiver_speed_m_s"]) == approx((49.5, -1.5, 10))
    assert (times(log), codes(log)) == ([0, 1, 2], [])


def test_oziexplorer_has_days_feet_and_breaks():
    title = "OziExplorer Track Point File Version 2.1\nWGS 84\nAltitude is in Feet\nx\n0,2,255\n0\n"
    log = read(title + "49.5,18.1,0,1000,45791.5,,\n49.5,18.1,1,-777,45791.75,,\n")
    assert times(log) == [15_600, 37_200]
    assert log.points["elevation_m"].fillna(0).tolist() == approx([304.8, 0])
    assert log.points["segment"].tolist() == [0, 1]


@pytest.mark.parametrize(
    ("name", "labels", "tracks"),
    [("route", "1122", 2), ("trip_id", "aabb", 2), ("route", "aabb", 1), ("trip", "1234", 1)],
)
def test_a_column_that_numbers_recordings_parts_them(name, labels, tracks):
    log = read(f"{name},lat,lon\n" + "".join(f"{label},49.5,18.1\n" for label in labels))
    assert log.points["track"].nunique() == tracks


def test_a_named_vehicle_drives_on_from_one_job_to_the_next():
    text = table("vehicle,trip_id,time,lat,lon", "bus,{i},2025-05-14T07:40:0{i}Z,49.5,18.1")
    assert read(text).points["track"].tolist() == [0, 0, 0]


def test_quotation_marks_across_cells_are_refused_with_their_line():
    with pytest.raises(tracklog.InputError, match=r"line 2: .* quotation marks"):
        read('lat,lon,a,b\n49.5,18.1,5"x,"y\n')
