"""Every rule reads the caller's settings, and equal settings give equal results."""

import ast
import pickle
from dataclasses import fields, replace

import pytest
from helpers import ROOT

from tracklog import ArgumentError, Settings


def test_a_chosen_limit_for_bridges_differs_from_the_default_of_the_same_value():
    assert Settings() != Settings(max_bridge_s=900)
    assert len({Settings(), Settings(min_stop_s=180), Settings(max_bridge_s=900)}) == 2


@pytest.mark.parametrize("settings", [Settings(), Settings(max_bridge_s=900, fix_error_m=3)])
def test_settings_survive_copying_printing_and_pickling(settings):
    assert replace(settings) == eval(repr(settings)) == pickle.loads(pickle.dumps(settings))
    assert replace(settings) == settings


def test_a_negative_threshold_is_refused():
    with pytest.raises(ArgumentError, match="fix_error_m must be zero or more"):
        Settings(fix_error_m=-1)


def test_no_rule_reads_a_default_in_place_of_the_callers_value():
    defaults = {f"Settings.{field.name}" for field in fields(Settings)}
    found = [
        (path.name, node.lineno)
        for path in (ROOT / "tracklog").rglob("*.py")
        if "cli" not in path.relative_to(ROOT).parts  # it shows the defaults in its help
        for node in ast.walk(ast.parse(path.read_text("utf-8")))
        if isinstance(node, ast.Attribute) and ast.unparse(node) in defaults
    ]
    assert found == []
