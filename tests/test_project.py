"""The repository holds together: generated files, docs and notebooks."""

import re

import pytest
from helpers import ROOT, SAMPLES

import tracklog
from scripts import make_docs, make_samples, run_notebooks
from tracklog.cleaning.model import warning_codes as cleaning_codes
from tracklog.reading.sources import warning_codes as reading_codes

PAGES = [ROOT / "README.md", SAMPLES / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def test_generated_docs_are_current():
    for path, text in make_docs.files().items():
        assert path.read_text("utf-8") == text, "run python -m scripts.make_docs"


@pytest.mark.parametrize("name", make_samples.SAMPLES)
def test_each_sample_measures_up_to_its_stated_true_length(name):
    stated = re.search(rf"`{name}.gpx` \| ([\d,]+)", (SAMPLES / "README.md").read_text())[1]
    length = tracklog.analyse(SAMPLES / f"{name}.gpx", strict=True).summary.length_m
    assert length == pytest.approx(float(stated.replace(",", "")), rel=0.005)


@pytest.mark.parametrize(
    ("module", "page"), [(reading_codes, "input"), (cleaning_codes, "analysis")]
)
def test_every_warning_code_is_documented(module, page):
    text = (ROOT / f"docs/{page}.md").read_text("utf-8")
    assert [code for code in module.CODES if f"`{code}`" not in text] == []


def test_links_lead_somewhere():
    links = [
        (p, link)
        for p in PAGES
        for link in re.findall(r"\]\((?!http)([^)#]+)", p.read_text("utf-8"))
    ]
    assert links and [link for page, link in links if not (page.parent / link).exists()] == []


@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_the_python_examples_run(cli, page):
    blocks = re.findall(r"(?s)```python\n(.*?)```", (ROOT / page).read_text("utf-8"))
    names = {}
    exec("\n".join(blocks), names)
    assert names["points"]["distance_m"].iloc[-1] == pytest.approx(13_840, rel=0.005)


@pytest.mark.parametrize("path", run_notebooks.NOTEBOOKS, ids=lambda path: path.stem)
def test_the_notebooks_run(path):
    outputs = [
        output for cell in run_notebooks.executed(path).cells for output in cell.get("outputs", [])
    ]
    assert any("image/png" in output.get("data", {}) for output in outputs)
    assert '"image/png"' in path.read_text("utf-8")
