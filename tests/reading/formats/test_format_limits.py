"""A limit holds as stated, wherever the chunks happen to end."""

import pytest
from helpers import codes, document, read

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


def test_the_limit_on_tags_is_for_a_point_and_not_for_what_follows_it(monkeypatch):
    monkeypatch.setattr(limits, "POINT_TAGS", 100)
    assert len(read(document().replace("</trkseg>", "<a/>" * 200 + "</trkseg>")).points) == 5


@pytest.mark.parametrize(("attributes", "said"), [(256, []), (257, ["damaged"])])
def test_a_tag_with_too_many_attributes_counts_as_damage(attributes, said):
    tag = "<a " + " ".join(f'a{i}=""' for i in range(attributes)) + "/>"
    log = read(document().replace("<trk>", tag + "<trk>"))
    assert (len(log.points), codes(log)) == (5, said)


def test_4096_namespace_prefixes_are_read_and_one_more_is_refused():
    def declaring(count):
        tags = "".join(f'<a xmlns:p{i}="urn:x"/>' for i in range(count))
        return document().replace("<trk>", tags + "<trk>")

    assert len(read(declaring(4096)).points) == 5
    with pytest.raises(tracklog.InputError, match="limit of 4,096 namespace prefixes"):
        read(declaring(4097))


def test_waypoints_and_track_names_share_one_limit(monkeypatch):
    def with_waypoints(count):
        return document().replace("<trk>", '<wpt lat="1" lon="2"/>' * count + "<trk>")

    monkeypatch.setattr(limits, "WAYPOINTS", 10)
    assert len(read(with_waypoints(9)).waypoints) == 9
    with pytest.raises(tracklog.InputError, match="limit of 10 waypoints and names"):
        read(with_waypoints(10))


def test_kml_may_be_256_elements_deep_and_no_deeper():
    def nested(depth):
        return KML.format("<a>" * (depth - 1) + "</a>" * (depth - 1), LINE)

    assert len(read(nested(256)).points) == 2
    with pytest.raises(tracklog.InputError, match="limit of 256"):
        read(nested(257))


@pytest.mark.parametrize("root", ["kml", "TrainingCenterDatabase"])
def test_kml_and_tcx_that_declare_entities_are_refused(root):
    with pytest.raises(tracklog.InputError, match="declares entities"):
        read(f'<!DOCTYPE {root} [<!ENTITY a "x">]><{root}>&a;</{root}>')
