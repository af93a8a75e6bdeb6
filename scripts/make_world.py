"""Write the coasts and borders from Natural Earth, as the npm package world-atlas has them.

npm pack world-atlas@2.0.2 && tar xzf world-atlas-2.0.2.tgz && python -m scripts.make_world package
"""

import json
import sys
from collections import Counter
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

TARGET = Path(__file__).parents[1] / "tracklog/geodesy/data/world.npz"
PER_DEGREE = 500


def _topology(path: Path, name: str) -> tuple[list[NDArray[Any]], list[list[int]]]:
    """The arcs of a TopoJSON file in degrees, and the arcs that make up each ring."""
    file = json.loads(path.read_text())
    scale, shift = (file["transform"][key] for key in ("scale", "translate"))
    shapes = file["objects"][name]["geometries"]
    polygons = (p for s in shapes for p in ([s["arcs"]] if s["type"] == "Polygon" else s["arcs"]))
    arcs = [np.cumsum(arc, axis=0) * scale + shift for arc in file["arcs"]]
    return arcs, [ring for polygon in polygons for ring in polygon]


def _packed(name: str, lines: list[NDArray[Any]]) -> dict[str, Any]:
    """Longitudes run on past ±180°. A ring round the pole is closed by way of the pole."""
    for i, line in enumerate(lines):
        line[:, 0] = np.unwrap(line[:, 0], period=360)
        if abs(line[-1, 0] - line[0, 0]) > 359:
            lines[i] = np.vstack([line, (line[-1, 0], -90), (line[0, 0], -90), line[0]])
    steps = np.diff(np.round(np.vstack(lines) * PER_DEGREE), axis=0, prepend=0)
    sizes = np.array([len(line) for line in lines], np.int32)
    return {name: steps.T.astype(np.int32).copy(), f"{name}_sizes": sizes}


def main(folder: Path) -> None:
    arcs, rings = _topology(folder / "land-10m.json", "land")
    land = [np.vstack([arcs[i] if i >= 0 else arcs[~i][::-1] for i in ring]) for ring in rings]
    arcs, rings = _topology(folder / "countries-10m.json", "countries")
    uses = Counter(max(i, ~i) for ring in rings for i in ring)
    borders = [arcs[i] for i, count in uses.items() if count > 1]
    parts = _packed("land", land) | _packed("border", borders)
    np.savez_compressed(TARGET, per_degree=PER_DEGREE, **parts)
    print(f"{TARGET.stat().st_size:,} bytes")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
