"""The methods and their comparison as tables."""

import pandas as pd
import pytest
from helpers import GEOD

import tracklog
from tracklog.geodesy import METHODS, WGS84
from tracklog.output.terminal import (
    breakdown_table,
    comparison_table,
    distance_record,
    methods_table,
)
from tracklog.units import get_units


def test_every_method_is_listed_once_under_one_heading():
    rows = methods_table(get_units("metric")).rows
    headings = [row[0] for row in rows if len(row) == 1]
    assert [row[0].strip() for row in rows if len(row) > 1] == list(METHODS)
    assert len(headings) == len(set(headings)) == tracklog.methods()["family"].nunique()


def test_errors_from_a_thousandth_on_are_in_percent_and_smaller_ones_in_ppm():
    rows = methods_table(get_units("metric")).rows
    shown = {row[0].strip(): row[3] for row in rows if len(row) > 1}
    assert shown.pop("ellipsoid") == "reference"
    for name, text in shown.items():
        figure, unit = text.split()
        assert unit == ("%" if METHODS[name].error >= 0.001 else "ppm")
        share = float(figure) / (100 if unit == "%" else 1e6)
        assert share == pytest.approx(METHODS[name].error, rel=0.05)


@pytest.mark.parametrize(("share_of_range", "in_range"), [(0.99, True), (1.01, False)])
def test_a_distance_beyond_a_methods_range_is_marked(share_of_range, in_range):
    true_m = share_of_range * METHODS["plane"].range_m
    lon, lat, _ = GEOD.fwd(18, 49, 45, true_m)
    record = distance_record((49, 18), (lat, lon), "plane", WGS84)
    assert record["in_range"] is in_range
    assert record["distance_m"] - record["difference_m"] == pytest.approx(true_m)


def test_steps_differ_in_millimetres_whatever_the_units():
    row = {
        "method": "sphere",
        "family": "sphere",
        "length_m": 1609.344,
        "difference_m": 0.3048,
        "difference_ppm": 189.4,
        "max_step_difference_m": 0.0125,
        "rms_step_difference_m": 0.002,
        "max_heading_difference_deg": 0.1,
    }
    table = comparison_table(pd.DataFrame([row]), get_units("imperial"))
    assert table.rows[1] == [" sphere", "1.000", "+1.00", "+189.4", "12.5", "2.0", "0.10"]
    timed = comparison_table(pd.DataFrame([row | {"cost_ns_per_step": 40}]), get_units("metric"))
    assert (timed.headers[-1], timed.rows[1][-1]) == ("Cost\nns", "40")


def test_a_breakdown_has_a_column_for_each_class_and_what_was_driven_in_it():
    parts = pd.DataFrame(
        {
            "method": "sphere",
            "step": ["under 1 m", "1-10 m", "over 10 km"],
            "length_m": [0, 1000, 99_700],
            "difference_m": [0, 0, -300],
            "difference_ppm": [None, -0.2, -3000],
        }
    )
    table = breakdown_table(parts, "step", get_units("metric"))
    assert table.headers[1:] == ["under\n1 m", "1-10 m", "over\n10 km"]
    assert table.rows == [["sphere", "–", "0", "-3000"]]
    assert table.total == ["Driven, km", "0.0", "1.0", "100.0"]
