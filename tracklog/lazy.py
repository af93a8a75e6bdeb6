"""Let a package name its interface once, and import each part only when it is used.

That keeps pandas and matplotlib out of the commands that do not need them.
"""

import ast
import sys
from importlib import import_module
from importlib.resources import files


def export_lazily(package: str) -> None:
    """Offer, at run time, the names that the package's `__init__.py` imports for type checkers."""
    module = sys.modules[package]
    source = ast.parse((files(package) / "__init__.py").read_text("utf-8"))
    homes = {
        alias.name: node.module
        for block in source.body
        if isinstance(block, ast.If)
        for node in block.body
        if isinstance(node, ast.ImportFrom)
        for alias in node.names
    }

    def load(name: str) -> object:
        if name not in homes:
            raise AttributeError(f"module {package!r} has no attribute {name!r}")
        home = import_module(f".{homes[name] or name}", package)
        setattr(module, name, value := getattr(home, name) if homes[name] else home)
        return value

    vars(module).update(
        __all__=sorted(name for name, home in homes.items() if home),
        __getattr__=load,
        __dir__=lambda: sorted({*vars(module), *homes}),
    )
