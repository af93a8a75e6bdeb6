"""The rules by which any table is read: its header, its rows, its units and its dates."""

import pytest
from helpers import codes, read
from pytest import approx

import tracklog


def times(log):
    return log.points["time"].dt.strftime("%m-%d %H:%M:%S").fillna("none").tolist()


def test_a_title_may_have_199_lines_and_no_more():
    assert len(read("title\n" * 199 + "lat,lon\n1,2\n").points) == 1
    with pytest.raises(tracklog.InputError, match="without columns for the position"):
        read("title\n" * 200 + "lat,lon\n1,2\n")


@pytest.mark.parametrize("separator", ",;|\t")
def test_each_separator_is_known(separator):
    assert read("lat,lon\n1,2\n".replace(",", separator)).points["lon"].tolist() == [2]


@pytest.mark.parametrize(
    ("header", "cell", "column", "value"),
    [
        ("speed (km/h)", "36", "receiver_speed_m_s", 10),
        ("speed_mph", "100", "receiver_speed_m_s", 44.704),
        ("Speed [knots]", "36", "receiver_speed_m_s", 18.52),
        ("speed", "36 km/h", "receiver_speed_m_s", 10),
        ("speed (mph)", "36 km/h", "receiver_speed_m_s", 10),
        ("altitude (ft)", "1000", "elevation_m", 304.8),
        ("altitude", "1000", "elevation_m", 1000),
        ("accuracy", "10ft", "accuracy_m", 3.048),
    ],
)
def test_a_unit_is_taken_from_the_cell_or_else_from_the_header(header, cell, column, value):
    log = read(f"lat,lon,{header}\n1,2,{cell}\n", strict=True)
    assert log.points[column][0] == approx(value)


def test_a_cell_in_an_unknown_unit_is_missing_and_quoted():
    log = read("lat,lon,alt\n1,2,3\n1,2,4 cubits\n")
    assert log.points["elevation_m"].count() == 1
    assert "(first: '4 cubits') [bad-number]" in str(log.warnings[0])


@pytest.mark.parametrize(("header", "speed"), [("speed", 11.1 / 3.6), ("speed (m/s)", 11.1)])
def test_only_a_speed_without_a_unit_is_checked_against_the_positions(header, speed):
    """0.0001° in 3.6 s is 11.1 km/h."""
    rows = "".join(f"{1.7e9 + 3.6 * i},{1 + i / 1e4},2,11.1\n" for i in range(20))
    assert read(f"time,lat,lon,{header}\n{rows}").points["receiver_speed_m_s"][0] == approx(speed)


@pytest.mark.parametrize(
    ("row", "latitudes", "said"),
    [
        ('2,2,"a, b"', [1, 2, 3], []),
        ("2,2,a,", [1, 2, 3], []),
        ("2,2", [1, 2, 3], []),
        ("2,2,a" + "\0" * 31, [1, 2, 3], []),
        (",,", [1, 3], []),
        ("#2,2,a", [1, 3], []),
        ("2", [1, 3], ["damaged-point"]),
        ("2,2,a,b", [1, 3], ["damaged-point"]),
        ('2,2,"a', [1, 3], ["damaged-point"]),
        ("2,2,a" + "\0" * 32, [1, 3], ["damaged-point"]),
    ],
    ids=repr,
)
def test_a_damaged_row_is_left_out_and_an_untidy_one_is_not(row, latitudes, said):
    log = read(f"lat,lon,x\n1,1,a\n{row}\n3,3,a\n")
    assert (log.points["lat"].tolist(), codes(log)) == (latitudes, said)
    assert all(warning.line == 3 for warning in log.warnings)


@pytest.mark.parametrize(("last", "points", "said"), [("2,2,a", 2, []), ("2,2", 1, ["truncated"])])
def test_a_last_line_without_its_end_counts_only_if_it_has_every_cell(last, points, said):
    log = read(f"lat,lon,x\n1,1,a\n{last}")
    assert (len(log.points), codes(log)) == (points, said)


@pytest.mark.parametrize(
    ("row", "points"), [("0,2,A", 2), ("2,0,", 2), ("0,0,A", 1), (",,A", 1), ("2,2,No Fix", 1)]
)
def test_a_row_without_a_fix_is_left_out_and_counted(row, points):
    log = read(f"lat,lon,valid\n1,1,A\n{row}\n")
    assert (len(log.points), "no-fix" in codes(log)) == (points, points == 1)


