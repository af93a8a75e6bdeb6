"""The report page, opened from disk in a real browser."""

import os
import shutil

import pytest
from helpers import HOSTILE, SAMPLES, hostile_files, straight
from playwright.sync_api import sync_playwright
from report_helpers import drive_and_flight

import tracklog

_NAMES = (os.environ.get("CHROMIUM", "chromium"), "chromium-browser", "google-chrome")
CHROMIUM = next(filter(None, map(shutil.which, _NAMES)), None)
pytestmark = pytest.mark.skipif(not CHROMIUM, reason="no Chromium on PATH or in $CHROMIUM")


@pytest.fixture(scope="module")
def browser():
    quiet = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=CHROMIUM, args=quiet)


@pytest.fixture
def open_report(browser, tmp_path):
    """Opens a report. Requests are noted and answered here; none leaves the browser."""
    page, errors, requests = browser.new_page(), [], []
    page.on("console", lambda message: errors.append(message.text))
    page.on("pageerror", lambda error: errors.append(str(error)))

    def answer(route):
        requests.append(route.request.url)
        route.fulfill(status=200, body="no picture")

    page.route(lambda url: not url.startswith("file:"), answer)

    def run(source, width=1200, **options):
        page.set_viewport_size({"width": width, "height": 1200})
        page.goto(tracklog.report(source, tmp_path / "report.html", **options).as_uri())
        return page, requests

    yield run
    page.close()
    assert (errors, requests) == ([], [])


def centre(locator):
    box = locator.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def test_the_cursor_is_linked_both_ways(open_report):
    page, _ = open_report(straight((100, 10), (100, 30)))
    start, end = centre(page.locator("#map .start")), centre(page.locator("#map .end"))
    chart = page.locator("#speed").bounding_box()
    page.mouse.move(chart["x"] + 44 + 0.75 * (chart["width"] - 54), chart["y"] + 50)
    assert "108 km/h" in page.inner_text("#readout")
    assert centre(page.locator("#map .cursor"))[0] == pytest.approx(
        start[0] + 0.75 * (end[0] - start[0]), abs=8
    )
    page.mouse.move(start[0] + 0.125 * (end[0] - start[0]), start[1])
    assert "08:00:50 · 0.5 km · 36 km/h" in page.inner_text("#readout")
    assert float(page.get_attribute("#speed .marker", "x1")) == pytest.approx(
        44 + 0.125 * (chart["width"] - 54), abs=3
    )


def test_picking_a_trip_shows_it(open_report):
    page, _ = open_report(SAMPLES / "day.gpx")
    assert "25 km" in page.text_content("#speed")
    zoom = page.evaluate("view.map.getZoom()")
    page.click("[data-trip='2']")
    assert "25 km" not in page.text_content("#speed") and page.evaluate("view.map.getZoom()") > zoom
    page.click("#show-all")
    assert page.evaluate("view.map.getZoom()") == zoom


def test_hostile_names_show_literally(open_report, tmp_path):
    log, places = hostile_files(tmp_path)
    page, _ = open_report(log, places=places)
    assert page.inner_text("h1").startswith(HOSTILE[0]) and page.title().startswith(HOSTILE[0])
    assert HOSTILE[1] in page.inner_text("#trips")
    for marker, name in zip(page.locator("#map .waypoint").all(), HOSTILE, strict=True):
        marker.hover()
        assert name in page.locator(".leaflet-tooltip").all_text_contents()
    assert (page.evaluate("window.broken"), page.locator("img").count()) == (None, 0)


def test_tiles_load_only_when_asked_for_and_may_fail(open_report):
    tiles = "http://127.0.0.1/{z}/{x}/{y}.png"
    page, requests = open_report(SAMPLES / "town.gpx", tiles=tiles, tiles_credit="© <b>Us</b>")
    assert requests == []
    page.check("#streets")
    page.wait_for_selector("text=not available")
    page.wait_for_load_state("networkidle")
    assert requests and all(url.startswith("http://127.0.0.1/") for url in requests)
    assert "© <b>Us</b>" in page.inner_text(".leaflet-control-attribution")
    assert page.locator("#map .start").is_visible()
    page.goto("about:blank")
    requests.clear()


@pytest.mark.parametrize(
    "source",
    [
        SAMPLES,
        straight((1, 1))[:1],
        straight((100, 20)).drop(columns="time"),
        straight((300, 20), origin=(-16.5, 179.98)),
        straight((300, 20), origin=(89.99, 0)),
    ],
    ids=["folder", "one point", "no times", "antimeridian", "pole"],
)
def test_any_log_gives_a_page_that_fits_a_phone(open_report, source):
    page, _ = open_report(source, width=360, speed_limit_m_s=15)
    assert page.evaluate("document.documentElement.scrollWidth") == 360
    assert page.evaluate("view.map.getZoom()") > 7
    assert "NaN" not in page.inner_html("main")


def test_from_disk_only_an_own_source_of_tiles_is_offered(open_report):
    page, _ = open_report(SAMPLES / "town.gpx")
    assert page.locator("#streets").count() == 0 and page.locator("#no-tiles").is_visible()
    assert page.get_attribute("footer a", "href") == "https://www.geonames.org"


def test_the_charts_leave_a_flight_out_until_it_is_picked(open_report):
    page, _ = open_report(drive_and_flight())
    ticks = page.locator("#speed text").all_text_contents()
    assert ticks[-1] == "4 km" and "80" in ticks and "800" not in ticks
    assert page.evaluate("view.map.getBounds().getEast()") < 18.3
    page.click("[data-trip='2']")
    assert "500 km" in page.text_content("#speed")
    assert page.evaluate("view.map.getBounds().getEast()") > 25
