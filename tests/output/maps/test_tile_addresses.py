"""Addresses are only checked here. Nothing is fetched."""

import pytest

from tracklog import ArgumentError
from tracklog.output.maps import tile_source


def test_openstreetmap_is_the_default_and_needs_a_referer():
    tiles = tile_source(None, None)
    assert tiles.needs_referer and "OpenStreetMap</a> contributors" in tiles.credit_html


def test_own_tiles_are_credited_by_their_host_without_its_password():
    tiles = tile_source("http://me:secret@127.0.0.1/{z}/{x}/{-y}.png", None)
    assert (tiles.credit_html, tiles.needs_referer) == ("Tiles © 127.0.0.1", False)


def test_a_credit_stays_text():
    tiles = tile_source("http://127.0.0.1/{z}/{x}/{y}.png", "<b>Us</b>")
    assert tiles.credit_html == "&lt;b&gt;Us&lt;/b&gt;"


@pytest.mark.parametrize(
    "url", ["", "tiles/{z}/{x}/{y}", "http://127.0.0.1/a.png", "http://127.0.0.1/{z}/{x}/{row}"]
)
def test_what_is_no_pattern_of_tiles_is_refused(url):
    with pytest.raises(ArgumentError, match="no tile address"):
        tile_source(url, None)
