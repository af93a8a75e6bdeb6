"""What damage in a GPX file costs, and what is said of it."""

import gzip

import pytest
from helpers import FOOT, HEAD, codes, document, numbers, point, read
from hypothesis import given, settings, strategies as st

from tracklog import InputError

DECOY = "<trkpt lat='1' lon='2'><time>2001-01-01T00:00:00Z</time></trkpt>"
KEPT = [0, 1, 2]
LOST = [0, 2]


def between_two_points(text, **options):
    return read(HEAD + point(0) + text + point(2) + FOOT, **options)


@pytest.mark.parametrize(
    ("inner", "expected", "said"),
    [
        ("<ele>101.5</ele><ele>101.5</ele>", KEPT, []),
        ("<ele>101.5</ele><ele>102.5</ele>", LOST, ["damaged-point"]),
        ("<time>2024-05-01T06:00:01Z</time>" * 2, KEPT, []),
        (
            "<time>2024-05-01T06:00:01Z</time><time>2024-05-01T06:00:02Z</time>",
            LOST,
            ["damaged-point"],
        ),
        ("<ele>101.5</time>", LOST, ["damaged-point"]),
        ("<ele>10<ele>101.5</ele></ele>", LOST, ["damaged-point"]),
        ("<ele/>", KEPT, []),
        ("<name>unclosed", KEPT, []),
        ("</name>", LOST, ["damaged-point"]),
        (" \t\r\n", KEPT, []),
        ("stray", LOST, ["damaged", "damaged-point"]),
        ("<name>" + "\x01" * 8 + "</name>", KEPT, ["damaged"]),
        ("<name>" + "\x01" * 9 + "</name>", LOST, ["damaged", "damaged-point"]),
        (f"<ele>{'x' * 64}</ele>", KEPT, ["bad-number"]),
        (f"<ele>{'x' * 65}</ele>", LOST, ["damaged-point"]),
        ("<ele>1\x011</ele>", LOST, ["damaged", "damaged-point"]),
        (f"<ele>{'a word ' * 20}</ele>", LOST, ["damaged-point"]),
        (f"<extensions><speed>{'a word ' * 20}</speed></extensions>", KEPT, ["bad-number"]),
        (f"<extensions><speed>{'x' * 65}</speed></extensions>", LOST, ["damaged-point"]),
    ],
    ids=lambda value: ascii(value)[:40],
)
def test_a_slip_in_a_point_is_passed_over_but_a_hole_costs_the_point(inner, expected, said):
    log = between_two_points(point(1, inner))
    assert (numbers(log), codes(log)) == (expected, said)


@pytest.mark.parametrize("end", ["", "</wpt>", "</trkseg><trkseg>"])
def test_a_point_without_its_own_end_tag_is_left_out(end):
    log = between_two_points(point(1).replace("</trkpt>", end))
    assert (numbers(log), codes(log)) == (LOST, ["damaged-point"])


def test_a_damaged_point_is_not_also_counted_for_its_position():
    log = between_two_points('<trkpt lat="91" lon="1"><trkpt lat="1" lon="181">')
    assert [(warning.code, warning.count) for warning in log.warnings] == [("damaged-point", 2)]


@pytest.mark.parametrize(
    "tag",
    ['<a b "" "c"/>', '<a b x"c"/>', "<a b=c/>", '<a b="c/>', "<a b=<a/>", "<1/>", "<1>", "<a"],
)
def test_after_a_broken_tag_reading_resumes_at_the_next(tag):
    log = between_two_points(tag + point(1))
    assert (numbers(log), codes(log)) == (KEPT, ["damaged"])


def test_two_angle_brackets_are_no_quotes():
    log = between_two_points(point(1).replace('">', '" a=<<>', 1))
    assert numbers(log) == LOST


@pytest.mark.parametrize(("apart", "places"), [(250, 1), (350, 2)])
def test_damage_within_a_few_points_counts_as_one_place(apart, places):
    (warning,) = between_two_points(f"<a{' ' * apart}<a").warnings
    assert (warning.code, warning.count) == ("damaged", places)


@pytest.mark.parametrize(
    ("ending", "said"),
    [
        (FOOT + " \r\n", []),
        (FOOT + "stray", ["damaged"]),
        ("</trkseg></trk>", ["truncated"]),
        (FOOT + "<gpx>", ["truncated", "several-documents"]),
        ("\0" * 5000, ["truncated"]),
    ],
    ids=lambda value: ascii(value)[-20:],
)
def test_a_whole_file_ends_with_the_end_of_its_root(ending, said):
    log = read(HEAD + point(0) + ending)
    assert (numbers(log), codes(log)) == ([0], said)


@pytest.mark.parametrize("opener", ["<!--", "<![CDATA[", "<?note "])
def test_a_zeroed_block_ends_a_comment_that_has_lost_its_end(opener):
    assert numbers(between_two_points(opener + "\0" * 40 + point(1))) == KEPT


@pytest.mark.parametrize("chunk_bytes", [90, 1 << 20])
def test_extensions_that_never_end_hide_no_points(chunk_bytes):
    log = between_two_points(point(1, "<extensions>"), _chunk_bytes=chunk_bytes)
    assert numbers(log) == KEPT


def test_a_file_cut_at_any_byte_gives_the_points_that_are_whole():
    data = (HEAD + point(0) + f"<!--{DECOY}-->" + point(1) + point(2) + FOOT).encode()
    ends = [data.index(point(i).encode()) + len(point(i)) - 1 for i in range(3)]
    for cut in range(len(data) - 1):
        if whole := sum(end <= cut for end in ends):
            log = read(data[:cut])
            assert numbers(log) == list(range(whole))
            assert not log.points.isna().any().any()
            assert "truncated" in codes(log)
        else:
            with pytest.raises(InputError):
                read(data[:cut])


def test_a_gzip_stream_cut_at_any_byte_gives_a_prefix():
    data, counts = gzip.compress(document(12).encode()), []
    for cut in range(len(data)):
        try:
            log = read(data[:cut])
        except InputError:
            counts.append(0)
        else:
            counts.append(len(log.points))
            assert numbers(log) == list(range(counts[-1]))
            assert "damaged-archive" in codes(log)
    assert counts == sorted(counts) and set(counts) == set(range(13))


@settings(max_examples=250)
@given(st.randoms(use_true_random=True), st.sampled_from([97, 1 << 20]), st.booleans())
def test_garbage_costs_only_the_points_it_touches_and_never_joins_two(random, chunk_bytes, zeros):
    data, size = bytearray(document(20).encode()), len(point(0))
    start, length = random.randrange(2 * size, 12 * size), random.randrange(12, 5 * size)
    at = len(HEAD) + start
    data[at : at + length] = bytes(length) if zeros else random.randbytes(length)
    log = read(bytes(data), _chunk_bytes=chunk_bytes)
    touched = range(start // size, (start + length - 1) // size + 1)
    assert set(range(20)) - set(touched) <= set(numbers(log))
    assert log.warnings[0].line >= 3 + touched[0]
