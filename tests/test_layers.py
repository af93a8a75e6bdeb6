"""Each package imports only what lies above it, and only by the names that are offered."""

import ast
from importlib import import_module
from importlib.util import resolve_name

import pytest
from helpers import ROOT

LAYERS = ["geodesy", "reading", "cleaning", "roads", "measuring", "drives", "logbook", "output"]
LAYERS += ["cli"]
PACKAGE = ROOT / "tracklog"
MODULES = {path: ast.parse(path.read_text("utf-8")) for path in sorted(PACKAGE.rglob("*.py"))}
del MODULES[PACKAGE / "__init__.py"], MODULES[PACKAGE / "__main__.py"]


def layer_of(parts):
    """−1 for the plain modules that lie beneath every package."""
    return LAYERS.index(parts[1]) if parts[1:] and parts[1] in LAYERS else -1


def imports():
    for path, tree in MODULES.items():
        package = path.relative_to(ROOT).parts[:-1]
        for node in ast.walk(tree):
            if isinstance(node, ast.ImportFrom):
                name = resolve_name("." * node.level + (node.module or ""), ".".join(package))
                if name.startswith("tracklog"):
                    yield from ((package, name.split("."), alias.name) for alias in node.names)


def test_every_package_is_a_layer_and_has_tests():
    assert {path.parent.name for path in PACKAGE.glob("*/__init__.py")} == set(LAYERS)
    assert {path.parent.name for path in ROOT.glob("tests/*/test_*.py")} == set(LAYERS)


def test_imports_point_one_way():
    found = [(layer_of(user), layer_of([*used, name])) for user, used, name in imports()]
    assert {user for user, _ in found} == {-1, *range(len(LAYERS))}
    assert [(user, used) for user, used in found if used > user] == []


def test_packages_use_only_what_another_offers():
    checked = 0
    for user, used, name in imports():
        if layer_of(used) not in (-1, 0, layer_of(user)):  # geodesy offers its modules too
            assert name in import_module(".".join(used)).__all__, (user, used, name)
            checked += 1
    assert checked > 50


@pytest.mark.parametrize("layer", LAYERS)
def test_no_package_reads_the_private_fields_of_another(layer):
    def private_fields(inside):
        trees = (t for path, t in MODULES.items() if path.is_relative_to(PACKAGE / layer) == inside)
        for node in (node for tree in trees for node in ast.walk(tree)):
            if isinstance(node, ast.Attribute) and node.attr[0] == "_" != node.attr[1]:
                yield node.attr, ast.unparse(node.value) == "self"

    own = {name for name, on_self in private_fields(True) if on_self}
    foreign = {name for name, on_self in private_fields(True) if not on_self} - own
    assert foreign <= {"_exit", "_processes", "_replace"}  # the standard library's
