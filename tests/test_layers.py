"""Each package imports only what lies above it, and only by the names that are offered."""

import ast
from collections import defaultdict
from graphlib import CycleError, TopologicalSorter
from importlib import import_module
from importlib.util import resolve_name

import pytest
from helpers import ROOT

LAYERS = [
    "geodesy",
    "reading",
    "cleaning",
    "roads",
    "privacy",
    "measuring",
    "batch",
    "drives",
    "comparing",
    "logbook",
    "output",
    "cli",
]
PACKAGE = ROOT / "tracklog"
MODULES = {
    path: ast.parse(path.read_text("utf-8"))
    for path in sorted(PACKAGE.rglob("*.py"))
    if path not in (PACKAGE / "__init__.py", PACKAGE / "__main__.py")
}


def layer_of(parts):
    """−1 for the plain modules that lie beneath every package."""
    return LAYERS.index(parts[1]) if parts[1:] and parts[1] in LAYERS else -1


def imports():
    """The importing file, the parts of the imported module's name, and the name taken from it."""
    for path, tree in MODULES.items():
        package = ".".join(path.relative_to(ROOT).parts[:-1])
        for node in ast.walk(tree):
            if isinstance(node, ast.ImportFrom):
                name = resolve_name("." * node.level + (node.module or ""), package)
                if name.startswith("tracklog"):
                    for alias in node.names:
                        yield path.relative_to(ROOT), name.split("."), alias.name


def folder_of(parts):
    """The folder that holds a dotted name, as a tuple of names."""
    while not ROOT.joinpath(*parts).is_dir():
        parts = parts[:-1]
    return tuple(parts)


def circle_among(links):
    """A circle in links between folders, or None.

    A link counts where the two paths part. The files that lie directly in a folder count as one
    more folder in it, so they are either above or beneath each of its subfolders.
    """
    needs = defaultdict(set)
    for user, used in links:
        if user != used:
            depth = 1
            while user[:depth] == used[:depth]:
                depth += 1
            needs[user[:depth]].add(used[:depth])
    try:
        TopologicalSorter(needs).prepare()
    except CycleError as error:
        return error.args[1]
    return None


def test_every_package_is_a_layer_and_has_tests():
    assert {path.parent.name for path in PACKAGE.glob("*/__init__.py")} == set(LAYERS)
    tested = {path.relative_to(ROOT).parts[1] for path in ROOT.glob("tests/*/**/test_*.py")}
    assert tested == set(LAYERS)


def test_imports_point_one_way():
    found = [(layer_of(user.parts), layer_of([*used, name])) for user, used, name in imports()]
    assert {user for user, _ in found} == {-1, *range(len(LAYERS))}
    assert [(user, used) for user, used in found if used > user] == []


def test_nothing_reaches_up_to_the_public_names():
    from_the_top = [(user, name) for user, used, name in imports() if used == ["tracklog"]]
    assert [(user, name) for user, name in from_the_top if name not in LAYERS] == []


def test_folders_form_no_circle():
    links = {
        (user.parts[:-1], folder_of([*used, name]))
        for user, used, name in imports()
        if user.name != "__init__.py"
    }
    assert circle_among(links) is None


def test_a_circle_between_a_folder_and_its_subfolder_is_seen():
    parent, child, sibling = ("a",), ("a", "b", "deep"), ("a", "c")
    assert circle_among([(parent, child), (child, sibling)]) is None
    assert circle_among([(parent, child), (child, sibling), (sibling, parent)])


def test_packages_use_only_what_another_offers():
    checked = 0
    for user, used, name in imports():
        if layer_of(used) not in (-1, 0, layer_of(user.parts)):  # geodesy offers its modules too
            assert name in import_module(".".join(used)).__all__, (user, used, name)
            checked += 1
    assert checked > 50


@pytest.mark.parametrize("layer", LAYERS)
def test_no_package_reads_the_private_fields_of_another(layer):
    own, others = set(), set()
    for path, tree in MODULES.items():
        if path.is_relative_to(PACKAGE / layer):
            for node in ast.walk(tree):
                if isinstance(node, ast.Attribute) and node.attr[0] == "_" != node.attr[1]:
                    (own if ast.unparse(node.value) == "self" else others).add(node.attr)
    assert others - own <= {"_exit", "_processes", "_replace", "_asdict"}  # the standard library's
