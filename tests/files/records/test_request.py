"""A batch is bounded both in records and in bits."""

import pytest

from dhtlib.files.records import batch_size


@pytest.mark.parametrize(
    ("length", "records"),
    [(1, 4096), (1024, 4096), (1025, 4092), (100_000, 41), (2**22, 1), (2**24, 1)],
)
def test_a_batch_has_up_to_4096_records_and_half_a_megabyte_of_bits(length, records):
    assert batch_size(length) == records
