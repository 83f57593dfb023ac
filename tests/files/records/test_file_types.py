"""Telling text from raw bytes, at the edge of each rule."""

import io

import pytest

from dhtlib.files.records import file_types
from dhtlib.files.streams import Input


@pytest.mark.parametrize(
    ("content", "is_piped", "may_be_raw"),
    [
        (bytes(300), False, True),
        (b"a" * 9, False, False),
        (b"a" * 255, True, True),
        (b"a" * 256, True, False),
        (b"a" * 257, True, False),
        (b"\x93NUMPY" + bytes(300), False, False),
        (b"\x1f\x8b\x08" + bytes(300), False, False),
        (b"PAR1" + bytes(300), False, False),
    ],
    ids=lambda _: "",
)
def test_what_may_be_raw_bytes(content, is_piped, may_be_raw):
    source = Input("r", io.BytesIO(content), None if is_piped else len(content))
    assert file_types.may_be_raw(source) == may_be_raw
