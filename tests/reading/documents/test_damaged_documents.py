"""Lines, JSON and XML are read in chunks, and go on after damage."""

import json

import pytest

import tracklog
from tracklog.reading.documents.document import Document
from tracklog.reading.documents.json_items import json_items
from tracklog.reading.documents.xml_events import parse_xml
from tracklog.reading.sources.warning_codes import WarningCounter


def document_of(text, chunk_bytes=1 << 20):
    data = text.encode()
    chunks = (data[start : start + chunk_bytes] for start in range(0, len(data), chunk_bytes))
    return Document("a", chunks, WarningCounter("a"))


def said(document):
    return [(warning.code, warning.line) for warning in document.warnings.listed()]


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_lines_are_whole_and_numbered_however_they_end(end):
    parts = list(document_of("".join(f"{n}{end}" for n in range(1, 600)), 7).lines())
    assert b"".join(data for data, _ in parts).split(b"\n")[:-1] == [
        b"%d" % n for n in range(1, 600)
    ]
    assert len(parts) > 9 and all(data.startswith(b"%d\n" % line) for data, line in parts)


@pytest.mark.parametrize(
    ("text", "numbers", "warnings"),
    [
        ('{"list": [{"n": 1},\n{"n": 2}]}', [1, 2], []),
        ('{"n": 1}\n{"n": 2}\n', [1, 2], []),
        ('{"list": [{"n": 1},\n{"n": 2}', [1, 2], [("truncated", 2)]),
        ('{"list": [{"n": 1},\n{"n": tr', [1], [("truncated", 2)]),
        ('[{"n": 1},\n{"n" 2},\n{"n": 3, "more": null}]', [1, 3], [("damaged", 2)]),
        ('[{"n": 1},\n' + "\0" * 9 + '{"n": 3}]', [1, 3], [("damaged", 2)]),
    ],
    ids=["whole", "one a line", "cut between", "cut within", "broken object", "hole"],
)
def test_json_keeps_every_whole_object(text, numbers, warnings):
    document = document_of(text)
    assert [item["n"] for item in json_items(document, "list")] == numbers
    assert said(document) == warnings


def test_json_objects_may_cross_chunks_at_any_place():
    items = [{"n": n, "text": "ž" * (n % 7), "none": None} for n in range(6000)]
    document = document_of(json.dumps(items), 1001)
    assert (list(json_items(document, "list")), said(document)) == (items, [])


def test_json_that_is_nested_without_end_is_refused():
    with pytest.raises(tracklog.InputError, match="nested too deeply"):
        list(json_items(document_of('{"a":' * 100_000), "list"))


class Texts:
    """Gathers the text of each element `p`."""

    resume_at = "p"

    def __init__(self):
        self.texts = []

    def start(self, name, attributes):
        pass

    def end(self, name, parent, text):
        if (parent, name) == ("a", "p"):
            self.texts.append(text)

    def damaged(self):
        pass


@pytest.mark.parametrize(
    ("text", "texts", "warnings"),
    [
        ("<a><x:p> 1 </x:p><p>B & B</p></a>\0\0", ["1", "B & B"], []),
        ("\n\n<?xml version='1.0'?><a><p>1</p>\n<p>2", ["1"], [("truncated", 4)]),
        ("<a><p>1</p>\n<p>2</q>\n<p>3</p></a>", ["1", "3"], [("damaged", 2)]),
    ],
    ids=["prefix, ampersand and padding", "cut off", "broken tag"],
)
def test_xml_keeps_every_whole_element(text, texts, warnings):
    document, handler = document_of(text), Texts()
    list(parse_xml(document, handler))
    assert (handler.texts, said(document)) == (texts, warnings)
