"""The extracts as a caller names them."""

import os
from collections.abc import Iterable
from pathlib import Path

from ..errors import ArgumentError

Extracts = str | os.PathLike[str] | Iterable[str | os.PathLike[str]] | None


def extract_paths(extracts: Extracts) -> tuple[Path, ...]:
    given = [extracts] if isinstance(extracts, str | os.PathLike) else list(extracts or ())
    if not all(isinstance(path, str | os.PathLike) and os.fspath(path) for path in given):
        raise ArgumentError("roads takes the path of an .osm.pbf file, or a list of them")
    return tuple(dict.fromkeys(Path(path).absolute() for path in given))
