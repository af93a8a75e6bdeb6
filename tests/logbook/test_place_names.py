"""What the ends of trips are called, and what is never told of a hidden one."""

from types import SimpleNamespace

import numpy as np
import pytest
from helpers import GEOD
from logbook.trip_builders import entry, leg, logbook, measured, place, position
from pytest import approx

import tracklog
from tracklog.logbook import Gazetteer, place_name, towns_within
from tracklog.logbook.towns import nearest_town


@pytest.fixture(scope="module")
def there_and_back():
    return measured((0, 3, "2025-05-02 08:00"), (3, 0, "2025-05-02 17:00"))


def name_at(gazetteer, east_km):
    lat, lon = position(east_km)
    names, _ = gazetteer.names(np.array([lat]), np.array([lon]))
    return names[0]


@pytest.mark.parametrize(
    ("radius", "inside_km", "outside_km"), [({}, 0.149, 0.151), ({"radius_m": 20}, 0.019, 0.021)]
)
def test_a_place_names_what_lies_within_its_radius(radius, inside_km, outside_km):
    gazetteer = Gazetteer([place("Depot", 0, **radius)])
    assert name_at(gazetteer, inside_km) == "Depot"
    assert name_at(gazetteer, outside_km) == nearest_town(*position(outside_km))


@pytest.mark.parametrize("order", [1, -1])
def test_of_two_places_the_nearer_gives_the_name(order):
    gazetteer = Gazetteer([place("West", 0), place("East", 0.1)][::order])
    assert [name_at(gazetteer, km) for km in (0.04, 0.06)] == ["West", "East"]


def test_a_nearer_place_that_does_not_hold_the_end_gives_no_name():
    gazetteer = Gazetteer([place("Kiosk", 0.03, radius_m=10), place("Works", 0.1)])
    assert name_at(gazetteer, 0) == "Works"


@pytest.mark.parametrize(("km", "name"), [(5, "Jamestown"), (99, "Jamestown"), (101, None)])
def test_a_town_gives_its_name_up_to_100_km_away(km, name):
    lon, lat, _ = GEOD.fwd(-5.718, -15.925, 0, 1000 * km)  # north of St Helena, in the open sea
    assert nearest_town(lat, lon) == name


def test_towns_are_found_across_the_antimeridian():
    (town,) = towns_within(-20, -16, west=-185, east=-178, most=1)
    assert (town.lat, town.lon) == approx((-18.1, 178.5 - 360), abs=0.2)  # Suva, or its suburb


def test_a_trip_has_the_tag_of_its_end_or_else_of_its_start(there_and_back):
    def tags(home, client):
        places = [place("Home", 0, tag=home), place("Client", 3, tag=client)]
        return tracklog.trips(there_and_back, places=places)["tag"].tolist()

    assert tags("private", "business") == ["business", "private"]
    assert tags(None, "business") == ["business", "business"]
    assert tags(None, None) == [None, None]


def test_a_trip_has_the_purpose_of_its_end_alone(there_and_back):
    book = tracklog.trips(there_and_back, places=[place("Client", 3, purpose="Repair")])
    assert book["purpose"].tolist() == ["Repair", None]


def test_a_stop_has_the_name_and_tag_of_its_place(there_and_back):
    stops = tracklog.stops(there_and_back, places=[place("Client", 3, tag="business")])
    assert stops[["place", "tag"]].to_numpy().tolist() == [["Client", "business"]]


def test_an_end_without_a_name_shows_its_position_unless_it_has_none():
    def shown(lat, status=None):
        row = {"to": None, "end_lat": lat, "end_lon": -140.0, "status": status}
        return place_name(row, "to", "end_")

    assert shown(1.23456) == "1.235,-140.000"
    assert shown(np.nan) == "hidden"
    assert shown(np.nan, "entered") == shown(np.nan, "unmatched") == ""


