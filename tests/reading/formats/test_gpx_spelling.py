"""Any legal spelling of GPX reads as a real XML parser reads it, and gets no warning."""

import xml.etree.ElementTree as ET
from xml.sax.saxutils import escape

import numpy as np
import pandas as pd
import pytest
from helpers import FOOT, HEAD, point, read
from hypothesis import given, settings, strategies as st

from tracklog.reading.values.buffer import buffer_of
from tracklog.reading.values.numbers import parse_numbers

GPX = "{http://www.topografix.com/GPX/1/1}"
DECOY = "<trkpt lat='1' lon='2'><time>2001-01-01T00:00:00Z</time></trkpt>"


class Writer:
    """Writes a GPX document, choosing at random among XML's legal spellings."""

    def __init__(self, random):
        self.random, self.pick = random, random.choice
        self.prefixes = self.pick([[""], ["g:"], ["", "g:", "a-rather.long_prefix:"]])

    def blank(self, least=""):
        return least + self.pick(["", "", "", " ", "\n", "\r\n\t", " " * 70])

    def filler(self):
        sections = [f"<!-- {DECOY} \n ]]> ?> -->", f"<?note {DECOY} --> ?>", "<!---->"]
        return self.blank() + self.pick([""] * 6 + sections)

    def text(self, value):
        cut = self.random.randint(0, len(value))
        first, rest = value[:cut], value[cut:]
        return self.pick(
            [escape(value)] * 5
            + [
                f"<![CDATA[{first}]]>{escape(rest)}",
                f"{escape(first)}<!-- \n -->{escape(rest)}",
                "".join(self.pick([f"&#{ord(c)};", f"&#x{ord(c):X};"]) for c in value),
            ]
        )

    def element(self, name, content="", **attributes):
        name = name if ":" in name else self.pick(self.prefixes) + name
        pairs = list(attributes.items())
        self.random.shuffle(pairs)
        start = f"<{name}"
        for key, value in pairs:
            quote = self.pick("\"'")
            value = value.replace(quote, "&quot;" if quote == '"' else "&apos;")
            start += f"{self.blank(' ')}{key}{self.blank()}={self.blank()}{quote}{value}{quote}"
        if not content and self.pick([True, False]):
            return f"{start}{self.blank()}/>"
        return f"{start}{self.blank()}>{content}</{name}{self.blank()}>"

    def children(self, *elements):
        return "".join(element + self.filler() for element in elements)

    def number(self, limit):
        form = self.pick(["{:.7f}", "{:.0f}", "{:.12f}", "{!r}", "{:+.3f}", "{:.6e}", "{:.28f}"])
        return self.pick(["", "", " "]) + form.format(self.random.uniform(-limit, limit))

    def time(self):
        moment = pd.Timestamp(self.random.randint(0, 2 * 10**9), unit="s").isoformat()
        fraction = "".join(self.pick("0123456789") for _ in range(self.random.randint(0, 9)))
        zone = self.pick(["Z", "Z", "+02:00", "-09:30"])
        return self.blank() + moment + (fraction and f".{fraction}") + zone + self.blank()

    def point(self, name):
        foreign = "<x:time>1999</x:time>a > b<x:trkpt lat='3' lon='4'/><x:ele>5</x:ele>"
        inner = [
            self.element("ele", self.text(self.number(900))),
            self.element("time", self.text(self.time())),
            self.element("desc", self.text(DECOY)),
            self.element("extensions", foreign),
        ]
        traps = {"x:lat": "7", "note": "a>b lat=\"8\" lon='9' />", "flat": "1"}
        return self.element(
            name,
            self.children(*(child for child in inner if self.random.random() < 0.6)),
            lat=self.number(90),
            lon=self.number(179),
            **self.pick([{}, {}, traps]),
        )

    def some(self, make, least, most):
        return [make() for _ in range(self.random.randint(least, most))]

    def track(self):
        def segment():
            return self.element(
                "trkseg", self.children(*self.some(lambda: self.point("trkpt"), 1, 3))
            )

        name = self.element("name", self.text(self.pick(["Žilina", "A & <B>", "東京"])))
        return self.element("trk", self.children(name, *self.some(segment, 1, 2)))

    def document(self):
        spaces = {f"xmlns:{p[:-1]}" if p else "xmlns": GPX[1:-1] for p in self.prefixes}
        content = self.children(
            self.element("metadata", self.element("time", self.time())),
            *self.some(lambda: self.point("wpt"), 0, 1),
            *self.some(self.track, 1, 2),
        )
        doctype = self.pick(["", "<!DOCTYPE gpx>", "<!DOCTYPE gpx [<!-- ' --><!ELEMENT a ANY>]>"])
        root = self.element("gpx", content, **spaces, **{"xmlns:x": "urn:x"})
        return f'<?xml version="1.0"?>{doctype}{self.filler()}{root}{self.filler()}'.encode()


