"""The report as one self-contained HTML page, from the template `assets/report.html`."""

import math
from importlib.resources import files
from typing import NamedTuple

import jinja2
from markupsafe import Markup

from ...arrays import Floats
from ...roads import ROADS_CREDIT
from ...units import duration
from ...version import __version__
from ..maps import TileSource, leaflet_file
from ..terminal import COMPARISON_KEY
from .content import ReportContent
from .script_data import script_data
from .thinning import DASHED

_ROSE_RADIUS = 100
"""That of the outer ring in the template's SVG."""

_PETAL_SHARE = 0.9
"""Of its sector's width, so that neighbours do not touch."""


class _Petal(NamedTuple):
    svg_path: str
    heading_deg: float
    share: float


def render_page(content: ReportContent, tiles: TileSource) -> str:
    """The HTML of the `content`. Its reader may switch on a street map from `tiles`."""
    environment = jinja2.Environment(
        autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":"), "allow_nan": False}
    template = environment.from_string(_asset("report.html"))
    return template.render(
        report=content,
        charts=content.charts,
        data=script_data(content, tiles),
        petals=_petals(content.charts.rose),
        has_bridged_gap=(content.charts.profile["link"] == DASHED).any(),
        comparison_key=COMPARISON_KEY,
        roads_credit=ROADS_CREDIT,
        version=__version__,
        asset=lambda name: Markup(_asset(name)),
        leaflet=lambda name: Markup(leaflet_file(name)),
        duration=duration,
    )


def _asset(name: str) -> str:
    return (files(__package__) / "assets" / name).read_text(encoding="utf-8")


def _petals(rose: Floats) -> list[_Petal]:
    """One for each sector, or none if nothing moved. The longest reaches the outer ring."""
    if not rose.any():
        return []
    sector_deg = 360 / rose.size
    petals = []
    for number, share in enumerate(rose):
        radius = _ROSE_RADIUS * share / rose.max()
        heading_deg = number * sector_deg
        start = _svg_point(radius, heading_deg - _PETAL_SHARE * sector_deg / 2)
        end = _svg_point(radius, heading_deg + _PETAL_SHARE * sector_deg / 2)
        path = f"M0 0L{start}A{radius:.1f} {radius:.1f} 0 0 1 {end}Z"
        petals.append(_Petal(path, heading_deg, share))
    return petals


def _svg_point(radius: float, heading_deg: float) -> str:
    """North is up, where SVG's y is negative."""
    angle = math.radians(heading_deg)
    return f"{radius * math.sin(angle):.1f} {-radius * math.cos(angle):.1f}"
