"""What reports and plots keep to themselves, and what they say about that."""

import shutil

import numpy as np
import pytest
from helpers import GEOD, save, straight
from report_helpers import Page, pdf_text, svg_text

import tracklog

CLINIC = straight((150, 20)).iloc[-1]
HIDE = [(CLINIC.lat, CLINIC.lon, 200)]
both_totals = pytest.mark.parametrize("true_totals", [False, True])


@pytest.fixture
def log(tmp_path):
    """3 km to a clinic, a stop, and 3 km on, fast only at the clinic. It has one bad point."""
    frame = straight((145, 20), (4, 25), (400, 0), (4, 25), (145, 20))
    waypoints = (
        f'<wpt lat="{CLINIC.lat}" lon="{CLINIC.lon}"><name>Clinic</name></wpt>'
        '<wpt lat="49.833" lon="18.17"><name>Bakery</name></wpt>'
    )
    (tmp_path / "patient").mkdir()
    path = save(frame, tmp_path / "patient/log.gpx", before=waypoints)
    path.write_text(path.read_text().replace("</trkseg>", '<trkpt lat="91.234" lon="0"/></trkseg>'))
    return path


def metres_to_clinic(lat, lon):
    lat, lon = np.asarray(lat, float), np.asarray(lon, float)
    return GEOD.inv(lon, lat, np.full(lat.size, CLINIC.lon), np.full(lat.size, CLINIC.lat))[2]


def test_without_hiding_the_page_shows_all_that_is_at_a_place(log, tmp_path):
    page = Page(log, tmp_path, speed_limit_m_s=22)
    assert metres_to_clinic(page.data["track"]["y"], page.data["track"]["x"]).min() < 10
    assert len(page.data["stops"]) == len(page.rows("stops")) == 1
    assert page.rows("speeding") and "Clinic" in page.html and "privacy" not in page.text


@both_totals
def test_a_page_has_no_point_stop_waypoint_or_speeding_in_a_hidden_place(
    log, tmp_path, true_totals
):
    page = Page(log, tmp_path, hide=HIDE, true_totals=true_totals, speed_limit_m_s=22)
    assert metres_to_clinic(page.data["track"]["y"], page.data["track"]["x"]).min() > 200
    assert page.data["stops"] == [] and 'id="stops"' not in page.main
    assert "never exceeded" in page.text
    assert "Clinic" not in page.html and "Bakery" in page.html


@both_totals
def test_no_line_is_drawn_across_a_hidden_place(log, tmp_path, true_totals):
    track = Page(log, tmp_path, hide=HIDE, true_totals=true_totals).data["track"]
    first_beyond = np.argmax(np.array(track["x"]) > CLINIC.lon)
    assert track["link"][first_beyond - 1 : first_beyond + 2] == [1, 0, 1]


@both_totals
def test_a_map_has_no_stop_or_waypoint_in_a_hidden_place(log, tmp_path, true_totals):
    text = svg_text(tracklog.plot(log, tmp_path / "a.svg", hide=HIDE, true_totals=true_totals))
    assert "Bakery" in text and "Clinic" not in text and "Stop" not in text
    assert ("The totals include them" if true_totals else "visible part only") in text


def test_without_hiding_a_map_has_them_and_no_note(log, tmp_path):
    text = svg_text(tracklog.plot(log, tmp_path / "a.svg"))
    assert "Clinic" in text and "Stop" in text and "privacy" not in text


@pytest.mark.skipif(not shutil.which("pdftotext"), reason="needs Poppler")
def test_a_pdf_hides_the_same_and_says_so(log, tmp_path):
    text = pdf_text(tracklog.report(log, tmp_path / "a.pdf", hide=HIDE, true_totals=True))
    assert "Bakery" in text and "The totals include them" in text and "6.00 km" in text
    assert [word for word in ("Clinic", "Stop ", "Stops", "patient") if word in text] == []


def test_a_drive_through_a_cut_is_two_shorter_trips_with_no_hole_between(log, tmp_path):
    page = Page(log, tmp_path, hide=HIDE)
    assert [row[0] for row in page.rows("trips")] == ["1", "2"]
    assert "not recorded" not in page.text and "visible part only" in page.text
    assert page.data["track"]["distance"][-1] < 5.4  # the cut is 690 to 800 m across here


def test_repairs_made_in_reading_are_listed_only_if_nothing_is_hidden(log, tmp_path):
    (warning,) = tracklog.read(log).warnings
    assert warning.message in Page(log, tmp_path).text
    hiding = Page(log, tmp_path, hide=HIDE)
    assert warning.message not in hiding.text and "are not listed" in hiding.text


@pytest.mark.parametrize("options", [{}, {"hide": HIDE}, {"hide": HIDE, "true_totals": True}])
def test_files_are_named_without_their_folders_also_refused_ones(log, tmp_path, options):
    (log.parent / "broken.gpx").write_text("no log")
    page = Page(tracklog.analyse(log.parent, on_error=print), tmp_path, **options)
    assert "log.gpx" in page.text and "broken.gpx" in page.text and "patient" not in page.html


def test_a_drive_that_is_hidden_whole_names_no_town(log, tmp_path):
    page = Page(log, tmp_path, hide=[(CLINIC.lat, CLINIC.lon, 9000)])
    assert page.text.startswith("Hidden drive") and "there is no map" in page.text
    assert page.data["towns"] == page.data["track"]["x"] == []
