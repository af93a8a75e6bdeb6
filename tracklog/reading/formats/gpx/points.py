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

_HEAD_BYTES = 1024
"""Enough for a byte-order mark and an XML declaration, or for the signature of another file."""

_SEARCHED_BYTES = 1 << 16
"""A file with none of GPX's tags in so much of its markup is something else."""

_HELPER_THREADS = 2
"""One looks for regular runs ahead of the scanner, and one takes out the values behind it."""


def _checked_as_gpx(raw_head: bytes, texts: Iterator[Text]) -> Iterator[Text]:
    """The same `texts`, after a look at the first. Raises `UnrecognisedError` if it is no GPX."""
    first_texts = []
    markup = b""
    for text in texts:
        first_texts.append(text)
        markup += text.data[:_SEARCHED_BYTES]
        if len(markup) >= _SEARCHED_BYTES:
            break
    if cause := not_gpx(raw_head, markup):
        raise UnrecognisedError(cause)
    return chain(first_texts, texts)


def read_points(document: Document) -> Iterator[Batch]:
    """The points of the tracks and routes in `document`. Names and waypoints go to its contents.

    >>> import io, tracklog
    >>> gpx = b'<gpx><trk><trkseg><trkpt lat="49.83" lon="18.16"/></trkseg></trk></gpx>'
    >>> tracklog.read(io.BytesIO(gpx)).arrays["lat"]
    array([49.83])
    """
    warnings = document.warnings
    head = read_head(document.chunks, _HEAD_BYTES)
    chunks, decode = ascii_compatible(head, document.chunks, document.options.encoding, warnings)
    head = read_head(chunks, _HEAD_BYTES)
    texts = _checked_as_gpx(head, plain_markup(chain([head], chunks), warnings))

    # A thread starts with its first task, so a file of one chunk has none.
    with ThreadPoolExecutor(_HELPER_THREADS) as helper:
        scanner = Scanner(document.contents, decode, warnings, helper)
        waiting: deque[tuple[Text, Future[RegularRuns | None]]] = deque()
        latest = next(texts)  # held back until it is known whether it is the last
        for following in texts:
            if not following.data and not following.hidden_lines:
                continue
            waiting.append((latest, helper.submit(regular_runs, latest)))
            latest = following
            if len(waiting) > 1:
                text, runs = waiting.popleft()
                yield from scanner.feed(text, runs.result())
        for text, runs in waiting:
            yield from scanner.feed(text, runs.result())
        yield from scanner.feed(latest, regular_runs(latest), last=True)
