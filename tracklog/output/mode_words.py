"""What each means of travel is called where people read it."""

MODE_WORDS = {
    "drive": "driven",
    "foot": "on foot",
    "bicycle": "by bicycle",
    "rail": "by rail",
    "boat": "by boat",
    "flight": "by air",
}


def mode_mark(mode: str, doubtful: bool) -> str:
    """What stands beside a trip. A drive that is not in doubt needs no mark.

    >>> mode_mark("rail", False), mode_mark("drive", True), mode_mark("drive", False)
    ('by rail', 'driven?', '')
    """
    if doubtful:
        return f"{MODE_WORDS[mode]}?"
    return "" if mode == "drive" else MODE_WORDS[mode]
