"""Tables and JSON: where the records are found, what is skipped, and which line is blamed."""

import io
import json
from itertools import product

import numpy as np
import pytest

from dhtlib.files import records
from dhtlib.files.records import headings, tables, votes
from dhtlib.files.records.notations import Notation
from dhtlib.files.streams import Source

pytestmark = pytest.mark.filterwarnings("error")

BITS = np.random.default_rng(2).integers(2, size=(9, 64)).tolist()
HEX = [np.packbits(row).tobytes().hex() for row in BITS]
ROWS = [f"p{i}.jpg,{digits}" for i, digits in enumerate(HEX)]


@pytest.fixture(autouse=True)
def small_batches(monkeypatch):
    monkeypatch.setattr(records.request, "_MOST_IN_BATCH", 4)


def batches(lines, length=64, **options):
    content = (lines if isinstance(lines, str) else "\n".join(lines)).encode()
    source = Source("r", io.BytesIO(content), len(content))
    return list(records.read(source, records.Request(length, **options)))


def read(lines, length=64, **options):
    return np.concatenate([batch.bits for batch in batches(lines, length, **options)]).tolist()


@pytest.mark.parametrize("length", [8, 13, 300])
@pytest.mark.parametrize("count", [1, 2, 3, 9])
@pytest.mark.parametrize("delimiter", ",;\t")
def test_a_column_for_each_bit_among_other_columns(length, count, delimiter):
    bits = np.random.default_rng(length).integers(2, size=(count, length)).tolist()
    for index, name, note in product([False, True], repeat=3):
        rows = [[""] * index + ["file"] * name + [f"x{j}" for j in range(length)] + ["note"] * note]
        for i, row in enumerate(bits):
            rows.append([i] * index + [f"p{i}.jpg"] * name + row + ["good"] * note)
        lines = [delimiter.join(map(str, row)) for row in rows]
        assert read(lines, length) == bits
        place = f"columns {index + name + 1} to {index + name + length}"
        assert batches(lines, length)[0].place == (place if index or name or note else "")


def test_an_index_of_three_rows_needs_no_heading():
    lines = [",".join(map(str, [i, *row])) for i, row in enumerate(BITS[:3])]
    assert read(lines) == BITS[:3]
    for unsure in (lines[:2], [f"1{line[1:]}" for line in lines]):
        with pytest.raises(ValueError, match="65 bits"):
            read(unsure)


def test_a_heading_that_passes_for_a_record_in_another_column_than_the_chosen_one():
    assert read(["0,1,2", "80,a.jpg,0", "40,b.jpg,1"], 4, column=1) == [[1, 0, 0, 0], [0, 1, 0, 0]]


def test_a_short_row_among_columns_of_bits():
    lines = [",".join(map(str, ["p.jpg", *row])) for row in BITS]
    with pytest.raises(ValueError, match="line 10 has a width of 64, where the table has 65"):
        read([*lines, lines[0][:-2]])


@pytest.mark.parametrize("lines", [HEX, ROWS, [",".join(map(str, ["a", *row])) for row in BITS]])
def test_a_plain_table_is_not_read_row_by_row(lines, monkeypatch):
    monkeypatch.delattr(tables, "_one_by_one")
    assert read(lines) == BITS


def test_a_whole_batch_of_comments():
    assert read([*ROWS[:4], *["# a note"] * 9, *ROWS[4:]]) == BITS


def test_a_row_of_which_only_half_is_bits_has_no_vote():
    assert votes.bit_run([["0", "1", "x", "y"], ["0", "1", "1", "0"]], 4) == range(4)


@pytest.mark.parametrize(("fitting", "columns"), [(3, []), (4, [0])])
def test_a_column_with_no_letters_needs_half_of_the_votes(fitting, columns):
    rows = [["1234"]] * fitting + [["123"]] * (8 - fitting)
    assert list(votes.columns_of(rows, records.Request(16))) == columns


def test_a_table_of_many_columns():
    lines = ["a b," * 300 + digits for digits in HEX]
    assert read(lines) == BITS and batches(lines)[0].place == "column 301"


def test_batches_are_even_and_keep_their_labels():
    lines = ["file,hash", *ROWS[:2], "", "# a note", *ROWS[2:]]
    found = batches(lines, label="file")
    assert [len(batch) for batch in found] == [4, 4, 1] == [len(batch.labels) for batch in found]
    assert [label for batch in found for label in batch.labels] == [f"p{i}.jpg" for i in range(9)]
    assert {batch.place for batch in found} == {"column 2 ('hash')"}


