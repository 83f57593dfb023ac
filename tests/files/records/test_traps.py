"""Files in which something else could pass for the records, and what an error may advise."""

import gzip
import json
import re
import tracemalloc
import warnings
from decimal import Decimal

import numpy as np
import pytest
from formats_page import SPECIFIED

import dhtlib as dht

BITS = np.random.default_rng(1).integers(2, size=(12, 64), dtype=np.uint8)
HEX = [row.tobytes().hex() for row in np.packbits(BITS, axis=1)]
UNSIGNED = [int(digits, 16) for digits in HEX]
SIGNED = [number - (number >> 63 << 64) for number in UNSIGNED]


@pytest.fixture
def read(tmp_path):
    """Read some lines, and let no warning pass unseen."""

    def read(lines, length=64, **options):
        (tmp_path / "r").write_text("\n".join(map(str, lines)), "utf-8")
        return dht.read_records(tmp_path / "r", length, **options).tolist()

    with warnings.catch_warnings():
        warnings.simplefilter("error")
        yield read


def table(headings, cells):
    return [headings, *(f"{i},{cell}" for i, cell in enumerate(cells, 1))]


READ = {
    "a cell of two lines": (["note,hash", *(f'"one\n# two",{h}' for h in HEX)], {}),
    "a heading of two lines": (table('"row\nnumber",hash', HEX), {"column": "hash"}),
    "Postgres": (table("id,hash", [f"\\x{h}" for h in HEX]), {}),
    "a list under a key": ([json.dumps({"version": 1, "hashes": HEX})], {"column": "hashes"}),
    "ids beside numbers": (table("id,hash", SIGNED), {"format": "integer"}),
    "names and numbers": (
        [json.dumps(dict(zip("abcdefghijkl", SIGNED, strict=True)))],
        {"format": "integer"},
    ),
    "a comment for headings": (table("# ,hash", SIGNED), {"format": "integer", "column": "hash"}),
    "a comment, spaced": (
        ["# id hash", *(f"{i} {h}" for i, h in enumerate(HEX))],
        {"column": "hash"},
    ),
    "a heading of 0": (table("id,0", SIGNED), {"format": "integer", "column": "0"}),
}


@pytest.mark.parametrize("name", READ)
def test_these_are_read_in_silence(name, read):
    lines, options = READ[name]
    assert read(lines, **options) == BITS.tolist()


ROUNDED = table("id,hash", [f"{number:.5E}" for number in SIGNED])
ONE_OBJECT = [json.dumps({"id": 7, "hash": SIGNED[0]})]
STAMPED = ["time,hash", f"1766400067079005,{SIGNED[0]}"]
REFUSED = {
    "ids": (ROUNDED, "integer", r"column 1 \('id'\).* far too short.*--column"),
    "ids in hexadecimal": (ROUNDED, "hex-number", "far too short.*--column"),
    "rounded": (ROUNDED, None, "a row holds .* rounded"),
    "bytes": ([",".join(map(str, row)) for row in np.packbits(BITS, axis=1)], None, "8 short"),
    "a name with #": ([f"#{i},{h}" for i, h in enumerate(HEX)], None, "no records"),
    "a first name with #": ([f"#1,{HEX[0]}", *table("2,", HEX)[1:]], None, "line 1 starts with #"),
    "cut short": (json.dumps(HEX, indent=2).splitlines()[:-3], None, "cut short"),
    "one object": (ONE_OBJECT, "integer", "'id' holds '7'.*--column"),
    "a list that is not named": ([json.dumps({"v": 1, "hashes": HEX})], None, "'hashes' holds"),
    "a time stamp": (STAMPED, None, "may each hold the records"),
    "a time stamp as a number": (STAMPED, "hex-number", "may each hold the records"),
    "a heading of 0": (table("id,0", SIGNED), "integer", "line 1 may be a record, or headings"),
    "a year": (["Readings 2024", *(f"7 {n}" for n in SIGNED)], "integer", "line 1 may be a rec"),
    "a printed table": (
        ["id | hash", "---+---", *(f"1 | {h}" for h in HEX)],
        None,
        "line 2 is the",
    ),
    "a fence": ([*table("id,hash", HEX), "```"], None, "line 14 has a width of 1, .*'```'"),
    "two in a cell": ([f"a,{HEX[0]}", f'b,"{HEX[1]},{HEX[2]}"'], None, "line 2 holds 2 records"),
    "Python's bin": ([bin(number) for number in UNSIGNED], None, "leading zeros"),
    "an open quote": ([f"a,{HEX[0]}", '#,"', f"b,{HEX[1]}", '"'], None, "line 2 .* open quote"),
}


@pytest.mark.parametrize("name", REFUSED)
def test_these_are_refused(name, read):
    lines, format, why = REFUSED[name]
    with pytest.raises(ValueError, match=why):
        read(lines, format=format)


@pytest.mark.parametrize("lines", [ONE_OBJECT, STAMPED])
def test_one_row_is_read_by_its_column(lines, read):
    assert read(lines, column="hash", format="integer") == BITS[:1].tolist()


ADVISED = {name: lines for name, (lines, format, _) in REFUSED.items() if format is None} | {
    "one byte a line": [h[:2] for h in HEX],
    "short words": [number >> 32 for number in UNSIGNED],
    "a prefix": table("id,hash", [f"d:{h}" for h in HEX]),
    "signed": SIGNED,
}


