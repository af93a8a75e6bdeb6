"""Text, tables and figures on A4 pages, as Poppler reads and draws them."""

import io
import re
import shutil
import subprocess
from html import unescape

import matplotlib as mpl
import numpy as np
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image, ImageFilter
from pytest import approx
from reportlab import rl_config

from tracklog.output.figure_style import figure_style
from tracklog.output.pdf import TextStyle, pdf_pages
from tracklog.output.terminal import Table

pytestmark = pytest.mark.skipif(not shutil.which("pdftotext"), reason="needs Poppler")

WIDTH, HEIGHT, MARGIN = 595.28, 841.89, 46
ARABIC, HEBREW = "القاهرة", "חיפה"


@pytest.fixture
def pdf(tmp_path):
    return tmp_path / "a.pdf"


def new_pages(pdf, with_roads=False):
    return pdf_pages(pdf, "Trips", with_roads)


def read(pdf, option="-layout"):
    return subprocess.check_output(["pdftotext", option, pdf, "-"]).decode()


def words(pdf):
    """The text, the left edge and the right edge of each."""
    found = re.findall(r'xMin="([\d.]+)".*xMax="([\d.]+)"[^>]*>(.*)</word>', read(pdf, "-bbox"))
    return [(unescape(text), float(left), float(right)) for left, right, text in found]


def picture(pdf, height):
    """The top of the first page within the margins, at two pixels to the point."""
    area = ["-x", 2 * MARGIN, "-y", 2 * MARGIN, "-W", 1000, "-H", 2 * height]
    data = subprocess.check_output(["pdftoppm", "-r", "144", "-l", "1", *map(str, area), pdf])
    return Image.open(io.BytesIO(data))


def share_that_differs(ours, figure):
    """Of the inked pixels, against matplotlib's own picture. Blurring forgives a pixel's shift."""
    figure.set(dpi=144, frameon=True)
    canvas = FigureCanvasAgg(figure)
    canvas.draw()
    theirs = (
        Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("RGB").crop((0, 0, *ours.size))
    )
    a, b = (np.asarray(each.filter(ImageFilter.GaussianBlur(2)), float) for each in (ours, theirs))
    return np.count_nonzero(np.abs(a - b).max(axis=2) > 50) / np.count_nonzero(b.min(axis=2) < 200)


def test_a_long_table_keeps_every_cell_in_its_place(pdf):
    names = ["Příbor (east)", "Office \\ yard", "Home"]
    rows = [[f"{i}:00–{i}:30", names[i % 3], f"{i**2:,}.5"] for i in range(250)]
    with new_pages(pdf) as pages:
        pages.table(Table(["When", "Where", "km"], "lwr", rows))
    lines = [" ".join(line.split()) for line in read(pdf).splitlines()]
    assert [line for line in lines if line.endswith(".5")] == [" ".join(row) for row in rows]
    assert lines.count("When Where km") == 5
    right_edges = [right for text, _, right in words(pdf) if text.endswith(".5")]
    assert right_edges == approx([WIDTH - MARGIN] * 250, abs=0.5)


@pytest.mark.parametrize("text", ["boiler service " * 30, "x" * 400, "東京駅" * 60])
def test_a_long_cell_is_wrapped_whole_and_keeps_off_the_next_column(pdf, text):
    with new_pages(pdf) as pages:
        pages.table(Table(["To", "Km"], "wr", [[text, "12.5"]]))
    found = words(pdf)
    parts = [word for word in found if word[0] in text]
    assert "".join(part for part, _, _ in parts) == text.replace(" ", "")
    (figure_left,) = (left for word, left, _ in found if word == "12.5")
    assert max(right for _, _, right in parts) < figure_left < WIDTH - MARGIN


@pytest.mark.parametrize(("lines", "is_cut"), [(30, False), (31, True)])
def test_a_cell_too_high_for_a_page_shows_that_it_is_cut(pdf, lines, is_cut):
    with new_pages(pdf) as pages:
        pages.table(Table(["To", "km"], "wr", [[" ".join(["W" * 30] * lines), "1"]]))
    assert ("…" in read(pdf)) == is_cut


@pytest.mark.parametrize(("room", "page"), [(120, 0), (60, 1)])
def test_a_heading_is_not_left_alone_at_the_foot_of_a_page(pdf, room, page):
    with new_pages(pdf) as pages:
        pages.skip(pages.room_left - room)
        pages.heading("Totals")
    assert "Totals" in read(pdf).split("\f")[page]


