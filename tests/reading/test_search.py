"""Nothing is skipped in silence, and nothing is counted twice."""

import pytest
from helpers import FOOT, HEAD, codes, document, log_of_day as log, numbers, point, zipped

import tracklog
from tracklog.reading import ReadOptions, find_sources


def test_a_folder_is_searched_by_content_and_through_links(tmp_path):
    (folder := tmp_path / "logs").mkdir(), (other := tmp_path / "other").mkdir()
    (folder / "linked").symlink_to(other), (other / "back").symlink_to(folder)
    for path, data in {
        other / "a.gpx": log(1).encode(),
        folder / "wide.xml": log(2).replace("UTF-8", "UTF-16").encode("utf-16"),
        folder / "prefixed": log(3).replace("<gpx", "<g:gpx").replace("</gpx", "</g:gpx").encode(),
        folder / "late.xml": log(4).replace("<gpx", f"<!--{'x' * 90_000}--><gpx").encode(),
        folder / "packed.zip": zipped(("x.xml", log(5)), ("x.jpg", "x")),
        folder / "notes.md": b"A GPX file starts with <gpx> and holds <trkpt> elements.",
    }.items():
        path.write_bytes(data)
    found = tracklog.stats(folder, strict=True)
    assert (found.total.points, found.errors) == (25, [])
    assert [file.source.rpartition("/")[2] for file in found.passed_over] == ["notes.md", "x.jpg"]


def test_what_is_passed_over_is_counted_on_the_command_line(cli):
    assert (
        "files passed over (no log): README.md, made-up.osm.pbf, places.toml"
        in cli("stats sample_tracks --strict").stderr
    )


def test_a_folder_without_logs_is_refused(tmp_path):
    assert "no logs in this folder" in str(tracklog.stats(tmp_path).errors[0])


def test_an_untimed_log_and_its_export_count_once(tmp_path):
    (tmp_path / "a.gpx").write_text(HEAD + "".join(point(i, "") for i in range(30)) + FOOT)
    length = tracklog.stats(tmp_path).total.length_m
    tracklog.export(tmp_path / "a.gpx", tmp_path / "b.gpx")
    found = tracklog.stats(tmp_path)
    assert (found.total.length_m, codes(found)) == (pytest.approx(length), ["duplicate"])
    (tmp_path / "b.gpx").write_text(HEAD + "".join(point(i, "") for i in (0, 1, 40)) + FOOT)
    assert tracklog.stats(tmp_path).total.length_m > 2 * length


def names_found(folder, *paths, **options):
    sources = find_sources(paths or [folder], ReadOptions(**options)).sources
    return [source.name.removeprefix(f"{folder}/") for source in sources]


def test_folders_are_searched_deeply_in_any_letter_case(tmp_path):
    (tmp_path / "deep").mkdir()
    for name in "A.GPX", "deep/b.Gpx.GZ", "._A.GPX":
        (tmp_path / name).write_text(document())
    (tmp_path / "two.zip").write_bytes(zipped(("x.gpx", document()), ("y.gpx", document(2))))
    (tmp_path / "photos.zip").write_bytes(zipped(("x.jpg", "x")))
    names = names_found(tmp_path, tmp_path, tmp_path / "A.GPX")
    assert names == ["A.GPX", "deep/b.Gpx.GZ", "two.zip/x.gpx", "two.zip/y.gpx"]
    assert numbers(tracklog.read(find_sources([tmp_path]).sources[-1])) == [0, 1]


@pytest.mark.parametrize(
    ("name", "taken"), [("a.gpx", 1), ("a.gpx.gz", 1), ("a.gpx.zip", 1), ("a.gpx.bak", 0)]
)
def test_a_file_that_is_no_log_is_refused_if_named_like_gpx_and_else_passed_over(
    tmp_path, name, taken
):
    (tmp_path / "good.gpx").write_text(document())
    (tmp_path / name).write_text("nothing")
    found = tracklog.stats(tmp_path)
    assert (len(found.errors), len(found.passed_over)) == (taken, 1 - taken)


def test_a_pattern_is_expanded_unless_a_file_has_that_very_name(tmp_path):
    for name in "a.gpx", "b.gpx", "[ab].gpx":
        (tmp_path / name).write_text(document())
    assert names_found(tmp_path, tmp_path / "?.gpx") == ["a.gpx", "b.gpx"]
    assert names_found(tmp_path, tmp_path / "[ab].gpx") == ["[ab].gpx"]


def test_a_table_without_times_is_passed_over_if_found_and_measured_if_named(tmp_path):
    (tmp_path / "a.gpx").write_text(document())
    (tmp_path / "shops.csv").write_text("lat,lon\n1,2\n1.001,2\n")
    assert tracklog.stats(tmp_path).total.points == 5
    assert tracklog.stats([tmp_path, tmp_path / "shops.csv"]).total.points == 7


def test_named_columns_and_a_named_format_change_what_a_folder_yields(tmp_path):
    (tmp_path / "a.csv").write_text("Breite,Länge\n1,2\n", "utf-8")
    (tmp_path / "b.xml").write_text(document())
    assert names_found(tmp_path) == ["b.xml"]
    assert names_found(tmp_path, columns="lat=Breite,lon=Länge") == ["a.csv", "b.xml"]
    assert names_found(tmp_path, input_format="csv") == ["a.csv"]
