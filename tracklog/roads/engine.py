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

_LONGEST_ROAD_M = 60_000
"""The engine looks for no longer road between two points: half an hour on a motorway."""

WINDING_RATIOS = (5, 15)
"""Nor for one that is more times the straight line: at first, and if that leaves a break.

The second finds hairpin bends, but takes twice as long. A higher one found no more real roads.
"""

_LONGEST_STRETCH_M = 1e8
"""In effect no limit. The engine's own, 200 km, is meant to protect a public server."""

_ATTRIBUTES = (
    "shape",
    "edge.way_id",
    "edge.forward",
    "edge.begin_shape_index",
    "edge.end_shape_index",
    "matched.point",
    "matched.type",
    "matched.edge_index",
)

Answer = dict[str, Any]
"""The JSON of Valhalla's `trace_attributes`, with `shape`, `edges` and `matched_points`."""


def engine_version() -> str:
    """Valhalla's version. Without it or osmium, an `ArgumentError` says what to install."""
    if not (find_spec("valhalla") and find_spec("osmium")):
        raise ArgumentError('roads need Valhalla and osmium: pip install "tracklog[roads]"')
    import valhalla

    return str(valhalla.__version__)


def _local_defaults(section: dict[str, Any]) -> dict[str, Any]:
    """A section of Valhalla's defaults, without its logging and the paths of a server."""
    from valhalla.valhalla_build_config import Optional

    kept: dict[str, Any] = {}
    for key, value in section.items():
        if isinstance(value, dict):
            kept[key] = _local_defaults(value)
        elif isinstance(value, str) and value.startswith("/data"):
            kept[key] = ""
        elif not isinstance(value, Optional):  # which marks a setting that has no default
            kept[key] = value
    if "logging" in kept:
        kept["logging"]["type"] = ""
    return kept


def _write_configuration(path: Path, tiles: Path, winding_ratio: int = WINDING_RATIOS[0]) -> None:
    from valhalla.valhalla_build_config import config as defaults

    config = _local_defaults(defaults)
    config.pop("statsd", None)
    config.pop("additional_data", None)
    builder = config["mjolnir"]
    builder["tile_dir"] = str(tiles)
    # Paths, cycleways and the shortcuts of long routes would only make the graph larger.
    builder["include_bicycle"] = False
    builder["include_pedestrian"] = False
    builder["shortcuts"] = False
    config["service_limits"]["trace"]["max_distance"] = _LONGEST_STRETCH_M
    config["meili"]["default"]["breakage_distance"] = _LONGEST_ROAD_M
    config["meili"]["default"]["max_route_distance_factor"] = winding_ratio
    path.write_text(json.dumps(config))


def build_tiles(extract: Path, tiles: Path) -> bool:
    """Build the graph of `extract` in the new folder `tiles`. True if it worked.

    The builder runs in a process of its own, since it aborts on a bad file.
    """
    import subprocess

    import valhalla

    package = Path(valhalla.__file__).parent
    tiles.mkdir()
    settings = tiles / "build.json"
    _write_configuration(settings, tiles)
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


@lru_cache(16)
def _actor(tiles: Path, winding_ratio: int, process: int, thread: int) -> Any:
    """The matcher for a graph. It keeps state, so each `process` and `thread` has its own."""
    import tempfile

    import valhalla

    with tempfile.TemporaryDirectory() as folder:
        settings = Path(folder, "match.json")
        _write_configuration(settings, tiles, winding_ratio)
        return valhalla.Actor(str(settings))


def trace(tiles: Path, lat: Floats, lon: Floats, winding_ratio: int) -> Answer | None:
    """A car's likeliest way through `lat` and `lon` in the graph `tiles`, if there is one.

    Between two points, it is at most `winding_ratio` times as long as the straight line.
    """
    import orjson

    request = {
        "shape": [{"lat": y, "lon": x} for y, x in zip(lat.tolist(), lon.tolist(), strict=True)],
        "costing": "auto",
        "shape_match": "map_snap",
        "filters": {"action": "include", "attributes": _ATTRIBUTES},
    }
    actor = _actor(tiles, winding_ratio, os.getpid(), threading.get_ident())
    try:
        answer: Answer = orjson.loads(actor.trace_attributes(orjson.dumps(request).decode()))
    except RuntimeError:
        return None
    return answer if answer.get("edges") else None