def test_a_short_row_is_read_only_if_nothing_could_have_slid():
    lines = [f"{row},note" for row in ROWS[:-1]] + ROWS[-1:]
    assert read(lines) == read(lines, column=2) == BITS
    assert read([*ROWS[:-1], f"{ROWS[-1]}, ,"]) == BITS
    with pytest.raises(ValueError, match="line 9 has a width of 2, where the table has 3"):
        read(lines, label=1)
    rivals = [f"{digits},{digits},note" for digits in HEX] + [f"{HEX[0]},{HEX[0]}"]
    for column in (1, 2):
        with pytest.raises(ValueError, match="line 10 has a width of 2"):
            read(rivals, column=column)


@pytest.mark.parametrize("above", [[], ["# one", "", "# two"], ["My title", "file,hash"]])
@pytest.mark.parametrize("name", ["a.jpg", '"a\nb\nc.jpg"'])
@pytest.mark.parametrize("at", range(1, 9))
def test_the_line_that_is_blamed(above, name, at):
    lines = above + [f"{name},{'NaN' if i == at else h}" for i, h in enumerate(HEX)]
    line = "\n".join(lines).partition(f"{name},NaN")[0].count("\n") + 1
    with pytest.raises(ValueError, match=f"line {line} is missing its record"):
        read(lines)


