"""Records in a .npy array: as bits, as packed bytes, or as one whole number each."""

import math
from collections.abc import Iterator
from itertools import accumulate
from operator import mul
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...arguments import as_bits
from ...engines.arrays import Bits
from .. import npy_files
from ..streams import Input
from . import notations, raw
from .request import Request, batch_size, option

Array = NDArray[Any]


class _Header(NamedTuple):
    shape: tuple[int, ...]
    by_columns: bool
    dtype: np.dtype[Any]


def _rows(source: Input, header: _Header, width: int, step: int) -> Iterator[tuple[int, Array]]:
    """Yield the entries in rows of `width`, `step` rows at a time, with the first one's number."""
    shape, by_columns, dtype = header
    if by_columns and (source.size is None or shape[1:] != (width,)):
        raise ValueError("the array is stored by columns; save np.ascontiguousarray(array)")
    count, size = math.prod(shape) // width, width * dtype.itemsize
    start = source.stream.tell() if by_columns else 0
    for first in range(0, count, step):
        wanted = min(step, count - first)
        if by_columns:
            data = bytearray()
            for column in range(width):
                source.stream.seek(start + (column * count + first) * dtype.itemsize)
                data += source.stream.read(wanted * dtype.itemsize)
        else:
            data = bytearray(source.stream.read(wanted * size))
        if len(data) < wanted * size:
            raise raw.cut_off(first + len(data) // size, len(data) % size, size)
        entries = np.frombuffer(data, dtype)
        yield first, entries.reshape(width, -1).T if by_columns else entries.reshape(-1, width)
    if by_columns:
        source.stream.seek(start + count * size)
    if source.stream.read(1):
        raise ValueError(f"more follows the array's {count} records; save them all as one array")


def _of_bits(array: Array, first: int) -> Bits:
    if array.dtype.kind in "if" and (array == -1).any() and (abs(array) == 1).all():
        raise ValueError(
            "the entries are -1 and +1, and either may stand for the bit 1; save array < 0, as "
            "PUF simulators mean it, or array > 0, as embeddings do"
        )
    return as_bits(array, f"the batch from record {first}")


def _of_numbers(array: Array, first: int, length: int) -> Bits:
    records = []
    for at, number in enumerate(array.ravel().tolist(), first):
        if (record := notations.of_number(number, length)) is None:
            raise ValueError(
                f"record {at} is {number}, which needs more than {length} bits; check the length"
            )
        records.append(record)
    return raw.unpacked(b"".join(records), length)


def _misfit(header: _Header, request: Request) -> ValueError:
    shape, _, dtype = header
    if dtype == np.int8 and shape[-1:] == (request.size,):
        way_out = (
            "the bytes are signed. Save array.view(np.uint8) if they wrap around, or "
            "(array.astype(int) + 128).astype(np.uint8) if 128 was subtracted"
        )
    elif (
        not request.format
        and dtype.kind in "iu"
        and shape[1:] in ((), (1,))
        and (8 * dtype.itemsize >= request.length)
    ):
        way_out = f"if each number is a record, pass {option('format', 'integer')}"
    elif request.format in (None, "bits", "bytes"):
        way_out = f"save rows of {request.length} bits, or of {request.size} bytes of type uint8"
    else:
        way_out = f"that does not fit the format {request.format}"
    return ValueError(f"the array has shape {shape} and type {dtype}; {way_out}")


def _holds(header: _Header, request: Request, first_entries: bytes) -> str | None:
    """Tell whether an array holds "bits", "bytes" or an "integer" for each record."""
    shape, _, dtype = header
    if request.format == "integer":
        return "integer" if dtype.kind in "iu" and shape[1:] in ((), (1,)) else None
    last_axes = list(accumulate(reversed(shape), mul))  # so a square of 8 by 8 is 64 bits
    may_be = {
        "bits": dtype.kind in "biuf" and request.length in last_axes,
        "bytes": dtype == np.uint8 and last_axes[:1] == [request.size],
    }
    if request.format:
        return request.format if may_be.get(request.format) else None
    if not all(may_be.values()):
        return next((kind for kind in may_be if may_be[kind]), None)
    if request.length > 1 and max(first_entries, default=0) > 1:
        return "bytes"
    if request.length == 1 or raw.looks_unpacked(first_entries):
        return "bits"
    raise ValueError(
        f"the array of shape {shape} starts with nearly all zeros, which may be bits or packed "
        f"bytes; pass {option('format', 'bits')} or {option('format', 'bytes')}"
    )


def read(source: Input, request: Request) -> Iterator[Bits]:
    """Yield the records of a .npy file."""
    try:
        header = _Header(*npy_files.header(source.stream))
    except Exception as error:  # numpy raises several kinds
        raise ValueError(f"the .npy header is damaged ({error}); save it again") from None
    length, step = request.length, batch_size(request.length)
    match _holds(header, request, source.start.partition(b"\n")[2]):
        case "bits":
            for first, array in _rows(source, header, length, step):
                yield _of_bits(array, first)
        case "bytes":
            for first, array in _rows(source, header, request.size, step):
                data = array.tobytes()
                if first == 0 and request.format is None:
                    raw.refuse_unpacked(data)
                yield raw.unpacked(data, length, first)
        case "integer":
            for first, array in _rows(source, header, 1, step):
                yield _of_numbers(array, first, length)
        case _:
            raise _misfit(header, request)