@pytest.mark.parametrize(
    "hiding", [{"hide": [(*position(3), 100)]}, {"places": [place("Clinic", 3, hide=True)]}]
)
def test_a_hidden_end_has_no_position_and_no_stop_but_a_true_length(there_and_back, hiding):
    book = tracklog.trips(there_and_back, **hiding)
    assert book["end_lat"].isna().tolist() == [True, False]
    assert book["start_lon"].isna().tolist() == [False, True]
    assert book["counted_m"].tolist() == approx([3000, 3000], abs=5)
    assert tracklog.stops(there_and_back, **hiding).empty


def test_a_trip_entered_after_a_hidden_end_does_not_uncover_the_hole_there():
    found = measured((0, 3, "2025-05-02 08:00"), (8, 9, "2025-05-02 17:00"))
    entered = entry("2025-05-02 12:00", by_hand=True, distance_m=1000)
    assert logbook(found, entered).table["unrecorded_before_m"][2] == approx(4000, abs=5)
    table = logbook(found, entered, hide=[(*position(3), 100)]).table
    assert table["status"].tolist() == [None, "entered", None]
    assert table["unrecorded_before_m"][1:].isna().all()


@pytest.mark.parametrize("listing", [tracklog.trips, tracklog.stops])
def test_a_circle_that_hides_nothing_is_spoken_of(there_and_back, listing):
    with pytest.warns(tracklog.Notice, match="hides nothing"):
        listing(there_and_back, hide=[(*position(50), 100)])


@pytest.fixture(scope="module")
def street(tmp_path_factory):
    """A drive of 3 km along Long Street, which starts 15 m from house number 12."""
    pytest.importorskip("valhalla")
    from simulator.streets import Feature, write_extract

    def feature(positions, tags):
        return Feature(*np.array(positions).T, tags)

    address = {"addr:street": "Long Street", "addr:housenumber": "12", "addr:city": "Lowton"}
    features = [
        feature([position(0), position(3)], {"highway": "primary", "name": "Long Street"}),
        feature([position(0, 0.015)], address),
    ]
    folder = tmp_path_factory.mktemp("street")
    extract = write_extract(folder / "street.osm.pbf", features)
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("TRACKLOG_CACHE_DIR", str(folder))
        return tracklog.stats(leg(0, 3, "2025-05-02 08:00"), roads=extract)


def test_an_own_place_comes_before_the_address(street):
    assert tracklog.trips(street)["from"][0] == "Long Street 12, Lowton"
    assert tracklog.trips(street, places=[place("Home", 0)])["from"][0] == "Home"


def test_a_hidden_end_is_named_after_its_town_alone(street):
    trip = tracklog.trips(street, hide=[(*position(0), 100)]).iloc[0]
    assert trip["from"] == nearest_town(*position(0))
    assert trip["to"].startswith("Long Street, ")


def test_a_hidden_house_is_not_named_from_just_outside_the_hidden_area(street):
    edge_lat, _ = position(0, 0.010)
    north_of_the_street = SimpleNamespace(covers=lambda lat, lon: lat > edge_lat)
    name = name_at(Gazetteer([], street.road_map, north_of_the_street), 0)
    assert name == f"Long Street, {nearest_town(*position(0))}"


@pytest.mark.parametrize(
    ("lines", "words"),
    [
        ("position = [95, 1]", r"place 2 \(Bad\): latitude 95"),
        ("position = [1]", r"place 2 \(Bad\).*not a position"),
        ("lat = 1", r"place 2 \(Bad\).*needs a position"),
        ("position = '1,2'\nradius = 'wide'", r"place 2 \(Bad\).*not a length"),
        ("position = '1,2'\nradius = -3", r"place 2 \(Bad\).*radius"),
        ("position = '1,2'\nhidden = true", r"place 2 \(Bad\).*Did you mean 'hide'"),
        ("position = '1,2'\nhide = 'yes'", r"place 2 \(Bad\).*true or false"),
        ("position = ", "TOML.*line 7"),
    ],
)
def test_a_mistake_in_the_places_file_is_named(tmp_path, lines, words):
    path = tmp_path / "places.toml"
    path.write_text(
        f"[[place]]\nname = 'Good'\nlat = 1\nlon = 2\n[[place]]\nname = 'Bad'\n{lines}\n"
    )
    with pytest.raises(tracklog.InputError, match=words):
        tracklog.read_places(path)
