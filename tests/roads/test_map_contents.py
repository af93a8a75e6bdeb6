"""What a map holds of an extract, and what it calls a position."""

import math

import numpy as np
import pytest
from made_up_maps import feature, lat_lon, map_without_graph

from tracklog.roads import RIVER, ROAD_CLASSES, WATER, RoadMap, road_columns, street_at
from tracklog.roads.features import store_features
from tracklog.roads.posted_limits import posted_limit

SQUARE = np.array([-10 - 10j, 10 - 10j, 10 + 10j, -10 + 10j, -10 - 10j])


def house(offsets, number, town):
    return feature(offsets, addr_street="Low Street", addr_housenumber=number, addr_city=town)


@pytest.fixture(scope="module")
def town(tmp_path_factory):
    return map_without_graph(
        tmp_path_factory.mktemp("town"),
        feature([-3000, 3000], highway="primary", name="Low Street"),
        house([20j], "1", "Lowton"),
        house([40 + 20j], "3", "Upton"),
        house(-1000 + 20j + SQUARE, "9", "Weston"),
        feature([1900 + 50j, 2100 + 50j], highway="service"),
        feature([1900 + 60j, 2100 + 60j], waterway="river", name="Mill Race"),
        feature([5000j, 1000 + 6000j], highway="trunk", ref="B 7"),
    )


def name_at(road_map, position, hidden_at=None):
    """With `hidden_at`, the metre around that position is hidden."""

    def hidden(lat, lon):
        if hidden_at is None:
            return np.zeros(lat.size, bool)
        hidden_lat, hidden_lon = lat_lon([hidden_at])
        return np.hypot(lat - hidden_lat, lon - hidden_lon) < 1e-5

    lat, lon = lat_lon([position])
    return street_at(road_map, lat[0], lon[0], hidden)


@pytest.mark.parametrize(
    ("position", "name"),
    [
        (-29 + 20j, ("Low Street 1", "Lowton")),
        (-31 + 20j, ("Low Street", "Lowton")),
        (25 + 20j, ("Low Street 3", "Upton")),
        (-1000 + 49j, ("Low Street 9", "Weston")),
        (-1000 + 51j, ("Low Street", "Weston")),
    ],
)
def test_the_nearest_house_within_30_m_names_a_position(town, position, name):
    assert name_at(town, position) == name


@pytest.mark.parametrize(
    ("position", "street"),
    [
        (1000 + 99j, "Low Street"),
        (1000 - 99j, "Low Street"),
        (3099, "Low Street"),
        (1000 + 102j, None),
        (570 + 5430j, "B 7"),
        (572 + 5428j, None),
    ],
)
def test_a_street_within_100_m_names_a_position(town, position, street):
    assert name_at(town, position) == (street, None)


@pytest.mark.parametrize("position", [-150, 190])
def test_a_house_far_down_the_street_gives_no_town(town, position):
    assert name_at(town, position) == ("Low Street", None)


def test_neither_a_river_nor_a_road_without_a_name_names_a_position(town):
    assert name_at(town, 2000 + 55j) == ("Low Street", None)


def test_a_hidden_house_gives_neither_its_number_nor_its_town(town):
    assert name_at(town, 15 + 20j) == ("Low Street 1", "Lowton")
    assert name_at(town, 15 + 20j, hidden_at=20j) == ("Low Street 3", "Upton")
    assert name_at(town, -1000, hidden_at=-1000 + 20j) == ("Low Street", None)


def test_a_hidden_position_has_no_name(town):
    assert name_at(town, 15 + 20j, hidden_at=15 + 20j) == (None, None)


@pytest.mark.parametrize(
    ("centre", "count"),
    [(500 + 5500j, 1), (-300 + 5500j, 0), (1300 + 5500j, 0), (500 + 4700j, 0), (500 + 6300j, 0)],
)
def test_only_lines_near_a_box_are_found(town, centre, count):
    (south, north), (west, east) = lat_lon([centre - 100 - 100j, centre + 100 + 100j])
    assert town.lines_within(south, north, west, east).size == count


