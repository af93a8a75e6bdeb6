import warnings

import matplotlib as mpl
import pytest
from helpers import SAMPLES, straight
from report_helpers import shuttle, svg_text

import tracklog


@pytest.fixture(scope="module")
def drive():
    return tracklog.analyse(straight((60, 20), (30, 25)))


@pytest.mark.parametrize(("log", "ending"), [("day", "png"), ("motorway", "svg"), ("town", "pdf")])
def test_matplotlib_has_nothing_to_say_about_a_map(tmp_path, caplog, log, ending):
    with warnings.catch_warnings(action="error", category=UserWarning):
        tracklog.plot(SAMPLES / f"{log}.gpx", tmp_path / f"a.{ending}")
    assert caplog.messages == []


@pytest.mark.parametrize(("limit", "marked"), [(22, True), (26, False)])
def test_the_map_marks_what_is_above_the_limit(drive, tmp_path, limit, marked):
    text = svg_text(tracklog.plot(drive, tmp_path / "a.svg", speed_limit_m_s=limit))
    assert ("Above the limit" in text) == marked and "Bridged gap" not in text


def test_the_map_marks_a_bridged_gap(tmp_path):
    with_tunnel = straight((300, 20)).drop(range(100, 190))
    assert "Bridged gap" in svg_text(tracklog.plot(with_tunnel, tmp_path / "a.svg"))


@pytest.mark.parametrize(("trip", "key"), [(None, "Driven 2–4 times"), (2, "km/h")])
def test_the_map_of_a_period_shows_how_often_and_that_of_a_trip_how_fast(tmp_path, trip, key):
    text = svg_text(tracklog.plot(shuttle([0, 200]), tmp_path / "a.svg", trip=trip))
    assert [each for each in ("Driven 2–4 times", "km/h") if each in text] == [key]


def test_a_figure_takes_six_methods_and_no_more(drive, tmp_path):
    six = ["plane", "flat", "sphere", "chord", "rhumb", "gauss"]
    text = svg_text(tracklog.plot(drive, tmp_path / "a.svg", "methods", methods=six))
    assert set(six) <= set(text.split()) and "gpxpy" not in text
    with pytest.raises(tracklog.ArgumentError, match="at most 6"):
        tracklog.plot(drive, tmp_path / "b.svg", "methods", methods=[*six, "vincenty"])


def test_a_figure_without_data_says_why(drive, tmp_path):
    assert "No elevation" in svg_text(tracklog.plot(drive, tmp_path / "a.svg", "elevation"))


@pytest.mark.parametrize("option", [{"methods": "plane"}, {"speed_limit_m_s": 20}])
def test_an_option_that_the_figure_cannot_show_is_spoken_of(drive, tmp_path, option):
    with pytest.warns(tracklog.Notice, match="only in the figure"):
        tracklog.plot(drive, tmp_path / "a.svg", "elevation", **option)


def test_the_users_matplotlib_settings_neither_matter_nor_change(drive, tmp_path):
    plain = tracklog.plot(drive, tmp_path / "a.svg", "bands").read_bytes()
    with mpl.rc_context({"font.size": 30, "axes.facecolor": "black"}):
        assert tracklog.plot(drive, tmp_path / "b.svg", "bands").read_bytes() == plain
        assert mpl.rcParams["font.size"] == 30


@pytest.mark.parametrize(
    ("write", "options", "start"),
    [
        (tracklog.plot, {"kind": "elevation"}, b"\x89PNG"),
        (tracklog.plot, {"kind": "elevation", "format": "pdf"}, b"%PDF"),
        (tracklog.report, {}, b"<!DOCTYPE html>"),
    ],
)
def test_standard_output_gets_a_png_or_a_page_unless_told(
    drive, capsysbinary, write, options, start
):
    write(drive, "-", **options)
    assert capsysbinary.readouterr().out.startswith(start)
