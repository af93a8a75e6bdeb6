"""The wording that refusals and warnings share."""

import pytest

from tracklog import InputError, LogWarning, Notice
from tracklog.errors import discreet, listing, notify, refuse_warnings, unknown_name


def test_a_near_name_is_suggested_and_a_far_one_is_not():
    assert "Did you mean 'Airy1830'?" in str(unknown_name("ellipsoid", "AIRY", ["Airy1830"]))
    assert "Did you mean" not in str(unknown_name("ellipsoid", "Mars", ["Airy1830"]))


@pytest.mark.parametrize(("count", "are_listed"), [(20, True), (60, False)])
def test_the_choices_are_listed_unless_they_are_too_many_to_read(count, are_listed):
    message = str(unknown_name("zone", "x", [f"zone{i}" for i in range(count)]))
    assert ("Choose from: zone0, zone1" in message) is are_listed


def test_strict_mode_refuses_with_every_warning_and_passes_without_any():
    refuse_warnings([])
    with pytest.raises(InputError, match=r"a: cut \[x\]; b: late \[y\] \(refused in strict"):
        refuse_warnings([LogWarning("a", "x", "cut"), LogWarning("b", "y", "late")])


def test_a_notice_is_a_python_warning():
    with pytest.warns(Notice, match="a new secret"):
        notify("a new secret")


@pytest.mark.parametrize(
    ("message", "kept"),
    [
        ("2 points dropped (first: '49.83')", "2 points dropped"),
        ("2 points dropped (first: (49.83, 18.16))", "2 points dropped"),
        ("a jump (line 7: 49.83,18.16)", "a jump"),
        ("2 points (of 9) dropped", "2 points (of 9) dropped"),
    ],
)
def test_a_discreet_warning_quotes_nothing_from_the_log(message, kept):
    warning = discreet(LogWarning("/home/anna/a.gpx", "code", message, count=2))
    assert warning == LogWarning("a.gpx", "code", kept, count=2)


@pytest.mark.parametrize("end", ["", " (first: '49.83')", "; it begins '49.83\n18.16'"])
def test_a_discreet_refusal_keeps_only_the_file_and_the_cause(end):
    assert str(discreet(InputError(f"/home/anna/a.gpx: no points{end}"))) == "a.gpx: no points"


def test_one_or_two_names_are_listed_without_a_comma():
    assert (listing(["a"]), listing(["a", "b"])) == ("a", "a and b")
