"""The shortcut for regular points gives exactly what the scanner gives without it."""

import numpy as np
import pytest
from helpers import read

import tracklog
from tracklog.reading.formats.gpx import points as document
from tracklog.reading.formats.gpx.markup import Text

POINTS = (
    '<trkpt lat="49.{i:04}" lon="-18.{i}"><ele>{i}.5</ele><time>{time}Z</time></trkpt>',
    '<trkpt lon="18.{i}" lat="-4.{i}">\r\n <time>{time}.25</time>\r\n <speed>{i}</speed>\r\n'
    " <fix>3d</fix><sat>{i}</sat><hdop>1.{i}</hdop>\r\n</trkpt>\r\n",
    '<trkpt lat="4.{i}" lon="1.{i}">\n <time>{time}Z</time>\n <extensions><power>{i}</power>'
    "<g:TrackPointExtension>\n  <g:hr>9{i}</g:hr><g:Speed>{i}.5</g:Speed><g:course>{i}</g:course>"
    "\n </g:TrackPointExtension></extensions>\n</trkpt>\n",
)
SLIPS = [
    *(b"", b"\0", b"\x01", b" ", b"\n", b",", b"7", b"-", b"999", b'"', b"<", b">", b"x", b"&#49;"),
    *(b"<!--\n-->", b"</trkseg><trkseg>", b"<extensions>", b"<ele>1</ele>", b"</trkpt>"),
]


def log_of(point, before="<trk><trkseg>", after="</trkseg></trk>"):
    points = (point.format(i=i, time=f"2025-05-14T07:{i // 60:02}:{i % 60:02}") for i in range(300))
    return f"<?xml version='1.0'?>\n<gpx>{before}{''.join(points)}{after}</gpx>".encode()


def outcome(data, size):
    try:
        log = read(data, _chunk_bytes=size)
    except tracklog.InputError as error:
        return str(error)
    return log.warnings, {name: column.tobytes() for name, column in log.arrays.items()}


@pytest.mark.parametrize("size", [24_000, 1 << 20])
@pytest.mark.parametrize("point", POINTS)
def test_any_slip_reads_alike_with_and_without(point, size, monkeypatch):
    rng, whole, runs, find = np.random.default_rng(size), log_of(point), [], document.regular_runs
    files = [
        whole,
        log_of(point, "<extensions>", "</extensions>"),
        log_of(point, "<wpt lat='1' lon='2'>"),
    ]
    for slip in SLIPS * 6:
        data = whole[: -rng.integers(1, 40)]
        for at in rng.integers(len(whole), size=rng.integers(1, 5)):
            data = data[:at] + slip + data[at + rng.integers(2) :]
        files.append(data)
    monkeypatch.setattr(document, "regular_runs", lambda text: runs.append(find(text)) or runs[-1])
    found = [outcome(data, size) for data in files]
    assert sum(map(bool, runs)) > len(files) / 2
    assert max(some.inner_counts.size for some in runs if some) > 2
    monkeypatch.setattr(document, "regular_runs", lambda text: None)
    assert found == [outcome(data, size) for data in files]


@pytest.mark.parametrize(
    "inside",
    [
        "<a:speed>2</a:speed>",
        "<a:accuracy>{i}</a:accuracy>",
        "<a:ele>{i}</a:ele>",
        "<lat>7</lat>",
        "<course><value>{i}</value></course>",
        "<a:trkpt><value>{i}</value></a:trkpt>",
        "<src:course>{i}</src:course>",
        "<a:course>{i}</a:course><b:cog>5</b:cog>",
    ],
)
def test_extensions_that_mean_something_read_alike(inside, monkeypatch):
    point = POINTS[1].replace("</trkpt>", f"<extensions>{inside}</extensions></trkpt>")
    found = outcome(log_of(point), 1 << 20)
    monkeypatch.setattr(document, "regular_runs", lambda text: None)
    assert found == outcome(log_of(point), 1 << 20)


@pytest.mark.parametrize(
    ("value", "odd"),
    [
        ('lat="49.0150"', 'lat="90.0150"'),
        ('lon="-18.150"', 'lon="-180.150"'),
        ("<ele>150.5<", "<ele>150,5<"),
        ("<ele>150.5<", "<ele>high<"),
        ("<ele>150.5<", "<ele><"),
        ("<ele>150.5<", "<ele>\x01150.5<"),
        ("<ele>150.5<", "<ele>150.5\x01<"),
        ("<ele>150.5</ele>", "<sat>150.5</sat>"),
        ("07:02:30Z</time>", "07:02:30Z</time><speed>3</speed>"),
        ("07:02:30Z", "77:02:30Z"),
        ("07:02:30Z</time></trkpt>", "07:02:30Z</time></rtept>"),
    ],
)
def test_one_odd_point_among_regular_ones_reads_alike(value, odd, monkeypatch):
    data = log_of(POINTS[0]).replace(value.encode(), odd.encode())
    found = outcome(data, 1 << 20)
    assert found != outcome(log_of(POINTS[0]), 1 << 20)
    monkeypatch.setattr(document, "regular_runs", lambda text: None)
    assert found == outcome(data, 1 << 20)


def test_damage_on_both_sides_of_a_run_counts_as_two_places():
    log = read(log_of(POINTS[0], "<trk><trkseg>stray", "stray</trkseg></trk>"))
    assert [(warning.code, warning.count) for warning in log.warnings] == [("damaged", 2)]


@pytest.mark.parametrize(
    ("segments", "points", "taken"),
    [(1, 100, True), (1, 50, False), (10, 20, True), (30, 8, False)],
)
def test_the_shortcut_is_taken_for_many_points_in_long_runs(segments, points, taken):
    point = POINTS[0].format(i=1, time="2025-05-14T07:00:00")
    data = f"{point * points}</trkseg><trkseg>".encode() * segments
    assert (document.regular_runs(Text(data, [], 0)) is not None) == taken
