"""Whether replacing a file would lose what the driver typed into it."""

import math
from collections import defaultdict
from contextlib import suppress
from datetime import date
from pathlib import Path

from ...errors import InputError
from .cells import text_of
from .parsing import Entry, find_notes


def _contents(entry: Entry) -> list[tuple[str, str]]:
    texts = entry.typed | {title: text_of(cell) for title, cell in entry.added.items()}
    numbers = {"distance": entry.corrected_m, "reading": entry.reading_m}
    if entry.by_hand and math.isnan(entry.corrected_m):
        numbers["distance"] = entry.distance_m
    texts |= {
        name: f"{metres / 1000:.2f}" for name, metres in numbers.items() if not math.isnan(metres)
    }
    return [(name, text) for name, text in texts.items() if text]


def _holds(new: Entry, old: Entry) -> bool:
    """Whether the two are about the same time."""
    if not (new.start and new.end and old.start and old.end):
        return True
    return (max(new.start, old.start) - min(new.end, old.end)).total_seconds() <= 60


def lost_entries(old: Path, new: Path) -> str | None:
    """What `old` holds and `new` lacks, in words."""
    by_day = defaultdict[date | None, list[Entry]](list)
    with suppress(InputError):
        written, _ = find_notes(new)
        for entry in written.entries if written else ():
            by_day[entry.day].append(entry)
    try:
        notes, _ = find_notes(old, {day for day in by_day if day})
    except InputError as error:
        return f"whatever it holds ({str(error).removeprefix(f'{old}: ')})"
    if notes and notes.added_sheets:
        return f"its sheet {notes.added_sheets[0]!r}"
    for entry in notes.entries if notes else ():
        same = [other for other in by_day[entry.day] if _holds(other, entry)]
        kept = {pair for other in same for pair in [*_contents(other), *other.texts.items()]}
        if not kept.issuperset(_contents(entry)):
            return f"the entry in {entry}"
    return None
