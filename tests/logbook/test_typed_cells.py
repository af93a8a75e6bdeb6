"""Numbers and times as people type them and spreadsheets save them."""

from datetime import date, datetime, time, timedelta

import pytest

from tracklog.logbook.notes.cells import moment_of, number_of
from tracklog.logbook.notes.checksums import as_written, checksum

MAY_6 = date(2025, 5, 6)


@pytest.mark.parametrize(
    ("cell", "clock"),
    [
        ("12:05 AM", time(0, 5)),
        ("1:05 am", time(1, 5)),
        ("11:59 AM", time(11, 59)),
        ("12:05 PM", time(12, 5)),
        ("1:05 p.m.", time(13, 5)),
        ("11:59:30 PM", time(23, 59, 30)),
        ("13:05 PM", time(13, 5)),
        ("12:05", time(12, 5)),
        ("0:05", time(0, 5)),
        ("7.40", time(7, 40)),
        ("07:40:12,5", time(7, 40, 12)),
        ("0,750", time(18)),
        (time(7, 40), time(7, 40)),
        (timedelta(hours=31, minutes=40), time(7, 40)),
    ],
)
def test_12_am_is_midnight_and_other_times_of_day(cell, clock):
    assert moment_of(cell, day_first=True) == (None, clock)


@pytest.mark.parametrize(
    ("cell", "day_first", "moment"),
    [
        ("2025-05-06", True, (MAY_6, None)),
        ("2025-05-06T07:40", False, (MAY_6, time(7, 40))),
        ("6. 5. 2025", True, (MAY_6, None)),
        ("6/5/25, 7:40", True, (MAY_6, time(7, 40))),
        ("5/6/25 12:00 AM", False, (MAY_6, time(0))),
        (45783, True, (MAY_6, None)),  # 1 January 2025 is day 45658
        ("45783,25", True, (MAY_6, time(6))),
        (datetime(2025, 5, 6), True, (MAY_6, None)),
        (datetime(2025, 5, 6, 0, 1), True, (MAY_6, time(0, 1))),
        (MAY_6, True, (MAY_6, None)),
        ("1900-01-01", True, (date(1900, 1, 1), None)),
        ("2189-12-31", True, (date(2189, 12, 31), None)),
        (None, True, (None, None)),
    ],
)
def test_dates_in_local_forms(cell, day_first, moment):
    assert moment_of(cell, day_first) == moment


@pytest.mark.parametrize(
    "cell",
    ["soon", "31.02.2025", "1899-12-31", "2190-01-01", "6.5.205", "24:30", "13:30 AM", "00930"],
)
def test_what_is_no_time_is_refused(cell):
    with pytest.raises(ValueError):
        moment_of(cell, day_first=True)


@pytest.mark.parametrize(
    ("cell", "with_point", "with_comma"),
    [
        ("45.210", 45.21, 45_210),
        ("45,210", 45_210, 45.21),
        ("0,210", 0.21, 0.21),
        ("12,5", 12.5, 12.5),
        ("1.234,5", 1234.5, 1234.5),
        ("45'210 km", 45_210, 45_210),
        ("7 miles", 7, 7),
        (".5", 0.5, 0.5),
        (45.21, 45.21, 45.21),
        (0, 0, 0),
        ("999999999", 999_999_999, 999_999_999),
        (" ", None, None),
    ],
)
def test_the_files_decimal_sign_settles_only_what_is_in_doubt(cell, with_point, with_comma):
    assert (number_of(cell, "."), number_of(cell, ",")) == (with_point, with_comma)


@pytest.mark.parametrize("cell", ["about 5", "-4", -4, ".", "1,2,3", "1e3", 1e9, "1000000000"])
def test_what_is_no_distance_is_refused(cell):
    with pytest.raises(ValueError, match="no number"):
        number_of(cell, ".")


def test_a_checksum_is_the_last_five_digits_of_the_crc():
    # CBF43926 is the published check value of CRC-32.
    texts = {"from": "123456789", "to": None, "tag": 123456789.0, "purpose": ""}
    assert as_written(None, texts | {"mode": "123456789"}) == "#00000-43926-00000-43926-00000-43926"


def test_a_checksum_sees_the_minutes_but_not_the_seconds():
    start = datetime(2025, 5, 6, 7, 40, 59)
    assert checksum(start) == checksum("2025-05-06 07:40") != checksum(start + timedelta(seconds=1))
