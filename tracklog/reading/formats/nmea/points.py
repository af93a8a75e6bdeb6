"""Merge the sentences of each time, which are called an epoch, into one point."""

from collections.abc import Iterator

import numpy as np

from ....arrays import Columns, Floats, concatenated, rows_of
from ....runs import Runs, runs_of
from ....unit_sizes import KNOT
from ...documents.contents import Batch
from ...documents.dates import Calendar, days_of, from_hhmmss
from ...documents.document import Document
from .sentences import read_sentences

_MOST_WAITING_SENTENCES = 64
"""No epoch has more. Without this bound, a clock that sticks would hold back the whole log."""


def _merged(sentences: Columns, epochs: Runs) -> Columns:
    """A row for each epoch, with what any of its sentences states. One void sentence voids it."""
    merged = {}
    for name, column in sentences.items():
        if np.isnan(column).all():  # faster, and the same
            merged[name] = column[epochs.start]
        else:
            merged[name] = np.fmax.reduceat(column, epochs.start)
    has_position = ~np.isnan(sentences["lat"]) & ~np.isnan(sentences["lon"])
    first_with_position = epochs.first_peak(has_position)  # both must come from one sentence
    merged["lat"] = sentences["lat"][first_with_position]
    merged["lon"] = sentences["lon"][first_with_position]
    return merged


def _stated_days(epochs: Columns) -> Floats:
    """Days since 1970, from RMC or ZDA; NaN where an epoch states no date."""
    ddmmyy = epochs["ddmmyy"]
    from_rmc = days_of(ddmmyy % 100, ddmmyy // 100 % 100, ddmmyy // 10_000)
    from_zda = days_of(epochs["year"], epochs["month"], epochs["day"])
    days: Floats = np.fmax(from_rmc, from_zda)
    return days


def _points(document: Document, calendar: Calendar, sentences: Columns) -> Iterator[Batch]:
    if not sentences["clock"].size:
        return
    epochs = _merged(sentences, runs_of(sentences["clock"]))
    lat, lon = epochs["lat"], epochs["lon"]
    has_position = ~np.isnan(lat + lon) & ((lat != 0) | (lon != 0))  # 0, 0 stands for none
    has_fix = has_position & (epochs["void"] != 1)
    only_a_date = np.isnan(epochs["void"])  # ZDA by itself
    void = ~has_fix & ~only_a_date
    if void.any():
        document.warnings.add("no-fix", int(np.count_nonzero(void)))

    # A receiver without a fix guesses the time and the date.
    seconds = np.where(void, np.nan, from_hhmmss(epochs["clock"]))
    days = np.where(void, np.nan, _stated_days(epochs))
    columns = {
        "lat": lat,
        "lon": lon,
        "elevation_m": epochs["height"],
        "receiver_speed_m_s": epochs["knots"] * KNOT,
        "receiver_course_deg": epochs["course"],
        "hdop": epochs["hdop"],
    }
    yield from calendar.add(columns, seconds, days, has_fix)


def _start_of_last_epoch(sentences: Columns) -> int:
    clock = sentences["clock"]
    start = int(runs_of(clock).start.max(initial=0))
    return max(start, clock.size - _MOST_WAITING_SENTENCES)


def read_points(document: Document) -> Iterator[Batch]:
    """A point for each time at which the receiver in `document` had a fix, as one track.

    >>> import io, tracklog
    >>> rmc = b"$GPRMC,120000,A,4930.0,N,01815.0,E,,,140525\\n"
    >>> gga = b"$GPGGA,120000,4930.0,N,01815.0,E,1,09,0.9,250.0,M\\n"
    >>> columns = tracklog.read(io.BytesIO(rmc + gga)).arrays
    >>> columns["lat"], columns["elevation_m"]
    (array([49.5]), array([250.]))
    """
    calendar = Calendar(document)
    document.new_track()
    document.contents.speed_unit_known = True
    waiting: list[Columns] = []  # the last epoch so far, which may go on in the next chunk
    for data, line in document.lines():
        sentences = concatenated([*waiting, read_sentences(data, line, document.warnings)])
        finished = _start_of_last_epoch(sentences)
        waiting = [rows_of(sentences, slice(finished, None))]
        yield from _points(document, calendar, rows_of(sentences, slice(finished)))
    if waiting:
        yield from _points(document, calendar, waiting[0])
    yield from calendar.finish()
