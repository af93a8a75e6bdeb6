"""The report as A4 pages. Heights are in points."""

from functools import partial
from pathlib import Path

from ..colours import MUTED
from ..pdf import NOTE, TITLE, Pages, TextStyle, pdf_pages
from ..terminal import COMPARISON_KEY, Table
from . import figures
from .chart_data import ChartData
from .content import ReportContent
from .overview import Overview
from .track_figure import draw_track

_SUBTITLE = TextStyle(9, colour=MUTED)
_LEAST_MAP_HEIGHT = 250


def write_pdf(content: ReportContent, path: Path) -> None:
    """Lay the `content` out in a PDF at `path`."""
    charts = content.charts
    with pdf_pages(path, content.title, with_roads=bool(charts.shown.drive.road_map)) as pages:
        _set_opening(pages, content)
        if content.overview:
            _set_period(pages, content, content.overview)
        else:
            _set_journey(pages, charts)
        _set_distributions(pages, charts)
        _set_trips_and_stops(pages, content)
        _set_tables(pages, content.road_tables)
        if content.speed_limit:
            _set_speeding(pages, content)
        _set_record(pages, content)
        if charts.shown.summary.length_m:
            _set_methods(pages, content)


def _set_tables(pages: Pages, tables: dict[str, Table]) -> None:
    for title, table in tables.items():
        pages.heading(title)
        pages.table(table)


def _set_opening(pages: Pages, content: ReportContent) -> None:
    pages.text(content.title, TITLE)
    pages.text(content.subtitle, _SUBTITLE)
    pages.skip(6)
    pages.headlines(content.headlines, places=5)
    pages.text(content.other_means)
    for note in content.likely_range, content.charts.shown.privacy_note, content.refused_note:
        pages.text(note, NOTE)


def _set_map(pages: Pages, charts: ChartData, leave: float) -> None:
    """The map takes the rest of the first page, but for the height to `leave`."""
    height = max(pages.room_left - leave, _LEAST_MAP_HEIGHT)
    pages.figures(height, partial(draw_track, charts=charts), under=54, over=2)


def _set_period(pages: Pages, content: ReportContent, overview: Overview) -> None:
    pages.figures(130, partial(figures.draw_periods, overview=overview), under=20)
    _set_map(pages, content.charts, leave=170)
    _set_tables(pages, content.overview_tables)


def _set_journey(pages: Pages, charts: ChartData) -> None:
    _set_map(pages, charts, leave=280)
    if charts.has_profile("speed"):
        pages.figures(135, partial(figures.draw_speed, charts=charts))
    if charts.has_profile("height"):
        pages.figures(125, partial(figures.draw_elevation, charts=charts))


def _set_distributions(pages: Pages, charts: ChartData) -> None:
    if not charts.rose.any():
        return
    draws = [partial(figures.draw_heading, charts=charts)]
    if charts.speeds.bands:
        draws.insert(0, partial(figures.draw_bands, charts=charts))
    pages.figures(185, *draws, under=22, over=38)


def _set_trips_and_stops(pages: Pages, content: ReportContent) -> None:
    if len(content.trips):
        _set_tables(pages, {"Trips": content.trips_table})
        notes = (content.holes_note, content.doubt_note, content.zone_note)
        pages.text(" ".join(note for note in notes if note), NOTE)
    if len(content.stops):
        _set_tables(pages, {"Stops": content.stops_table})
        pages.text(content.zone_note, NOTE)


def _set_speeding(pages: Pages, content: ReportContent) -> None:
    pages.heading(f"Above {content.speed_limit}")
    if content.speeding_table.rows:
        pages.table(content.speeding_table)
    else:
        pages.text("The limit was never exceeded.")
    pages.text(content.charts.limit_note, NOTE)


def _set_record(pages: Pages, content: ReportContent) -> None:
    pages.heading("The record", keep_with=160)
    pages.table(content.details_table)
    for line in content.repairs:
        pages.text(line)


def _set_methods(pages: Pages, content: ReportContent) -> None:
    pages.heading("How the methods disagree", keep_with=690)  # the section fills a page
    for sentence in content.explanation:
        pages.text(sentence)
    draw = partial(figures.draw_methods, charts=content.charts, comparison=content.comparison)
    pages.figures(180, draw, under=52)
    pages.table(content.methods_table)
    pages.text(COMPARISON_KEY, NOTE)
