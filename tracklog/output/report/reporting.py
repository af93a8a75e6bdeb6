"""`report`: the trip report as a page or a PDF."""

from datetime import tzinfo
from pathlib import Path
from typing import Unpack

from ...batch import Inputs
from ...drives import Drive
from ...errors import notify
from ...measuring import Keywords
from ...privacy import Hide
from ...quantities import Day, SpeedLimit, check_speed_limit
from ...reading import Places, as_places
from ...units import get_units
from ..files import PathLike, check_writable, format_of, replacing
from ..maps import tile_source
from ..preparing import prepare
from .chart_data import ChartData
from .content import ReportContent
from .early_comparison import start_comparison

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
    """Write the trip report: one page that works offline, or A4 pages if `path` ends in .pdf.

    Args:
        source: A `Drive`, or whatever `analyse` takes: files, folders or a DataFrame.
        path: The file to write, ending in .html or .pdf. "-" is standard output.
        units: "metric", "imperial" or "nautical".
        tz: The zone for all times, such as "Europe/Prague". Else each place has its own.
        title: In place of the route and the dates.
        speed_limit_m_s: Marks and lists what was faster. With `roads`, "posted" takes each road's
            own limit.
        tiles: The address of the street map that the page's reader may switch on, such as
            "https://HOST/{z}/{x}/{y}.png". Else it is OpenStreetMap's.
        hide: Circles to keep out of the report, each as latitude, longitude and radius in metres.
        places: Your own places, or their file. They name the ends of trips, and may be hidden.
        true_totals: Let the figures cover what is hidden too. This can give a hidden place away.
        tiles_credit: The credit that the provider of `tiles` requires.
        format: "html" or "pdf", whatever the ending of `path`.
        trip: Report only the trip of this number.
        keywords: Those of `analyse`, such as `since`, `until`, `roads` and `method`.

    Returns:
        The path that was written.

    Raises:
        ArgumentError: An argument makes no sense, or there is no such trip.
        InputError: A log is refused. To go on without it, and have the report name it, pass the
            `Drive` that `analyse` gives with `on_error`.
        OutputError: The file cannot be written, or is one of the inputs.

    Example:
        A year's driving, without the way to the front door::

            report("logs/", "2025.pdf", since="2025", until="2025", hide=[(49.834, 18.165, 300)])
    """
    ending = format_of(path, REPORT_FORMATS, format)
    check_speed_limit(speed_limit_m_s)
    own_places = as_places(places)
    street_map = tile_source(tiles, tiles_credit)
    if ending == "pdf" and (tiles or tiles_credit):
        notify("a PDF shows no tiles: they are for a page, and --roads draws streets in both")
    check_writable(path, [places])

    period: tuple[Day, Day]
    if isinstance(source, Drive):
        period = (source.options.since, source.options.until)
    else:
        period = (keywords.get("since"), keywords.get("until"))
        if any(period):
            keywords.setdefault("period_tz", tz)
    shown, inputs = prepare(source, path, hide, own_places, true_totals, keywords)

    with replacing(path, (*inputs, places)) as temporary:
        charts = ChartData(shown.of_trip(trip), get_units(units), speed_limit_m_s, period)
        content = ReportContent(charts, own_places, tz, title, start_comparison(charts.shown.drive))
        # Each layout has libraries that take a while to load, and that the other does not need.
        if ending == "pdf":
            from .pdf_report import write_pdf

            write_pdf(content, temporary)
        else:
            from .html_report import render_page

            temporary.write_bytes(render_page(content, street_map).encode())
    return Path(path)
