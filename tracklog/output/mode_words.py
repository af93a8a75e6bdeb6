"""What each means of travel is called where people read it, and which of them a summary has."""

from ..measuring import Summary

_LEAST_SHOWN_M = 0.5
"""A shorter length would be shown as 0 m, so its means is not spoken of."""

MODE_WORDS = {
    "drive": "driven",
    "foot": "on foot",
    "bicycle": "by bicycle",
    "rail": "by rail",
    "boat": "by boat",
    "flight": "by air",
}


def other_means(summary: Summary) -> dict[str, float]:
    """The metres in `summary` that were not driven, by the words for each means that it has.

    >>> other_means(Summary(driven_m=900, on_foot_m=0.4, by_bicycle_m=1, by_rail_m=4000))
    {'by bicycle': 1, 'by rail': 4000}
    """
    metres_by_mode = {
        "foot": summary.on_foot_m,
        "bicycle": summary.by_bicycle_m,
        "rail": summary.by_rail_m,
        "boat": summary.by_boat_m,
        "flight": summary.by_air_m,
    }
    return {
        MODE_WORDS[mode]: metres
        for mode, metres in metres_by_mode.items()
        if metres and metres >= _LEAST_SHOWN_M
    }


def is_mixed(summary: Summary) -> bool:
    """Whether `summary` has both driving and other means. The driving is then shown first."""
    return bool(summary.driven_m and other_means(summary))


def mode_mark(mode: str, doubtful: bool) -> str:
    """What stands beside a trip. A drive that is not in doubt needs no mark.

    >>> mode_mark("rail", False), mode_mark("drive", True), mode_mark("drive", False)
    ('by rail', 'driven?', '')
    """
    if doubtful:
        return f"{MODE_WORDS[mode]}?"
    return "" if mode == "drive" else MODE_WORDS[mode]
