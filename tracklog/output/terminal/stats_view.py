"""Summaries for people."""

import os
from collections.abc import Iterable
from dataclasses import replace
from datetime import UTC, datetime, timedelta, tzinfo
from itertools import takewhile
from typing import Any

from ...batch import zone_at
from ...drives import Stats
from ...errors import counted, discreet, without_folders
from ...measuring import Summary
from ...units import UNKNOWN, Units, duration, heading, hours, moment
from ..records import plain, to_csv, to_json
from ..text import printable
from .table import Table, bold, paragraph, render

_SPARSE_S = 10
"""From this interval on, corners take about 1 % of a drive's length."""

_FIRST_GPS_DAY = datetime(1980, 1, 6, tzinfo=UTC)


def cleaning_line(summary: Summary, units: Units, raw: bool) -> str:
    """What separates the length from the plain sum of the steps."""
    if raw:
        return "Nothing was cleaned or bridged."
    bridged = summary.bridged_m or 0
    change = (summary.length_m or 0) - (summary.raw_length_m or 0)
    done = [
        summary.points_dropped and f"set aside {counted(summary.points_dropped, 'point')}",
        abs(change) >= 0.5
        and f"made the length {units.length(abs(change))} {'longer' if change > 0 else 'shorter'}",
    ]
    sentence = f"Cleaning {' and '.join(d for d in done if d) or 'left the length as it was'}"
    if bridged >= 0.5:
        sentence += f"; {units.length(bridged)} of the way bridges gaps"
    if (summary.unrecorded_m or 0) >= 0.5:
        sentence += f"; {units.length(summary.unrecorded_m)} across longer gaps is left out"
    return sentence + "."


def remarks(summary: Summary, units: Units) -> list[str]:
    """What a reader should know of the figures, though nothing is wrong with the log."""
    found = []
    if (summary.interval_s or 0) >= _SPARSE_S and summary.length_m:
        cut = (summary.length_high_m or summary.length_m) - summary.length_m
        more = f"up to {units.length(cut)} " if cut >= 1 else ""
        on_roads = 2 * (summary.matched_m or 0) > summary.length_m
        cause = "the likeliest roads are taken" if on_roads else "corners are cut"
        found.append(
            f"With a fix only every {duration(summary.interval_s)}, {cause}: the true way "
            f"may be {more}longer. The top speed is understated."
        )
    if summary.end and _FIRST_GPS_DAY <= summary.end < datetime.now(UTC) - timedelta(weeks=1024):
        found.append(
            "An old receiver may date a log 1,024 weeks early. If this one did, use "
            "--shift-time 1024w."
        )
    return found


def length_range(summary: Summary, units: Units) -> str:
    low, high = summary.length_low_m, summary.length_high_m
    return f"{units.length(low)} to {units.length(high)}" if high else UNKNOWN


def _local(time: datetime | None, zone: tzinfo, pattern: str) -> str:
    return moment(time and time.astimezone(zone), pattern)


