"""Splitting lines into rows, and choosing the way to split."""

import csv

import pytest

from dhtlib.files.records import Request, columns, fields, splitting

A = "a1b2"  # a record of 16 bits


@pytest.mark.parametrize(
    ("way", "row"),
    [
        ("gaps", ["a b", "c,d e"]),
        ("words", ["a", "b", "c,d", "e"]),
        ("first word", ["a", "b   c,d e"]),
        ("last word", ["a b   c,d", "e"]),
        (",", ["a b   c", "d e"]),
        (fields.WHOLE, ["a b   c,d e"]),
    ],
)
def test_each_way_to_split(way, row):
    assert fields.split_line("a b   c,d e", way) == row
    (batch,) = fields.split(["a b   c,d e\n   \n\n"], way, 9)
    assert (list(batch.numbers), batch.rows) == ([1, 2, 3], [row, [], []])


@pytest.mark.parametrize("way", [",", "words"])
@pytest.mark.parametrize("skip", range(7))
def test_rows_of_one_line_are_numbered_without_a_count_of_line_ends(way, skip):
    blocks = ["1\n2\n3\n", "4\n", "5\n6\n7\n8\n9\n"]
    batches = list(fields.split(blocks, way, 2, skip=skip))
    assert all(isinstance(batch.numbers, range) for batch in batches)
    found = [pair for batch in batches for pair in zip(batch.numbers, batch.rows, strict=True)]
    assert found == [(number, [str(number)]) for number in range(skip + 1, 10)]


@pytest.mark.parametrize("skip", range(4))
def test_the_line_of_a_stray_quote(skip):
    with pytest.raises(ValueError, match="^line 6, or one above it"):
        list(fields.split(["a\n" * 5 + '"a"b\n'], ",", 9, skip=skip))


def test_a_long_field_is_read_and_the_limit_of_csv_is_put_back():
    limit = csv.field_size_limit()
    assert fields.split_line("a" * (limit + 1), ",") == ["a" * (limit + 1)]
    assert csv.field_size_limit() == limit


@pytest.mark.parametrize(
    ("rows", "run"),
    [
        (["0110", "1001"], range(4)),
        (["x0110", "y1001"], range(1, 5)),
        (["0110x", "1001y"], range(4)),
        (["011x1001"], range(4, 8)),
        (["01101", "11001"], None),  # five bits
        (["011x", "100y"], None),
        ([" 0123", "00110", "11001"], range(1, 5)),  # an index with no heading
        (["00110", "11001", "20011"], range(1, 5)),
        (["00110", "11001"], None),  # too few to be seen to count
        (["0110x", "1001y", "2011z"], range(4)),  # with no bit to spare, it is a damaged bit
        (["0110", "1001", "2011"], range(4)),
        (["x0110", "x0110", "0110xx"], range(1, 5)),  # a wider row has no vote
        (["x0110", "1xxxx", "1xxxx"], range(1, 5)),  # nor has one with few bits
        (["x0110", "11xxx", "11xxx"], range(1, 5)),
        (["x0110", "10110"], range(1, 5)),  # half of a column is too little
        (["x0110", "x0110", "x0110", "10110", "10110"], range(1, 5)),
    ],
)
def test_a_run_of_four_columns_of_bits(rows, run):
    assert columns._bit_run([list(row) for row in rows], 4) == run


@pytest.mark.parametrize("length", [5, 6, 7, 12])
def test_an_index_is_told_from_a_bit_at_any_length(length):
    rows = [[str(i), *"1" * length] for i in range(3)]
    assert columns._bit_run(rows, length) == range(1, length + 1)
    assert columns._bit_run([[*row, "x"] for row in rows], length) == range(1, length + 1)
    assert columns._bit_run([[*row[:-1], "x"] for row in rows], length) == range(length)


def test_one_column_of_bits_is_a_run_only_beside_another_column():
    assert columns._bit_run([["1"]], 1) is None and columns._bit_run([["x", "1"]], 1) == range(1, 2)


@pytest.mark.parametrize("comments", range(1, 5))
def test_the_last_comment_at_the_top_is_a_row_with_its_own_number(comments):
    _, rows = splitting.split("# a,b\n" * comments + f"x,{A}\n", Request(16))
    assert rows == [(comments, ["# a", "b"]), (comments + 1, ["x", A])]
