"""JSON and CSV for programs, and names that stay text."""

import json
from datetime import UTC, date, datetime, timedelta, timezone

import numpy as np
import pandas as pd
import pytest

from tracklog.output import frame_to_csv, printable, to_csv, to_json


@pytest.mark.parametrize("unknown", [None, np.nan, np.float32("nan"), np.inf, pd.NaT, pd.NA])
def test_what_is_unknown_is_null_or_empty_and_zero_is_zero(unknown):
    row = {"a": unknown, "b": np.int64(0)}
    assert json.loads(to_json(row)) == {"a": None, "b": 0}
    assert to_csv([row], ["a", "b"]) == "a,b\n,0\n"


def test_times_are_in_iso_8601():
    prague = timezone(timedelta(hours=2))
    times = [datetime(2025, 5, 14, 6, tzinfo=zone) for zone in (UTC, prague)]
    assert json.loads(to_json([*times, date(2025, 5, 14)])) == [
        "2025-05-14T06:00:00Z",
        "2025-05-14T06:00:00+02:00",
        "2025-05-14",
    ]


@pytest.mark.parametrize("name", ["=A1", "+A1", "-A1", "@A1", " =A1"])
def test_a_name_is_no_formula_but_a_negative_number_stays_one(name):
    table = pd.DataFrame({"to": [name], "from": ["A=1"], "lat": [-33.5]})
    assert frame_to_csv(table).splitlines()[1] == f"'{name},A=1,-33.5"


@pytest.mark.parametrize(
    ("character", "spelt"),
    [("\n", r"\n"), ("\x9b", r"\x9b"), ("\u202e", r"\u202e"), ("\udcf8", r"\udcf8")],
)
def test_control_characters_are_spelt_out_and_letters_are_not(character, spelt):
    assert printable(f"Příbor{character}東京") == f"Příbor{spelt}東京"
