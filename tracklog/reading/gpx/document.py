"""One GPX document, from chunks of bytes to batches of points."""

from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from itertools import chain

from ..archives import read_head
from ..contents import Batch, UnrecognisedError
from ..document import Document
from ..encodings import ascii_compatible
from ..other_files import not_gpx
from .markup import plain_markup
from .scanner import Scanner

_SNIFFED_BYTES = 1 << 16


def read_points(document: Document) -> Iterator[Batch]:
    warnings, chunks = document.warnings, document.chunks
    chunks, decode = ascii_compatible(
        read_head(chunks, 1024), chunks, document.options.encoding, warnings
    )
    raw = read_head(chunks, 1024)
    texts, head, size = plain_markup(chain([raw], chunks), warnings), [], 0
    while size < _SNIFFED_BYTES and (text := next(texts, None)):
        head.append(text)
        size += len(text.data)
    if cause := not_gpx(raw, b"".join(text.data[:_SNIFFED_BYTES] for text in head)):
        raise UnrecognisedError(cause)
    # The thread starts with its first task, so a file of one chunk has none.
    with ThreadPoolExecutor(1) as helper:
        scanner = Scanner(document.contents, decode, warnings, helper)
        held = head[0]
        for text in chain(head[1:], texts):
            if text.data or text.hidden_lines:
                yield from scanner.feed(held)
                held = text
        yield from scanner.feed(held, last=True)
