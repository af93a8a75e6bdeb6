"""The map of some extracts: built once in the user's cache folder, and opened from there."""

import hashlib
import json
import os
import shutil
import tempfile
import time
from contextlib import suppress
from functools import lru_cache
from pathlib import Path

from ..errors import InputError, OutputError, listing
from ..progress import tell_progress
from ..unit_sizes import DAY_S
from .engine import build_tiles, engine_version
from .features import store_features
from .legal_zones import ZONES
from .road_map import RoadMap

_LAYOUT = 2
"""The version of a cached map. Raise it with any change to what is stored."""

_ABANDONED_S = DAY_S
"""A build that is unfinished after so long was killed, and its files can go."""

_UNFINISHED = "unfinished-"
_FILE_SIZES = "files.json"


def open_road_map(paths: tuple[Path, ...]) -> RoadMap:
    """The map of the extracts at `paths`. It is built if the cache does not hold it whole.

    A map is known by the content of its extracts, the table of legal zones and the engine's
    version. A bad extract raises `InputError`, and a cache that cannot be written `OutputError`.

        road_map = open_road_map(extract_paths("region.osm.pbf"))
    """
    folder = _cache_folder() / _key(paths)
    if not folder.exists():  # the user may delete the cache while a program runs
        _opened.cache_clear()
    return _opened(paths, folder)


def _cache_folder() -> Path:
    from platformdirs import user_cache_path

    if chosen := os.environ.get("TRACKLOG_CACHE_DIR"):
        return Path(chosen).absolute() / "roads"
    return user_cache_path("tracklog", appauthor=False) / "roads"


def _key(paths: tuple[Path, ...]) -> str:
    version = engine_version()
    digests = set()
    try:
        for path in paths:
            status = path.stat()
            digests.add(_digest(path, status.st_size, status.st_mtime_ns))
    except OSError as error:
        raise InputError(f"{error.filename}: cannot be read: {error.strerror}") from None
    identity = repr((_LAYOUT, ZONES, version, sorted(digests)))
    return hashlib.sha256(identity.encode()).hexdigest()[:20]


@lru_cache(64)
def _digest(path: Path, size: int, changed_ns: int) -> str:
    """The hash of an extract. It is remembered until `size` or `changed_ns` differs."""
    if not size:
        raise InputError(f"{path.name}: the file is empty")
    with path.open("rb") as file:
        if b"OSMHeader" not in file.read(32):
            raise InputError(f"{path.name}: not an OpenStreetMap extract in PBF format")
        file.seek(0)
        return hashlib.file_digest(file, "sha256").hexdigest()


@lru_cache(8)
def _opened(paths: tuple[Path, ...], folder: Path) -> RoadMap:
    road_map = RoadMap(folder, listing([path.name for path in paths]))
    if not _is_whole(folder):
        try:
            _build(paths, road_map)
        except OSError as error:
            raise OutputError(
                f"{folder.parent}: the road graph cannot be stored: {error.strerror}; "
                "TRACKLOG_CACHE_DIR names another folder"
            ) from None
    return road_map


def _build(paths: tuple[Path, ...], road_map: RoadMap) -> None:
    """Build in a folder of its own, so that no other run sees half a map."""
    cache = road_map.folder.parent
    cache.mkdir(parents=True, exist_ok=True)
    _remove_abandoned_builds(cache)
    with tempfile.TemporaryDirectory(prefix=_UNFINISHED, dir=cache) as scratch:
        draft = RoadMap(Path(scratch, "map"), road_map.name)
        _write_map(_one_extract(paths, Path(scratch)), draft)
        _move_into_place(draft.folder, road_map.folder)


def _remove_abandoned_builds(cache: Path) -> None:
    for folder in cache.glob(f"{_UNFINISHED}*"):
        with suppress(OSError):
            if time.time() - folder.stat().st_mtime > _ABANDONED_S:
                shutil.rmtree(folder)


def _one_extract(paths: tuple[Path, ...], scratch: Path) -> Path:
    """One file named .pbf with all the extracts. The engine fails on files that overlap."""
    import osmium

    if len(paths) == 1 and paths[0].suffix == ".pbf":
        return paths[0]
    tell_progress("Merging the extracts, once")
    reader = osmium.MergeInputReader()
    for path in paths:
        try:
            reader.add_buffer(path.read_bytes(), "pbf")
        except RuntimeError as error:
            raise InputError(f"{path.name}: the extract is cut off or damaged ({error})") from None
    merged = scratch / "merged.osm.pbf"
    with osmium.SimpleWriter(str(merged)) as writer:
        reader.apply(writer, simplify=True)
    return merged


def _write_map(extract: Path, draft: RoadMap) -> None:
    draft.folder.mkdir()
    try:
        road_count = store_features(extract, draft.folder)
    except RuntimeError as error:
        raise InputError(
            f"{draft.name}: the extract is cut off, damaged or unsorted ({error})"
        ) from None
    if not road_count:
        raise InputError(f"{draft.name}: the extract holds no roads")
    if not build_tiles(extract, draft.tiles):
        raise InputError(
            f"{draft.name}: no road graph could be built: the extract is unsorted or has no "
            "roads for cars, or memory or disk ran out"
        )
    (draft.folder / _FILE_SIZES).write_text(json.dumps(_file_sizes(draft.folder)))


def _move_into_place(draft: Path, folder: Path) -> None:
    """Of two runs at once, the first to finish wins. A damaged map is replaced."""
    if not _is_whole(folder):
        shutil.rmtree(folder, ignore_errors=True)
    try:
        draft.rename(folder)
    except OSError:
        if not _is_whole(folder):
            raise


def _file_sizes(folder: Path) -> dict[str, int]:
    files = (path for path in folder.rglob("*.*") if path.name != _FILE_SIZES)
    return {path.relative_to(folder).as_posix(): path.stat().st_size for path in files}


def _is_whole(folder: Path) -> bool:
    """Whether each file of a map has the size it was built with. Cache cleaners remove some."""
    try:
        built = json.loads((folder / _FILE_SIZES).read_text())
        present = _file_sizes(folder)
    except (OSError, ValueError):
        return False
    return all(present.get(name) == size for name, size in built.items())
