"""Arrays and raw bytes: every shape and type that is read, and the numbers in each refusal."""

import gzip
import io

import numpy as np
import pytest

from dhtlib.files import records
from dhtlib.files.streams import Input

pytestmark = pytest.mark.filterwarnings("error")

BITS = np.random.default_rng(0).integers(2, size=(10, 24), dtype=np.uint8)
PACKED = np.packbits(BITS, axis=1)
NUMBERS = BITS @ 2 ** np.arange(24)[::-1]


@pytest.fixture(autouse=True)
def small_batches(monkeypatch):
    monkeypatch.setattr(records.request, "_MOST_IN_BATCH", 3)


def read(content, length=24, name="r.bin", piped=False, **options):
    if isinstance(content, np.ndarray):
        np.save(stream := io.BytesIO(), content)
        content = stream.getvalue()
    source = Input(name, io.BytesIO(content), None if piped else len(content))
    if format := options.get("format"):  # an equal string, but not the package's own object
        options["format"] = format.encode().decode()
    batches = records.read(source, records.Request(length, **options))
    return np.concatenate([batch.bits for batch in batches]).tolist()


@pytest.mark.parametrize("dtype", ["?", "u1", "i1", "<i2", ">u4", "i8", "f2", ">f8"])
@pytest.mark.parametrize("format", [None, "bits"])
def test_bits_of_any_type_and_shape(dtype, format):
    bits = BITS.astype(dtype)
    for array in (bits, np.asfortranarray(bits), bits.reshape(2, 5, 24), bits.reshape(10, 4, 6)):
        assert read(array, format=format) == BITS.tolist()
    assert read(bits[0], format=format) == BITS[:1].tolist()
    assert read(np.ones((3, 24), dtype), format=format) == [[1] * 24] * 3


@pytest.mark.parametrize("length", [1, 7, 8, 9, 23, 24])
def test_packed_bytes_of_any_length(length):
    packed = np.packbits(BITS[:, :length], axis=1)
    for content in (packed, np.asfortranarray(packed), packed.tobytes()):
        assert read(content, length, format="bytes") == BITS[:, :length].tolist()


def test_only_the_first_packed_bytes_are_doubted():
    packed = np.vstack([PACKED, np.ones((9, 3), np.uint8)])
    assert read(packed) == np.unpackbits(packed, axis=1).tolist()


def test_one_number_for_each_record():
    signed = (NUMBERS - 2**24 * BITS[:, 0].astype(int)).astype(np.int32)
    for array in (NUMBERS, NUMBERS[:, None].astype(np.uint32), signed):
        assert read(array, format="integer") == BITS.tolist()


def test_an_array_that_may_be_bits_or_bytes():
    """With the shape (8, 2), it is one record of 16 bits, or eight records of two bytes."""
    bits = BITS[0, :16].reshape(8, 2)
    assert read(bits, 16) == [bits.ravel().tolist()] == read(bits, 16, format="bits")
    assert read(2 * bits, 16) == np.unpackbits(2 * bits, axis=1).tolist()
    assert read(bits, 16, format="bytes") == np.unpackbits(bits, axis=1).tolist()
    assert read(np.array([[1], [0]], np.uint8), 1) == [[1], [0]]
    with pytest.raises(ValueError, match=r"shape \(8, 2\) starts with nearly all zeros"):
        read(np.eye(8, 2, dtype=np.uint8), 16)


def changed(array, at, value):
    array = array.copy()
    array[at] = value
    return array


