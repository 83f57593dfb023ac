"""Tables and JSON: where the records are found, what is skipped, and which line is blamed."""

import base64
import io
import json
from itertools import product

import numpy as np
import pytest

from dhtlib.files import records
from dhtlib.files.records import tables
from dhtlib.files.records.layouts import Layout
from dhtlib.files.records.notations import Notation
from dhtlib.files.streams import Input

pytestmark = pytest.mark.filterwarnings("error")

BITS = np.random.default_rng(2).integers(2, size=(9, 64)).tolist()
HEX = [np.packbits(row).tobytes().hex() for row in BITS]
ROWS = [f"p{i}.jpg,{digits}" for i, digits in enumerate(HEX)]


@pytest.fixture(autouse=True)
def small_batches(monkeypatch):
    monkeypatch.setattr(records.request, "_MOST_IN_BATCH", 4)


def batches(lines, length=64, **options):
    content = (lines if isinstance(lines, str) else "\n".join(lines)).encode()
    source = Input("r", io.BytesIO(content), len(content))
    if format := options.get("format"):  # an equal string, but not the package's own object
        options["format"] = format.encode().decode()
    return list(records.read(source, records.Request(length, **options)))


def read(lines, length=64, **options):
    return np.concatenate([batch.bits for batch in batches(lines, length, **options)]).tolist()


@pytest.mark.parametrize("length", [8, 13, 300])
@pytest.mark.parametrize("count", [1, 2, 3, 9])
@pytest.mark.parametrize("delimiter", ",;\t")
@pytest.mark.slow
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


def test_a_bare_value_may_stand_on_the_second_line_of_json():
    assert read(map(json.dumps, [{"record": HEX[0]}, *HEX[1:]])) == BITS
    with pytest.raises(ValueError, match="line 2 is missing its record"):
        read(map(json.dumps, [OBJECTS[0], None, *OBJECTS[1:]]))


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
    (json.dumps([[HEX[0], []], [HEX[1], []]]), {"column": 2}, "entry 1 is missing"),
    (json.dumps([[[], [1]]]), {"length": 1, "column": 1}, "entry 1 is missing"),
    (["a,11,5", "b,22,6"], {"format": "integer"}, "column 2, such as '22'"),
    (["1 22 22 22 22 22 22 222"], {}, "8 short numbers"),
    (["22 22 22 22 22 22 1 222"], {}, "8 short numbers"),
    ([f"p.jpg,{9 * 10**19 + i}" for i in range(2)], {"length": 80}, "may be decimal"),
    (["0", "1f"], {"length": 5, "format": "hex-number"}, "line 1 may be a record, or headings"),
    (["id,0", *(f"{i},{n}" for i, n in enumerate(NUMBERS))], {"format": "integer"}, "or headings"),
    (["a,b,c,d,e,f,g,h,i"], {}, "a row holds 'g' in 'a b c"),
    (["p,q,r,s,t,u,vw"], {}, "a row holds 'v' in 'vw'"),
    (["p,qr"], {"length": 8}, "a row holds 'q' in 'qr'"),
    (["p,qr"], {"length": 16}, "a row holds 'p' in 'p qr'"),
    (["x" + ",1" * 64, "y," + ",1" * 63, "z" + ",1" * 64], {}, "line 2 holds 'NaN', which is no"),
    (json.dumps([HEX[0], "#N/A", HEX[1]]), {}, "entry 2 is missing"),
    (json.dumps([[""], [HEX[0]]]), {}, "entry 1 is missing"),
    (['"0"', f'"{NUMBERS[0]}"'], {"format": "integer"}, "line 1 may be a record, or headings"),
    (["1, 22, 22, 22, 22, 22, 333, 333", *["1, 2, 3, 4, 5, 6, 7, 8"] * 3], {}, "8 short numbers"),
    (["p.jpg,aa bb cc dd ee ff 00 gg"], {}, "a row holds 'g' in 'aa bb"),
    ([*ROWS[:4], '""', *ROWS[4:]], {}, "line 5 has a width of 1"),
    (ROWS, {"column": "0"}, "no column '0'; give one of 1, 2"),
    ([*ROWS, '"a"b,c'], {}, "line 10, or one above it, has a stray quote"),
    (["# title", *ROWS, '"a"b,c'], {}, "line 11, or one above it"),
    (["p.jpg,", *ROWS], {}, "line 1 is missing"),
    (["q.jpg,not found", *ROWS], {}, "line 1 holds 'n'"),
    (["q.jpg", *ROWS], {}, "line 1 has a width of 1, where the table has 2 columns: 'q.jpg'"),
    (["dev7,lost", *(f"dev{i},{h}" for i, h in enumerate(HEX))], {}, "line 1 holds 'l'"),
    (["7,lost", *(f"{i},{h}" for i, h in enumerate(HEX))], {}, "line 1 holds 'l'"),
    (["file,hash", *(row[:-1] for row in ROWS)], {}, "no column holds .* has 15 digits"),
    (["My title", *(h[:-1] for h in HEX), ""], {}, f"a row has 15 digits.*'{HEX[-1][:-1]}'"),
    (["a,11", "b,22", "c,33"], {"format": "integer"}, "column 2, such as '33', are far too short"),
    (DECIMALS, {}, "'9000000000000000', may be decimal.*--format hex"),
    (["1 22 333 4444 555555"], {}, "may be decimal"),
    ([f"{n:016b}" for n in (1, 3, 3, 3)], {}, "look like strings of 16 bits"),
    (DECIMALS[:1], {}, "may be decimal"),
    (DECIMALS, {"format": "hex-number"}, "may be decimal; name the records' column"),
]


