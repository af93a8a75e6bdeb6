"""Valhalla: building its graph, and asking it to match points. It logs nothing, and is offline."""

import json
import os
import threading
from functools import lru_cache
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from ..arrays import Floats
from ..errors import ArgumentError
from ..progress import tell_progress

LONGEST_STEP_M = 20_000
"""The engine looks for no way between points that lie farther apart."""

_ATTRIBUTES = (
    *("shape", "edge.way_id", "edge.forward", "edge.begin_shape_index", "edge.end_shape_index"),
    *("matched.point", "matched.type", "matched.edge_index"),
)


def engine_version() -> str:
    if not (find_spec("valhalla") and find_spec("osmium")):
        raise ArgumentError('roads need Valhalla and osmium: pip install "tracklog[roads]"')
    import valhalla

    return str(valhalla.__version__)


def _configuration(tiles: Path) -> dict[str, Any]:
    from valhalla.valhalla_build_config import Optional, config

    def usable(part: Any, key: str = "") -> Any:
        if not isinstance(part, dict):
            return "" if isinstance(part, str) and part.startswith("/data") else part
        own = {k: usable(v, k) for k, v in part.items() if not isinstance(v, Optional)}
        return own | {"type": ""} if key == "logging" else own

    chosen: dict[str, Any] = usable(config)
    for unused in "statsd", "additional_data":
        chosen.pop(unused, None)
    chosen["mjolnir"] |= {"tile_dir": str(tiles), "include_bicycle": False}
    chosen["mjolnir"] |= {"include_pedestrian": False, "shortcuts": False}
    chosen["service_limits"]["trace"] |= {"max_shape": 10**6, "max_distance": 1e8}
    chosen["meili"]["default"]["breakage_distance"] = LONGEST_STEP_M
    return chosen


def build_tiles(extract: Path, tiles: Path) -> bool:
    """In a process of its own, since the builder aborts on a bad file. True if it worked."""
    import subprocess

    import valhalla

    package = Path(valhalla.__file__).parent
    tiles.mkdir()
    (settings := tiles / "build.json").write_text(json.dumps(_configuration(tiles)))
    libraries = [*map(str, package.parent.glob("pyvalhalla*.libs")), os.environ.get("PATH", "")]
    with subprocess.Popen(
        [package / "bin" / "valhalla_build_tiles", "-c", settings, extract],
        cwd=tiles,
        env=os.environ | {"PATH": os.pathsep.join(libraries)},  # where Windows finds its DLLs
        stdin=subprocess.DEVNULL,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
    ) as builder:
        try:
            while builder.poll() is None:
                tell_progress("Building the road graph, once")
                try:
                    builder.wait(0.2)
                except subprocess.TimeoutExpired:
                    continue
        finally:
            builder.kill()
    settings.unlink()
    return builder.returncode == 0 and any(tiles.rglob("*.gph"))


@lru_cache(8)
def _actor(tiles: Path, process: int, thread: int) -> Any:
    """One for each thread, as it keeps state between calls."""
    import tempfile

    import valhalla

    with tempfile.TemporaryDirectory() as folder:
        (settings := Path(folder, "match.json")).write_text(json.dumps(_configuration(tiles)))
        return valhalla.Actor(str(settings))


def trace(tiles: Path, lat: Floats, lon: Floats) -> dict[str, Any] | None:
    """The engine's answer, or None where it finds no way at all."""
    import orjson

    request = {
        "shape": [{"lat": y, "lon": x} for y, x in zip(lat.tolist(), lon.tolist(), strict=True)],
        "costing": "auto",
        "shape_match": "map_snap",
        "filters": {"action": "include", "attributes": _ATTRIBUTES},
    }
    actor = _actor(tiles, os.getpid(), threading.get_ident())
    try:
        answer: dict[str, Any] = orjson.loads(
            actor.trace_attributes(orjson.dumps(request).decode())
        )
    except RuntimeError:
        return None
    return answer if answer.get("edges") else None
