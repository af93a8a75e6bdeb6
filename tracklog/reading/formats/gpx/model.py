"""Choose a model among the first points of a chunk, for the shortcut in `regular`."""

import re
from typing import NamedTuple

from . import kinds

_SEARCHED_BYTES = 1 << 14
"""A chunk with no suitable point this near to its start is not regular."""

_LONGEST_POINT_BYTES = 1000
"""A longer point is no model: every candidate is compared with it byte by byte."""

_NAME = rb"[A-Za-z][\w:]*+"
_POINT = re.compile(
    rb"""(?x)
    <trkpt\ (?:lat="[-.\d]+"\ lon|lon="[-.\d]+"\ lat)="[-.\d]+">\s*+
    # GPX's own elements, each with one word or number
    (?:<(time|ele|speed|course|[hvp]dop|sat|geoidheight|magvar|fix|src)>[-+.:\w]+</\1>\s*+){1,12}
    # numbers in extensions, by themselves or in groups
    (?P<extensions><extensions>\s*+
        (?: <(?P<leaf>NAME)>[-+.\d]+</(?P=leaf)>\s*+
          | <(?P<group>NAME)>\s*+(?:<(?P<inner>NAME)>[-+.\d]+</(?P=inner)>\s*+){1,12}
            </(?P=group)>\s*+
        ){1,12}
    </extensions>\s*+)?
    </trkpt>\s*+(?=<trkpt\ )
    """.replace(b"NAME", _NAME)
)
_VALUE = re.compile(
    rb"""(?x)
    (?: (?P<attribute>lat|lon)=" | <(?!fix>|src>)(?P<element>NAME)> )  # fix and src hold words
    (?P<value>[-+.:\w]+)
    """.replace(b"NAME", _NAME)
)
_START_TAG_AND_NEXT_BYTE = re.compile(rb"<(%b)>([^<\s]?)" % _NAME)

_COLUMNS = {kinds.TIME: "time", kinds.ELE: "elevation_m"} | kinds.RECEIVER_COLUMNS


class Slot(NamedTuple):
    """The place of one value in a model. Other points may differ from the model only there."""

    column: str | None  # None for a value that is checked but not kept
    before: bytes  # the fixed text from the last value, or from the start of the point
    next_tag: int  # the number of the tag after the value; the point's start tag is 0
    bytes_to_next_tag: int


class Model(NamedTuple):
    """A track point, with the white space after it. `ending` is all after its last value."""

    text: bytes
    slots: list[Slot]
    ending: bytes


def _needs_no_judgement(point: re.Match[bytes]) -> bool:
    """Whether the scanner would take each value of this point as it stands, or pass over it."""
    in_extensions = (point["extensions"] or b"").removeprefix(b"<extensions>")
    for name, value in _START_TAG_AND_NEXT_BYTE.findall(in_extensions):
        kind = kinds.kind_of(name)
        is_receivers_value = bool(value) and kind in kinds.RECEIVER_COLUMNS
        if kind != kinds.OTHER and not is_receivers_value:
            return False
    return True


def _column_of(name: bytes) -> str | None:
    if name in (b"lat", b"lon"):
        return name.decode()
    return _COLUMNS.get(kinds.kind_of(name))


def find_model(data: bytes) -> Model | None:
    """The first simple track point in the markup `data` that another follows, if there is one.

    >>> model = find_model(b'<trkpt lat="1" lon="2"><ele>7</ele></trkpt> <trkpt ')
    >>> [(slot.before, slot.column) for slot in model.slots]
    [(b'<trkpt lat="', 'lat'), (b'" lon="', 'lon'), (b'"><ele>', 'elevation_m')]
    >>> model.ending
    b'</ele></trkpt> '
    """
    point = _POINT.search(data, 0, _SEARCHED_BYTES)
    if not point or len(point[0]) > _LONGEST_POINT_BYTES or not _needs_no_judgement(point):
        return None
    text = point[0]
    slots = []
    done = 0
    for found in _VALUE.finditer(text):
        start, stop = found.span("value")
        slot = Slot(
            column=_column_of(found["attribute"] or found["element"]),
            before=text[done:start],
            next_tag=text.count(b"<", 0, stop),
            bytes_to_next_tag=text.index(b"<", stop) - stop,
        )
        slots.append(slot)
        done = stop
    columns = [slot.column for slot in slots if slot.column]
    if len(set(columns)) < len(columns):  # the scanner has to choose between two values
        return None
    return Model(text, slots, text[done:])
