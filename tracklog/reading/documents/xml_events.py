"""XML by expat, for formats other than GPX. After damage, parsing starts again further on."""

import re
from collections.abc import Iterator
from contextlib import suppress
from typing import Protocol
from xml.parsers import expat

from ..sources import limits
from .document import Document

_BARE_AMPERSAND = re.compile(rb"&(?![#\w]{1,10}(?:;|\Z)|\Z)")
"""One that begins no reference, and cannot be the start of one that the chunk has cut."""

_LONGEST_NAME = 64
"""Bytes kept of a chunk's end while a place to go on is sought, in case that tag is cut."""

_MOST_NAMES = 256
"""Names whose ancestors are remembered, to restart within them. KML and TCX have fewer."""


class Handler(Protocol):
    """What a format does with the elements of a document. Names come without their prefix."""

    resume_at: str
    """A pattern for the names of the elements at which reading can go on after damage."""

    def start(self, name: str, attributes: dict[str, str]) -> None:
        """An element begins."""

    def end(self, name: str, parent: str, text: str) -> None:
        """An element ends. `text` is what it holds after its last child, without outer blanks."""

    def damaged(self) -> None:
        """The open elements will not end, so what they have given may be incomplete."""


class _Parser:
    """expat without namespaces, so that none needs declaring, and restarted after damage."""

    def __init__(self, document: Document, handler: Handler) -> None:
        self._warnings = document.warnings
        self._handler = handler
        self._text: list[str] = []
        self._text_size = 0
        self._ancestors: dict[str, list[str]] = {}  # of the first element of each name
        self.line = 1  # at which the current chunk begins
        self._lost = False  # after damage, until a place to go on is found
        self._held = b""
        self._restart([])

    def feed(self, data: bytes) -> None:
        """Parse the next chunk."""
        data = self._held + data
        self._held = b""
        if b"& " in data:
            data = _BARE_AMPERSAND.sub(b"&amp;", data)
        at = 0
        while at < len(data):
            at = self._resume(data, at) if self._lost else self._parse(data, at)
        self.line += data.count(b"\n") - self._held.count(b"\n")

    def close(self) -> None:
        """There are no more chunks."""
        if self._lost:
            return
        with suppress(expat.ExpatError):
            self._expat.Parse(b"", True)
        if self._open:
            self._warnings.add("truncated", line=self.line)
            self._handler.damaged()

    def _restart(self, ancestors: list[str]) -> None:
        """Begin anew, as if within these `ancestors`. The handler is not told of them."""
        self._expat = expat.ParserCreate("utf-8")
        self._expat.buffer_text = True
        if hasattr(self._expat, "SetReparseDeferralEnabled"):  # it would inflate `_unfinished`
            self._expat.SetReparseDeferralEnabled(False)
        opening = "".join(f"<{name}>" for name in ancestors).encode()
        self._expat.Parse(opening)
        self._open = list(ancestors)
        self._fed_bytes = len(opening)
        self._expat.StartElementHandler = self._start
        self._expat.EndElementHandler = self._end
        self._expat.CharacterDataHandler = self._add_text
        self._expat.EntityDeclHandler = self._refuse_entity

    def _resume(self, data: bytes, at: int) -> int:
        """Restart at the next element that the handler can begin with, and return its place."""
        tag = re.compile(rf"<((?:[\w.-]+:)?(?:{self._handler.resume_at}))[\s>]".encode())
        found = tag.search(data, at)
        if not found:
            self._held = data[max(at, len(data) - _LONGEST_NAME) :]
            return len(data)
        self._restart(self._ancestors.get(found[1].decode()) or self._open or ["root"])
        self._lost = False
        return found.start()

    def _parse(self, data: bytes, at: int) -> int:
        """Parse from `at` until the end, the limit of a tag or damage, and return that place."""
        piece = memoryview(data)[at : at + limits.TOKEN_BYTES - self._unfinished]
        try:
            self._expat.Parse(piece)
        except expat.ExpatError:
            at += max(self._expat.ErrorByteIndex - self._fed_bytes, 1)
            self._note_damage(data, at)
            return at
        self._fed_bytes += len(piece)
        at += len(piece)
        if self._unfinished >= limits.TOKEN_BYTES:
            cause = f"over the limit of {limits.TOKEN_BYTES:,} bytes in one tag or comment"
            raise self._warnings.refusal(cause, self.line + data.count(b"\n", 0, at))
        return at

    def _note_damage(self, data: bytes, at: int) -> None:
        if self._open or data[at:].strip(b"\0 \t\r\n"):  # else it is padding after the document
            is_first = "damaged" not in self._warnings  # only that line is shown, and so counted
            line = self.line + data.count(b"\n", 0, at) if is_first else None
            self._warnings.add("damaged", line=line)
        self._handler.damaged()
        self._lost = True

    @property
    def _unfinished(self) -> int:
        """The bytes so far of a tag or comment that has not ended."""
        return self._fed_bytes - max(self._expat.CurrentByteIndex, 0)

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        if name not in self._ancestors and len(self._ancestors) < _MOST_NAMES:
            self._ancestors[name] = list(self._open)
        self._open.append(name)
        if len(self._open) > limits.XML_DEPTH:
            raise self._warnings.refusal(
                f"elements are nested deeper than the limit of {limits.XML_DEPTH}"
            )
        self._text = []
        self._text_size = 0
        self._handler.start(name.rpartition(":")[2], attributes)

    def _add_text(self, text: str) -> None:
        self._text.append(text)
        self._text_size += len(text)
        if self._text_size > limits.ITEM_CHARACTERS:
            raise self._warnings.refusal(
                f"over the limit of {limits.ITEM_CHARACTERS:,} characters in one text"
            )

    def _end(self, name: str) -> None:
        self._open.pop()
        parent = self._open[-1].rpartition(":")[2] if self._open else ""
        self._handler.end(name.rpartition(":")[2], parent, "".join(self._text).strip())
        self._text = []
        self._text_size = 0

    def _refuse_entity(self, *_: object) -> None:
        raise self._warnings.refusal("the file declares entities, which are refused")


def parse_xml(document: Document, handler: Handler) -> Iterator[None]:
    """Tell `handler` of each element of `document`.

    It pauses after each chunk, so that the caller can pass on what the handler has gathered.
    """
    parser = _Parser(document, handler)
    started = False
    for text in document.texts():
        if not started:  # expat allows no blank before the declaration
            markup = text.lstrip()
            parser.line += text.count("\n") - markup.count("\n")
            started = bool(markup)
            text = markup
        parser.feed(text.encode("utf-8", "replace"))
        yield
    parser.close()
    yield
