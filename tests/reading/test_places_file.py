"""The user's places, from a TOML file."""

import pytest
from helpers import straight
from pytest import approx

import tracklog
from tracklog import InputError, Place

HOME = '[[place]]\nname = "Home"\n'
AT = "position = [49.5, 18.25]\n"


@pytest.fixture
def places_in(tmp_path):
    def read(text, encoding="utf-8"):
        (tmp_path / "places.toml").write_text(text, encoding)
        return tracklog.read_places(tmp_path / "places.toml")

    return read


@pytest.mark.parametrize(("metres", "named"), [(140, True), (160, False)])
def test_a_place_without_a_radius_names_a_trip_that_starts_within_150_m(places_in, metres, named):
    drive = straight((100, 20))
    north = drive["lat"][0] + metres / 111_230
    places = places_in(f"{HOME}position = [{north}, {drive['lon'][0]}]")
    assert (tracklog.trips(drive, places=places)["from"][0] == "Home") == named


@pytest.mark.parametrize(
    "text",
    [
        HOME + AT,
        HOME + 'position = "49.5,18.25"',
        HOME + "position = \"49°30'N 18°15'E\"",
        HOME + "lat = 49.5\nlon = 18.25",
        HOME + AT + 'tag = ""\nhide = false',
        "[Home]\n" + AT,
    ],
)
def test_a_place_may_be_written_in_several_ways(places_in, text):
    assert places_in(text) == [Place("Home", 49.5, 18.25)]


def test_every_key_takes_effect(places_in):
    (home,) = places_in(HOME + AT + 'radius = "1mi"\ntag = "a"\npurpose = "b"\nhide = true')
    assert (home.radius_m, home.tag, home.purpose, home.hide) == (approx(1609.344), "a", "b", True)
    assert places_in(HOME + AT + "radius_m = 20")[0].radius_m == 20


def test_a_file_from_a_windows_editor_is_read_unless_it_is_in_a_code_page(places_in):
    text = HOME.replace("Home", "Büro") + AT
    assert [places_in(text, form)[0].name for form in ("utf-8-sig", "utf-16")] == ["Büro", "Büro"]
    with pytest.raises(InputError, match="line 2: the text is not UTF-8"):
        places_in(text, "cp1252")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (
            HOME + AT + "raduis = 5",
            r"place 1 \(Home\): unknown key 'raduis'. Did you mean 'radius'",
        ),
        (HOME + AT + "[[place]]\n" + AT, "place 2: it needs a name"),
        (HOME + "lat = 49.5", "it needs a position"),
        (HOME + "position = [118.25, 49.5]", "latitude comes first"),
        (HOME + AT + "radius = 0", "radius must be above 0"),
        (HOME + AT + 'hide = "false"', "hide must be true or false"),
        (HOME + AT + "tag = 1", "tag must be text"),
        ('name = "Home"', "'name' is not a place"),
        ("[[place]", "not valid TOML"),
    ],
)
def test_a_mistake_is_refused_with_its_entry_and_cause(places_in, text, cause):
    with pytest.raises(InputError, match=cause):
        places_in(text)
