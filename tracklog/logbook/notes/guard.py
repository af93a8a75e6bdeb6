"""Whether replacing a file would lose what the driver typed into it."""

from collections import defaultdict
from datetime import date, timedelta
from pathlib import Path

from ...errors import InputError
from ...unit_sizes import KILOMETRE
from ..entries import Entry
from .cells import text_of
from .parsing import find_notes

_DROPPED_SECONDS = timedelta(minutes=1)
"""Rows that lie this far apart may be about one trip, since a spreadsheet may drop the seconds."""


def lost_entries(old: Path, new: Path) -> str | None:
    """What would be lost if the file `new` replaced `old`, in words. None if nothing would."""
    new_by_day = _entries_by_day(new)
    try:
        notes = find_notes(old, days={day for day in new_by_day if day})
    except InputError as error:
        cause = str(error).removeprefix(f"{old}: ")
        return f"whatever it holds ({cause})"
    if notes is None:
        return None
    if notes.added_sheets:
        return f"its sheet {notes.added_sheets[0]!r}"
    for entry in notes.entries.items:
        if not _is_kept(entry, new_by_day.get(entry.day, [])):
            return f"the entry in {entry}"
    return None


def _entries_by_day(path: Path) -> dict[date | None, list[Entry]]:
    """A file that is no logbook, such as a PDF, has none."""
    try:
        notes = find_notes(path)
    except InputError:
        return {}
    if notes is None:
        return {}
    by_day = defaultdict(list)
    for entry in notes.entries.items:
        by_day[entry.day].append(entry)
    return by_day


def _is_kept(old: Entry, new_of_that_day: list[Entry]) -> bool:
    """Whether all that the driver typed stands in the new rows of that time, whoever wrote it."""
    kept: set[tuple[str, str]] = set()
    for new in new_of_that_day:
        if _may_be_one_trip(new, old):
            kept.update(_typed_cells(new), new.texts.items())
    return _typed_cells(old) <= kept


def _may_be_one_trip(new: Entry, old: Entry) -> bool:
    if not (new.start and new.end and old.start and old.end):
        return True
    gap = max(new.start, old.start) - min(new.end, old.end)
    return gap <= _DROPPED_SECONDS


def _typed_cells(entry: Entry) -> set[tuple[str, str]]:
    """What the driver typed, as pairs of column and text."""
    texts = dict(entry.typed)
    for title, cell in entry.added.items():
        texts[title] = text_of(cell)
    for name, metres in ("distance", entry.claimed_m), ("reading", entry.reading_m):
        if metres is not None:
            texts[name] = f"{metres / KILOMETRE:.2f}"  # coarse enough to survive a change of units
    return {(column, text) for column, text in texts.items() if text}
