import io

import pandas as pd
import pytest
from helpers import FOOT, HEAD, SAMPLES, document, point, read

import tracklog

SEGMENTS = (
    HEAD
    + "</trkseg><trkseg></trkseg></trk><trk><trkseg>".join(
        "".join(map(point, range(start, start + 40))) for start in (0, 40, 80)
    )
    + FOOT
)
ROUTE = document(100).replace("trkpt", "rtept").replace("trk>", "rte>")
ROUTE_THEN_TRACK = ROUTE.replace("</gpx>", "<trk>" + point(1) + "</trk></gpx>")


def chunks_of(data, size=1500, **options):
    return tracklog.stream(io.BytesIO(data.encode()), _chunk_bytes=size, **options)


@pytest.mark.parametrize(
    "data",
    [SEGMENTS, ROUTE, ROUTE_THEN_TRACK, document(100)[:-60], (SAMPLES / "day.gpx").read_text()],
    ids=["segments", "route", "route and track", "cut off", "sample"],
)
def test_the_chunks_add_up_to_what_read_gives(data):
    chunks, whole = list(chunks_of(data)), read(data)
    pd.testing.assert_frame_equal(pd.concat(chunks), whole.points)
    assert max(map(len, chunks)) < 40
    assert [tracklog.LogWarning(**w) for w in chunks[-1].attrs["warnings"]] == whole.warnings


def test_strict_and_refusals():
    with pytest.raises(tracklog.InputError, match="truncated"):
        list(chunks_of(document(100)[:-60], strict=True))
    with pytest.raises(tracklog.InputError, match="no track or route"):
        list(chunks_of(document(0)))


def test_chunks_are_read_as_they_are_asked_for():
    source = io.BytesIO((HEAD + point(1) * 20_000 + FOOT).encode())
    next(tracklog.stream(source, _chunk_bytes=50_000))
    assert source.tell() < 400_000 < len(source.getvalue()) / 4
