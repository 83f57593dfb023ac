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
    return padding.doubt() or ""


@pytest.mark.parametrize(("blank", "records"), [(1, 20), (2, 10), (3, 7), (5, 4), (20, 1)])
def test_twenty_blank_bits_in_all_are_beyond_chance(blank, records):
    zeros, ones = "0" * blank, "1" * blank
    for line, why in [
        (f"{zeros}101", f"the highest {blank} of"),
        (f"{ones}101", f"the highest {blank} of"),  # a negative number keeps one bit for its sign
        (f"101{zeros}", f"the lowest {blank} of"),
    ]:
        assert doubt([line] * records).startswith(why)
        assert doubt([line] * (2 * records)).startswith(why)
        assert records == 1 or doubt([line] * (records - 1)) == ""


def test_records_that_are_all_blank():
    assert doubt(["0" * 20]).startswith("the highest 20 of the 20")
    assert doubt(["101", *["000"] * 999]).startswith("the lowest 3 of the 3")


@pytest.mark.parametrize(("odd", "is_doubted"), [(2, True), (3, False)])
def test_a_few_small_numbers_keep_their_lowest_bit_in_a_float(odd, is_doubted):
    lines = ["011"] * odd + ["110"] * (1000 - odd)
    assert doubt(lines).startswith("the lowest 1 of") == is_doubted


def test_spare_bits_are_doubted_only_if_as_many_are_blank_at_the_front():
    assert "either end" in doubt(["00110", "00101"], None, 2)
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
