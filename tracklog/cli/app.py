"""The program and the list of its commands."""

import sys
from collections.abc import Callable
from typing import Annotated, Any

import typer
from typer.core import TyperArgument, TyperCommand

from ..version import __version__
from . import drives, geometry, logbook, writing
from .command import FAILED, command
from .console import prepare_streams, print_text, tell
from .ending import end_now, end_on_signals

_COMMANDS: tuple[Callable[..., None], ...] = (
    drives.stats,
    drives.compare,
    logbook.trips,
    logbook.stops,
    logbook.places,
    writing.report,
    writing.plot,
    writing.export,
    geometry.distance,
    geometry.circle,
    geometry.methods,
)
_TAKING_POSITIONS = (geometry.distance, geometry.circle)
"""For these, -33.4,-70.5 is an argument and not an unknown option."""

app = typer.Typer(
    no_args_is_help=True,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)


def _show_version(wanted: bool) -> None:
    if wanted:
        print_text(f"tracklog {__version__}\n")
        raise typer.Exit


@app.callback()
def tracklog(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """Measure recorded drives, and make reports and a logbook of them.

    \b
    Example:
      tracklog stats sample_tracks/town.gpx
    """


class _PlainCommand(TyperCommand):
    """Its help shows an argument as FILE..., to which typer would add brackets and a type."""

    def _arguments(self) -> list[Any]:
        return [parameter for parameter in self.params if isinstance(parameter, TyperArgument)]

    def collect_usage_pieces(self, ctx: Any) -> list[str]:
        return ["[OPTIONS]", *(argument.metavar for argument in self._arguments())]

    def format_help(self, ctx: Any, formatter: Any) -> None:
        for argument in self._arguments():
            record = (argument.metavar, argument.help)
            argument.get_help_record = lambda _, record=record: record
        super().format_help(ctx, formatter)


for function in _COMMANDS:
    register = app.command(
        function.__name__,
        cls=_PlainCommand,
        context_settings={"ignore_unknown_options": function in _TAKING_POSITIONS},
    )
    register(command(function))


def _keep_only_command(name: str) -> None:
    """Setting up the options of a command takes some milliseconds, which the others can save."""
    if named := [entry for entry in app.registered_commands if entry.name == name]:
        app.registered_commands = named


def run() -> None:
    """Run the command in `sys.argv`. This takes over the streams and signals of the process."""
    if len(sys.argv) > 1:
        _keep_only_command(sys.argv[1])
    prepare_streams()
    end_on_signals()
    try:
        app(prog_name="tracklog")
    except OSError as error:  # from printing the help; a command tells of its own errors
        tell("error", f"standard output: {error.strerror}")
        end_now(FAILED)  # at an ordinary exit, what is left in the buffer would fail again
