"""Take comments, CDATA, processing instructions and declarations out of a stream of XML."""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from ...sources import limits
from ...sources.warning_codes import WarningCounter

_OPENER = re.compile(
    rb"<(?:!--|!\[CDATA\[|\?[A-Za-z_\x80-\xff]|!(?:DOCTYPE|ENTITY|ELEMENT|ATTLIST|NOTATION)\s)"
)
_LONGEST_OPENER = len(b"<!NOTATION ")
# A NUL is damage, and ends any section: what follows it is read as markup again.
_CLOSERS = {
    b"<!-": re.compile(rb"-->|(?=\0)"),
    b"<![": re.compile(rb"\]\]>|(?=\0)"),
    b"<?": re.compile(rb"\?>|(?=\0)"),
}
# A DOCTYPE ends here at its `[`. The declarations inside are then sections of their own.
_DECLARATION = re.compile(rb"""(?:[^"'>\[\0]++|"[^"\0]*+"?|'[^'\0]*+'?)*+(?:[>\[]|(?=\0))""")
_PADDING = re.compile(rb"(\0{16})\0++|(\xff{16})\xff++")


class Text(NamedTuple):
    """Markup of tags and text only, and the line ends taken out of it as (offset, count)."""

    data: bytes
    hidden_lines: list[tuple[int, int]]
    line_ends: int  # those left in it


def _count_lines(data: bytes) -> int:
    return int(np.count_nonzero(np.frombuffer(data, np.uint8) == ord("\n")))


def _escaped(text: bytes) -> bytes:
    return text.replace(b"&", b"&amp;").replace(b"<", b"&lt;")


def _strip(data: bytes, last: bool, warnings: WarningCounter) -> tuple[Text, bytes]:
    """The plain part of `data`, and its unfinished end, which has to wait for more."""
    parts, hidden, size, done = [], [], 0, 0
    wait = -1 if last else data.rfind(b"<", max(0, len(data) - _LONGEST_OPENER))
    wait = -1 if data.find(b">", max(wait, 0)) >= 0 else wait
    last_sign = max(data.rfind(b"!"), data.rfind(b"?"))
    while done < last_sign and (opener := _OPENER.search(data, done, last_sign + _LONGEST_OPENER)):
        closer = _CLOSERS.get(opener[0][:3]) or _CLOSERS.get(opener[0][:2])
        end = (closer.search if closer else _DECLARATION.match)(data, opener.end())
        if not end or end.end() - opener.start() > limits.TOKEN_BYTES:
            wait = opener.start()
            break
        parts.append(data[done : opener.start()])
        size += len(parts[-1])
        if opener[0] == b"<![CDATA[":
            parts.append(_escaped(data[opener.end() : end.start()]))
            size += len(parts[-1])
        elif lines := data.count(b"\n", opener.start(), end.end()):
            hidden.append((size, lines))
        if opener[0].startswith(b"<!ENTITY"):
            warnings.add("entities")
        done = end.end()
    wait = wait if wait >= done else len(data)
    plain = b"".join([*parts, data[done:wait]])
    return Text(plain, hidden, _count_lines(plain)), data[wait:]


def plain_markup(chunks: Iterable[bytes], warnings: WarningCounter) -> Iterator[Text]:
    """Yield `chunks` with CDATA turned into escaped text and the other sections gone."""
    waiting, line = b"", 1
    for chunk in chunks:
        if b"\0" in chunk or b"\xff" in chunk:  # unwritten parts of a memory card
            chunk = _PADDING.sub(rb"\1\2", chunk)
        text, waiting = _strip(waiting + chunk, False, warnings)
        yield text
        line += text.line_ends + sum(lines for _, lines in text.hidden_lines)
        if len(waiting) > limits.TOKEN_BYTES:
            raise warnings.refusal(
                "a comment or CDATA section is never closed, or is longer than the limit of "
                f"{limits.TOKEN_BYTES // limits.MIB} MiB",
                line,
            )
    text, waiting = _strip(waiting, True, warnings)
    # An unclosed section runs to the end of the file. What is left of it is a broken tag.
    yield text._replace(data=text.data + waiting[:1])