def test_a_wide_headline_keeps_off_the_next(pdf):
    with new_pages(pdf) as pages:
        pages.headlines([("Distance", "116,846.12 km"), ("Time", "8 d")], places=5)
    edges = {text: (left, right) for text, left, right in words(pdf)}
    assert edges["8"][0] - edges["km"][1] > 8


@pytest.mark.parametrize(
    "name", ["Příbor", "Москва", "Αθήνα", ARABIC, HEBREW, "東京駅", "서울", "दिल्ली", "กรุงเทพ", "😀"]
)
def test_a_name_in_any_script_can_be_found(pdf, name):
    with new_pages(pdf) as pages:
        pages.table(Table(["To", "km"], "wr", [[name, "1"]]))
    assert name in read(pdf)


@pytest.mark.filterwarnings("ignore:Glyph")
@pytest.mark.parametrize("name", ["Žilina", ARABIC, HEBREW, "Cafe\u0301"])
def test_a_name_looks_as_matplotlib_sets_it(pdf, name):
    with new_pages(pdf) as pages:
        pages.text(name, TextStyle(20))
    with figure_style(), mpl.rc_context({"text.hinting": "no_hinting"}):
        figure = Figure((500 / 72, 30 / 72))
        figure.text(0, 10 / 30, name, size=20)
        assert share_that_differs(picture(pdf, 30), figure) < 0.03


@pytest.mark.skipif(mpl.__version_info__ < (3, 11), reason="sets all text from left to right")
def test_an_arrow_points_from_start_to_end_also_between_hebrew_names(pdf):
    def ink(text):
        with new_pages(pdf) as pages:
            pages.text(text, TextStyle(20))
        return np.asarray(picture(pdf, 30))[:, :60]

    np.testing.assert_array_equal(ink(f"{HEBREW} → אילת"), ink(HEBREW))


def test_control_characters_are_spelt_out(pdf):
    with new_pages(pdf) as pages:
        pages.text("a\x1b) Tj\u202e")
    assert r"a\x1b) Tj\u202e" in read(pdf)


def test_a_figure_looks_as_matplotlib_draws_it_and_is_no_image(pdf):
    drawn = []

    def draw(figure):
        axes = figure.add_subplot(xlim=(0, 4), ylim=(0, 3), title="Speed")
        axes.plot([0.2, 1, np.nan, 2, 5], [0, 2, 0, 1, 9], lw=5, ls="--", color="red")
        axes.plot([1, 3], [1, 1], "o", ms=20, mfc="yellow", mec="blue", mew=3)
        axes.fill_between([2, 4], [2, 0.5], color="green", alpha=0.5, lw=0)
        axes.text(0.5, 0.3, "High Street", rotation=30, size=14)
        drawn.append(figure)

    with new_pages(pdf) as pages:
        pages.figures(200, draw)
    with figure_style():
        assert share_that_differs(picture(pdf, 200), drawn[0]) < 0.01
    assert b"/Subtype /Image" not in pdf.read_bytes() and "Speed" in read(pdf)


def test_a_font_is_embedded_once_for_text_and_figures(pdf):
    with new_pages(pdf) as pages:
        pages.text("Office → Příbor")
        pages.figures(100, lambda figure: figure.text(0, 0, "Difference − 5"))
    assert pdf.read_bytes().count(b"/FontFile2") == 1


@pytest.mark.parametrize("with_roads", [False, True])
def test_each_page_has_its_number_and_credits_its_sources(pdf, with_roads):
    with new_pages(pdf, with_roads) as pages:
        pages.make_room(HEIGHT)
    first, second, _ = read(pdf).split("\f")
    for number, page in ("1", first), ("2", second):
        assert "GeoNames" in page and page.split()[-1] == number
        assert ("OpenStreetMap" in page) == with_roads


def test_the_file_tells_neither_when_nor_by_whom_it_was_made(pdf):
    with new_pages(pdf) as pages:
        pages.text("Trips")
    about = subprocess.check_output(["pdfinfo", pdf], text=True)
    assert not re.search(r"(?m)^(Author|CreationDate|ModDate): *\S", about)


def test_the_host_program_keeps_its_reportlab_settings(pdf, monkeypatch):
    monkeypatch.setattr(rl_config, "useA85", 1)
    with new_pages(pdf) as pages:
        pages.text("Trips")
    assert rl_config.useA85 == 1
