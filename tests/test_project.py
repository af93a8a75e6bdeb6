"""The repository holds together: layers, generated files, docs and notebooks."""

import ast
import re
from pathlib import Path

import pytest
from helpers import ROOT, SAMPLES

import tracklog
from scripts import make_docs, make_samples, run_notebooks
from tracklog.analysis import notes as analysis_notes
from tracklog.reading import notes as reading_notes

PAGES = [ROOT / "README.md", SAMPLES / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
LAYERS = {"geodesy": 1, "reading": 1, "analysis": 2, "output": 3, "cli": 4}


def test_imports_point_one_way():
    edges = set()
    for path in (ROOT / "tracklog").glob("*/*.py"):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.ImportFrom) and node.level == 2:
                edges.add((path.parent.name, (node.module or node.names[0].name).split(".")[0]))
    assert ("cli", "output") in edges
    assert [edge for edge in edges if LAYERS.get(edge[1], 0) >= LAYERS[edge[0]]] == []


def test_the_public_names_are_kept():
    frozen = """ArgumentError Circle Comparison Drive Ellipsoid InputError Log LogWarning
        OutputError Place Settings Stats Summary TracklogError WGS84 Waypoint ahn_circle analyse
        arc_second_lengths bearing circle compare destination distance export gauss_constants
        gauss_minimax_constants meridian_arc meridian_arc_agm methods plot read read_places report
        stats stops trips"""
    assert set(frozen.split()) <= set(tracklog.__all__)
    assert all(getattr(tracklog, name).__doc__ for name in tracklog.__all__)


def test_generated_docs_are_current():
    for path, text in make_docs.files().items():
        assert path.read_text("utf-8") == text, "run python -m scripts.make_docs"


@pytest.mark.parametrize("name", make_samples.SAMPLES)
def test_each_sample_measures_up_to_its_stated_true_length(name):
    stated = re.search(rf"`{name}.gpx` \| ([\d,]+)", (SAMPLES / "README.md").read_text())[1]
    length = tracklog.analyse(SAMPLES / f"{name}.gpx", strict=True).summary.length_m
    assert length == pytest.approx(float(stated.replace(",", "")), rel=0.005)


@pytest.mark.parametrize(
    ("notes", "page"), [(reading_notes, "input"), (analysis_notes, "analysis")]
)
def test_every_warning_code_is_documented(notes, page):
    text = (ROOT / f"docs/{page}.md").read_text("utf-8")
    assert [code for code in notes.CODES if f"`{code}`" not in text] == []


def test_links_lead_somewhere():
    links = [
        (p, link)
        for p in PAGES
        for link in re.findall(r"\]\((?!http)([^)#]+)", p.read_text("utf-8"))
    ]
    assert links and [link for page, link in links if not (page.parent / link).exists()] == []


def test_the_python_example_runs(cli):
    (code,) = re.findall(r"(?s)```python\n(.*?)```", (ROOT / "docs/usage.md").read_text("utf-8"))
    exec(code, {})
    assert Path("town.html").exists()


@pytest.mark.parametrize("path", run_notebooks.NOTEBOOKS, ids=lambda path: path.stem)
def test_the_notebooks_run(path):
    outputs = [
        output for cell in run_notebooks.executed(path).cells for output in cell.get("outputs", [])
    ]
    assert any("image/png" in output.get("data", {}) for output in outputs)
    assert '"image/png"' in path.read_text("utf-8")