def test_every_role_can_be_named():
    roles = "lat north_south lon east_west date time elevation speed course accuracy hdop valid"
    columns = {role: f"c{place}" for place, role in enumerate(roles.split())}
    rows = "1,S,2,E,2025-05-14,07:00Z,3,4,5,6,7,A\n1,S,2,E,2025-05-14,07:01Z,3,4,5,6,7,V\n"
    log = read(",".join(columns.values()) + "\n" + rows, columns=columns)
    assert (times(log), log.points.iloc[0, 3:].tolist()) == (
        ["05-14 07:00:00"],
        [-1, 2, 3, 4, 5, 7, 6],
    )
    with pytest.raises(tracklog.ArgumentError, match="Did you mean 'lat'"):
        read(rows, columns="latt=c0")


def test_a_change_of_label_begins_a_track_or_a_segment():
    log = read("lat,lon,tour,segment\n1,1,a,x\n1,1,a,x\n1,1,a,y\n1,1,b,y\n", columns="track=tour")
    assert log.points["track"].tolist() == [0, 0, 0, 1]
    assert log.points["segment"].tolist() == [0, 0, 1, 2]


@pytest.mark.parametrize(("cell", "said"), [("77:77", ["no-time-column"]), ("bakery", [])])
def test_what_looks_like_a_time_but_cannot_be_read_is_pointed_out(cell, said):
    assert codes(read(f"lat,lon,Zeit\n1,2,{cell}\n")) == said


def dated(*dates, **options):
    return read("date,time,lat,lon\n" + "".join(f"{d},07:00Z,1,2\n" for d in dates), **options)


@pytest.mark.parametrize(
    ("second", "first"),
    [("13/05/2025", "05-04 07:00:00"), ("04/13/2025", "04-05 07:00:00"), ("12/05/2025", "none")],
)
def test_a_day_above_12_settles_the_order_for_the_whole_file(second, first):
    assert times(dated("04/05/2025", second))[0] == first


def test_a_date_that_is_the_same_in_both_orders_needs_no_settling():
    assert times(dated("05/05/2025", strict=True)) == ["05-05 07:00:00"]


@pytest.mark.parametrize(
    ("day", "first"), [("2025-05-04", "05-04 07:00:00"), ("2025-06-01", "none")]
)
def test_an_assumed_date_settles_the_order_only_if_it_is_the_first_date(day, first):
    assert times(dated("04/05/2025", assume_date=day)) == [first]


def test_one_impossible_date_costs_only_its_own_time():
    log = dated("14/05/2025", "32/05/2025")
    assert (times(log), codes(log)) == (["05-14 07:00:00", "none"], ["bad-time"])


@pytest.mark.parametrize(
    ("header", "cells", "time"),
    [
        ("date,time", "2025-05-14,235901", "05-14 23:59:01"),
        ("date,time", "2025-05-14,3001000", "05-14 00:30:01"),
        ("date,time", "2025-05-14,301000", "05-14 00:03:01"),
        ("date,time (s)", "2025-05-14,3001", "01-01 00:50:01"),
        ("seconds", "3001", "01-01 00:50:01"),
        ("elapsed_ms", "3001000", "01-01 00:50:01"),
        ("millis", "3001000", "01-01 00:50:01"),
    ],
)
def test_a_number_is_hhmmss_beside_a_date_and_else_counts_seconds(header, cells, time):
    assert times(read(f"{header},lat,lon\n{cells},1,2\n", assume_date="2025-01-01")) == [time]


@pytest.mark.parametrize(
    ("header", "time"), [("utc_time", "05-14 07:00:00"), ("time", "05-14 05:00:00")]
)
def test_a_column_that_is_named_utc_ignores_the_assumed_zone(header, time):
    assert times(read(f"{header},lat,lon\n2025-05-14 07:00,1,2\n", assume_tz="+02:00")) == [time]


def test_a_column_with_certain_dates_is_preferred_to_one_with_a_better_name():
    log = read("time,local_time,lat,lon\n04/05/2025 07:00Z,2025-05-04 09:00Z,1,2\n", strict=True)
    assert times(log) == ["05-04 09:00:00"]
