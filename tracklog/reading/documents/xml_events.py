"""XML by expat, for formats other than GPX. After damage, parsing starts again further on."""

import re
from collections.abc import Iterator
from contextlib import suppress
from typing import Protocol
from xml.parsers import expat

from ..sources import limits
from .document import Document

_DEEPEST = 256
"""Elements within each other. Real files have about ten."""


class Handler(Protocol):
    resume_at: str
    """A pattern for the names of the elements at which reading can go on after damage."""

    def start(self, name: str, attributes: dict[str, str]) -> None: ...

    def end(self, name: str, parent: str, text: str) -> None: ...

    def damaged(self) -> None: ...


class _Parser:
    """Names lose their prefix, so that no namespace needs declaring."""

    def __init__(self, document: Document, handler: Handler) -> None:
        self._document, self._handler = document, handler
        self.open, self._text, self._size = list[str](), list[str](), 0
        self.ancestors: dict[str, list[str]] = {}
        self.restart([])

    def restart(self, ancestors: list[str]) -> None:
        self.expat = expat.ParserCreate("utf-8")
        self.expat.buffer_text = True
        if hasattr(self.expat, "SetReparseDeferralEnabled"):  # it would inflate `unfinished`
            self.expat.SetReparseDeferralEnabled(False)
        opening = "".join(f"<{name}>" for name in ancestors).encode()
        self.expat.Parse(opening)
        self.open, self.fed = list(ancestors), len(opening)
        self.expat.StartElementHandler, self.expat.EndElementHandler = self._start, self._end
        self.expat.CharacterDataHandler, self.expat.EntityDeclHandler = self._add_text, self._entity

    @property
    def unfinished(self) -> int:
        """The bytes so far of a tag or comment that has not ended."""
        return self.fed - max(self.expat.CurrentByteIndex, 0)

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        if name not in self.ancestors and len(self.ancestors) < _DEEPEST:
            self.ancestors[name] = list(self.open)
        self.open.append(name)
        if len(self.open) > _DEEPEST:
            raise self._document.warnings.refusal(
                f"elements are nested deeper than the limit of {_DEEPEST}"
            )
        self._text, self._size = [], 0
        self._handler.start(name.rpartition(":")[2], attributes)

    def _add_text(self, text: str) -> None:
        self._text.append(text)
        self._size += len(text)
        if self._size > limits.ITEM_CHARACTERS:
            raise self._document.warnings.refusal(
                f"over the limit of {limits.ITEM_CHARACTERS:,} characters in one text"
            )

    def _end(self, name: str) -> None:
        self.open.pop()
        parent = self.open[-1].rpartition(":")[2] if self.open else ""
        self._handler.end(name.rpartition(":")[2], parent, "".join(self._text).strip())
        self._text, self._size = [], 0

    def _entity(self, *_: object) -> None:
        raise self._document.warnings.refusal("the file declares entities, which are refused")


def parse_xml(document: Document, handler: Handler) -> Iterator[None]:
    """Pauses after each chunk, so that the caller can pass on what the handler has gathered."""
    parser, warnings = _Parser(document, handler), document.warnings
    line, lost, rest, started = 1, False, b"", False
    for text in document.texts():
        data = rest + (text if started else text.lstrip()).encode("utf-8", "replace")
        data = re.sub(rb"&(?![#\w]{1,10}(?:;|\Z)|\Z)", b"&amp;", data) if b"& " in data else data
        started, rest, at = started or bool(data), b"", 0
        while at < len(data):
            if lost:
                found = re.compile(
                    rf"<((?:[\w.-]+:)?(?:{handler.resume_at}))[\s>]".encode()
                ).search(data, at)
                if not found:
                    rest = data[max(at, len(data) - 64) :]
                    break
                parser.restart(parser.ancestors.get(found[1].decode()) or parser.open or ["root"])
                at, lost = found.start(), False
            try:
                piece = memoryview(data)[at : at + limits.TOKEN_BYTES - parser.unfinished]
                parser.expat.Parse(piece)
                parser.fed, at = parser.fed + len(piece), at + len(piece)
            except expat.ExpatError:
                at += max(parser.expat.ErrorByteIndex - parser.fed, 1)
                if parser.open or data[at:].strip(b"\0 \t\r\n"):
                    warnings.add(
                        "damaged",
                        line=None if "damaged" in warnings else line + data.count(b"\n", 0, at),
                    )
                handler.damaged()
                lost = True
            if not lost and parser.unfinished >= limits.TOKEN_BYTES:
                limit = f"over the limit of {limits.TOKEN_BYTES:,} bytes in one tag or comment"
                raise warnings.refusal(limit, line + data.count(b"\n", 0, at))
        line += text.count("\n")
        yield
    if not lost:
        with suppress(expat.ExpatError):
            parser.expat.Parse(b"", True)
        if parser.open:
            warnings.add("truncated", line=line)
            handler.damaged()
    yield
