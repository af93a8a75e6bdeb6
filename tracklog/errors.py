"""Refusals and warnings: the two ways in which tracklog tells of trouble."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from difflib import get_close_matches
from typing import TypeVar
from warnings import warn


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
    warn(message, Notice, stacklevel=2)


def refuse_warnings(warnings: Iterable[LogWarning]) -> None:
    """Raise `InputError` if there is any warning: what `strict` means."""
    if found := "; ".join(map(str, warnings)):
        raise InputError(f"{found} (refused in strict mode)")


def unknown_name(kind: str, name: str, known: Iterable[str]) -> ArgumentError:
    """The error for a name that is not in `known`, with the nearest one that is."""
    by_lower = {choice.lower(): choice for choice in known}
    nearest = get_close_matches(str(name).lower(), by_lower, n=1, cutoff=0.5)
    hint = f" Did you mean {by_lower[nearest[0]]!r}?" if nearest else ""
    choices = f" Choose from: {', '.join(by_lower.values())}." if len(by_lower) <= 30 else ""
    return ArgumentError(f"unknown {kind} {name!r}.{hint}{choices}")


def counted(count: int, noun: str) -> str:
    """A count with its noun, for messages.

    >>> counted(1, "point"), counted(1200, "fix")
    ('1 point', '1,200 fixes')
    """
    ending = "" if count == 1 else "es" if noun.endswith(("x", "ch")) else "s"
    return f"{count:,} {noun}{ending}"


def listing(names: Sequence[str]) -> str:
    """
    >>> listing(["a", "b", "c"])
    'a, b and c'
    """
    return " and ".join(filter(None, [", ".join(names[:-1]), names[-1]]))


def without_folders(source: str) -> str:
    """
    >>> without_folders("logs/2025/a.gpx + C:\\\\logs\\\\b.gpx")
    'a.gpx + b.gpx'
    """
    return " + ".join(re.split(r"[/\\]", name)[-1] for name in source.split(" + "))


def discreet(trouble: Trouble) -> Trouble:
    """A warning or refusal without folders, and without the values that it quotes from the log."""
    if isinstance(trouble, LogWarning):
        message = re.sub(r" \((first: |[^()]*: ).*", "", trouble.message)
        return replace(trouble, source=without_folders(trouble.source), message=message)
    source, _, cause = str(trouble).partition(": ")
    return InputError(f"{without_folders(source)}: {re.split(r'[(;]', cause)[0].strip()}")
