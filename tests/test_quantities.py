"""What people type for a length, a duration, a speed, a position or a period."""

from datetime import date, datetime

import pytest
from pytest import approx

from tracklog import ArgumentError
from tracklog.quantities import (
    check_circle,
    check_speed_limit,
    days_between,
    parse_duration,
    parse_length,
    parse_position,
    parse_speed,
)


@pytest.mark.parametrize(
    ("parse", "text", "same"),
    [
        (parse_length, "1km", "1000"),
        (parse_length, "1 Mile", "1760yd"),
        (parse_length, "1yd", "3ft"),
        (parse_length, "100ft", "30.48m"),
        (parse_length, "1nmi", "1.852 kilometres"),
        (parse_duration, "1h30min", "5400"),
        (parse_duration, "1w", "7d"),
        (parse_duration, "-1d", "-24 hours"),
        (parse_duration, "+5m", "300s"),
        (parse_speed, "36km/h", "10m/s"),
        (parse_speed, "100mph", "160.9344kph"),
        (parse_speed, "10 knots", "18.52km/h"),
    ],
)
def test_a_quantity_may_be_typed_in_any_unit(parse, text, same):
    assert parse(text) == approx(parse(same))


def test_a_number_without_a_unit_is_in_si_unless_another_is_agreed():
    assert (parse_length("7"), parse_duration("7")) == (7, 7)
    assert (parse_length("7", bare=1000), parse_length("7m", bare=1000)) == (7000, 7)


@pytest.mark.parametrize("text", ["", "h", "1h30", "5km", "5ms", "1,5h", "--5", "1e999", "nan"])
def test_what_is_no_duration_is_refused_with_the_units_to_use(text):
    with pytest.raises(ArgumentError, match=r"not a duration.*s, min, h, d, w"):
        parse_duration(text)


@pytest.mark.parametrize(
    "text",
    [
        "-33.5,18.26",
        "-33.5 18.26",
        "-3.35E+1,1.826e1",
        "33°30'S 18°15'36\"E",
        "18.26e, 33.5s",
        "S33°30′ E18.26",
        "-33°30' 18°15.6'",
    ],
)
def test_a_position_may_be_typed_in_many_ways(text):
    assert parse_position(text) == approx((-33.5, 18.26))


@pytest.mark.parametrize(
    "text",
    ["49", "nan,0", "1,2,3", "49N 18S", "49W 18E", "49°60'N 18°E", "49°0'60\"N 18°E", "49° 18"],
)
def test_what_is_no_position_is_refused(text):
    with pytest.raises(ArgumentError, match="not a position"):
        parse_position(text)


@pytest.mark.parametrize(("on_earth", "beyond"), [("-90,0", "-90.1,0"), ("0,360", "0,360.1")])
def test_a_position_must_be_on_the_earth(on_earth, beyond):
    parse_position(on_earth)
    with pytest.raises(ArgumentError, match="beyond"):
        parse_position(beyond)


@pytest.mark.parametrize(("allowed_m", "refused_m"), [(0.1, 0), (2e7, 2.001e7)])
def test_a_circle_is_larger_than_a_point_and_no_larger_than_the_earth(allowed_m, refused_m):
    check_circle(49, 18, allowed_m)
    with pytest.raises(ArgumentError, match="radius"):
        check_circle(49, 18, refused_m)


@pytest.mark.parametrize(
    ("period", "first", "last"),
    [
        ("2025", "2025-01-01", "2025-12-31"),
        ("2025-02", "2025-02-01", "2025-02-28"),
        ("2024/2", "2024-02-01", "2024-02-29"),
        ("2025.5.14", "2025-05-14", "2025-05-14"),
        ("20250514", "2025-05-14", "2025-05-14"),
        (date(2025, 5, 14), "2025-05-14", "2025-05-14"),
        (datetime(2025, 5, 14, 23), "2025-05-14", "2025-05-14"),
    ],
)
def test_a_period_runs_from_its_first_day_to_its_last(period, first, last):
    assert [str(day) for day in days_between(period, period)] == [first, last]


@pytest.mark.parametrize("text", ["2025-02-29", "2025-13", "2025-00", "01/02/2025", "May"])
def test_what_is_no_date_is_refused(text):
    with pytest.raises(ArgumentError, match="not a date"):
        days_between(text, None)


def test_a_period_may_be_open_but_not_backwards():
    assert days_between(None, None) == (date.min, date.max)
    with pytest.raises(ArgumentError, match="is after"):
        days_between("2025-05-15", "2025-05-14")


@pytest.mark.parametrize(("allowed", "refused"), [(0.1, 0), ("posted", "fast"), (None, -1)])
def test_a_speed_limit_is_above_zero_or_posted(allowed, refused):
    check_speed_limit(allowed)
    with pytest.raises(ArgumentError, match="above zero"):
        check_speed_limit(refused)
