"""The logs of a command: analysing them, and telling the user what was found wrong."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from ..errors import InputError, LogWarning, discreet
from ..measuring import Keywords
from ..output import check_writable
from ..privacy import HiddenAreas
from ..quantities import Day, days_between
from ..reading import PassedOver
from ..roads import extract_paths
from .console import tell, tell_passed_over, warn
from .progress_bar import progress_bar
from .typed_values import Circle, hidden_circles

if TYPE_CHECKING:
    from ..drives import Drive, Stats


class AllRefused(Exception):
    """No log could be used, and the user has been told why."""


@dataclass
class Job:
    """The `files` of a command, the `keywords` of their analysis, and the number of processes."""

    files: list[str]
    keywords: Keywords
    jobs: int | None
    refused: list[InputError] = field(default_factory=list)
    hiding: bool = False  # if so, messages must not give a place away

    def prepare(
        self,
        output: str | None,
        hide: list[str] | None,
        places: str | None,
        notes: str | None = None,
    ) -> list[Circle]:
        """Refuse a bad value of these four options before the long work.

        Returns the circles of `hide`, and records whether anything is hidden.
        """
        if output:
            extracts = extract_paths(self.keywords["roads"])
            check_writable(output, [*self.files, places, notes, *extracts])
        circles = hidden_circles(hide)
        self.hiding = bool(HiddenAreas(circles, places))
        return circles

    def take_period(self) -> tuple[Day, Day]:
        """Take `--since` and `--until` out of the analysis, for a command that applies them itself.

        A logbook does, since a trip's row depends on the trips before it.
        """
        since = self.keywords.pop("since")
        until = self.keywords.pop("until")
        days_between(since, until)  # refuses a bad date
        return since, until

    def take_mode(self) -> str | None:
        """Take `--mode` out of the analysis, for a logbook, in which an entry may change a mode."""
        return self.keywords.pop("mode")

    def _tell(self, warnings: list[LogWarning], passed_over: list[PassedOver]) -> None:
        warn(map(discreet, warnings) if self.hiding else warnings)
        tell_passed_over(passed_over)

    def _refuse(self, error: InputError) -> None:
        self.refused.append(error)
        tell("error", discreet(error) if self.hiding else error)

    def stats(self) -> "Stats":
        """The figures of the logs, without their points. If all are refused, it has no `files`."""
        from ..drives import stats

        with progress_bar() as progress:
            found = stats(self.files, jobs=self.jobs, progress=progress, **self.keywords)
        self._tell(found.warnings, found.passed_over)
        for error in found.errors:
            self._refuse(error)
        return found

    def drive(self) -> "Drive":
        """The logs as one drive, with their points. If all are refused, the command ends."""
        from ..drives import analyse

        try:
            with progress_bar() as progress:
                drive = analyse(
                    self.files,
                    on_error=self._refuse,
                    progress=progress,
                    jobs=self.jobs,
                    **self.keywords,
                )
        except InputError:
            if self.refused:
                raise AllRefused from None
            raise
        self._tell(drive.warnings, drive.passed_over)
        return drive
