"""Tables fit the terminal, and are bold only where that can be shown."""

import sys

import pytest

from tracklog.output.terminal import Table, paragraph, render


@pytest.fixture
def terminal_of(monkeypatch):
    return lambda columns: monkeypatch.setenv("COLUMNS", str(columns))


def test_a_heading_takes_no_column_and_a_total_stands_under_a_rule():
    table = Table(["To", "km"], "lr", [["A long heading"], ["Brno", "7"]], ["Total", "170"])
    assert render(table).splitlines() == [
        "To      km",
        "──────────",
        "A long heading",
        "Brno     7",
        "──────────",
        "Total  170",
    ]


@pytest.mark.parametrize(("columns", "lines"), [(52, 1), (51, 2)])
def test_a_cell_is_wrapped_only_if_the_table_would_not_fit(terminal_of, columns, lines):
    terminal_of(columns)
    text = render(Table((), "wr", [[" ".join(["word"] * 10), "7"]]))
    assert len(text.splitlines()) == lines
    assert text.count("word") == 10


def test_in_a_narrow_terminal_figures_and_a_span_of_times_stay_whole(terminal_of):
    terminal_of(40)
    figure = "1" * 40
    text = render(Table((), "wr", [["08:05–17:30 CEST", figure]]))
    assert text.splitlines() == [f"08:05–17:30  {figure}", "CEST"]


def test_wide_and_combining_characters_keep_columns_in_line():
    text = render(Table((), "lr", [["東京", "1"], ["e\u0301", "2"], ["abcd", "3"]]))
    assert text.splitlines() == ["東京  1", "e\u0301     2", "abcd  3"]


@pytest.mark.parametrize(("columns", "longest"), [(5, 39), (60, 59), (500, 99)])
def test_prose_follows_the_terminal_within_reason(terminal_of, columns, longest):
    terminal_of(columns)
    assert max(map(len, paragraph("word " * 100).splitlines())) == longest


@pytest.mark.parametrize(
    ("is_terminal", "variables", "is_bold"),
    [
        (True, {}, True),
        (False, {}, False),
        (True, {"NO_COLOR": "1"}, False),
        (True, {"TERM": "dumb"}, False),
    ],
)
def test_headers_are_bold_only_in_a_terminal(monkeypatch, is_terminal, variables, is_bold):
    monkeypatch.setattr(sys.stdout, "isatty", lambda: is_terminal)
    for name, value in ({"NO_COLOR": "", "TERM": "xterm"} | variables).items():
        monkeypatch.setenv(name, value)
    assert ("\x1b[1mTo" in render(Table(["To"], "l", [["Brno"]]))) is is_bold
