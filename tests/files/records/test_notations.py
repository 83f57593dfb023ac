"""One field at a time: each notation at many lengths, and what is said of a field that fails."""

import base64

import numpy as np
import pytest

from dhtlib.files.records import Request, faults, notations
from dhtlib.files.records.notations import Notation

LENGTHS = [*range(1, 34), 49, 63, 64, 65, 100, 300, 1031]


def drawn(length):
    """Return some records, with the least and the greatest among them."""
    rows = np.random.default_rng(length).integers(2, size=(6, length), dtype=np.uint8)
    rows[0], rows[1] = 0, 1
    return rows


def spellings(row):
    """Yield each way to write a record, with the format that reads it."""
    text, data = "".join(map(str, row)), np.packbits(row).tobytes()
    number, coded = int(text, 2), base64.b64encode(data).decode()
    for field in (text, f"0b{text}", str(row.tolist()), str([bool(b) for b in row]), f"{text} # a"):
        yield "bits", field
    yield "bits", " ".join(f"{bit:.1f}" for bit in row)
    for field in (data.hex(), data.hex(":").upper(), f"\\x{data.hex()}"):
        yield "hex", field
    yield "hex", ", ".join(f"0X{byte:02x}" for byte in data)
    yield "hex", data.hex()[: -(-len(row) // 4)]
    yield from [("hex-number", hex(number)), ("hex-number", f"{number:X}")]
    yield from [("integer", f"+{number}"), ("integer", str(number - (int(row[0]) << len(row))))]
    yield from [("base64", coded), ("base64", base64.urlsafe_b64encode(data).decode().rstrip("="))]


def packed(field, length, format):
    tried = notations.candidates(Request(length, format=format))
    return {each.packed(field) for each in tried} - {None}


@pytest.mark.parametrize("length", LENGTHS)
def test_every_spelling(length):
    for row in drawn(length):
        for format, field in spellings(row):
            assert packed(field, length, format) == {np.packbits(row).tobytes()}, (format, field)


@pytest.mark.parametrize("length", LENGTHS)
def test_what_is_just_too_long_or_too_short(length):
    size = -(-length // 8)
    wrong = {
        "bits": ["1" * (length + 1), "1" * (length - 1), "True " * (length + 1), "2" * length],
        "hex": ["a" * (2 * size + 1), "a" * (-(-length // 4) - 1), "g" * 2 * size],
        "hex-number": [hex(2**length), "-1", "0 1"],
        "integer": [str(2**length), str(-(2 ** (length - 1)) - 1), "1.0", "0 1"],
        "base64": [base64.b64encode(bytes(n)).decode() for n in (size - 1, size + 1)],
    }
    for format, fields in wrong.items():
        assert [field for field in fields if packed(field, length, format)] == []
    assert packed("True " * (length - 1) + "1" * 2, length, "bits") == set()


@pytest.mark.parametrize("length", LENGTHS)
def test_bare_digits_take_the_quick_way_and_no_others_do(length):
    rows, digits = drawn(length), -(-length // 4)
    texts = {("bits", length): ["".join(map(str, row)) for row in rows]}
    for width in (digits, digits + digits % 2):
        texts["hex", width] = [np.packbits(row).tobytes().hex()[:width] for row in rows]
    for (name, width), fields in texts.items():
        notation = Notation(name, length, width)
        assert notation.all_at_once(fields).tolist() == rows.tolist()
        for odd in ("g" * width, " " * width, "é" * width, "0" * (width + 1)):
            assert notation.all_at_once([*fields, odd]) is None
        is_taken = notation.all_at_once(["f" * width]) is not None
        assert is_taken == (name == "hex" and 4 * width == length)
    assert Notation("bits", length, length).all_at_once(["2" * length]) is None


@pytest.mark.parametrize(
    ("length", "widths"),
    [(1, []), (2, [1]), (4, [1, 2]), (5, [2]), (8, [2]), (9, [3, 4]), (300, [75, 76])],
)
def test_a_guess_never_takes_bits_for_hexadecimal(length, widths):
    expected = [("bits", length)] + [("hex", width) for width in widths or [2]]
    assert [(each.name, each.width) for each in notations.candidates(Request(length))] == expected


@pytest.mark.parametrize(
    ("length", "unused", "count", "is_filled"),
    [
        (16, 1, 50, True),
        (16, 2, 50, False),
        (64, 7, 1, True),
        (64, 8, 1, False),
        (100, 12, 50, True),
        (100, 13, 50, False),
    ],
)
@pytest.mark.parametrize("sign", [1, -1])
def test_numbers_that_are_far_too_short(length, unused, count, is_filled, sign):
    greatest = sign * (2 ** (length - unused - (sign < 0)) - 1)
    fields = [str(greatest), *["0"] * (count - 1), "a word"]
    assert Notation("integer", length).is_filled_by(fields) == is_filled


HEX_16, BITS_4 = Notation("hex", 16, 4), Notation("bits", 4, 4)


@pytest.mark.parametrize(
    ("field", "notation", "start"),
    [
        (" null ", HEX_16, "is missing its record ('null')"),
        ("1,5E+17", HEX_16, "holds '1,5E+17', which was rounded"),
        ("12 255", HEX_16, "holds 2 short numbers, '12 255'"),
        ("12 255", Notation("hex", 9, 3), "holds 2 short numbers"),
        ("12 255", Notation("hex", 17, 6), "has 5 digits, where a record of 17 bits has 6"),
        ("12 255 7", HEX_16, "has 6 digits, where a record of 16 bits has 4"),
        ("255", Notation("hex", 8, 2), "has 3 digits, where a record of 8 bits has 2"),
        ("1 " * 300, Notation("hex", 2400, 600), "holds 300 short numbers"),
        ("x1", Notation("integer", 16), "holds 'x1', which is no record of 16 bits in the format"),
        ("abcd 0123", HEX_16, "holds 2 records, in 'abcd 0123'"),
        ("abcd 012", HEX_16, "has 7 digits"),
        ("0 1 yes no", BITS_4, "holds 'yes', which is no bit"),
        ("1 " * 299 + "2", Notation("bits", 300, 300), "holds '2', which is no bit"),
        ("0 1 yes", BITS_4, "holds 'y' in '0 1 yes'"),
        ("0 1 1 0 yes", BITS_4, "holds 'y' in"),
        ("0b101", BITS_4, "has 3 bits, where a record has 4; write any leading zeros"),
        ("0 1", BITS_4, "has 2 bits, where a record has 4; check the length"),
        ("1", BITS_4, "has 1 digits"),
        ("a" * 50, HEX_16, f"has 50 digits, where a record of 16 bits has 4: '{'a' * 40}'"),
    ],
)
def test_what_is_said_of_a_field(field, notation, start):
    assert faults.of_field(field, notation).startswith(start)


@pytest.mark.parametrize("field", ["AB==", "AP=="])
def test_base64_with_ones_after_its_last_byte_is_no_record(field):
    assert Notation("base64", 8).packed(field) is None
