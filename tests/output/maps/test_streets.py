"""Streets on made-up maps. Offsets are in metres: east + north * 1j."""

import numpy as np
import pytest
from helpers import on_plane

import tracklog
from tracklog.output.maps import MapView, Polylines, Projection, backdrop_of, streets
from tracklog.privacy import HiddenAreas

pytest.importorskip("valhalla")
from simulator.streets import Feature, write_extract


def lon_lat(offsets):
    offsets = np.asarray(offsets, complex)
    return on_plane(offsets.real, offsets.imag, np.arange(offsets.size))[["lon", "lat"]].to_numpy()


LINES = {
    "Main Road": ([0, 2000, 4000, 8000], {"highway": "primary"}),
    "Side Street": ([4000, 4000 + 200j], {"highway": "residential"}),
    "Home Lane": ([0, 100j], {"highway": "residential"}),
    "Far Lane": ([3000j, 300 + 3000j], {"highway": "residential"}),
    "Far Road": ([-3000j, 300 - 3000j], {"highway": "primary"}),
    "Out of View": ([30_000j, 300 + 30_000j], {"highway": "primary"}),
    "River": ([6000 - 100j, 6000 + 300j], {"waterway": "river"}),
}


@pytest.fixture(scope="module")
def road_map(tmp_path_factory):
    folder = tmp_path_factory.mktemp("streets")
    features = [
        Feature(*lon_lat(offsets).T[::-1], {**tags, "name": name})
        for name, (offsets, tags) in LINES.items()
    ]
    extract = write_extract(folder / "map.osm.pbf", features)
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("TRACKLOG_CACHE_DIR", str(folder))
        return tracklog.analyse(on_plane([0, 20], 0, [0, 1]), roads=extract).road_map


def along_main_road(road_map, hide=()):
    """The names of the lines whose far end is drawn, and of those that are labelled."""
    view = MapView(Projection(18), Polylines(lon_lat([0, 8000]), np.zeros(2, int)))
    backdrop = backdrop_of(view, road_map, HiddenAreas(hide))
    vertices = np.concatenate([layer.lines.xy for layer in backdrop.layers])
    drawn = {
        name
        for name, (offsets, _) in LINES.items()
        if np.abs(vertices - lon_lat(offsets[-1:])).max(axis=1).min() < 1e-5
    }
    return drawn, {label.text for label in backdrop.street_labels}


def test_no_street_in_a_hidden_place_is_drawn_or_named(road_map):
    drawn, named = along_main_road(road_map)
    drawn_hiding, named_hiding = along_main_road(road_map, hide=[(49.83, 18.16, 150)])
    assert drawn - drawn_hiding == {"Home Lane"} == named - named_hiding


def test_streets_and_water_in_view_are_drawn_and_streets_beside_the_track_are_named(road_map):
    drawn, named = along_main_road(road_map)
    assert drawn == set(LINES) - {"Out of View"}
    assert named == {"Main Road", "Side Street", "Home Lane"}


@pytest.mark.parametrize(
    ("room", "left_out"),
    [
        (7, {"Far Lane"}),
        (6, {"Far Lane", "Far Road"}),
        (4, {"Far Lane", "Far Road", "Side Street", "Home Lane"}),
    ],
)
def test_a_crowded_map_loses_far_and_small_streets_first(road_map, monkeypatch, room, left_out):
    monkeypatch.setattr(streets, "_MOST_VERTICES", 1)
    monkeypatch.setattr(streets, "_MOST_SEGMENTS_TO_THIN", room)
    drawn, _ = along_main_road(road_map)
    assert set(LINES) - drawn == left_out | {"Out of View"}


def test_each_line_is_drawn_once_unfilled_and_a_main_road_wider_than_a_side_street(road_map):
    view = MapView(Projection(18), Polylines(lon_lat([0, 8000]), np.zeros(2, int)))
    layers = backdrop_of(view, road_map, HiddenAreas()).layers

    def widths(name):
        end = lon_lat(LINES[name][0][-1:])
        return [each.width for each in layers if np.abs(each.lines.xy - end).max(1).min() < 1e-5]

    (main,), (side,), (river,) = map(widths, ["Main Road", "Side Street", "River"])
    assert main > side > 0 and river > 0
