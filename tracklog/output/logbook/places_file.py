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


def places_toml(table: pd.DataFrame) -> str:
    text = _HEAD
    for row in table.to_dict("records"):
        spent = f", {duration(row['duration_s'])} in all" * bool(row["duration_s"])
        text += (
            f"\n[[place]]  # {counted(row['visits'], 'visit')}, "
            f"{counted(row['nights'], 'night')}{spent}\n"
            f"name = {json.dumps(printable(row['name']), ensure_ascii=False)}\n"
            f"position = [{row['lat']:.5f}, {row['lon']:.5f}]\n"
            f'radius = "{row["radius_m"]:g}m"\n'
            '# tag = "business"\n# purpose = ""\n# hide = true\n'
        )
    return text
