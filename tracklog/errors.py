"""Refusals and warnings: the two ways in which tracklog tells of trouble."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from difflib import get_close_matches
from typing import TypeVar
from warnings import warn

_LEAST_LIKENESS = 0.5
"""A known name is suggested if this share of its letters and of the typed ones agree."""

_MOST_CHOICES = 30
"""A message lists up to so many known names: all the methods, but not all time zones."""


class TracklogError(Exception):
    """Base of every refusal. The message is written for the user."""


class InputError(TracklogError):
    """A file cannot be used. The message names the file, the place and the cause."""


class OutputError(TracklogError):
    """A result cannot be written where or how it was asked for."""


class ArgumentError(TracklogError, ValueError):
    """A value given by the caller is unknown or out of range."""


@dataclass(frozen=True, slots=True)
class LogWarning:
    """One kind of thing that was repaired, dropped or doubted in one source.

    `code` is stable, `message` is not. `line` is that of the first case, where known.
    """

    source: str
    code: str
    message: str
    count: int = 1
    line: int | None = None

    def __str__(self) -> str:
        return f"{self.source}: {self.message} [{self.code}]"


Trouble = TypeVar("Trouble", LogWarning, InputError)


class Notice(UserWarning):
    """Something the user should know that is no fault of a log. The command prints it."""


def notify(message: str) -> None:
    """Give `message` to the user as a `Notice`, which is a Python warning."""
    warn(message, Notice, stacklevel=2)


def refuse_warnings(warnings: Iterable[LogWarning]) -> None:
    """Raise `InputError` if there is any warning: what `strict` means."""
    if found := "; ".join(map(str, warnings)):
        raise InputError(f"{found} (refused in strict mode)")


def unknown_name(kind: str, name: str, known: Iterable[str]) -> ArgumentError:
    """The error for a `name` that is not among the `known` ones of its `kind`.

    >>> print(unknown_name("method", "spere", ["plane", "sphere"]))
    unknown method 'spere'. Did you mean 'sphere'? Choose from: plane, sphere.
    """
    by_lower_case = {choice.lower(): choice for choice in known}
    message = f"unknown {kind} {name!r}."
    if nearest := get_close_matches(str(name).lower(), by_lower_case, 1, _LEAST_LIKENESS):
        message += f" Did you mean {by_lower_case[nearest[0]]!r}?"
    if len(by_lower_case) <= _MOST_CHOICES:
        message += f" Choose from: {', '.join(by_lower_case.values())}."
    return ArgumentError(message)


def counted(count: int, noun: str) -> str:
    """A count with its noun, for messages.

    >>> counted(1, "point"), counted(1200, "fix")
    ('1 point', '1,200 fixes')
    """
    if count == 1:
        return f"1 {noun}"
    ending = "es" if noun.endswith(("x", "ch")) else "s"
    return f"{count:,} {noun}{ending}"


def listing(names: Sequence[str]) -> str:
    """One or more `names`, as a sentence lists them.

    >>> listing(["a", "b", "c"])
    'a, b and c'
    """
    if len(names) == 1:
        return names[0]
    return f"{', '.join(names[:-1])} and {names[-1]}"


def without_folders(source: str) -> str:
    """The file names in `source`, which is one path or several joined by a plus.

    >>> without_folders("logs/2025/a.gpx + C:\\\\logs\\\\b.gpx")
    'a.gpx + b.gpx'
    """
    return " + ".join(re.split(r"[/\\]", name)[-1] for name in source.split(" + "))


_QUOTED_IN_WARNING = re.compile(r" \([^()]*: .*")
"""The end of a warning, from a bracket with a colon on: " (first: '49.83')"."""

_QUOTED_IN_REFUSAL = re.compile(r"[(;].*", re.DOTALL)
"""The end of a refusal, from the first bracket or semicolon on."""


def discreet(trouble: Trouble) -> Trouble:
    """A warning or refusal without folders, and without the values that it quotes from the log.

    Either could give away a place that the user hides.

    >>> print(discreet(LogWarning("home/a.gpx", "bad", "1 point dropped (first: '49.83')")))
    a.gpx: 1 point dropped [bad]
    """
    if isinstance(trouble, LogWarning):
        message = _QUOTED_IN_WARNING.sub("", trouble.message)
        return replace(trouble, source=without_folders(trouble.source), message=message)
    source, _, cause = str(trouble).partition(": ")
    cause = _QUOTED_IN_REFUSAL.sub("", cause).strip()
    return InputError(f"{without_folders(source)}: {cause}")