@pytest.mark.parametrize(("lines", "options", "why"), REFUSED, ids=[why for *_, why in REFUSED])
def test_refusals(lines, options, why):
    with pytest.raises(ValueError, match=why):
        read(lines, **options)


@pytest.mark.parametrize(
    ("lines", "format"),
    [
        (DECIMALS, "hex"),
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


@pytest.mark.parametrize(("digits", "count"), [(31, 1), (21, 2), (1, 9)])
def test_digits_too_few_or_too_wide_to_be_taken_for_decimal(digits, count):
    lines = ["p.jpg," + "7" * digits] * count
    assert read(lines, 4 * digits) == [[0, 1, 1, 1] * digits] * count


def test_hexadecimal_whose_last_group_alone_is_shorter():
    assert read(["77 77 77 7"], 28) == [[0, 1, 1, 1] * 7]


@pytest.mark.parametrize("length", [1, 3, 4])
def test_a_lone_zero_is_a_record_of_few_bits(length):
    assert read(["0", "1"], length, format="integer") == [[0] * length, [0] * (length - 1) + [1]]


def test_a_lone_one_is_no_heading_nor_a_zero_in_a_chosen_column():
    assert read(["0", str(NUMBERS[0])], format="integer", column=1) == [[0] * 64, BITS[0]]
    assert read(["1", str(NUMBERS[0])], format="integer") == [[0] * 63 + [1], BITS[0]]


@pytest.mark.parametrize("number", [NUMBERS[0], -(2**63)])
def test_a_full_number_beside_a_word_is_a_record(number):
    lines = [f"first,{number}", f"7,{NUMBERS[1]}"]
    expected = [list(map(int, f"{number % 2**64:064b}")), BITS[1]]
    assert read(lines, format="integer") == expected


@pytest.mark.parametrize(
    ("line", "length", "expected"),
    [("1 0", 2, [1, 0]), ("f f", 8, [1] * 8), ("ff ff ff ff ff ff f", 52, [1] * 52)],
)
def test_a_record_with_a_short_group_is_no_row_number(line, length, expected):
    assert read([line], length) == [expected]


def test_bits_with_decimal_commas():
    assert read(["x;" + ";".join(f"{bit},0" for bit in row) for row in BITS]) == BITS


def test_the_place_of_two_columns_of_bits():
    assert batches(["x,1,0", "y,0,1"], 2, format="bits")[0].place == "columns 2 to 3"


def test_bytes_with_commas_in_one_cell():
    assert read(['a;"0xff,0x0f"', 'b;"0x0f,0xff"'], 16)[0] == [1] * 8 + [0] * 4 + [1] * 4


def test_a_short_row_is_refused_if_ids_could_have_slid_into_the_records_place():
    lines = [f"{number},{i},note" for i, number in enumerate(NUMBERS)]
    with pytest.raises(ValueError, match="line 10 has a width of 2"):
        read([*lines, "9,note"], format="integer")
    plain = [f"{number},note" for number in NUMBERS]
    assert read([str(NUMBERS[0]), *plain], format="integer") == [BITS[0], *BITS]


def test_a_short_row_in_a_wide_table_with_one_column_of_records():
    lines = ["x," * 300 + f"{digits},note" for digits in HEX]
    assert read([*lines, lines[0].removesuffix(",note")], column=301) == [*BITS, BITS[0]]


def test_rows_too_short_to_hold_a_record_do_not_set_the_width():
    with pytest.raises(ValueError, match="line 3 has a width of 1, where the table has 3"):
        read([f"a,b,{HEX[0]}", f"a,b,{HEX[1]}", "x", "x,y", "x,y,z"])


@pytest.mark.parametrize(
    ("column", "lines"), [(1, ["hash,ab", "80,40"]), (2, ["ab,hash", "40,80"])]
)
def test_a_row_is_a_record_only_by_the_chosen_column(column, lines):
    assert read(lines, 8, column=column) == [[1] + [0] * 7]


def test_brackets_count_only_in_a_list_of_whole_lines():
    assert read([f"[p{i},{digits}" for i, digits in enumerate(HEX)]) == BITS
    assert read(["My list [cut", *HEX]) == BITS
    assert read(["[", "# see [1", *(f'"{digits}",' for digits in HEX), "]"]) == BITS


@pytest.mark.parametrize("others", [30, 31, 32])
def test_only_a_small_object_may_be_the_fields_of_one_row(others):
    text = json.dumps({"id": 7} | {f"p{i}": NUMBERS[0] for i in range(others)})
    if others < 32:
        with pytest.raises(ValueError, match="'id' holds '7'"):
            read(text, format="integer")
    else:
        assert read(text, format="integer") == [[0] * 61 + [1] * 3] + [BITS[0]] * others


@pytest.mark.parametrize("line", range(3, 7))
def test_the_line_of_bad_json(line):
    with pytest.raises(ValueError, match=f"line {line} is not valid JSON"):
        read([*map(json.dumps, OBJECTS[: line - 1]), "{"])


def test_a_list_of_one_list_of_bits_is_one_record():
    assert read(json.dumps({"hash": BITS[:1]})) == read(json.dumps(BITS[:1], indent=1)) == BITS[:1]


def test_the_start_is_read_only_until_a_few_rows_can_vote():
    blocks = iter(["# a note\n", "a\nb\n", "c\n", "d\n", "e\n" * 5, "f\n"])
    assert records.reading._start(blocks) == "# a note\na\nb\nc\nd\n"
    assert records.reading._start(blocks) == "e\n" * 5


def test_two_entries_of_json_vote_though_a_batch_holds_one(monkeypatch):
    monkeypatch.setattr(records.request, "_MOST_IN_BATCH", 1)
    with pytest.raises(ValueError, match="line 1 is missing its record"):
        read(['{"file": "a"}', *map(json.dumps, OBJECTS)], column="hash")


def test_a_list_is_open_only_if_it_has_more_opening_brackets():
    assert read(["[", *(f'"{digits}",' for digits in HEX), "]]"]) == BITS


def test_a_full_batch_is_passed_on_at_once():
    batch = records.Batch(np.zeros((4, 9), np.uint8), [])
    waiting = iter([batch, batch])
    assert len(next(records.reading._even(waiting, 4))) == 4 and len(list(waiting)) == 1


def test_a_wide_row_of_bits_alone_has_no_place():
    assert Layout(",", Notation("bits", 300, 300), range(300), 300).place == ""


def test_a_number_beside_a_record_is_no_part_of_it():
    """One digit and 13 make 14, and both counts fit a record of 49 bits."""
    records = [np.packbits(row[:49]).tobytes().hex()[:13] for row in BITS]
    for form in ("{0} {1}", "{1} {0}"):
        lines = [form.format(i, digits) for i, digits in enumerate(records)]
        assert read(lines, 49) == [row[:49] for row in BITS]


IDS = HEX[::-1]
RIVALS = {
    "decimal": (NUMBERS, "integer"),
    "signed": ([number - (number >> 63 << 64) for number in NUMBERS], "integer"),
    "base64": ([base64.b64encode(bytes.fromhex(h)).decode() for h in HEX], "base64"),
    "hexadecimal": (HEX, None),
    "bits": (["".join(map(str, row)) for row in BITS], None),
    "a column for each bit": ([",".join(map(str, row)) for row in BITS], None),
}


@pytest.mark.parametrize("name", RIVALS)
def test_ids_are_not_taken_if_another_column_fills_a_record(name):
    cells, format = RIVALS[name]
    lines = [f"{id},{cell}" for id, cell in zip(IDS, cells, strict=True)]
    for tried in {None, format}:
        with pytest.raises(ValueError, match="columns 1, 2 may each hold the records.*--column"):
            read(lines, format=tried)
    assert read(lines, column=2, format=format) == BITS


def test_ids_are_not_taken_beside_rounded_numbers_or_a_number_after_a_name():
    for cells in ([f"{n:.5E}" for n in NUMBERS], [f"{'my ' * (n % 3)}x {n}" for n in NUMBERS]):
        with pytest.raises(ValueError, match="may each hold the records"):
            read([f"{id} {cell}" for id, cell in zip(IDS, cells, strict=True)])


@pytest.mark.parametrize("heading", [[], ["hash"], ["# a note", "My title", "", "hash"]])
@pytest.mark.parametrize("empty", ["", "  ", ",,"])
@pytest.mark.parametrize("at", range(1, 9))
def test_an_empty_line_in_one_column(heading, empty, at):
    assert read(["", *heading, *HEX, empty, empty]) == BITS
    with pytest.raises(ValueError, match=f"line {len(heading) + at + 1} is empty, and may be a"):
        read([*heading, *HEX[:at], empty, *HEX[at:]])


@pytest.mark.parametrize("options", [{}, {"column": "hash"}])
def test_an_empty_line_below_the_heading(options):
    with pytest.raises(ValueError, match="line 2 is empty"):
        read(["hash", "", *HEX], **options)
    assert read(["# hash", "", *HEX]) == BITS


@pytest.mark.parametrize("heading", [[], ["hash"]])
@pytest.mark.parametrize("at", range(1, 9))
def test_a_double_spaced_file(heading, at):
    assert read("\n\n".join([*heading, *HEX[:at], "# a note", *HEX[at:]])) == BITS
    with pytest.raises(ValueError, match=f"line {2 * (len(heading) + at) + 1} is empty"):
        read("\n\n".join([*heading, *HEX[:at], "", *HEX[at:]]))


def test_one_gap_alone_is_no_double_spacing():
    with pytest.raises(ValueError, match="line 2 is empty"):
        read([HEX[0], "", HEX[1]])


@pytest.mark.parametrize("lines", [ROWS, [",".join(map(str, row)) for row in BITS]])
def test_an_empty_row_of_a_wider_table_is_skipped(lines):
    assert read([*lines[:3], "", ",,", *lines[3:]]) == BITS


@pytest.mark.parametrize("delimiter", ";\t|")
def test_a_comma_in_every_name_is_no_separator(delimiter):
    assert read([f"Smith, J.{delimiter}{digits}" for digits in HEX]) == BITS
    assert read([f"1,5{delimiter}{digits}{delimiter}a, b" for digits in HEX]) == BITS
