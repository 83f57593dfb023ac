"""What may be skipped above the first record."""

import pytest

from dhtlib.files.records import Request, fields, titles
from dhtlib.files.records.layouts import Layout
from dhtlib.files.records.notations import Notation

RECORD = "b9b5fa64272413e4"
HEX_64 = Notation("hex", 64, 16)


def is_skipped(line, record, notation):
    return titles._is_title([line], [[record]], Layout(fields.WHOLE, notation, range(1), 1))


def names_in(head, way, width, column):
    return titles.headings_in([*enumerate([*head, ["a record"]])], [], way, width, column)


def rows_skipped(head, below, layout, column):
    request = Request(layout.notation.length, column)
    return titles.skipped([*enumerate(head + below, 1)], layout, request).titles


def bits(length):
    return Notation("bits", length, length)


@pytest.mark.parametrize(
    ("row", "is_numbered"),
    [
        (["0", "1", "2"], True),
        (["b1", " b2 "], True),
        (["2", "3"], False),
        (["x", "0"], False),
        (["x", "1"], False),
        (["x", "2"], False),
        (["0", "x"], False),
        (["1", "x"], False),
        ([], False),
    ],
)
def test_headings_that_count(row, is_numbered):
    assert titles.is_numbered(row) == is_numbered


@pytest.mark.parametrize(
    ("line", "is_title"),
    [
        ("Readings of March", True),
        ("hash", True),
        ("data", True),
        ("abcdef0123456xyz", False),  # fewer than a quarter of its symbols are strange
        ("abcdef012345wxyz", True),
        ("abcdefabcdxyz", False),
        ("abcdefx", True),  # short, and so no damaged record
        ("abcdefax", False),
        ("abcdefabx", False),
        ("abcdef", False),
        ("NaN", False),
        ("0 1 " * 16 + "x " * 40, True),
        ("0 1 " * 16 + "1 " + "x " * 40, False),  # more than half of a record's bits
        (f"{RECORD} was the first reading", False),
        (f"the first reading;{RECORD}", False),
        (f"the seed was {RECORD} today", True),
    ],
)
def test_titles(line, is_title):
    assert is_skipped(line, RECORD, HEX_64) == is_title


@pytest.mark.parametrize(
    ("line", "record", "notation", "is_title"),
    [
        ("a1g2", "a1b2", Notation("hex", 16, 4), False),  # one wrong digit
        ("a1gh", "a1b2", Notation("hex", 16, 4), True),
        ("data", "a1b2", Notation("hex", 16, 4), True),
        ("v1", "a1b2", Notation("hex", 16, 4), True),
        ("a1g2b", "1a1b2", Notation("hex", 16, 4), False),
        ("run 1", "1", bits(1), True),
        ("run 1 0", "1", bits(1), False),
        ("0 1", "1 1", bits(2), True),
        ("0 1 2", "1 1", bits(2), False),
        ("0 1", "1 1 1", bits(3), False),
        ("1", "11", bits(2), False),
        (" ".join(map(str, range(300))), "1 " * 300, bits(300), True),
        ("b9b5fa642724, the first reading", "", Notation("hex", 47, 12), False),
        ("b9b5fa642724, the first reading", "", Notation("hex", 48, 12), False),
        ("b9b5fa6427240, the first reading", "", Notation("hex", 49, 13), False),
        ("2024, the first readings", "7", Notation("integer", 64), True),
    ],
    ids=lambda _: "",
)
def test_titles_above_other_records(line, record, notation, is_title):
    assert is_skipped(line, record, notation) == is_title


@pytest.mark.parametrize(
    ("line", "is_title"),
    [("hash", True), ("Hash", True), ("HASH", True), ("My hAsh", True), ("hAsh", False)],
)
def test_titles_above_base64(line, is_title):
    assert is_skipped(line, "AAAAAAAAAAA=", Notation("base64", 64)) == is_title
    assert not is_skipped(f"{line}=", "AAAAAAAAAAA=", Notation("base64", 64))


