"""Names come out right in any encoding, and a wrong declaration is said."""

import gzip

import pytest
from helpers import codes, document, numbers, read

import tracklog

FIVE = list(range(5))


def named(name, declared="UTF-8"):
    return document().replace("Drive", name).replace("UTF-8", declared)


@pytest.mark.parametrize(
    ("name", "declared", "actual", "warns"),
    [
        ("Žilina", "UTF-8", "utf-8-sig", False),
        ("Žilina", "UTF-16", "utf-16", False),
        ("Žilina", "UTF-16", "utf-16-be", False),
        ("Žilina", "UTF-32", "utf-32", False),
        ("Žilina", "UTF-8", "utf-16", True),
        ("Žilina", "UTF-16", "utf-8", True),
        ("Žilina", "windows-1250", "cp1250", False),
        ("Žilina", "ISO-8859-1", "utf-8", True),
        ("Žilina", "no-such-page", "utf-8", True),
        ("Zürich – Genève", "UTF-8", "cp1252", True),
        ("Москва", "windows-1251", "cp1251", False),
        ("東京表", "Shift_JIS", "shift_jis", False),
        ("東京", "ISO-2022-JP", "iso2022_jp", False),
    ],
)
@pytest.mark.parametrize("chunk_bytes", [61, 1 << 20])
def test_encodings(name, declared, actual, warns, chunk_bytes):
    log = read(named(name, declared).encode(actual), _chunk_bytes=chunk_bytes)
    assert (numbers(log), log.track_names, codes(log)) == (FIVE, (name,), ["encoding"] * warns)


def test_the_code_page_can_be_given():
    assert read(named("Vřesina").encode("cp1250"), encoding="cp1250").track_names == ("Vřesina",)


@pytest.mark.parametrize(("name", "page"), [("Tášťa", "cp1250"), ("KÓŻKA", "iso-8859-2")])
def test_a_declared_code_page_that_passes_as_utf8_by_chance(name, page):
    name.encode(page).decode()
    found = read(document().replace("UTF-8", page).replace("Drive", name).encode(page))
    assert (found.track_names, found.warnings) == ((name,), [])


@pytest.mark.parametrize("text", ["B&B", "a\x01b", "a < b", "&nbsp;", "a<br>b", "\udce9"])
def test_bad_text_in_a_points_name_does_not_cost_the_point(text):
    data = document().replace("</time>", f"</time><name>{text}</name>")
    assert numbers(read(data.encode("utf-8", "surrogateescape"))) == FIVE


def test_entities_are_never_expanded(tmp_path):
    (tmp_path / "secret").write_text("hidden")
    markup = "<trkpt lat='1' lon='2'/>"
    entities = f'<!ENTITY a "{markup}"><!ENTITY b SYSTEM "{tmp_path}/secret">'
    log = read(named("&a;&b;").replace("<gpx", f"<!DOCTYPE gpx [{entities}]><gpx"))
    assert (numbers(log), log.track_names) == (FIVE, ("&a;&b;",))
    assert "entities" in codes(log)


def test_faults_in_combination():
    text = "\n " + named("Café & co").replace(".5<", ",5<").replace("Z<", "<")
    log = read(gzip.compress(text[:-60].encode("utf-16") + bytes(5000)))
    assert (numbers(log), log.track_names) == (FIVE[:4], ("Café & co",))
    assert {"truncated", "bad-text", "decimal-comma", "no-time-zone"} <= set(codes(log))


@pytest.mark.parametrize(
    ("written", "name", "said"),
    [
        ("B&amp;B &#381;&#x17D;", "B&B ŽŽ", []),
        ("B&B", "B&B", ["bad-text"]),
        ("&#x110000;", "&#x110000;", ["bad-text"]),
        ("a&#1;b", "a\ufffdb", ["bad-text"]),
    ],
)
def test_a_bare_ampersand_stays_and_an_illegal_character_is_replaced(written, name, said):
    log = read(named(written))
    assert (log.track_names, codes(log)) == ((name,), said)


def test_a_bad_byte_in_utf8_costs_one_letter():
    log = read(named("Žil?na").encode().replace(b"l?", b"l\xff"))
    assert (log.track_names, codes(log)) == (("Žil\ufffdna",), ["encoding"])


@pytest.mark.parametrize("encoding", ["klingon", "utf-16", "unicode_escape"])
def test_what_is_no_code_page_is_refused(encoding):
    with pytest.raises(tracklog.ArgumentError, match="unknown encoding"):
        read(document(), encoding=encoding)