@pytest.mark.parametrize("length", [9, 10, 11, 15, 42])
def test_ones_in_the_padding(length):
    size, spare = -(-length // 8), -length % 8
    full = 256**size - 2**spare
    assert read([f'"{full:x}"'], length, format="hex") == [[1] * length]
    for bit in range(spare):
        with pytest.raises(ValueError, match=f"line 2 has ones after its {length} bits"):
            read([f"{full:x}", f"{full + 2**bit:x}"], length, format="hex")


OBJECTS = [{"file": f"p{i}.jpg", "hash": digits} for i, digits in enumerate(HEX)]
JSON = {
    "a list": HEX,
    "objects": OBJECTS,
    "pairs": [list(each.values()) for each in OBJECTS],
    "names of objects": {f"p{i}": {"size": 5, "hash": h} for i, h in enumerate(HEX)},
    "names of bits": {f"p{i}": row for i, row in enumerate(BITS)},
    "names with #": {f"#{i}": digits for i, digits in enumerate(HEX)},
    "one list": {"hashes": HEX},
    "one list of objects": {"pictures": OBJECTS},
    "columns": {"file": [each["file"] for each in OBJECTS], "hash": HEX},
    "squares": np.reshape(BITS, (9, 8, 8)).tolist(),
    "booleans": np.array(BITS, bool).tolist(),
}


@pytest.mark.parametrize("name", JSON)
@pytest.mark.parametrize("indent", [None, 1])
def test_json(name, indent):
    assert read(json.dumps(JSON[name], indent=indent)) == BITS


@pytest.mark.parametrize("format", [None, "hex-number", "integer"])
def test_indented_pairs_are_json_though_most_lines_pass_for_records(format):
    pairs = [[i, int(h, 16) if format == "integer" else h] for i, h in enumerate(8 * HEX)]
    assert read(json.dumps(pairs, indent=2), format=format) == 8 * BITS


def test_json_of_one_record_or_one_value_a_line():
    assert read(json.dumps(BITS[0], indent=1)) == read(json.dumps(OBJECTS[0]), column="hash")
    assert read(map(json.dumps, OBJECTS)) == read(map(json.dumps, JSON["pairs"])) == BITS
    assert batches(json.dumps(JSON["names of bits"]), label="name")[2].labels == ["p8"]
    assert batches(json.dumps(JSON["pairs"]))[0].place == "column 2 ('field 2')"


NUMBERS = [int(digits, 16) for digits in HEX]
DECIMALS = [f"p.jpg,{9 * 10**15 + i}" for i in range(2)]
REFUSED = [
    (json.dumps([*OBJECTS, {"file": "z"}]), {}, "entry 10 is missing"),
    (["", *map(json.dumps, OBJECTS), '{"file": "z"}'], {}, "line 11 is missing"),
    ([*map(json.dumps, OBJECTS), "", "{"], {}, "line 11 is not valid JSON"),
    (["", "[", json.dumps(OBJECTS[0]), ",", "}"], {}, "line 5 is not valid JSON"),
    ('[{"a": 1, "a": 2}]', {}, "a key twice"),
    ("[" * 10**5, {}, "nested too deeply"),
    (["hash,hash", *ROWS], {"column": "hash"}, "2 columns are headed 'hash'"),
    (["file,hash", *ROWS], {"column": 3}, r"one of 1 \('file'\), 2 \('hash'\)\."),
    (ROWS, {"column": "0"}, "no column '0'; give one of 1, 2"),
    ([*ROWS, '"a"b,c'], {}, "line 10, or one above it, has a stray quote"),
    (["# title", *ROWS, '"a"b,c'], {}, "line 11, or one above it"),
    (["p.jpg,", *ROWS], {}, "line 1 is missing"),
    (["q.jpg,not found", *ROWS], {}, "line 1 holds 'n'"),
    (["q.jpg", *ROWS], {}, "line 1 has a width of 1, where the table has 2 columns: 'q.jpg'"),
    (["dev7,lost", *(f"dev{i},{h}" for i, h in enumerate(HEX))], {}, "line 1 holds 'l'"),
    (["7,lost", *(f"{i},{h}" for i, h in enumerate(HEX))], {}, "line 1 holds 'l'"),
    (["file,hash", *(row[:-1] for row in ROWS)], {}, "no column holds .* has 15 digits"),
    (["My title", *(h[:-1] for h in HEX)], {}, f"a row has 15 digits.*'{HEX[-1][:-1]}'"),
    (["a,11", "b,22", "c,33"], {"format": "integer"}, "column 2, such as '33', are far too short"),
    (DECIMALS, {}, "'9000000000000000', may be decimal.*--format hex"),
    (["1 22 333 4444 555555"], {}, "may be decimal"),
    ([f"{n:016b}" for n in (1, 3, 3, 3)], {}, "look like strings of 16 bits"),
    ([f"{i} {h[:13]}" for i, h in enumerate(HEX)], {"length": 49}, "a record beside a number"),
]


@pytest.mark.parametrize(("lines", "options", "why"), REFUSED, ids=[why for *_, why in REFUSED])
def test_refusals(lines, options, why):
    with pytest.raises(ValueError, match=why):
        read(lines, **options)


@pytest.mark.parametrize(
    ("lines", "format"),
    [
        (DECIMALS, "hex"),
        (DECIMALS, "hex-number"),
        (DECIMALS[:1], None),  # too few digits to tell
        ([line.replace(",", ",0x") for line in DECIMALS], None),
        ([line[6:] for line in DECIMALS], None),  # whole lines are no column of ids
        (["p.jpg," + "0" * 16] * 3, None),
        (["1766400067079005"], None),
        (["p.jpg,1766400067079005"], "hex"),
        ([f"{n:016b}" for n in (1, 1, 3, 3)], None),  # too few ones for strings of bits
        ([f"{n:016b}" for n in (255, 255, 255)], None),  # and too few digits
    ],
)
def test_hexadecimal_with_no_letters(lines, format):
    expected = [list(map(int, f"{int(line[-16:], 16):064b}")) for line in lines]
    assert read(lines, format=format) == expected


def test_a_record_of_zero_is_no_heading_where_it_is_likely():
    assert read(["0", "f"], 4) == [[0] * 4, [1] * 4]
    assert read(["a,0", f"b,{NUMBERS[0]}"], format="integer", column=2) == [[0] * 64, BITS[0]]


@pytest.mark.parametrize(
    ("line", "is_title"),
    [
        ("Readings of March", True),
        ("hash", True),
        ("data", True),
        ("abcdef0123456xyz", False),  # fewer than a quarter of its symbols are strange
        ("abcdef012345wxyz", True),
        ("abcdefx", True),  # short, and so no damaged record
        ("abcdefax", False),
        ("abcdef", False),
        ("NaN", False),
        ("0 1 " * 16 + "x " * 40, True),
        ("0 1 " * 16 + "1 " + "x " * 40, False),  # more than half of a record's bits
        (f"{HEX[0]} was the first reading", False),
        (f"the first reading;{HEX[0]}", False),
        (f"the seed was {HEX[0]} today", True),
    ],
)
def test_titles(line, is_title):
    assert headings.is_title(line, HEX[1], Notation("hex", 64, 16)) == is_title


@pytest.mark.parametrize(
    ("line", "is_title"),
    [("hash", True), ("Hash", True), ("HASH", True), ("My hAsh", True), ("hAsh", False)],
)
def test_titles_above_base64(line, is_title):
    assert headings.is_title(line, "AAAAAAAAAAA=", Notation("base64", 64)) == is_title
    assert not headings.is_title(f"{line}=", "AAAAAAAAAAA=", Notation("base64", 64))


@pytest.mark.parametrize(
    ("comment", "way"),
    [(["#", "my file", "hash"], "gaps"), ([" # my file", "hash"], "last word")],
)
def test_headings_in_a_comment(comment, way):
    assert headings.names_in([comment], way, 2, None) == ["my file", "hash"]


@pytest.mark.parametrize(
    ("count", "characters", "step"), [(127, 9, 1), (640, 9, 10), (64, 2**14, 4), (6, 2**20, 3)]
)
def test_the_rows_that_vote_are_few_and_evenly_spread(count, characters, step):
    rows = [[f"{i:0{characters - 1}}"] for i in range(count)]
    chosen = votes.voters([(0, ["# no vote"]), *enumerate(rows, 1)])
    assert [int(row[0][-5:]) for row in chosen] == list(range(step - 1, count, step))
