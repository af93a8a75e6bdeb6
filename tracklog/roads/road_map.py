"""The map of some extracts: built once in the user's cache folder, and opened from there."""

import hashlib
import json
import os
import shutil
import tempfile
import time
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property, lru_cache
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..arrays import Floats, Ints
from ..errors import InputError, OutputError, listing
from ..progress import tell_progress
from .engine import build_tiles, engine_version
from .features import store_features

ROADS_CREDIT = "© OpenStreetMap contributors"
ROADS_LINK = "https://www.openstreetmap.org/copyright"

_LAYOUT = 1
"""Of a cached map. Raise it with any change to what is stored."""

_ABANDONED_S = 86_400
"""A build that is unfinished after so long was killed, and its files can go."""


@dataclass(frozen=True)
class RoadMap:
    """The arrays are described in `features`."""

    folder: Path
    name: str

    def _load(self, name: str) -> NDArray[Any]:
        return np.asarray(np.load(self.folder / f"{name}.npy", mmap_mode="r"))

    @property
    def tiles(self) -> Path:
        return self.folder / "tiles"

    @cached_property
    def lines(self) -> NDArray[Any]:
        return self._load("lines")

    @cached_property
    def addresses(self) -> NDArray[Any]:
        return self._load("addresses")

    @cached_property
    def address_lats(self) -> Floats:
        return np.ascontiguousarray(self.addresses["lat"])

    @cached_property
    def vertices(self) -> Floats:
        return self._load("vertices")

    @cached_property
    def texts(self) -> NDArray[np.object_]:
        """By number. The first is None."""
        return np.array([None, *json.loads((self.folder / "texts.json").read_text())[1:]], object)

    @cached_property
    def _ways(self) -> Ints:
        return np.ascontiguousarray(self.lines["way"])

    @cached_property
    def _boxes(self) -> Floats:
        return np.ascontiguousarray(np.hstack([self.lines["least"], self.lines["most"]]).T)

    def lines_of(self, ways: Ints) -> Ints:
        """For OpenStreetMap's numbers of ways; −1 for one that is not stored."""
        rows = np.searchsorted(self._ways, ways).clip(max=self._ways.size - 1)
        return np.where(self._ways[rows] == ways, rows, -1)

    def lines_within(self, south: float, north: float, west: float, east: float) -> Ints:
        left, bottom, right, top = self._boxes
        rows = np.flatnonzero((bottom <= north) & (top >= south))
        return np.asarray(rows[(left[rows] <= east) & (right[rows] >= west)])


def _cache_folder() -> Path:
    from platformdirs import user_cache_path

    chosen = os.environ.get("TRACKLOG_CACHE_DIR")
    return (Path(chosen).absolute() if chosen else user_cache_path("tracklog", False)) / "roads"


@lru_cache(64)
def _digest(path: Path, size: int, changed_ns: int) -> str:
    with path.open("rb") as file:
        if b"OSMHeader" not in file.read(32):
            cause = "not an OpenStreetMap extract in PBF format" if size else "the file is empty"
            raise InputError(f"{path.name}: {cause}")
        file.seek(0)
        return hashlib.file_digest(file, "sha256").hexdigest()


def _one_extract(paths: tuple[Path, ...], draft: Path) -> Path:
    """Neighbouring extracts overlap, which the builder cannot bear, so they are merged."""
    import osmium

    if len(paths) == 1 and paths[0].suffix == ".pbf":
        return paths[0]
    tell_progress("Merging the extracts, once")
    merged, reader = draft / "merged.osm.pbf", osmium.MergeInputReader()
    for path in paths:
        try:
            reader.add_buffer(path.read_bytes(), "pbf")
        except RuntimeError as error:
            raise InputError(f"{path.name}: the extract is cut off or damaged ({error})") from None
    with osmium.SimpleWriter(str(merged)) as writer:
        reader.apply(writer, simplify=True)
    return merged


def _build(paths: tuple[Path, ...], road_map: RoadMap) -> None:
    """In a folder of its own, renamed when whole. Of two runs at once, the first to finish wins."""
    cache = road_map.folder.parent
    cache.mkdir(parents=True, exist_ok=True)
    for old in cache.glob("unfinished-*"):
        with suppress(OSError):
            if time.time() - old.stat().st_mtime > _ABANDONED_S:
                shutil.rmtree(old)
    with tempfile.TemporaryDirectory(prefix="unfinished-", dir=cache) as scratch:
        (draft := Path(scratch, "map")).mkdir()
        extract = _one_extract(paths, Path(scratch))
        try:
            roads = store_features(extract, draft)
        except RuntimeError as error:
            raise InputError(
                f"{road_map.name}: the extract is cut off, damaged or unsorted ({error})"
            ) from None
        if not roads:
            raise InputError(f"{road_map.name}: the extract holds no roads")
        if not build_tiles(extract, draft / "tiles"):
            raise InputError(
                f"{road_map.name}: no road graph could be built: the extract is unsorted or has no "
                "roads for cars, or memory or disk ran out"
            )
        (draft / "files.json").write_text(json.dumps(_sizes(draft)))
        if not _is_whole(road_map.folder):
            shutil.rmtree(road_map.folder, ignore_errors=True)
        try:
            draft.rename(road_map.folder)
        except OSError:
            if not _is_whole(road_map.folder):
                raise


def _sizes(folder: Path) -> dict[str, int]:
    files = (path for path in folder.rglob("*.*") if path.name != "files.json")
    return {path.relative_to(folder).as_posix(): path.stat().st_size for path in files}


def _is_whole(folder: Path) -> bool:
    """Programs that clean caches remove single files."""
    try:
        return bool(
            json.loads((folder / "files.json").read_text()).items() <= _sizes(folder).items()
        )
    except (OSError, ValueError):
        return False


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


def open_road_map(paths: tuple[Path, ...]) -> RoadMap:
    """Keyed by the content of the extracts and by the engine's version."""
    version = engine_version()
    try:
        digests = {_digest(p, p.stat().st_size, p.stat().st_mtime_ns) for p in paths}
    except OSError as error:
        raise InputError(f"{error.filename}: cannot be read: {error.strerror}") from None
    key = hashlib.sha256(repr((_LAYOUT, version, sorted(digests))).encode()).hexdigest()[:20]
    if not (folder := _cache_folder() / key).exists():
        _opened.cache_clear()
    return _opened(paths, folder)
