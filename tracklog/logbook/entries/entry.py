"""An entry: what the driver says about one trip."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime

TEXT_COLUMNS = ("from", "to", "tag", "purpose")
"""The texts of a trip that we fill in, and that the driver may replace."""

_LONGEST_DESCRIPTION = 100
"""Characters of an entry that a message quotes, which are enough to find it by."""


@dataclass(frozen=True, eq=False, kw_only=True)
class Entry:
    """What the driver says about one trip, and what is needed to find that trip.

    Attributes:
        label: Where the entry stands in its source, such as "row 7".
        day: The local date of the start. It is None for a trip without times.
        start, end: The local times, without a zone. They are None if only the day is known.
        time_zone, end_time_zone: The names of their zones, if known.
        trip_number: The number that the trip had when the entry was made.
        distance_m: The length that the trip had then. If `by_hand`, it is the driver's figure.
        by_hand: Whether the driver added the trip itself.
        was_unmatched: Whether the entry fitted no trip when the logbook was last written.
        corrected_m: The distance that is to count.
        reading_m: The odometer at the end of the trip.
        typed: The driver's texts and `mode`, by column. An empty text deletes ours.
        prefilled: Our texts that the driver left alone. They describe an entry that fits no trip.
        added: The cells of the driver's own columns, by title.

    >>> print(Entry(label="row 7", day=date(2025, 5, 2), typed={"tag": "business"}))
    row 7 (2025-05-02, business)
    """

    label: str
    day: date | None = None
    start: datetime | None = None
    end: datetime | None = None
    time_zone: str = ""
    end_time_zone: str = ""
    trip_number: int | None = None
    distance_m: float | None = None
    by_hand: bool = False
    was_unmatched: bool = False
    corrected_m: float | None = None
    reading_m: float | None = None
    typed: Mapping[str, str] = field(default_factory=dict)
    prefilled: Mapping[str, str] = field(default_factory=dict)
    added: Mapping[str, object] = field(default_factory=dict)

    @property
    def texts(self) -> dict[str, str]:
        """Each of `TEXT_COLUMNS`, whoever wrote it."""
        return {**dict.fromkeys(TEXT_COLUMNS, ""), **self.prefilled, **self.typed}

    @property
    def mode(self) -> str:
        """The means of travel, whoever wrote it. Without one, the entry is about a drive."""
        return self.texts.get("mode", "drive")

    @property
    def claimed_m(self) -> float | None:
        """The distance that the driver gave: a correction, or the length of an added trip."""
        if self.corrected_m is None and self.by_hand:
            return self.distance_m
        return self.corrected_m

    @property
    def has_figures(self) -> bool:
        """Whether the driver gave a distance or an odometer reading."""
        return self.claimed_m is not None or self.reading_m is not None

    @property
    def has_content(self) -> bool:
        """Whether it holds anything of the driver's that could be lost."""
        return self.has_figures or any(self.typed.values()) or bool(self.added)

    def __str__(self) -> str:
        when = f"{self.start:%Y-%m-%d %H:%M}" if self.start else str(self.day or "no date")
        texts = [text for text in self.typed.values() if text]
        description = ", ".join([when, *texts])
        return f"{self.label} ({description[:_LONGEST_DESCRIPTION]})"


@dataclass(frozen=True)
class Entries:
    """All the entries from one source. `Entries()` has none.

    Attributes:
        source: What messages call the source, such as a file's path.
        items: The entries, in the order in which the source has them.
        added_columns: The titles of the driver's own columns, empty ones included.
    """

    source: str = ""
    items: Sequence[Entry] = ()
    added_columns: Sequence[str] = ()
