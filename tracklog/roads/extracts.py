"""The extracts as a caller names them."""

import os
from collections.abc import Iterable
from pathlib import Path

from ..errors import ArgumentError

Extracts = str | os.PathLike[str] | Iterable[str | os.PathLike[str]] | None
"""The path of an .osm.pbf file, several of them, or None for no roads."""


def extract_paths(extracts: Extracts) -> tuple[Path, ...]:
    """The absolute path of each of the `extracts`, once.

    >>> [path.name for path in extract_paths(["a.osm.pbf", "b.osm.pbf", "a.osm.pbf"])]
    ['a.osm.pbf', 'b.osm.pbf']
    """
    if isinstance(extracts, str | os.PathLike):
        extracts = [extracts]
    paths = []
    for path in extracts or ():
        if not isinstance(path, str | os.PathLike) or not os.fspath(path):
            raise ArgumentError("roads takes the path of an .osm.pbf file, or a list of them")
        paths.append(Path(path).absolute())
    return tuple(dict.fromkeys(paths))
