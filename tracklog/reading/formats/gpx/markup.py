"""Take comments, CDATA, processing instructions and declarations out of a stream of XML.

These are called sections here. They are the only places where `<` starts no tag.
"""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from ...sources import limits
from ...sources.warning_codes import WarningCounter

_OPENER = re.compile(
    rb"<(?:!--|!\[CDATA\[|\?[A-Za-z_\x80-\xff]|!(?:DOCTYPE|ENTITY|ELEMENT|ATTLIST|NOTATION)\s)"
)
_LONGEST_OPENER_BYTES = len(b"<!NOTATION ")

# A NUL is damage, and ends any section: what follows it is read as markup again.
_COMMENT_END = re.compile(rb"-->|(?=\0)")
_CDATA_END = re.compile(rb"\]\]>|(?=\0)")
_INSTRUCTION_END = re.compile(rb"\?>|(?=\0)")
_REST_OF_DECLARATION = re.compile(
    rb"""(?x)
    (?: [^"'>\[\0]++ | "[^"\0]*+"? | '[^'\0]*+'? )*+  # words, and quoted texts that may hold >
    (?: [>\[] | (?=\0) )  # a DOCTYPE ends at its [, so the declarations in it are sections too
    """
)

_PADDING = re.compile(rb"(\0{16})\0++|(\xff{16})\xff++")
"""An unwritten part of a memory card, of which 16 bytes are enough to show the damage."""

HiddenLines = list[tuple[int, int]]
"""Where line ends were taken out of a text, and how many. Warnings need them to name a line."""


class Text(NamedTuple):
    """Markup of tags and text only. `line_ends` counts those that are still in `data`."""

    data: bytes
    hidden_lines: HiddenLines
    line_ends: int


def _count_line_ends(data: bytes) -> int:
    """On a whole chunk, NumPy is several times faster than `bytes.count`."""
    return int(np.count_nonzero(np.frombuffer(data, np.uint8) == ord("\n")))


def _escaped(text: bytes) -> bytes:
    return text.replace(b"&", b"&amp;").replace(b"<", b"&lt;")


def _section_end(data: bytes, opener: re.Match[bytes]) -> re.Match[bytes] | None:
    if opener[0] == b"<!--":
        return _COMMENT_END.search(data, opener.end())
    if opener[0] == b"<![CDATA[":
        return _CDATA_END.search(data, opener.end())
    if opener[0].startswith(b"<?"):
        return _INSTRUCTION_END.search(data, opener.end())
    return _REST_OF_DECLARATION.match(data, opener.end())


def _start_of_cut_opener(data: bytes, start: int) -> int:
    """The offset of a last `<` after `start` that may be an opener cut in two; else the end."""
    offset = data.rfind(b"<", max(start, len(data) - _LONGEST_OPENER_BYTES))
    if offset < 0 or b">" in data[offset:]:
        return len(data)
    return offset


def _without_sections(data: bytes, last: bool, warnings: WarningCounter) -> tuple[Text, bytes]:
    """The plain part of `data`, and its unfinished end, which has to wait for more."""
    parts: list[bytes] = []
    hidden_lines: HiddenLines = []
    size = 0  # of the parts
    done = 0  # the offset in `data` after the last section
    # Every opener has one of these signs. Most chunks have neither, and need no further search.
    last_sign = max(data.rfind(b"!"), data.rfind(b"?"))
    while opener := _OPENER.search(data, done, last_sign + _LONGEST_OPENER_BYTES):
        end = _section_end(data, opener)
        if not end or end.end() - opener.start() > limits.TOKEN_BYTES:
            unfinished = opener.start()
            break
        part = data[done : opener.start()]
        if opener[0] == b"<![CDATA[":
            part += _escaped(data[opener.end() : end.start()])
        elif lines := data.count(b"\n", opener.start(), end.end()):
            hidden_lines.append((size + len(part), lines))
        if opener[0].startswith(b"<!ENTITY"):
            warnings.add("entities")
        parts.append(part)
        size += len(part)
        done = end.end()
    else:
        unfinished = len(data) if last else _start_of_cut_opener(data, done)
    plain = b"".join([*parts, data[done:unfinished]])
    return Text(plain, hidden_lines, _count_line_ends(plain)), data[unfinished:]


def plain_markup(chunks: Iterable[bytes], warnings: WarningCounter) -> Iterator[Text]:
    """Yield `chunks` with CDATA turned into escaped text and the other sections gone.

    A declared entity is noted in `warnings`, and a section over the limit is refused.

    >>> chunks = [b"<a><!-- one\\ntwo -", b"-><![CDATA[1<2]]></a>"]
    >>> [text.data for text in plain_markup(chunks, WarningCounter("log"))]
    [b'<a>', b'1&lt;2</a>', b'']
    """
    unfinished = b""
    line = 1
    for chunk in chunks:
        if b"\0" in chunk or b"\xff" in chunk:
            chunk = _PADDING.sub(rb"\1\2", chunk)
        text, unfinished = _without_sections(unfinished + chunk, False, warnings)
        yield text
        line += text.line_ends + sum(lines for _, lines in text.hidden_lines)
        if len(unfinished) > limits.TOKEN_BYTES:
            raise warnings.refusal(
                "a comment or CDATA section is never closed, or is longer than the limit of "
                f"{limits.TOKEN_BYTES // limits.MIB} MiB",
                line,
            )
    text, unfinished = _without_sections(unfinished, True, warnings)
    # An unclosed section runs to the end of the file. Its `<` stays, and counts as a broken tag.
    yield text._replace(data=text.data + unfinished[:1])
