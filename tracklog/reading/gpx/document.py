"""One GPX document, from chunks of bytes to batches of points."""

from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from itertools import chain

from ..archives import read_head
from ..contents import Batch, Contents, UnrecognisedError
from ..encodings import ascii_compatible
from ..formats import not_gpx, root_element
from ..warning_codes import WarningCounter
from .markup import Text, plain_markup
from .scanner import Scanner

_SNIFFED_BYTES = 1 << 16


def _opening(
    chunks: Iterator[bytes], warnings: WarningCounter, size: int
) -> tuple[bytes, list[Text], Iterator[Text]]:
    """The first bytes, the first `size` of plain markup, and the rest of it."""
    raw = read_head(chunks, 1024)
    texts, head = plain_markup(chain([raw], chunks), warnings), []
    while size > 0 and (text := next(texts, None)):
        head.append(text)
        size -= len(text.data.strip())
    return raw, head, texts


def starts_as_gpx(chunks: Iterator[bytes], warnings: WarningCounter) -> bool:
    """Whether the root element is GPX's. A text that merely quotes GPX is no log."""
    chunks, _ = ascii_compatible(read_head(chunks, 1024), chunks, None, warnings)
    first = read_head(chunks, 1024)
    if not first.lstrip(b"\0 \t\r\n").startswith(b"<"):
        return False
    _, head, _ = _opening(chain([first], chunks), warnings, 256)
    return root_element(b"".join(text.data for text in head)).lower() == "gpx"


def read_gpx(
    chunks: Iterator[bytes], encoding: str | None, contents: Contents, warnings: WarningCounter
) -> Iterator[Batch]:
    chunks, decode = ascii_compatible(read_head(chunks, 1024), chunks, encoding, warnings)
    raw, head, texts = _opening(chunks, warnings, _SNIFFED_BYTES)
    if cause := not_gpx(raw, b"".join(text.data[:_SNIFFED_BYTES] for text in head)):
        raise UnrecognisedError(cause)
    # The thread starts with its first task, so a file of one chunk has none.
    with ThreadPoolExecutor(1) as helper:
        scanner = Scanner(contents, decode, warnings, helper)
        held = head[0]
        for text in chain(head[1:], texts):
            if text.data or text.hidden_lines:
                yield from scanner.feed(held)
                held = text
        yield from scanner.feed(held, last=True)
