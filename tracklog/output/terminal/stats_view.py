"""What `stats` prints: summaries as text for people, and as JSON or CSV."""

import os
from collections.abc import Iterable
from dataclasses import replace
from datetime import UTC, datetime, timedelta, tzinfo
from typing import Any

from ...batch import zone_at
from ...drives import Stats
from ...errors import counted, discreet, without_folders
from ...measuring import Summary
from ...units import UNKNOWN, Units, duration, heading, hours
from ..mode_words import is_mixed, other_means
from ..records import plain, to_csv, to_json
from .devices_view import device_records, devices_table
from .table import Table, bold, paragraph, render

_SPARSE_S = 10
"""From this interval on, corners take about 1 % of a drive's length."""

_POOR_SHARE = 0.05
"""Only noise and repairs let a length be too long. By this share, the log is called poor."""

_LEAST_SHOWN_M = 0.5
"""A shorter length would be shown as 0 m, so it is not spoken of."""

_LEAST_CUT_M = 1
"""What cut corners may have cost is stated from this length on."""

_FIRST_GPS_DAY = datetime(1980, 1, 6, tzinfo=UTC)
_GPS_ROLLOVER = timedelta(weeks=1024)
"""GPS counts weeks in ten bits, so an old receiver starts again after so long."""


def cleaning_line(summary: Summary, units: Units, raw: bool) -> str:
    """A sentence on what separates the length in `summary` from the plain sum of the steps.

    `raw` says that cleaning was switched off.

    >>> from tracklog.units import get_units
    >>> cleaning_line(Summary(length_m=980, raw_length_m=1000), get_units("metric"), raw=False)
    'Cleaning made the length 20 m shorter.'
    """
    if raw:
        return "Nothing was cleaned or bridged."
    effects = []
    if summary.points_dropped:
        effects.append(f"set aside {counted(summary.points_dropped, 'point')}")
    change_m = (summary.length_m or 0) - (summary.raw_length_m or 0)
    if abs(change_m) >= _LEAST_SHOWN_M:
        direction = "longer" if change_m > 0 else "shorter"
        effects.append(f"made the length {units.length(abs(change_m))} {direction}")
    if not effects:
        effects.append("left the length as it was")

    clauses = [f"Cleaning {' and '.join(effects)}"]
    if (summary.bridged_m or 0) >= _LEAST_SHOWN_M:
        clauses.append(f"{units.length(summary.bridged_m)} of the way bridges gaps")
    if (summary.unrecorded_m or 0) >= _LEAST_SHOWN_M:
        clauses.append(f"{units.length(summary.unrecorded_m)} across longer gaps is left out")
    return "; ".join(clauses) + "."


def _sparse_remark(summary: Summary, length_m: float, units: Units) -> str:
    mostly_on_roads = (summary.matched_m or 0) > length_m / 2
    cause = "the likeliest roads are taken" if mostly_on_roads else "corners are cut"
    cut_m = (summary.length_high_m or length_m) - length_m
    longer = f"up to {units.length(cut_m)} longer" if cut_m >= _LEAST_CUT_M else "longer"
    return (
        f"With a fix only every {duration(summary.interval_s)}, {cause}: the true way "
        f"may be {longer}. The top speed is understated."
    )


def remarks(summary: Summary, units: Units) -> list[str]:
    """What a reader should know of the figures in `summary`, beyond the warnings."""
    found = []
    low_m, length_m = summary.length_low_m, summary.length_m or 0
    if low_m is not None and length_m - low_m > _POOR_SHARE * length_m:
        found.append(
            "The positions in this log are poor, and needed much repair. Go by the likely range "
            "of the length, and do not rely on the top speed."
        )
    if summary.length_m and (summary.interval_s or 0) >= _SPARSE_S:
        found.append(_sparse_remark(summary, summary.length_m, units))
    if summary.end and _FIRST_GPS_DAY <= summary.end < datetime.now(UTC) - _GPS_ROLLOVER:
        found.append(
            "An old receiver may date a log 1,024 weeks early. If this one did, use "
            "--shift-time 1024w."
        )
    return found


