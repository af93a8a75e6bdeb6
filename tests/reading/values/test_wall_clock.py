"""Times without a zone, in the zone that the user assumes."""

from zoneinfo import ZoneInfo

import numpy as np
import pandas as pd
import pytest
from helpers import FOOT, HEAD, codes, point, read

from tracklog.reading.values.wall_clock import from_local


def log_at(day, clocks, zone="Europe/Prague"):
    body = "".join(point(0, f"<time>{day}T{clock}</time>") for clock in clocks.split())
    return read(HEAD + body + FOOT, assume_tz=zone)


def utc_clocks(log):
    return " ".join(log.points["time"].dt.strftime("%H:%M").fillna("none"))


def test_an_assumed_zone_follows_the_log_through_the_repeated_hour():
    stamps = ["01:50", "02:20", "02:50", "02:20", "02:50", "03:20"]
    body = "".join(point(0, f"<time>2024-10-27T{stamp}:00</time>") for stamp in stamps)
    log = read(HEAD + body + FOOT, assume_tz="Europe/Prague")
    assert log.points["time"].tolist() == list(
        pd.date_range("2024-10-26T23:50Z", periods=6, freq="30min")
    )
    assert not log.warnings


@pytest.mark.parametrize(
    ("local", "utc"),
    [
        ("02:58 02:58 02:59 02:00 02:01", "00:58 00:58 00:59 01:00 01:01"),
        ("01:59 02:00 02:01", "23:59 00:00 00:01"),
        ("02:58 02:59 03:00", "01:58 01:59 02:00"),
        ("01:59 02:30:00 02:29:01", "23:59 00:30 00:29"),
        ("01:59 02:30:00 02:28:59", "23:59 00:30 01:28"),
    ],
    ids=["steps back", "runs into it", "runs out of it", "a slip of 59 s", "a step of 61 s"],
)
def test_the_order_of_the_log_settles_the_hour_that_occurs_twice(local, utc):
    log = log_at("2025-10-26", local)
    assert (utc_clocks(log), codes(log)) == (utc, [])


@pytest.mark.parametrize(
    ("day", "local", "utc"),
    [
        ("2025-10-26", "02:10 02:20", "none none"),
        ("2025-10-26", "01:50 02:30 03:10", "23:50 none 02:10"),
        ("2025-10-26", "01:00 02:01", "23:00 none"),
        ("2025-03-30", "01:59:59 02:00 02:59:59 03:00", "00:59 none none 01:00"),
    ],
    ids=["wholly within", "into and out of it", "long after the last", "the skipped hour"],
)
def test_a_time_that_nothing_settles_is_missing(day, local, utc):
    log = log_at(day, local)
    assert (utc_clocks(log), codes(log)) == (utc, ["ambiguous-local-time"])


def test_the_clock_may_step_back_between_two_chunks():
    last_of_chunk = pd.Timestamp("2025-10-26 00:59").value
    local = np.array([pd.Timestamp("2025-10-26 02:01").value])
    (moment,) = from_local(local, ZoneInfo("Europe/Prague"), latest=last_of_chunk)
    assert pd.Timestamp(moment) == pd.Timestamp("2025-10-26 01:01")


def test_an_assumed_zone_does_not_override_a_stated_one():
    assert utc_clocks(log_at("2025-05-14", "07:00 07:00Z", "-03:30")) == "10:30 07:00"


@pytest.mark.parametrize("name", ["America/St_Johns", "Australia/Lord_Howe", "Pacific/Apia"])
def test_a_year_of_local_times_leads_back_to_its_moments(name):
    moments = pd.date_range("2011-01-02", "2012-01-02", freq="10min", tz="UTC", unit="ns")
    local = moments.tz_convert(ZoneInfo(name)).tz_localize(None)
    np.testing.assert_array_equal(from_local(local.asi8, ZoneInfo(name)), moments.asi8)
