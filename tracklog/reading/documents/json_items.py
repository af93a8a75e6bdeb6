"""The objects of a large JSON file one by one, going on after damage."""

import json
import re
from collections.abc import Iterator
from typing import Any

from ..sources import limits
from .document import Document

_PIECE = 1 << 16
"""Characters added at a time. An error costs time in proportion to what is held."""

_BROKEN = re.compile(r"[\0-\x08\x0e-\x1f]")


def json_items(document: Document, *lists: str) -> Iterator[dict[str, Any]]:
    """The objects in the lists of these names, or at the top if there is none; and any after them.

    The standard library's decoder can start again in mid-file, which streaming parsers cannot.
    """
    warnings, decode = document.warnings, json.JSONDecoder(strict=True).raw_decode
    pieces = (t[i : i + _PIECE] for t in document.texts() for i in range(0, len(t), _PIECE))
    text, more, line = "", True, 1

    def extend(start: int) -> str:
        """What is left from `start`, and at least as much again."""
        nonlocal more, line
        line += text.count("\n", 0, start)
        parts = [text[start:]]
        wanted = max(len(parts[0]), _PIECE)
        while wanted > 0 and (more := (piece := next(pieces, None)) is not None):
            parts.append(piece or "")
            wanted -= len(parts[-1])
        return "".join(parts)

    def check_size(start: int, end: int) -> None:
        if end - start > limits.ITEM_CHARACTERS:
            limit = f"over the limit of {limits.ITEM_CHARACTERS:,} characters in one object"
            raise warnings.refusal(limit, line + text.count("\n", 0, start)) from None

    text = extend(0)
    opening = re.search(rf'"(?:{"|".join(lists)})"\s*:\s*\[', text)
    at, closed = (opening.end(), False) if opening else (0, not text.lstrip().startswith("["))
    tail, whole = "", True
    while (start := text.find("{", at)) >= 0 or more:
        if start < 0:
            tail = (tail + text[at:])[-_PIECE:]
            text, at = extend(len(text)), 0
            continue
        try:
            item, end = decode(text, start)
        except json.JSONDecodeError as error:
            unfinished = len(text) - error.pos < 16 or error.msg.startswith("Unterminated")
            if unfinished and more:
                check_size(start, len(text))
                text, at = extend(start), 0
            elif unfinished:
                closed, tail, at = False, "", len(text)
            else:
                if whole:
                    warnings.add("damaged", line=line + error.lineno - 1)
                at, whole = max(error.pos, start + 1), False
        except (RecursionError, ValueError):
            raise warnings.refusal(
                "the JSON is nested too deeply, or holds an endless number", line
            ) from None
        else:
            check_size(start, end)
            if start - at > 8 and whole and _BROKEN.search(text, at, start):
                warnings.add("damaged", line=line + text.count("\n", 0, start))
            at, tail, whole = end, "", True
            yield item
    if not closed and "]" not in tail + text[at:] and not (tail + text[at:]).strip().endswith("}"):
        warnings.add("truncated", line=line + text.count("\n"))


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
    return value if isinstance(value, list) else []
