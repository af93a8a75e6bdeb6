"""The program: its commands, and how it ends."""

import os
import signal
import sys
from collections.abc import Callable
from typing import Annotated, Any

import typer
from typer.core import TyperArgument, TyperCommand

from ..version import __version__
from . import drives, geometry, logbook, writing
from .console import prepare_streams, show, tell
from .job import command

app = typer.Typer(
    no_args_is_help=True,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)


def _version(wanted: bool) -> None:
    if wanted:
        show(f"tracklog {__version__}\n")
        raise typer.Exit


@app.callback()
def tracklog(
    version: Annotated[
        bool, typer.Option("--version", callback=_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """Length, speed, heading, reports and a logbook from logs of drives.

    \b
    Example:
      tracklog stats sample_tracks/town.gpx
    """


class _Command(TyperCommand):
    """Shows each argument by its metavar alone, whichever way the version of typer would."""

    def _arguments(self) -> list[Any]:
        return [parameter for parameter in self.params if isinstance(parameter, TyperArgument)]

    def collect_usage_pieces(self, ctx: Any) -> list[str]:
        return ["[OPTIONS]", *(argument.metavar for argument in self._arguments())]

    def format_help(self, ctx: Any, formatter: Any) -> None:
        for argument in self._arguments():
            argument.get_help_record = lambda _, own=argument: (own.metavar, own.help)
        super().format_help(ctx, formatter)


_COMMANDS: tuple[Callable[..., None], ...] = (
    *(drives.stats, drives.compare, logbook.trips, logbook.stops, logbook.places),
    *(writing.report, writing.plot, writing.export),
    *(geometry.distance, geometry.circle, geometry.methods),
)
for function in _COMMANDS:
    # -33.4,-70.5 is a position, not an option.
    positional = function in (geometry.distance, geometry.circle)
    app.command(cls=_Command, context_settings={"ignore_unknown_options": positional})(
        command(function)
    )


def run() -> None:
    # Setting up the options of a command takes some milliseconds, so only the one named is kept.
    named = [
        c for c in app.registered_commands if [getattr(c.callback, "__name__", "")] == sys.argv[1:2]
    ]
    app.registered_commands = named or app.registered_commands
    prepare_streams()
    received: list[int] = []

    def unwind(number: int, _: object) -> None:
        """Unwinding removes temporary files and stops the workers. A second signal waits for it."""
        received.append(number)
        if len(received) == 1:
            sys.exit(128 + number)

    for name in "SIGINT", "SIGTERM", "SIGHUP":
        if (number := getattr(signal, name, None)) and signal.getsignal(number) != signal.SIG_IGN:
            signal.signal(number, unwind)
    try:
        app(prog_name="tracklog")
    except BaseException as error:
        if received:  # an import that is interrupted raises an error of its own
            sys.exit(128 + received[0])
        if not isinstance(error, OSError):
            raise
        tell("error", f"standard output: {error.strerror}")
        os._exit(1)  # what is left in the buffer would fail again