@pytest.mark.parametrize(
    ("column", "is_name"), [("hash", True), ("0", True), ("1", False), (1, False), (None, False)]
)
def test_a_column_is_a_name_or_a_number(column, is_name):
    assert titles._has([" hash ", "0", "1", "None"], column) == is_name


@pytest.mark.parametrize(
    ("comment", "way"),
    [(["#", "my file", "hash"], "gaps"), ([" # my file", "hash"], "last word")],
)
def test_headings_in_a_comment(comment, way):
    assert names_in([comment], way, 2, None) == ["my file", "hash"]


@pytest.mark.parametrize(
    ("head", "column", "names"),
    [
        (["#a,b", "#c,d", "#e,f"], None, "e,f"),
        (["title", "#a,b"], None, "a,b"),
        (["#a,b", "title"], None, ""),
        (["a,b", "c,d"], None, "a,b"),
        (["a,b", "c,d"], "d", "c,d"),
        (["a,b", "c,2"], "2", "a,b"),  # which is a number
        (["title,", "a,b"], None, "a,b"),
        (["title,", "a,b"], "title", "title,"),
        (["a,b,c", "d,e"], None, "d,e"),
        (["a,b,c", "d,e"], "a", "a,b,c"),
    ],
)
def test_the_row_that_names_two_columns(head, column, names):
    assert ",".join(names_in([line.split(",") for line in head], ",", 2, column)) == names


def test_a_narrow_row_does_not_name_the_columns():
    assert names_in([["a", "b"], ["c", "d", "e"]], ",", 3, None) == ["c", "d", "e"]


@pytest.mark.parametrize(
    ("head", "below", "column", "skipped"),
    [
        (["file,hash"], "a.jpg,R", None, 1),
        (["My title", "file,hash", "b.jpg,"], "a.jpg,R", None, 2),
        (["file,hash,more"], "a.jpg,R", None, 0),
        (["file,hash"], "a.jpg,R,x", None, 0),
        (["0,1"], "7,R", None, 1),
        (["0,1,2"], "7,R,7", None, 1),
        (["0"], "R", None, 0),
        (["7,lost"], "8,R", None, 0),
        (["7,lost"], "8,R", "lost", 1),
        (["7,lost"], "8,R", "hash", 0),
        (["7,lost"], "8,R", "7", 0),
        (["dev7,lost"], "dev8,R", None, 0),
        (["dev7,lost"], "chip8,R", None, 1),
        (["chip7,lost"], "dev8,R", None, 1),
        (["My title"], "a.jpg,R", None, 1),
        (["My title"], "R,a.jpg,x", None, 1),
        (["My title"], "a.jpg,x,R", None, 1),
        (["My title"], "anna,R", None, 0),  # which may be a name that has lost its record
        (["My title"], "R,anna,7", None, 0),
        (["My title"], "anna,7,R", None, 0),
        (["My title,x"], "a.jpg,7,R", None, 0),
        (["b.jpg"], "a.jpg,R", None, 0),
        (["My title", "b.jpg"], "a.jpg,R", None, 1),
    ],
)
def test_what_is_skipped_above_a_table(head, below, column, skipped):
    at, row = below.split(",").index("R"), below.replace("R", RECORD).split(",")
    layout = Layout(",", HEX_64, range(at, at + 1), len(row))
    assert rows_skipped([line.split(",") for line in head], [row], layout, column) == skipped


@pytest.mark.parametrize(
    ("names", "length", "skipped"),
    [("0", 1, 0), ("0,1,2", 3, 1), ("1,2,3", 3, 1), ("1,2,2", 3, 0)],
)
def test_headings_that_count_the_bits_beside_a_name(names, length, skipped):
    layout = Layout(",", bits(length), range(1, length + 1), length + 1)
    head, below = [["file", *names.split(",")]], [["a.jpg", *"1" * length]]
    assert rows_skipped(head, below, layout, None) == skipped


def test_headings_that_count_are_held_against_the_last_record():
    layout = Layout(fields.WHOLE, bits(3), range(1), 1)
    below = [["1 1"], ["1 1"], ["1 1 1"]]
    assert rows_skipped([["0 1 2"]], below, layout, None) == 1