@pytest.mark.parametrize("name", ADVISED)
def test_formats_are_listed_unless_the_values_are_far_too_short(name, read):
    with pytest.raises(ValueError, match="'Anything else'") as refusal:
        read(ADVISED[name])
    is_listed = re.search("--format integer.*hex-number.*base64", str(refusal.value))
    assert bool(is_listed) == (name in ("signed", "a time stamp"))


PADDED = {
    "the highest 32 of the 64": [number >> 32 for number in UNSIGNED],
    "the highest 31 of the 64": [(number >> 32) - 2**32 for number in UNSIGNED],
}
THROUGH_A_FLOAT = {
    "unsigned": [int(float(number)) for number in UNSIGNED],
    "signed": [int(float(number)) for number in SIGNED],
    "PHP": [number if number < 2**63 else int(float(number)) for number in UNSIGNED],
    "JavaScript": [int(Decimal(repr(float(number)))) for number in UNSIGNED],
    "a spreadsheet": [int(Decimal(f"{number:.14e}")) for number in UNSIGNED],
    "a spreadsheet, signed": [int(Decimal(f"{number:.14e}")) for number in SIGNED],
}


@pytest.mark.parametrize("name", THROUGH_A_FLOAT)
@pytest.mark.parametrize("small", [0, 500])
def test_numbers_that_have_lost_their_low_bits(name, small, read):
    with pytest.warns(UserWarning, match="lowest bits or digits are zero.*float or a spreadsheet"):
        read(THROUGH_A_FLOAT[name] * (1 + small) + [*range(small)], format="integer")


@pytest.mark.parametrize("why", PADDED)
def test_numbers_that_do_not_fill_their_records_get_a_warning(why, read):
    with pytest.warns(UserWarning, match=why) as doubts:
        found = read(PADDED[why], format="integer")
    assert doubts[0].filename == __file__
    assert [int("".join(map(str, row)), 2) for row in found] == [n % 2**64 for n in PADDED[why]]


def test_blank_bits_that_may_be_chance_get_no_warning(read):
    even = [number & ~1 for number in UNSIGNED + UNSIGNED[::-1]]
    assert len(read(even[:19], format="integer")) == 19
    with pytest.warns(UserWarning, match="the lowest bits"):
        read(even[:20], format="integer")


def test_hexadecimal_that_could_be_padded_at_either_end(read):
    digits = [f"{number >> 22 & ~3:011x}" for number in UNSIGNED]
    with pytest.raises(ValueError, match="either end.*--format hex .*--format hex-number"):
        read(digits, 42)
    with pytest.warns(UserWarning, match="the lowest bits"):
        assert read(digits, 42, format="hex-number") == [[*row[:40], 0, 0] for row in BITS.tolist()]
    assert read(digits, 42, format="hex") == [[0, 0, *row[:40]] for row in BITS.tolist()]
    assert read([f"{number >> 22 << 2:011x}" for number in UNSIGNED], 42) == BITS[:, :42].tolist()


@pytest.mark.parametrize("filler", [b"\n", b"# a comment\n", b"#" * 999 + b"\n", b",,\n"], ids=len)
@pytest.mark.parametrize("start", ["", "\n".join(HEX) + "\n"], ids=len)
@pytest.mark.slow
def test_a_small_file_that_unpacks_to_gigabytes_of_nothing(start, filler, tmp_path):
    member = gzip.compress(filler * (2**24 // len(filler)), 1)
    (tmp_path / "r.gz").write_bytes(gzip.compress(start.encode()) + member * 128)
    with pytest.raises(ValueError, match="over 2,097,152 lines.* comments and empty rows"):
        dht.read_records(tmp_path / "r.gz", 64)


@pytest.mark.slow
def test_a_line_that_never_ends_is_refused_in_bounded_memory(tmp_path):
    (tmp_path / "r.gz").write_bytes(gzip.compress(b"#" * 2**24, 1) * 128)
    tracemalloc.start()
    with pytest.raises(ValueError, match="a line has over 67,108,864 characters"):
        dht.read_records(tmp_path / "r.gz", 64)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 2**29


def test_the_formats_page_converts_anything_else(tmp_path):
    (tmp_path / "log").write_text("".join(f"12:00 sensor=7 d:{h} ok\n" for h in HEX))
    with pytest.raises(ValueError, match="Anything else"):
        dht.read_records(tmp_path / "log", 64)
    SPECIFIED["convert"](tmp_path / "log", tmp_path / "records.npy")
    assert (dht.read_records(tmp_path / "records.npy", 64) == BITS).all()


def test_the_shortest_record(read):
    assert read([1, 0], 1) == [[1], [0]]
    with pytest.raises(ValueError, match="length.*from 1 to"):
        read([1, 0], 0)


def test_one_json_value_of_gigabytes_is_refused_in_bounded_memory(tmp_path):
    entry = f'{{"hash": "{HEX[0]}"}}'
    member = gzip.compress(f"{entry},\n".encode() * 2**19, 1)
    (tmp_path / "r.gz").write_bytes(gzip.compress(b"[\n") + member * 140)
    tracemalloc.start()
    with pytest.raises(ValueError, match="over 134,217,728 characters; write a value on each line"):
        dht.read_records(tmp_path / "r.gz", 64)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 2**28
    (tmp_path / "r.gz").write_bytes(gzip.compress(f"{entry}\n".encode() * 3))
    assert (dht.read_records(tmp_path / "r.gz", 64) == BITS[[0, 0, 0]]).all()
