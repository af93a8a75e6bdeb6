"""One GPX document, from chunks of bytes to batches of points."""

from collections import deque
from collections.abc import Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from itertools import chain

from ...documents.contents import Batch, UnrecognisedError
from ...documents.document import Document
from ...sources.archives import read_head
from ...sources.encodings import ascii_compatible
from ...sources.other_files import not_gpx
from .markup import Text, plain_markup
from .regular import RegularRuns, regular_runs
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
    # A thread starts with its first task, so a file of one chunk has none.
    with ThreadPoolExecutor(2) as helper:
        scanner = Scanner(document.contents, decode, warnings, helper)
        waiting, held = deque[tuple[Text, Future[RegularRuns | None]]](), head[0]
        for text in chain(head[1:], texts):
            if text.data or text.hidden_lines:
                waiting.append((held, helper.submit(regular_runs, held)))
                held = text
            if len(waiting) > 1:
                before, runs = waiting.popleft()
                yield from scanner.feed(before, runs.result())
        for before, runs in waiting:
            yield from scanner.feed(before, runs.result())
        yield from scanner.feed(held, regular_runs(held), last=True)
