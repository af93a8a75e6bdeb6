"""One GPX document, from chunks of bytes to batches of points."""

from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from itertools import chain

from ..archives import read_head
from ..contents import Batch, Contents, UnrecognisedError
from ..encodings import ascii_compatible
from ..formats import not_gpx
from ..warning_codes import WarningCounter
from .markup import Text, plain_markup
from .scanner import Scanner

_SNIFFED_BYTES = 1 << 16


def read_gpx(
    chunks: Iterator[bytes], encoding: str | None, contents: Contents, warnings: WarningCounter
) -> Iterator[Batch]:
    chunks, decode = ascii_compatible(read_head(chunks, 1024), chunks, encoding, warnings)
    raw = read_head(chunks, 1024)
    texts = plain_markup(chain([raw], chunks), warnings)
    head: list[Text] = []
    size = 0
    while size < _SNIFFED_BYTES and (text := next(texts, None)):
        head.append(text)
        size += len(text.data)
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