def check_against_expat(data, chunk_bytes):
    root, rows = ET.fromstring(data), []
    segments = [
        (t, s)
        for t, track in enumerate(root.findall(f"{GPX}trk"))
        for s in track.findall(f"{GPX}trkseg")
    ]
    for number, (track, segment) in enumerate(segments):
        for p in segment.findall(f"{GPX}trkpt"):
            time = pd.Timestamp(p.findtext(f"{GPX}time", "NaT").strip()).value
            height = float(p.findtext(f"{GPX}ele", "nan"))
            rows.append((track, number, time, float(p.get("lat")), float(p.get("lon")), height))
    log = read(data, _chunk_bytes=chunk_bytes)
    got = log.points.assign(time=log.points["time"].array.asi8)
    for name, expected in zip(got, zip(*rows, strict=True), strict=True):
        np.testing.assert_array_equal(got[name], expected)
    assert list(log.track_names) == [n.text for n in root.findall(f"{GPX}trk/{GPX}name")]
    assert [w.lat for w in log.waypoints] == [
        float(w.get("lat")) for w in root.findall(f"{GPX}wpt")
    ]
    assert log.warnings == []


@settings(max_examples=120)
@given(st.randoms(use_true_random=True), st.sampled_from([47, 101, 256, 701, 1 << 20]))
def test_any_legal_spelling_reads_as_expat_reads_it(random, chunk_bytes):
    check_against_expat(Writer(random).document(), chunk_bytes)


def test_every_chunk_size():
    body = (
        f'<!-- {DECOY} --><trkpt lon = \'1e1\' a=">" lat="2"><ele><![CDATA[1]]>2</ele></trkpt>'
        "<?pi >?><trkpt lat='1' lon='3'/>"
    )
    data = (HEAD + body + point(1) + FOOT).encode()
    for chunk_bytes in range(1, len(data) + 1):
        check_against_expat(data, chunk_bytes)


@pytest.mark.parametrize("decimals", [0, 1, 6, 7, 8, 9, 13, 14])
def test_numbers_with_equal_decimals_are_pythons_floats_and_one_odd_one_is_noticed(decimals):
    rng = np.random.default_rng(decimals)
    for digits in range(1, 18 - decimals):
        values = rng.uniform(-1, 1, 20) * 10.0 ** rng.integers(0, digits + 1, 20)
        texts = [f"{value:.{decimals}f}" for value in [*values, -0.0]]
        found = parse_numbers(*buffer_of(texts))
        assert found.values.tobytes() == np.array([float(text) for text in texts]).tobytes()
        at, place = rng.integers(20), rng.integers(len(texts[0]))
        for sign in "/:x²":
            odd = texts[at][:place] + sign + texts[at][place + 1 :]
            found = parse_numbers(*buffer_of([*texts[:at], odd, *texts[at + 1 :]]))
            assert np.flatnonzero(found.bad).tolist() == [at]
