"""The report as A4 pages."""

from functools import partial
from pathlib import Path

from ..terminal import COMPARISON_KEY, Table
from . import figures
from .content import MOST_TRIP_ROWS, ReportContent, cut_short
from .figures import MUTED
from .map_figure import draw_track
from .pages import MARGIN, Pages, pdf_pages


def _set_tables(pages: Pages, tables: dict[str, Table]) -> None:
    for title, table in tables.items():
        pages.heading(title)
        pages.table(cut_short(table))


def _set_opening(pages: Pages, content: ReportContent) -> None:
    charts = content.charts
    pages.text(content.title, 17, "bold")
    pages.text(content.subtitle, 9, colour=MUTED)
    pages.y += 6
    for i, (label, value) in enumerate(content.headlines):
        pages.write(MARGIN + i * pages.room / 5, label, colour=MUTED)
        pages.write(MARGIN + i * pages.room / 5, value, 13, 12.5, "bold")
    pages.y += 32
    for note in content.likely_range, charts.shown.privacy_note, content.left_out:
        pages.text(note, 7.5, colour=MUTED)
    if content.overview:
        pages.drawings(130, partial(figures.draw_periods, overview=content.overview), under=20)
    height = max(pages.height - MARGIN - pages.y - (170 if content.overview else 280), 250)
    pages.drawings(height, partial(draw_track, charts=charts), under=54, over=2)
    if content.overview:
        _set_tables(pages, content.overview.tables)
    else:
        for column, height, draw in (
            ("speed", 135, figures.draw_speed),
            ("height", 125, figures.draw_elevation),
        ):
            if charts.has_profile(column):
                pages.drawings(height, partial(draw, charts=charts))
    if charts.rose.any():
        draws = [figures.draw_bands] * bool(charts.bands) + [figures.draw_heading]
        pages.drawings(185, *(partial(draw, charts=charts) for draw in draws), under=22, over=38)


def _set_details(pages: Pages, content: ReportContent) -> None:
    charts = content.charts
    if len(content.trips):
        pages.heading("Trips")
        pages.table(cut_short(content.trips_table, MOST_TRIP_ROWS))
        pages.text(f"{content.holes_note} {content.zone_note}".strip(), 7.5, colour=MUTED)
    if len(content.stops):
        _set_tables(pages, {"Stops": content.stops_table})
        pages.text(content.zone_note, 7.5, colour=MUTED)
    _set_tables(pages, content.road_tables)
    if content.speed_limit:
        pages.heading(f"Above {content.speed_limit}")
        if content.speeding_table.rows:
            pages.table(cut_short(content.speeding_table))
        else:
            pages.text("The limit was never exceeded.")
        pages.text(charts.limit_note, 7.5, colour=MUTED)
    pages.heading("The record", 160)
    pages.table(content.details)
    for line in content.repairs:
        pages.text(line)
    if charts.shown.summary.length_m:
        pages.heading("How the methods disagree", 690)
        for sentence in content.explanation:
            pages.text(sentence)
        pages.drawings(
            180,
            partial(figures.draw_methods, charts=charts, comparison=content.comparison),
            under=52,
        )
        pages.table(content.methods_table)
        pages.text(COMPARISON_KEY, 7.5, colour=MUTED)


def write_pdf(content: ReportContent, path: Path) -> None:
    with pdf_pages(path, content.title, bool(content.charts.shown.drive.road_map)) as pages:
        _set_opening(pages, content)
        _set_details(pages, content)
