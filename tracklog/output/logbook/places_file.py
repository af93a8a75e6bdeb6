"""Places as a file that is ready to rename and tag."""

import json

import pandas as pd

from ...errors import counted
from ...units import duration
from ..text import printable

_HEAD = """\
# The places at which your trips end most often. Rename them, and remove the # before a tag, a
# purpose or hide where you want one. Then give this file to --places.
"""

_PLACE = """
[[place]]  # {usage}
name = {quoted_name}
position = [{lat:.5f}, {lon:.5f}]
radius = "{radius_m:g}m"
# tag = "business"
# purpose = ""
# hide = true
"""


def places_toml(table: pd.DataFrame) -> str:
    """The text of a places file, for a `table` from `tracklog.places`."""
    text = _HEAD
    for place in table.to_dict("records"):
        usage = [counted(place["visits"], "visit"), counted(place["nights"], "night")]
        if place["duration_s"]:
            usage.append(f"{duration(place['duration_s'])} in all")
        text += _PLACE.format(
            usage=", ".join(usage),
            quoted_name=json.dumps(printable(place["name"]), ensure_ascii=False),  # valid in TOML
            lat=place["lat"],
            lon=place["lon"],
            radius_m=place["radius_m"],
        )
    return text
