"""The bar appears only for long work, and only in a terminal."""

import sys
from types import SimpleNamespace

import pytest

from tracklog.cli import progress_bar as module
from tracklog.progress import tell_progress


@pytest.mark.parametrize(
    ("is_terminal", "seconds", "is_shown"), [(True, 1, True), (True, 0.5, False), (False, 1, False)]
)
def test_only_long_work_in_a_terminal_gets_a_bar(
    capsys, monkeypatch, is_terminal, seconds, is_shown
):
    clock = SimpleNamespace(monotonic=lambda: 0)
    monkeypatch.setattr(module, "time", clock)
    monkeypatch.setattr(sys.stderr, "isatty", lambda: is_terminal)
    monkeypatch.setenv("TERM", "xterm")
    with module.progress_bar():
        clock.monotonic = lambda: seconds
        tell_progress("Writing", 1, 2)
    printed = capsys.readouterr()
    assert ("Writing" in printed.err) is is_shown
    assert printed.out == ""
