"""When blank bits are beyond chance."""

import numpy as np
import pytest

from dhtlib.files.records import Batch, Request
from dhtlib.files.records.layouts import Layout
from dhtlib.files.records.notations import Notation
from dhtlib.files.records.padding import Padding


def doubt(lines, format="integer", spare_bits=0):
    bits = np.array([list(map(int, line)) for line in lines], np.uint8)
    padding = Padding(Request(bits.shape[1], format=format))
    for half in np.array_split(bits, 2):
        padding.add(Batch(half, [], spare_bits=spare_bits))
    padding.refuse_either_end()
    return padding.doubt() or ""


@pytest.mark.parametrize(("blank", "records"), [(1, 20), (2, 10), (3, 7), (5, 4), (20, 1)])
def test_twenty_blank_bits_in_all_are_beyond_chance(blank, records):
    zeros, ones = "0" * blank, "1" * blank
    records = max(records, 2)
    for line, why in [
        (f"{zeros}101", f"the highest {blank} of"),
        (f"{ones}101", f"the highest {blank} of"),  # a negative number keeps one bit for its sign
        (f"10111{zeros}", "the lowest bits"),
    ]:
        assert doubt([line] * records).startswith(why)
        assert doubt([line] * (2 * records)).startswith(why)
        assert blank == 20 or doubt([line] * (records - 1)) == ""


def test_records_that_are_all_blank():
    assert doubt(["0" * 20]).startswith("the highest 20 of the 20")


def test_small_numbers_keep_their_lowest_bit_in_a_float():
    assert doubt(["0011"] * 30 + ["0110"] * 30).startswith("the highest")
    assert doubt(["0101"] * 30 + ["1010"] * 30).startswith("the lowest bits")
    assert doubt(["0110"] * 30 + ["1011"] * 30) == ""


@pytest.mark.parametrize("count", [2, 5, 30, 1000])
def test_fair_numbers_are_not_doubted(count):
    for bits in np.random.default_rng(count).integers(2, size=(20, count, 64)):
        assert doubt(bits) == ""


def test_spare_bits_are_doubted_only_if_as_many_are_blank_at_the_front():
    with pytest.raises(ValueError, match="either end"):
        doubt(["00110", "00101"], None, 2)
    assert doubt(["00110", "01101"], None, 2) == doubt(["00110", "00101"], "hex", 2) == ""


@pytest.mark.parametrize(
    ("notation", "spare_bits"),
    [
        (Notation("hex", 42, 11), 2),
        (Notation("hex", 42, 12), 6),
        (Notation("hex", 3, 2), 5),
        (Notation("bits", 3, 3), 0),
        (Notation("integer", 3), 0),
    ],
)
def test_spare_bits(notation, spare_bits):
    assert Layout(",", notation, range(1), 1).spare_bits == spare_bits
