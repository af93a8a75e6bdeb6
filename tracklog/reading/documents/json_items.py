"""The objects of a large JSON file one by one, going on after damage."""

import json
import re
from collections.abc import Iterator
from typing import Any

from ...errors import InputError
from ..sources import limits
from .document import Document

_PIECE = 1 << 16
"""Characters added at a time. An error costs time in proportion to what is held."""

_LONGEST_CUT_TOKEN = 16
"""An error within so many characters of the end may be a literal or an escape that goes on."""

_LONGEST_SEPARATOR = 8
"""So few characters between two objects are a comma and blanks, and not searched for damage."""

_CONTROL_CHARACTER = re.compile(r"[\0-\x08\x0e-\x1f]")


class _Window:
    """The part of a document's text that is held. `more` is false once its end has been met."""

    def __init__(self, document: Document) -> None:
        self._pieces = (
            text[start : start + _PIECE]
            for text in document.texts()
            for start in range(0, len(text), _PIECE)
        )
        self._first_line = 1
        self.text = ""
        self.more = True
        self.move_to(0)

    def move_to(self, start: int) -> None:
        """Drop the text before `start`, and add at least as much again as is left."""
        self._first_line = self.line_at(start)
        parts = [self.text[start:]]
        wanted = max(len(parts[0]), _PIECE)
        while wanted > 0 and self.more:
            piece = next(self._pieces, "")
            self.more = bool(piece)
            parts.append(piece)
            wanted -= len(piece)
        self.text = "".join(parts)

    def line_at(self, place: int) -> int:
        return self._first_line + self.text.count("\n", 0, place)


def _ran_out(error: json.JSONDecodeError) -> bool:
    """Whether the text may just have ended too early, and is not damaged."""
    return len(error.doc) - error.pos < _LONGEST_CUT_TOKEN or error.msg.startswith("Unterminated")


def _too_large(document: Document, line: int) -> InputError:
    cause = f"over the limit of {limits.ITEM_CHARACTERS:,} characters in one object"
    return document.warnings.refusal(cause, line)


def _list_within(text: str, start: int, list_start: re.Pattern[str]) -> int | None:
    """Where the items of a list begin, if the object at `start` holds one. It may be cut off."""
    try:
        _, end = json.JSONDecoder().raw_decode(text, start)
    except json.JSONDecodeError as error:
        end = error.pos
    except (RecursionError, ValueError):
        return None
    found = list_start.search(text, start, end)
    return found.end() if found else None


def json_items(document: Document, *lists: str) -> Iterator[dict[str, Any]]:
    """The objects in the first of the `lists` that the document names, and all objects after it.

    A later object that holds such a list, as a further batch does, gives the objects in that. An
    object under a key beside the list, such as Overland's `current`, is no item.

    Without such a list, they are the objects at the top. After damage, reading goes on at the next
    `{`: the standard library's decoder can start again in mid-file, which streaming parsers cannot.
    """
    warnings = document.warnings
    decode = json.JSONDecoder(strict=True).raw_decode
    window = _Window(document)
    list_start = re.compile(rf'"(?:{"|".join(lists)})"\s*:\s*\[')
    opening = list_start.search(window.text)
    in_list = bool(opening) or window.text.lstrip().startswith("[")
    at = opening.end() if opening else 0
    dropped = ""  # what followed the last object, as far as it has left the window
    in_damage = False  # no object has been read since the last error
    between_lists = False  # one has ended, and the next has not begun

    while (start := window.text.find("{", at)) >= 0 or window.more:
        if start < 0:
            dropped = (dropped + window.text[at:])[-_PIECE:]
            window.move_to(len(window.text))
            at = 0
            continue
        gap = dropped + window.text[at:start]
        if opening and (between_lists or "]" in gap):
            between_lists = not list_start.search(gap, gap.rfind("]") + 1)
        if between_lists and (inner := _list_within(window.text, start, list_start)):
            at = inner
            dropped = ""
            between_lists = False
            continue
        try:
            item, end = decode(window.text, start)
        except json.JSONDecodeError as error:
            if not _ran_out(error):
                if not in_damage:
                    warnings.add("damaged", line=window.line_at(error.pos))
                in_damage = True
                at = max(error.pos, start + 1)
            elif not window.more:
                warnings.add("truncated", line=window.line_at(len(window.text)))
                return
            elif len(window.text) - start > limits.ITEM_CHARACTERS:
                raise _too_large(document, window.line_at(start)) from None
            else:
                dropped = gap[-_PIECE:]
                window.move_to(start)
                at = 0
            continue
        except (RecursionError, ValueError):
            cause = "the JSON is nested too deeply, or holds an endless number"
            raise warnings.refusal(cause, window.line_at(start)) from None
        if end - start > limits.ITEM_CHARACTERS:
            raise _too_large(document, window.line_at(start))
        wide_gap = start - at > _LONGEST_SEPARATOR
        if wide_gap and not in_damage and _CONTROL_CHARACTER.search(window.text, at, start):
            warnings.add("damaged", line=window.line_at(start))
        at = end
        dropped = ""
        in_damage = False
        if not (between_lists and gap.rstrip().endswith(":")):
            yield item

    ending = (dropped + window.text[at:]).strip()
    if in_list and "]" not in ending and not ending.endswith("}"):
        warnings.add("truncated", line=window.line_at(len(window.text)))


def member(value: Any, *keys: str) -> Any:
    """What lies under these keys, or None where the path breaks off."""
    for key in keys:
        value = value.get(key) if isinstance(value, dict) else None
    return value


def first_of(item: Any, *keys: str) -> Any:
    """The value of the first of these keys that has one."""
    if isinstance(item, dict):
        for key in keys:
            if (value := item.get(key)) is not None:
                return value
    return None


def as_list(value: Any) -> list[Any]:
    """`value` if it is a list, else an empty one."""
    return value if isinstance(value, list) else []
