"""What makes a function a command: the shared options, and errors as one line and a status."""

import inspect
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import wraps
from typing import Annotated, Any

import typer

from ..errors import ArgumentError, TracklogError
from .analysis_options import job_from_options
from .console import printing_notices, tell
from .job import AllRefused

FAILED = 1
"""The exit status if an input was refused, or an output could not be written."""

WRONG_USAGE = 2


@contextmanager
def _telling_errors() -> Iterator[None]:
    try:
        yield
    except AllRefused:
        raise typer.Exit(FAILED) from None
    except TracklogError as error:
        tell("error", error)
        raise typer.Exit(WRONG_USAGE if isinstance(error, ArgumentError) else FAILED) from None
    except BrokenPipeError:
        raise  # as in `tracklog … | head`, which typer ends quietly
    except OSError as error:
        tell("error", f"{error.filename or 'standard output'}: {error.strerror or error}")
        raise typer.Exit(FAILED) from None
    except MemoryError:
        tell("error", "out of memory; try a shorter period by --since and --until")
        raise typer.Exit(FAILED) from None


def _always_accepted(
    units: Annotated[str, typer.Option(hidden=True)] = "metric",
    tz: Annotated[str | None, typer.Option(hidden=True)] = None,
) -> None:
    """Every command on logs accepts these, so that one set of options serves them all."""


def _parameters(function: Callable[..., object]) -> dict[str, inspect.Parameter]:
    return dict(inspect.signature(function).parameters)


def _with_job(function: Callable[..., None]) -> Callable[..., None]:
    """`function` with the parameters of `job_from_options` in place of its `job`."""
    own = _parameters(function)
    del own["job"]
    shared = _parameters(job_from_options)
    hidden = {
        name: given for name, given in _parameters(_always_accepted).items() if name not in own
    }

    @wraps(function)
    def run(**values: Any) -> None:
        job = job_from_options(**{name: values[name] for name in shared})
        job.keywords["period_tz"] = values["tz"]
        function(job, **{name: values[name] for name in own})
        if job.refused:
            raise typer.Exit(FAILED)

    # typer reads the options of a command from these two.
    parameters = [
        given.replace(kind=given.KEYWORD_ONLY) for given in (own | shared | hidden).values()
    ]
    run.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    run.__annotations__ = {given.name: given.annotation for given in parameters}
    return run


def command(function: Callable[..., None]) -> Callable[..., None]:
    """`function` as typer should call it.

    If its first parameter is `job`, the command takes logs and all the options of the analysis.
    """
    if "job" in _parameters(function):
        function = _with_job(function)

    @wraps(function)
    def run(**values: Any) -> None:
        with _telling_errors(), printing_notices():
            function(**values)

    return run
