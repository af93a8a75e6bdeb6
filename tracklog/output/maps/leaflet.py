"""What a page needs to show a map: Leaflet's own files, and the backdrop as JSON."""

import re
from pathlib import Path
from typing import Any

import numpy as np
from xstatic.pkg import leaflet

from ...roads import ROADS_CREDIT, ROADS_LINK
from .backdrop import Backdrop
from .polylines import Layer
from .world import SEA

_STEPS_PER_DEGREE = 100_000
"""About a metre each. Small whole numbers take less room in a page than coordinates do."""


def leaflet_file(name: str) -> str:
    """The text of `leaflet.js` or `leaflet.css`, without references to files that stay behind.

    >>> "images/" in leaflet_file("leaflet.css")
    False
    """
    text = Path(leaflet.BASE_DIR, name).read_text(encoding="utf-8")
    text = re.sub(r"url\(images/[^)]*\)", "none", text)
    return re.sub(r"//# sourceMappingURL=\S+", "", text)


def backdrop_json(backdrop: Backdrop) -> dict[str, Any]:
    """The `backdrop` in JSON's own types, for `addBackdrop` and `addNames` in a page's script."""
    sea = None
    if box := backdrop.sea:
        sea = {"colour": SEA, "corners": [[box.south, box.west], [box.north, box.east]]}
    return {
        "sea": sea,
        "layers": [_layer_json(layer) for layer in backdrop.layers],
        "stepsPerDegree": _STEPS_PER_DEGREE,
        "labels": backdrop.street_labels,
        "credit": {"text": ROADS_CREDIT, "link": ROADS_LINK} if backdrop.with_roads else None,
    }


def _layer_json(layer: Layer) -> dict[str, Any]:
    """`steps` lead from each vertex to the next, in y and x by turns. `sizes` part the lines."""
    yx = (layer.lines.xy[:, ::-1] * _STEPS_PER_DEGREE).round().astype(int)
    runs = layer.lines.runs
    return {
        "steps": np.diff(yx, axis=0, prepend=0).ravel().tolist(),
        "sizes": (runs.stop - runs.start).tolist(),
        "colour": layer.colour,
        "width": layer.width,
        "dashed": layer.dashed,
    }
