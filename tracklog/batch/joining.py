"""Measure related logs again, as one."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from itertools import compress
from typing import NamedTuple

from ..cleaning import warnings_of
from ..errors import InputError, LogWarning, refuse_warnings
from ..measuring import Options
from ..reading import Log, Source
from .groups import own_parts, related_groups
from .inputs import joint_name, load
from .log_figures import MeasuredLog, measure_together
from .log_runner import LogRunner
from .windows import ALWAYS, Window, pieces_of


class ReadLog(NamedTuple):
    """An input, what of it counts, and the result of measuring that by itself."""

    given: Source | Log
    measured: MeasuredLog
    window: Window = ALWAYS

    @property
    def name(self) -> str:
        return self.measured.figures.sources[0]

    def part(self, options: Options) -> Log | None:
        """It is read again if its points were not kept."""
        return self.window.part_of(self.measured.log or load(self.given, options))


class Joined(NamedTuple):
    """`parts` hold each drive once. `used` are the logs that went into them, and `copies` not."""

    parts: list[MeasuredLog]
    used: list[ReadLog]
    copies: list[ReadLog]
    warnings: list[LogWarning]


class _Piece(NamedTuple):
    measured: MeasuredLog | None
    repeated: int  # points
    adding: list[bool]  # whether each log adds anything


def _measure_piece(options: Options, piece: list[tuple[ReadLog, Window]]) -> _Piece:
    parts, cut_m = list[Log | None](), list[float]()
    for log, window in piece:
        whole = log.part(options)
        parts.append(whole and window.part_of(whole))
        cut_m.append(window.metres_leaving(whole, options) if whole and window != ALWAYS else 0)
    own = iter(own_parts(list(filter(None, parts)), options.settings) if any(parts) else [])
    parts = [part and next(own) for part in parts]
    if not any(parts):
        return _Piece(None, 0, [False] * len(piece))
    measured, repeated = measure_together(list(filter(None, parts)), options)
    summary = measured.figures.summary
    raw_length_m = (summary.raw_length_m or 0) + sum(compress(cut_m, parts))
    figures = replace(measured.figures, summary=replace(summary, raw_length_m=raw_length_m))
    measured = (
        replace(measured, figures=figures) if piece[0][0].measured.log else MeasuredLog(figures)
    )
    return _Piece(measured, repeated, [*map(bool, parts)])


def _duplicates(logs: list[ReadLog], repeated: int, options: Options) -> list[LogWarning]:
    """Only what the warnings of each log by itself do not tell."""
    own = sum(
        w.count for log in logs for w in log.measured.figures.warnings if w.code == "repeated"
    )
    warnings = warnings_of(
        joint_name([log.name for log in logs]), {"duplicate": max(repeated - own, 0)}
    )
    if options.strict and not any(log.given.found for log in logs):
        refuse_warnings(warnings)
    return warnings


def join_related(
    logs: list[ReadLog], options: Options, runner: LogRunner, on_error: Callable[[InputError], None]
) -> Joined:
    figures = [log.measured.figures for log in logs]
    groups = related_groups([own.coarse_track for own in figures], options)
    tasks = list[list[tuple[ReadLog, Window]]]()
    members, pieces = list[list[int]](), list[range]()
    for group in groups:
        first = len(tasks)
        for piece in pieces_of([figures[i] for i in group], options) if len(group) > 1 else ():
            tasks.append([(logs[group[i]], window) for i, window in piece.items()])
            members.append([group[i] for i in piece])
        pieces.append(range(first, len(tasks)))
    names = [joint_name([log.name for log, _ in task]) for task in tasks]
    results = runner.run(partial(_measure_piece, options), tasks, names)

    parts, used, copies, warnings = [], set[int](), list[ReadLog](), []
    for group, own in zip(groups, pieces, strict=True):
        if not own:
            parts.append(logs[group[0]].measured)
            used.update(group)
        elif all(task in results for task in own):
            adding = {i for task in own for i in compress(members[task], results[task].adding)}
            try:
                warnings += _duplicates(
                    [logs[i] for i in sorted(adding)],
                    sum(results[task].repeated for task in own),
                    options,
                )
            except InputError as error:
                on_error(error)
                continue
            parts += filter(None, (results[task].measured for task in own))
            used |= adding
            copies += (logs[i] for i in group if i not in adding)
    parts.sort(key=lambda p: (p.figures.summary.start is None, p.figures.coarse_track.time[0]))
    return Joined(parts, [logs[i] for i in sorted(used)], copies, warnings)
