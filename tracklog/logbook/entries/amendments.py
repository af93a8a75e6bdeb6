"""What its entries change on one trip.

A trip mostly has one entry. But other settings or more logs may join two trips, so that one has
two entries, or split a trip, so that two share an entry.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from .entry import Entry


@dataclass(frozen=True)
class Match:
    """An entry, as one of its trips sees it."""

    entry: Entry
    share: float  # this trip's part of the entry's correction
    ends_here: bool  # whether this is the last of them


@dataclass
class Amendment:
    """What the driver's entries change on one trip.

    Attributes:
        texts: What replaces our texts, by column. None deletes ours.
        mode: The means of travel, if the driver gave or confirmed one.
        corrected_m: The distance that counts in place of the measured one.
        reading_m: The odometer at the end of the trip.
        added: The cells of the driver's own columns, by title.
        left_over: The entries of which the trip could not take everything, such as a second tag.
    """

    texts: dict[str, object] = field(default_factory=dict)
    mode: str | None = None
    corrected_m: float | None = None
    reading_m: float | None = None
    added: dict[str, object] = field(default_factory=dict)
    left_over: list[Entry] = field(default_factory=list)


def amendment_of(length_m: float, matches: Sequence[Match]) -> Amendment:
    """What `matches`, in order of time, change on a trip that was measured as `length_m`.

    Here 6 km that were corrected to 8 km have become part of a trip of 10 km:

    >>> first = Entry(label="row 2", distance_m=6000, corrected_m=8000, typed={"purpose": "A"})
    >>> second = Entry(label="row 3", distance_m=4000, typed={"purpose": "B"})
    >>> joined = amendment_of(10_000, [Match(first, 1, True), Match(second, 1, True)])
    >>> joined.corrected_m, joined.texts
    (12000, {'purpose': 'A; B'})
    """
    entries = [match.entry for match in matches]
    amendment = Amendment()
    _take_tag(amendment, entries)
    _take_mode(amendment, entries)
    _take_texts(amendment, entries)
    _take_corrections(amendment, matches, length_m)
    _take_reading(amendment, matches)
    return amendment


def _take_tag(amendment: Amendment, entries: Sequence[Entry]) -> None:
    """A trip has one tag, which is that of its longest part."""
    tagged = [entry for entry in entries if "tag" in entry.typed]
    if not tagged:
        return
    tag = max(tagged, key=lambda entry: entry.distance_m or 0).typed["tag"]
    amendment.texts["tag"] = tag or None
    amendment.left_over += [entry for entry in tagged if entry.typed["tag"] not in (tag, "")]


def _take_mode(amendment: Amendment, entries: Sequence[Entry]) -> None:
    """A trip has one mode, so a word on a lesser part of it does not decide the whole."""
    longest = max(entries, key=lambda entry: entry.distance_m or 0)
    amendment.mode = longest.typed.get("mode")
    for entry in entries:
        if "mode" in entry.typed and entry.mode != longest.mode:
            amendment.left_over.append(entry)


def _take_texts(amendment: Amendment, entries: Sequence[Entry]) -> None:
    """Names, purposes and the driver's own cells are joined."""
    for column in "from", "to", "purpose":
        if texts := [entry.typed[column] for entry in entries if column in entry.typed]:
            amendment.texts[column] = _joined(texts)
    cells_by_title = defaultdict(list)
    for entry in entries:
        for title, cell in entry.added.items():
            cells_by_title[title].append(cell)
    amendment.added = {title: _joined(cells) for title, cells in cells_by_title.items()}


def _joined(cells: Iterable[object]) -> object:
    """The different cells as one text. A single one keeps its type, so a number stays a number."""
    different = list(dict.fromkeys(cell for cell in cells if cell != ""))
    if not different:
        return None
    if len(different) == 1:
        return different[0]
    return "; ".join(map(str, different))


def _take_corrections(amendment: Amendment, matches: Sequence[Match], length_m: float) -> None:
    """A trip's only entry gives its distance. Each of several corrects its own part."""
    for match in matches:
        entry = match.entry
        is_not_driven = entry.corrected_m is None and entry.mode != "drive"
        if entry.claimed_m is None or is_not_driven:
            continue
        if len(matches) == 1:
            amendment.corrected_m = match.share * entry.claimed_m
        elif entry.by_hand or entry.distance_m is None:  # which part it corrects is unknown
            amendment.left_over.append(entry)
        else:
            so_far_m = length_m if amendment.corrected_m is None else amendment.corrected_m
            change_m = match.share * (entry.claimed_m - entry.distance_m)
            amendment.corrected_m = max(so_far_m + change_m, 0)


def _take_reading(amendment: Amendment, matches: Sequence[Match]) -> None:
    """A reading holds for the end of a trip. One that now lies within a trip is left over."""
    for match in matches:
        if match.entry.reading_m is None or not match.ends_here:
            continue
        if match is matches[-1]:
            amendment.reading_m = match.entry.reading_m
        else:
            amendment.left_over.append(match.entry)