@pytest.mark.parametrize(
    ("content", "options", "why"),
    [
        (changed(NUMBERS, 5, 2**24), {"format": "integer"}, "record 5 is 16777216, which needs"),
        (NUMBERS, {}, "if each number is a record, pass --format integer"),
        (NUMBERS.astype(float), {"format": "integer"}, "does not fit the format integer"),
        (NUMBERS.reshape(5, 2), {"format": "integer"}, "does not fit the format integer"),
        (BITS, {"format": "hex"}, "does not fit the format hex"),
        (BITS, {"format": "bytes"}, "save rows of 24 bits, or of 3 bytes"),
        (PACKED, {"format": "bits"}, "save rows of 24 bits"),
        (PACKED.astype(int), {}, r"shape \(10, 3\) and type int64; save rows"),
        (PACKED[:, :2].astype(np.int8), {}, "save rows"),
        (BITS[:, :5].astype(np.int8), {}, "save rows"),
        (PACKED[:, :2], {}, "save rows"),
        (BITS[:, :3].astype(bool), {}, "save rows"),
        (PACKED.astype(np.int8).reshape(2, 5, 3), {}, "the bytes are signed"),
        (np.zeros((8, 2), np.uint8), {"length": 16}, "starts with nearly all zeros"),
        (np.array([[128], [0]], np.uint8), {"length": 1}, "holds 128"),
        (np.asfortranarray(np.ones((2, 30, 24))), {}, "stored by columns"),
        (bytes(14) + b"\1\0\0\1", {"length": 23}, "record 4 has ones after"),
        (np.array(["ab"]), {}, "type <U2; save rows"),
        (changed(BITS.astype(int), (9, 0), -1), {}, "batch from record 9 holds -1"),
        (changed(-np.ones((2, 24)), 1, 0), {}, "holds -1"),
        (changed(-np.ones((2, 24)), 1, -2), {}, "holds -"),
        (np.asfortranarray(BITS.reshape(10, 4, 6)), {}, "stored by columns"),
        (np.asfortranarray(BITS[:2].reshape(2, 1, 24)), {}, "stored by columns"),
        (np.asfortranarray(BITS), {"piped": True}, "stored by columns"),
        (np.ones((3, 3), np.uint8), {}, "every byte is 0 or 1.*check the length"),
        (BITS, {"column": 1}, "no columns"),
        (PACKED.tobytes(), {"label": 1}, "no columns"),
        (bytes(15) + b"\0\0\1", {"length": 23}, "record 5 has ones after .* the length 24"),
        (bytes(15) + b"\0\0\1", {"length": 23, "piped": True}, "record 5 has ones after"),
        (np.eye(6, 3, -3, np.uint8), {"length": 23}, "record 5 has ones after"),
        (PACKED.tobytes()[:-1], {"piped": True}, "record 9 is cut off, after 2 of its 3 bytes"),
        (PACKED.tobytes()[:13], {"piped": True}, "record 4 is cut off, after 1 of its 3 bytes"),
        (BITS.astype("<f4").tobytes(), {"length": 240}, "part of the float 0.0 or 1.0"),
        (BITS.astype(">f8").tobytes(), {"length": 240}, "part of the float 0.0 or 1.0"),
        (bytes(48) + BITS.tobytes(), {}, "every byte is 0 or 1"),
        (bytes(18) + b"\1" * 6, {"piped": True}, "every byte is 0 or 1"),
        (b"\1" * 4 + bytes(20), {}, "every byte is 0 or 1"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_refusals(content, options, why):
    with pytest.raises(ValueError, match=why):
        read(content, **options)


@pytest.mark.parametrize(
    ("data", "format"),
    [
        (b"\1" * 3 + bytes(21), None),  # too few ones to tell
        (b"\x80\x3f" * 3 + bytes(18), None),
        (b"\1" * 6 + bytes(21), None),  # no whole number of records, at a byte for each bit
        (b"\0\x3f" * 12, None),  # which spell no float
        (b"\2" + b"\1" * 23, None),
        (b"\7" * 12 + b"\1" * 12, None),  # the first batch settles it
        (bytes(24), None),
        (BITS.tobytes(), "bytes"),
        (b"\x1f\x8b\x08" + b"\xff" * 21, None),  # which only starts as gzip does
        (gzip.compress(b"abcd", mtime=0), "bytes"),
        (b"PAR1\xff\xff", "bytes"),
        (b"abcdef" * 10, None),  # too short to be sure that it is text
    ],
    ids=lambda _: "",
)
def test_unusual_bytes_are_still_bytes(data, format):
    expected = np.unpackbits(np.frombuffer(data, np.uint8)).reshape(-1, 24).tolist()
    assert read(data, format=format) == expected


def test_records_are_numbered_from_zero():
    with pytest.raises(ValueError, match="record 1 has ones after its 4 bits"):
        records.raw.unpacked(b"\xf0\xff", 4)


def test_which_files_are_unzipped():
    zipped = gzip.compress(PACKED.tobytes())
    assert read(zipped) == BITS.tolist()
    assert read(zipped, name="r.gz", format="bytes") == BITS.tolist()
    assert read(zipped, name="standard input", piped=True, format="bytes") == BITS.tolist()
    assert len(read(zipped, 8, name="r.dat", format="bytes")) == len(zipped)


@pytest.mark.parametrize("options", [{"format": "hex"}, {"column": 1}, {"label": 1}])
def test_an_option_for_text_says_that_a_file_is_text(options):
    content = "# \1память\nabcdef\n".encode()
    assert read(content, name="r", **options) == [list(map(int, f"{0xABCDEF:b}"))]
    with pytest.raises(ValueError, match="not text"):
        read(PACKED.tobytes() * 9, name="r", **options)


def test_two_records_of_two_bits_in_a_byte_each():
    assert read(np.array([[0b10000000], [0b01000000]], np.uint8), 2) == [[1, 0], [0, 1]]


def test_an_array_that_is_cut_off_or_goes_on():
    np.save(stream := io.BytesIO(), PACKED)
    header = stream.getvalue()[: -PACKED.size]
    for kept in range(PACKED.size):
        with pytest.raises(ValueError, match=f"record {kept // 3} is cut off, after {kept % 3} of"):
            read(header + PACKED.tobytes()[:kept])
    with pytest.raises(ValueError, match="more follows the array's 10 records"):
        read(stream.getvalue() + b"\0")


@pytest.mark.parametrize("blank", range(0, 40, 3))
def test_a_pipe_of_zeros_and_ones_is_doubted_if_its_size_may_be_a_byte_for_each_bit(blank):
    """The size is known if the pipe ends within the first batch, of 9 bytes, that is not blank."""
    data = bytes(3 * blank) + b"\1" * 6
    if len(data) % 24:
        assert len(read(data, piped=True)) == blank + 2
    else:
        with pytest.raises(ValueError, match="every byte is 0 or 1"):
            read(data, piped=True)
    with pytest.raises(ValueError, match="every byte is 0 or 1"):
        read(data + b"\1" * 3, piped=True)


@pytest.mark.parametrize(("dtype", "ones"), [("<f4", 3), ("<f8", 3), ("u1", 3), ("<f4", 4)])
def test_four_ones_tell_unpacked_bits(dtype, ones):
    data = (np.arange(24) < ones).astype(dtype).tobytes()
    assert records.raw.looks_unpacked(data) == (ones == 4)


def test_long_batches_of_blank_bytes_tell_nothing(monkeypatch):
    monkeypatch.setattr(records.request, "_MOST_IN_BATCH", 240)
    with pytest.raises(ValueError, match="every byte is 0 or 1"):
        read(bytes(720) + BITS.tobytes())