def length_range(summary: Summary, units: Units) -> str:
    """The likely range of the length in `summary`, as "13.80 km to 13.90 km"."""
    if not summary.length_high_m:
        return UNKNOWN
    return f"{units.length(summary.length_low_m)} to {units.length(summary.length_high_m)}"


def _local(time: datetime | None, zone: tzinfo, pattern: str) -> str:
    return time.astimezone(zone).strftime(pattern) if time else UNKNOWN


def _time_text(summary: Summary) -> str:
    """The elapsed time, and in brackets how it was spent."""
    spent_s = {
        "moving": summary.moving_s,
        "stopped": summary.stopped_s,
        "unrecorded": summary.unrecorded_s,
    }
    parts = [f"{name} {duration(seconds)}" for name, seconds in spent_s.items() if seconds]
    elapsed = duration(summary.elapsed_s)
    return f"{elapsed} ({', '.join(parts)})" if parts else elapsed


def details(
    summary: Summary, units: Units, zone: tzinfo, receivers_cover_all: bool
) -> list[tuple[str, ...]]:
    """The label and text of each known figure in `summary`, with times in `zone`.

    The mean speed and the heading say little of several trips, and are then left out. So is the
    receiver's length, unless `receivers_cover_all` says that every file has it. Beside other means
    of travel the driving comes first, and the figures of all travel follow under a heading.
    """
    if summary.trips > 1:
        summary = replace(summary, mean_speed_m_s=None, heading_deg=None)
    if not receivers_cover_all:
        summary = replace(summary, receiver_length_m=None)
    length, speed, height = units.length, units.speed, units.near
    top_source = "the receiver" if summary.top_speed_source == "receiver" else "positions"
    time_pattern = f"%Y-%m-%d %H:%M:%S {zone}"
    means = [(words.capitalize(), length(metres)) for words, metres in other_means(summary).items()]
    whole_length = f"{length(summary.length_m)} (raw {length(summary.raw_length_m)})"
    top_speed = f"{speed.text(summary.top_speed_m_s, 1)} (from {top_source})"
    if is_mixed(summary):
        opening = [
            ("Driven", length(summary.driven_m)),
            ("Top speed driven", speed.text(summary.driven_top_speed_m_s, 1)),
            *means,
            ("All travel",),
            ("Length", whole_length),
        ]
    else:
        opening = [("Length", whole_length), *means]
    rows: list[tuple[str, ...]] = [
        *opening,
        ("Likely range", f"{length_range(summary, units)} (nine times in ten)"),
        ("On roads", length(summary.matched_m)),
        ("Receiver's length", length(summary.receiver_length_m)),
        ("Start", _local(summary.start, zone, time_pattern)),
        ("End", _local(summary.end, zone, time_pattern)),
        ("Time", _time_text(summary)),
        ("Mean speed", speed.text(summary.mean_speed_m_s, 1)),
        ("Moving speed", speed.text(summary.moving_speed_m_s, 1)),
        ("Top speed", top_speed),
        ("Heading", f"{heading(summary.heading_deg)}, start to end"),
        ("Climb", f"{height.text(summary.ascent_m)} up, {height.text(summary.descent_m)} down"),
        ("Trips", f"{summary.trips:,}, with {counted(summary.stops, 'stop')}"),
        ("Points", f"{summary.points:,}"),
    ]
    return [row for row in rows if not row[-1].startswith(UNKNOWN)]


def _short_names(sources: Iterable[str]) -> list[str]:
    """The `sources` without the folders that they all share."""
    names = list(sources)
    shared_start = os.path.commonprefix(names)  # noqa: RUF071  # a source need not be a path
    shared_folders = shared_start[: shared_start.rfind(os.sep) + 1]
    return [name.removeprefix(shared_folders) for name in names]


