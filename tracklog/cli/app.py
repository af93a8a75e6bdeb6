"""The program: its commands, and how it ends."""

import io
import signal
import sys
from collections.abc import Callable
from typing import Annotated

import typer

from .. import __version__
from . import drives, geometry, writing
from .options import command

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)


def _version(wanted: bool) -> None:
    if wanted:
        print(f"tracklog {__version__}")
        raise typer.Exit


@app.callback()
def tracklog(
    version: Annotated[
        bool, typer.Option("--version", callback=_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """Length, speed, heading, reports and a logbook from GPX logs of drives.

    \b
    Example:
      tracklog stats sample_tracks/town.gpx
    """


_COMMANDS: tuple[Callable[..., None], ...] = (
    *(drives.stats, drives.compare, drives.trips, drives.stops),
    *(writing.report, writing.plot, writing.export),
    *(geometry.distance, geometry.circle, geometry.methods),
)
for function in _COMMANDS:
    # -33.4,-70.5 is a position, not an option.
    positional = function in (geometry.distance, geometry.circle)
    app.command(context_settings={"ignore_unknown_options": positional})(command(function))


def run() -> None:
    for stream in sys.stdout, sys.stderr:
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")
    # Unwinding, as for Ctrl-C, removes temporary files and stops the workers.
    signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
    app(prog_name="tracklog")
