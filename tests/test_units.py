"""SI values as people read them."""

from datetime import date

import numpy as np
import pandas as pd
import pytest

from tracklog import ArgumentError
from tracklog.units import days_text, duration, get_units, heading, hours, number


@pytest.mark.parametrize(
    ("units", "metres", "text"),
    [
        ("metric", 999, "999 m"),
        ("metric", 1000, "1.00 km"),
        ("imperial", 304, "997 ft"),
        ("imperial", 305, "0.19 mi"),
        ("nautical", 18_520, "10.00 nmi"),
    ],
)
def test_a_length_is_shown_in_the_unit_that_suits_it(units, metres, text):
    assert get_units(units).length(metres) == text


@pytest.mark.parametrize(
    ("units", "text"), [("km", "90.0 km/h"), ("Miles", "55.9 mph"), ("knots", "48.6 kn")]
)
def test_units_are_also_known_by_one_of_their_members(units, text):
    assert get_units(units).speed.text(25, 1) == text


def test_unknown_units_are_refused():
    with pytest.raises(ArgumentError, match="Did you mean 'imperial'"):
        get_units("imperal")


@pytest.mark.parametrize(
    ("seconds", "text"),
    [
        (59.4, "59 s"),
        (59.6, "1 min 00 s"),
        (3599, "59 min 59 s"),
        (3599.6, "1 h 00 min"),
        (48 * 3600 - 60, "47 h 59 min"),
        (48 * 3600 - 20, "2 d 0 h"),
    ],
)
def test_a_duration_never_shows_sixty_of_its_smaller_unit(seconds, text):
    assert duration(seconds) == text


@pytest.mark.parametrize(
    ("degrees", "text"), [(22, "22° (N)"), (23, "23° (NE)"), (337, "337° (NW)"), (359.6, "0° (N)")]
)
def test_a_heading_is_below_360_and_names_the_nearest_point(degrees, text):
    assert heading(degrees) == text


@pytest.mark.parametrize("unknown", [None, np.nan, pd.NA])
@pytest.mark.parametrize("show", [number, duration, hours, heading, get_units("metric").speed.text])
def test_what_is_unknown_is_a_dash_and_never_zero(show, unknown):
    assert show(unknown) == "–"
    assert show(0).startswith("0")


@pytest.mark.parametrize(
    ("first", "text"),
    [
        (date(2025, 5, 14), "14 May 2025"),
        (date(2025, 5, 1), "1–14 May 2025"),
        (date(2025, 4, 14), "14 April – 14 May 2025"),
        (date(2024, 5, 14), "14 May 2024 – 14 May 2025"),
    ],
)
def test_a_period_names_a_shared_month_or_year_once(first, text):
    assert days_text(first, date(2025, 5, 14)) == text
