"""The main figures at the head of a report. Beside other means, they are those of the driving."""

from ...drives import VisibleDrive
from ...units import UNKNOWN, Units, duration
from ..mode_words import is_mixed, other_means
from ..terminal import length_range


def headlines(shown: VisibleDrive, units: Units) -> list[tuple[str, str]]:
    """The label and the value of each main figure of the `shown` drive that is known."""
    summary = shown.summary
    if is_mixed(summary):
        figures = _of_driving(shown, units)
    else:
        figures = [
            ("Distance", units.length(summary.length_m)),
            ("Moving time", duration(summary.moving_s)),
            ("Moving speed", units.speed.text(summary.moving_speed_m_s)),
            ("Top speed", units.speed.text(summary.top_speed_m_s)),
            ("Climb", units.near.text(summary.ascent_m)),
        ]
    return [(label, value) for label, value in figures if value != UNKNOWN]


def _of_driving(shown: VisibleDrive, units: Units) -> list[tuple[str, str]]:
    """The climb is left out, since the summary has it only for all travel."""
    way = shown.drive.way
    travelled = way["step_kind"].isin(["recorded", "bridged"])
    timed_driving = travelled & (way["mode"] == "drive") & (way["step_s"] > 0)
    seconds = float(way["step_s"][timed_driving].sum())
    speed_m_s = way["step_m"][timed_driving].sum() / seconds if seconds else None
    return [
        ("Driven", units.length(shown.summary.driven_m)),
        ("Driving time", duration(seconds or None)),
        ("Moving speed", units.speed.text(speed_m_s)),
        ("Top speed", units.speed.text(shown.summary.driven_top_speed_m_s)),
    ]


def other_means_line(shown: VisibleDrive, units: Units) -> str:
    """A sentence on what was not driven, or "" if all was."""
    means = other_means(shown.summary).items()
    listed = ", ".join(f"{units.length(metres)} {words}" for words, metres in means)
    if not listed:
        return ""
    return f"Besides: {listed}." if is_mixed(shown.summary) else f"Not driven: {listed}."


def likely_range(shown: VisibleDrive, units: Units) -> str:
    """A sentence on the range of the first headline, or "" if that has none."""
    summary = shown.summary
    text = length_range(summary, units)
    if text == UNKNOWN:
        return ""
    if not is_mixed(summary):
        return f"Nine times in ten, the true distance is {text}."
    drives = shown.drive.trips[shown.drive.trips["mode"] == "drive"]
    driven_m = summary.driven_m or 0
    low_m = max(driven_m + (drives["length_low_m"] - drives["length_m"]).sum(), 0)
    high_m = driven_m + (drives["length_high_m"] - drives["length_m"]).sum()
    text = f"{units.length(low_m)} to {units.length(high_m)}"
    return f"Nine times in ten, the true distance driven is {text}."
