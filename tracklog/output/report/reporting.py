"""`report`: the trip report as a page or a PDF."""

from datetime import tzinfo
from pathlib import Path
from typing import Unpack

from ...drives import Drive, Hide, Inputs, as_drive, visible
from ...errors import ArgumentError
from ...logbook import Places, as_places, hidden_circles
from ...measuring import Keywords
from ...units import get_units
from ..files import PathLike, format_of, replacing
from .chart_data import ChartData
from .content import ReportContent

REPORT_FORMATS = ("html", "htm", "pdf")


def report(
    source: Drive | Inputs,
    path: PathLike,
    *,
    units: str = "metric",
    tz: str | tzinfo | None = None,
    title: str | None = None,
    speed_limit_m_s: float | None = None,
    tiles: str | None = None,
    hide: Hide = (),
    places: Places = None,
    **keywords: Unpack[Keywords],
) -> Path:
    """Write the trip report: a self-contained page, or A4 pages if `path` ends in .pdf.

    `tiles` is the URL pattern of the street map that the page's reader may switch on. `hide` lists
    circles (lat, lon, radius_m) to leave out, as do hidden `places`.
    """
    ending = format_of(path, REPORT_FORMATS)
    if speed_limit_m_s is not None and not speed_limit_m_s > 0:
        raise ArgumentError("the speed limit must be above zero")
    own, drive = as_places(places), as_drive(source, keywords)
    with replacing(path, (*drive.input_paths, places)) as temporary:
        charts = ChartData(visible(drive, hidden_circles(hide, own)), get_units(units))
        content = ReportContent(charts, own, tz, speed_limit_m_s, title)
        if ending == "pdf":
            from .pdf import write_pdf

            write_pdf(content, temporary)
        else:
            from .page import render_page

            temporary.write_bytes(render_page(content, tiles).encode())
    return Path(path)