@pytest.mark.parametrize(
    ("tags", "kinds"),
    [
        ({"highway": "tertiary_link"}, [ROAD_CLASSES.index("tertiary")]),
        ({"highway": "living_street"}, [ROAD_CLASSES.index("residential")]),
        ({"route": "ferry"}, [ROAD_CLASSES.index("ferry")]),
        ({"waterway": "canal"}, [RIVER]),
        ({"natural": "water"}, [WATER]),
        ({"natural": "wood"}, []),
        ({"highway": "footway"}, []),
        ({"railway": "rail"}, []),
    ],
)
def test_roads_and_water_are_kept_by_their_kind(tmp_path, tags, kinds):
    assert map_without_graph(tmp_path, feature(SQUARE, **tags)).lines["kind"].tolist() == kinds


@pytest.mark.parametrize(
    ("nodes", "vertices"),
    [("n1,n9,n2", [[18, 50], [19, 51]]), ("n9,n1,n2", [[18, 50], [19, 51]]), ("n1,n9", [])],
)
def test_a_road_that_leaves_the_extract_keeps_its_part_inside(tmp_path, nodes, vertices):
    pytest.importorskip("osmium")
    extract = tmp_path / "map.opl"
    extract.write_text(f"n1 x18 y50\nn2 x19 y51\nw1 Thighway=primary N{nodes}\n")
    store_features(extract, tmp_path)
    assert RoadMap(tmp_path, "map.opl").vertices.tolist() == vertices


def test_a_step_gets_the_limit_of_its_direction_and_none_off_the_road(tmp_path):
    tags = {"highway": "trunk", "name": "Ring", "maxspeed": "90", "maxspeed_backward": "72"}
    road_map = map_without_graph(tmp_path, feature([0, 100], **tags))
    columns = road_columns(road_map, np.array([0, 0, -1]), np.array([False, True, False]))
    assert columns["road"].tolist() == ["Ring", "Ring", None]
    assert columns["road_class"].tolist() == ["trunk", "trunk", None]
    np.testing.assert_allclose(columns["speed_limit_m_s"], [25, 20, np.nan])


@pytest.mark.parametrize(
    ("usual", "conditional", "km_h"),
    [
        ("50", "", 50),
        ("30 mph", "", 48.28032),
        ("none", "", math.inf),
        ("DE:zone:30", "", 30),
        ("AT:urban", "", 50),
        ("DE:motorway", "", math.inf),
        ("GB:nsl_single", "", 96.56064),
        ("GB:nsl_restricted", "", 48.28032),
        ("GB-WLS:nsl_restricted", "", 32.18688),
        ("GB-WLS:nsl_dual", "", 112.65408),
        ("UK:motorway", "", 112.65408),
        ("GB:zone20", "", 32.18688),
        ("GB:20 mph", "", 32.18688),
        ("FR:zone30", "", 30),
        ("FR:rural", "", 80),
        ("BE-VLG:rural", "", 70),
        ("BE:rural", "", math.nan),
        ("DE:living_street", "", math.nan),
        ("signals", "", math.nan),
        ("walk", "", math.nan),
        ("50;30", "", math.nan),
        ("0", "", math.nan),
        ("", "", math.nan),
        ("100", "60 @ wet", 100),
        ("100", "60 @ (Mo 7:00-9:00; Tu 8:00-9:00); 130 @ (19:00-6:00)", 130),
        ("100", "signals @ snow", math.nan),
    ],
)
def test_the_highest_stated_limit_counts(usual, conditional, km_h):
    tags = {"maxspeed": usual, "maxspeed:conditional": conditional}
    assert 3.6 * posted_limit(tags, "forward") == pytest.approx(km_h, nan_ok=True)


@pytest.mark.parametrize(
    ("tags", "km_h"),
    [
        ({"maxspeed:type": "GB:nsl_single"}, 96.56064),
        ({"source:maxspeed": "survey", "zone:maxspeed": "DE:30"}, 30),
        ({"maxspeed": "70", "source:maxspeed": "DE:urban"}, 70),
        ({"source:maxspeed": "20"}, math.nan),
    ],
)
def test_a_road_without_a_limit_of_its_own_has_that_of_its_zone(tags, km_h):
    assert 3.6 * posted_limit(tags, "forward") == pytest.approx(km_h, nan_ok=True)
