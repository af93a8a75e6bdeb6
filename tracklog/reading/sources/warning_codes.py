"""What the reader has to say about a source: once per kind, with a count and the first place."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from ...arrays import Mask
from ...errors import InputError, LogWarning, counted

_MESSAGES = {
    "truncated": ("", "the file is cut off; every whole point before that was kept"),
    "damaged": ("place", "broken markup or stray bytes in {count} skipped"),
    "damaged-point": ("point", "{count} left out as incomplete or damaged"),
    "damaged-archive": ("", "the archive is damaged; what could be unpacked was read"),
    "skipped-member": ("member", "{count} of the archive skipped"),
    "several-documents": ("document", "{count} after the first read as further tracks"),
    "encoding": ("", "the text is not in the encoding that the file declares"),
    "bad-text": ("name", "a bare & or an illegal character repaired in {count}"),
    "entities": ("", "the file declares entities, which are not expanded"),
    "bad-position": ("point", "{count} left out for a missing or impossible position"),
    "longitude-wrapped": ("longitude", "{count} past ±180° wrapped round"),
    "decimal-comma": ("number", "decimal comma read as a point in {count}"),
    "bad-number": ("value", "{count} taken as missing for being no number"),
    "bad-time": ("time", "{count} taken as missing for being no time from 1900 to 2189"),
    "ambiguous-date": ("time", "{count} taken as missing: day and month cannot be told apart"),
    "no-time-zone": ("time", "{count} without a zone taken as UTC (see --assume-tz)"),
    "ambiguous-local-time": ("time", "{count} in a change of the clocks taken as missing"),
    "no-fix": ("record", "{count} without a valid fix left out"),
    "no-time-column": ("", "no column is known to hold the time: name it by --columns time=NAME"),
    "no-date": ("time", "{count} without a date"),
    "guessed-columns": ("", "columns were told by their values; --columns can name others"),
    "bad-checksum": ("sentence", "{count} with a wrong checksum left out"),
    "route": ("", "there is no track, so the planned route was measured, without its times"),
    "several-lines": ("line", "{count} without times were added up, though some may be decoration"),
    "untimed-line": ("line", "{count} without times left out, since other positions have times"),
    "speed-unit": ("", "the receiver's speed is not in m/s and was converted"),
}
"""For each code, the noun that is counted, and the message in which `{count}` stands for both."""

CODES = tuple(_MESSAGES)

QUOTED_CHARACTERS = 32
"""Of a value that a message quotes: enough for a whole time."""


@dataclass
class WarningCounter:
    """The warnings of one source, and the wording of its refusals.

    >>> warnings = WarningCounter("a.gpx")
    >>> warnings.add("bad-position", line=7)
    >>> warnings.add("bad-position", 2, line=9)
    >>> print(*warnings.listed())
    a.gpx: from line 7: 3 points left out for a missing or impossible position [bad-position]
    """

    source: str
    _found: dict[str, LogWarning] = field(default_factory=dict)

    def add(self, code: str, count: int = 1, line: int | None = None, detail: str = "") -> None:
        """Count cases of `code`. The `line` and `detail` of the first call are the ones shown."""
        first = self._found.get(code, LogWarning(self.source, code, detail, 0, line))
        self._found[code] = replace(first, count=first.count + count)

    def add_rows(self, code: str, rows: Mask, texts: Sequence[str] | None = None) -> None:
        """Count the marked `rows`, if there are any, and quote the first one's text."""
        if not rows.any():
            return
        detail = ""
        if texts is not None:
            detail = f"first: {texts[int(rows.argmax())][:QUOTED_CHARACTERS]!r}"
        self.add(code, int(np.count_nonzero(rows)), detail=detail)

    def __contains__(self, code: str) -> bool:
        return code in self._found

    def refusal(self, cause: str, line: int | None = None) -> InputError:
        """The error to raise, which names the source and the line."""
        place = f"line {line}: " if line else ""
        return InputError(f"{self.source}: {place}{cause}")

    def listed(self) -> list[LogWarning]:
        """The warnings so far, in the order of `CODES`."""
        return [_worded(self._found[code]) for code in CODES if code in self._found]


def _worded(found: LogWarning) -> LogWarning:
    """With its whole message. Until now, `message` has held only the detail."""
    noun, template = _MESSAGES[found.code]
    message = template.format(count=counted(found.count, noun))
    if found.line:
        place = "from line" if found.count > 1 else "line"
        message = f"{place} {found.line}: {message}"
    if found.message:
        message = f"{message} ({found.message})"
    return replace(found, message=message)
