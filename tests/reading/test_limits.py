"""A limit holds as stated, wherever the chunks happen to end."""

import pytest
from helpers import document, read

import tracklog
from tracklog.reading.documents import contents
from tracklog.reading.sources import limits


@pytest.mark.parametrize(
    ("limit", "filling"),
    [
        ("TOKEN_BYTES", lambda size: f"<desc>{'x' * size}</desc>"),
        ("TOKEN_BYTES", lambda size: f"<!--{'x' * size}-->"),
        ("POINT_TAGS", lambda size: f"<extensions>{'<a/>' * size}</extensions>"),
    ],
)
def test_just_over_is_refused_and_just_under_is_read(monkeypatch, limit, filling):
    monkeypatch.setattr(limits, limit, 5000)
    under, over = (document().replace("</trkpt>", f"{filling(n)}</trkpt>", 1) for n in (4800, 5001))
    assert len(read(under).points) == 5
    with pytest.raises(tracklog.InputError, match="the limit of"):
        read(over)


@pytest.mark.parametrize(
    ("most", "cause"), [(200, "over the limit"), (400, "300 points need more memory")]
)
def test_without_memory_the_cause_is_still_told(monkeypatch, most, cause):
    def exhausted(*_):
        raise MemoryError

    monkeypatch.setattr(limits, "POINTS", most)
    monkeypatch.setattr(contents, "_reserved", exhausted)
    with pytest.raises(tracklog.InputError, match=cause):
        read(document(300), _chunk_bytes=2000)


def padded(start, end, size):
    return start + " " * (size - len(start + end)) + end


LINE = "18,49 18.001,49"
KML = "<kml>{}<Placemark><LineString><coordinates>{}</coordinates></LineString></Placemark></kml>"
GEOJSON = '{"type": "LineString", "coordinates": [[18, 49], [18.001, 49]]'


@pytest.mark.parametrize("chunk", [700, 4096])
@pytest.mark.parametrize(
    ("limit", "log"),
    [
        ("TOKEN_BYTES", lambda size: KML.format(padded("<!--", "-->", size), LINE)),
        ("TOKEN_BYTES", lambda size: KML.format(padded("<a b='", "'/>", size), LINE)),
        ("TOKEN_BYTES", lambda size: f"lat,lon,a\n49,18,\n{padded('49,18.001,', 'x', size)}\n"),
        ("ITEM_CHARACTERS", lambda size: KML.format("", padded(LINE, "", size))),
        ("ITEM_CHARACTERS", lambda size: padded(GEOJSON, "}", size)),
    ],
)
def test_in_other_formats_the_limit_is_read_and_one_more_is_refused(monkeypatch, limit, log, chunk):
    monkeypatch.setattr(limits, limit, 5000)
    assert len(read(log(5000), _chunk_bytes=chunk).points) == 2
    with pytest.raises(tracklog.InputError, match="the limit of 5,000"):
        read(log(5001), _chunk_bytes=chunk)