def details(
    summary: Summary, units: Units, zone: tzinfo, receivers_cover_all: bool
) -> list[tuple[str, str]]:
    """Label and text of each figure that is known, and that means something for so many trips."""
    s, speed = summary, units.speed
    if s.trips > 1:
        s = replace(s, mean_speed_m_s=None, heading_deg=None)
    if not receivers_cover_all:
        s = replace(s, receiver_length_m=None)
    times = {"moving": s.moving_s, "stopped": s.stopped_s, "unrecorded": s.unrecorded_s}
    split = ", ".join(f"{name} {duration(t)}" for name, t in times.items() if t)
    source = "the receiver" if s.top_speed_source == "receiver" else "positions"
    rows = [
        ("Length", f"{units.length(s.length_m)} (raw {units.length(s.raw_length_m)})"),
        ("Likely range", f"{length_range(s, units)} (nine times in ten)"),
        ("On roads", units.length(s.matched_m)),
        ("On foot", units.length(s.on_foot_m or None)),
        ("Receiver's length", units.length(s.receiver_length_m)),
        ("Start", _local(s.start, zone, f"%Y-%m-%d %H:%M:%S {zone}")),
        ("End", _local(s.end, zone, f"%Y-%m-%d %H:%M:%S {zone}")),
        ("Time", duration(s.elapsed_s) + (f" ({split})" if split else "")),
        ("Mean speed", speed.text(s.mean_speed_m_s, 1)),
        ("Moving speed", speed.text(s.moving_speed_m_s, 1)),
        ("Top speed", f"{speed.text(s.top_speed_m_s, 1)} (from {source})"),
        ("Heading", f"{heading(s.heading_deg)}, start to end"),
        ("Climb", f"{units.near.text(s.ascent_m)} up, {units.near.text(s.descent_m)} down"),
        ("Trips", f"{s.trips:,}, with {counted(s.stops, 'stop')}"),
        ("Points", f"{s.points:,}"),
    ]
    return [row for row in rows if not row[1].startswith(UNKNOWN)]


def short_names(sources: Iterable[str]) -> list[str]:
    """The sources without the folder that they share."""
    names = list(sources)
    folders = zip(*(name.split(os.sep)[:-1] for name in names), strict=False)
    shared = len(list(takewhile(lambda level: len(set(level)) == 1, folders)))
    return [name.split(os.sep, shared)[-1] for name in names]


def stats_text(stats: Stats, units: Units, tz: str | None, raw: bool) -> str:
    zone, text = zone_at(*stats.origin, tz), ""
    if len(stats.files) > 1:

        def row(name: str, s: Summary) -> list[str]:
            speeds = map(units.speed.value, (s.moving_speed_m_s, s.top_speed_m_s))
            day = _local(s.start, zone, "%Y-%m-%d")
            return [name, day, units.far.value(s.length_m, 2), hours(s.moving_s), *speeds]

        names = short_names(file.source for file in stats.files)
        rows = [row(name, file.summary) for name, file in zip(names, stats.files, strict=True)]
        speed = units.speed.name
        headers = ["File", "Date", f"Length\n{units.far.name}", "Moving\nh:min"]
        headers += [f"Speed\n{speed}", f"Top\n{speed}"]
        text = render(Table(headers, "wlrrrr", rows)) + "\n"
    title = stats.files[0].source if len(stats.files) == 1 else f"Total of {len(stats.files)} files"
    figures = [
        *details(stats.total, units, zone, stats.receivers_cover_all),
        ("Method", f"{stats.method}, {stats.ellipsoid}"),
    ]
    text += "".join(bold(line) + "\n" for line in paragraph(printable(title)).splitlines())
    text += render(Table((), "lw", figures))
    closing = [cleaning_line(stats.total, units, raw), *remarks(stats.total, units)]
    return f"{text}\n{paragraph(' '.join(closing))}"


def refusals(stats: Stats, hiding: bool = False) -> dict[str, list[Any]]:
    """What was repaired, refused and passed over, for JSON."""
    return {
        "warnings": [discreet(w) if hiding else w for w in stats.warnings],
        "errors": [str(discreet(error) if hiding else error) for error in stats.errors],
        "passed_over": [
            {"source": without_folders(source) if hiding else source, "reason": reason}
            for source, reason in stats.passed_over
        ],
    }


def stats_json(stats: Stats) -> str:
    files = [{"source": file.source} | vars(file.summary) for file in stats.files]
    head = {"method": stats.method, "ellipsoid": str(stats.ellipsoid)}
    return to_json(head | {"files": files, "total": stats.total} | refusals(stats))


def stats_csv(stats: Stats) -> str:
    total = [("total", stats.total)] * (len(stats.files) > 1)
    rows = [{"source": name} | plain(summary) for name, summary in [*stats.files, *total]]
    return to_csv(rows, ["source", *stats.total.keys()])
