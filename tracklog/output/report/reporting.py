"""`report`: the trip report as a page or a PDF."""

from datetime import tzinfo
from pathlib import Path
from typing import Unpack

from ...batch import Inputs
from ...drives import Drive
from ...measuring import Keywords
from ...privacy import Hide
from ...quantities import Day, SpeedLimit, check_speed_limit
from ...reading import Places, as_places
from ...units import get_units
from ..files import PathLike, check_writable, format_of, replacing
from ..preparing import prepare
from .chart_data import ChartData
from .content import ReportContent
from .tiles import tile_source

REPORT_FORMATS = ("html", "htm", "pdf")


def report(
    source: Drive | Inputs,
    path: PathLike,
    *,
    units: str = "metric",
    tz: str | tzinfo | None = None,
    title: str | None = None,
    speed_limit_m_s: SpeedLimit = None,
    tiles: str | None = None,
    hide: Hide = (),
    places: Places = None,
    true_totals: bool = False,
    tiles_credit: str | None = None,
    format: str | None = None,
    trip: int | None = None,
    **keywords: Unpack[Keywords],
) -> Path:
    """Write the trip report: a self-contained page, or A4 pages if `path` ends in .pdf.

    `speed_limit_m_s` may be "posted", with `roads`. `trip` chooses one trip by its number.
    `tiles` is the URL pattern of the street map that the page's reader may switch on, and
    `tiles_credit` its credit. `hide`, `places`, `true_totals` and `format` are as in `export`.
    """
    ending = format_of(path, REPORT_FORMATS, format)
    check_speed_limit(speed_limit_m_s)
    own, source_of_tiles = as_places(places), tile_source(tiles, tiles_credit)
    check_writable(path, [places])
    period: tuple[Day, Day] = keywords.get("since"), keywords.get("until")
    if isinstance(source, Drive):
        period = source.options.since, source.options.until
    elif any(period):
        keywords.setdefault("period_tz", tz)
    shown, inputs = prepare(source, path, hide, own, true_totals, keywords)
    with replacing(path, (*inputs, places)) as temporary:
        charts = ChartData(shown.of_trip(trip), get_units(units), speed_limit_m_s, period)
        content = ReportContent(charts, own, tz, title)
        _ = content.comparing
        if ending == "pdf":
            from .pdf import write_pdf

            write_pdf(content, temporary)
        else:
            from .page import render_page

            temporary.write_bytes(render_page(content, source_of_tiles).encode())
    return Path(path)