def _travel_cells(summary: Summary, units: Units) -> list[str]:
    return [
        units.far.value(summary.length_m, 2),
        hours(summary.moving_s),
        units.speed.value(summary.moving_speed_m_s),
        units.speed.value(summary.top_speed_m_s),
    ]


def _driving_cells(summary: Summary, units: Units) -> list[str]:
    other_m = sum(other_means(summary).values())
    return [
        units.far.value(summary.driven_m, 2),
        units.speed.value(summary.driven_top_speed_m_s),
        units.far.value(other_m, 2) if other_m else "",
    ]


def _files_table(stats: Stats, units: Units, zone: tzinfo) -> Table:
    far, speed = units.far.name, units.speed.name
    if is_mixed(stats.total):
        headers = [f"Driven\n{far}", f"Top driven\n{speed}", f"Other means\n{far}"]
        cells_of = _driving_cells
    else:
        headers = [f"Length\n{far}", "Moving\nh:min", f"Speed\n{speed}", f"Top\n{speed}"]
        cells_of = _travel_cells
    names = _short_names(file.source for file in stats.files)
    rows = [
        [name, _local(file.summary.start, zone, "%Y-%m-%d"), *cells_of(file.summary, units)]
        for name, file in zip(names, stats.files, strict=True)
    ]
    return Table(["File", "Date", *headers], "wl" + "r" * len(headers), rows)


def stats_text(stats: Stats, units: Units, tz: str | None, raw: bool) -> str:
    """`stats` for the terminal: rows for several files and devices, the total, and remarks.

    Times are shown in the zone `tz`. `raw` says that cleaning was switched off.
    """
    zone = zone_at(*stats.origin, tz)
    if len(stats.files) > 1:
        text = render(_files_table(stats, units, zone)) + "\n"
        title = f"Total of {len(stats.files)} files"
    else:
        text = ""
        title = stats.files[0].source
    if len(stats.devices) > 1:
        text += render(devices_table(stats, units)) + "\n"
    for line in paragraph(title).splitlines():
        text += bold(line) + "\n"

    figures = details(stats.total, units, zone, stats.receivers_cover_all)
    if len(stats.devices) == 1:
        figures.append(("Device", str(stats.devices[0].device)))
    elif stats.devices:
        figures.append(("Devices", f"{len(stats.devices):,}, each measured by itself"))
    figures.append(("Method", f"{stats.method}, {stats.ellipsoid}"))
    text += render(Table((), "lw", figures))
    sentences = [cleaning_line(stats.total, units, raw), *remarks(stats.total, units)]
    return f"{text}\n{paragraph(' '.join(sentences))}"


def refusals(stats: Stats, hiding: bool = False) -> dict[str, list[Any]]:
    """What was repaired, refused and passed over in `stats`, as keys of a JSON document.

    When `hiding` places, folders and values quoted from the logs are left out.
    """
    return {
        "warnings": [discreet(warning) if hiding else warning for warning in stats.warnings],
        "errors": [str(discreet(error) if hiding else error) for error in stats.errors],
        "passed_over": [
            {"source": without_folders(source) if hiding else source, "reason": reason}
            for source, reason in stats.passed_over
        ],
    }


def stats_json(stats: Stats) -> str:
    """`stats` as JSON, with the keys that docs/conventions.md lists."""
    document = {
        "method": stats.method,
        "ellipsoid": str(stats.ellipsoid),
        "files": [{"source": file.source, **vars(file.summary)} for file in stats.files],
        "total": stats.total,
        **refusals(stats),
        "devices": device_records(stats),
    }
    return to_json(document)


def stats_csv(stats: Stats) -> str:
    """`stats` as CSV: a row for each file, and one for the total if there are several."""
    rows = [{"source": file.source, **plain(file.summary)} for file in stats.files]
    if len(stats.files) > 1:
        rows.append({"source": "total", **plain(stats.total)})
    return to_csv(rows, ["source", *stats.total.keys()])
