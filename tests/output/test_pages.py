"""Text and tables on A4 pages, as Poppler reads them."""

import re
import shutil
import subprocess

import pytest
from pytest import approx

from tracklog.output.report import pdf_pages
from tracklog.output.terminal import Table


@pytest.mark.skipif(not shutil.which("pdftotext"), reason="needs Poppler")
def test_a_long_table_keeps_every_cell_in_its_place(tmp_path):
    names = ["Příbor (east)", "Office \\ yard", "Home"]
    rows = [[f"{i}:00–{i}:30", names[i % 3], f"{i**2:,}.5"] for i in range(250)]
    with pdf_pages(tmp_path / "a.pdf", "Trips", with_roads=False) as pages:
        pages.table(Table(["When", "Where", "km"], "lwr", rows))

    def read(option):
        return subprocess.check_output(["pdftotext", option, tmp_path / "a.pdf", "-"]).decode()

    lines = [" ".join(line.split()) for line in read("-layout").splitlines()]
    assert [line for line in lines if line.endswith(".5")] == [" ".join(row) for row in rows]
    assert lines.count("When Where km") == 5
    right_edges = re.findall(r'xMax="([\d.]+)"[^>]*>[\d,]+\.5<', read("-bbox"))
    assert list(map(float, right_edges)) == approx([595.28 - 46] * 250, abs=0.5)  # the margin


def test_a_font_is_embedded_once_whatever_its_letters(tmp_path):
    with pdf_pages(tmp_path / "a.pdf", "Trips", with_roads=False) as pages:
        pages.text("Office → Příbor")
        pages.drawings(100, lambda canvas: canvas.text(0, 0, "Difference − 5"))
    assert (tmp_path / "a.pdf").read_bytes().count(b"/FontFile2") == 1
