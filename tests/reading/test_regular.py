"""The shortcut for regular points gives exactly what the scanner gives without it."""

import numpy as np
import pytest
from helpers import read

import tracklog
from tracklog.reading.formats.gpx import points as document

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
