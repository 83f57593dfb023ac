"""Reading a code: telling the format, and checking what the file says of its matrix."""

import os
import re
import warnings
from collections.abc import Callable
from pathlib import Path
from typing import Any

from ... import arguments
from ...display.remarks import Doubt
from ...linear_code import LinearCode
from .. import decoding, npy_files
from ..whole_files import MAX_BYTES
from . import alist, containers
from .found import GENERATOR, KINDS, PARITY_CHECK, Found
from .matrix_market import matrix_market

Loader = Callable[[Any, str | None], list[Found]]

MAX_LINES = 100_000

_ASK = 'matrix="generator" or matrix="parity-check" (--matrix on the command line)'
_TRANSPOSE = "transposed=True (--transposed)"
_BINARY_FORMATS: dict[Loader, bytes] = {containers.npy: npy_files.MAGIC, containers.npz: b"PK\3\4"}
_MATLAB_MARK = slice(124, 128)  # where its header gives a version, and the byte order
_MATLAB_MARKS = (b"\0\1IM", b"\1\0MI", b"\0\2IM", b"\2\0MI")
_FIRST_KEY = r"""\{\s*+["'][^"']*+["']\s*+:"""
_TEXT_FORMATS: dict[Loader, str] = {
    matrix_market: r"(?i)\s*+%%MatrixMarket",
    containers.octave: r"(#.*+\n)?# name: \w++\n# type: ",
    containers.record: rf"(\s*+{containers.BESIDE_JSON})*+\s*+{_FIRST_KEY}",
}


def _load(loader: Loader, content: str | bytes, matrix: str | None) -> list[Found]:
    """Turn whatever a library raises on a damaged file into one error."""
    try:
        return loader(content, matrix)
    except Exception as error:
        raise ValueError(f"cannot load this {loader.__name__} file: {error}") from error


def _find_in_text(text: str, suffix: str, matrix: str | None, transposed: bool) -> list[Found]:
    from .text import matrices, python, statements  # their patterns are slow to compile

    lines = decoding.plain(text).splitlines()
    text = "\n".join(lines) + "\n"
    for loader, start in _TEXT_FORMATS.items():
        if re.match(start, text):
            return _load(loader, text, matrix)
    if len(lines) > MAX_LINES:
        raise ValueError(f"{len(lines):,} lines are past the limit of {MAX_LINES:,}; use .npy")
    found = python.statements(text) or statements.split(text)
    if suffix != ".alist" and not alist.looks_like(found):
        return matrices.parse(found, matrix)
    bits = alist.parse(found)
    height, width = bits.shape
    if height > width and not matrix and not transposed:
        raise ValueError(
            f"the alist has {height} checks on only {width} bits, so it may list its rows first; "
            f"read it with {_TRANSPOSE}. If it does have more checks than bits, confirm with "
            'matrix="parity-check" (--matrix)'
        )
    return [Found(bits, matrix or PARITY_CHECK)]


def _find(content: str | bytes, suffix: str, matrix: str | None, transposed: bool) -> list[Found]:
    if len(content) > MAX_BYTES:
        raise ValueError(f"the input is over {MAX_BYTES >> 20} MiB; pass the matrix to LinearCode")
    if isinstance(content, str):
        return _find_in_text(content, suffix, matrix, transposed)
    for loader, start in _BINARY_FORMATS.items():
        if content.startswith(start):
            return _load(loader, content, matrix)
    is_version_4 = suffix == ".mat" and b"\0" in content  # which has no header
    if content[_MATLAB_MARK] in _MATLAB_MARKS or is_version_4:
        return _load(containers.mat, content, matrix)
    return _find_in_text(decoding.decode(content), suffix, matrix, transposed)


def _is_tall(found: Found) -> bool:
    return len(found.bits) > len(found.bits.T)


def _turned(found: list[Found]) -> list[Found]:
    """Transpose the matrices. Where G is in columns and H in rows, as in pyldpc, only G."""
    turn_all = not any(map(_is_tall, found))
    return [
        each._replace(bits=each.bits.T) if turn_all or _is_tall(each) else each for each in found
    ]


def _check_tall(found: Found, code: LinearCode, transposed: bool) -> None:
    """More rows than columns are possible, if many are dependent. They are seldom meant."""
    shape = "{} by {}".format(*found.bits.shape)
    way_out = f"leave {_TRANSPOSE} out" if transposed else f"read it with {_TRANSPOSE}"
    if code.k in (0, code.n):
        raise ValueError(
            f"this {shape} matrix gives k = {code.k}, so it is almost surely transposed; {way_out}"
        )
    warnings.warn(
        f"this {shape} matrix has more rows than columns, and gives {code}; if its "
        f"{len(found.bits)} rows stand for the bits, {way_out}",
        Doubt,
        stacklevel=5,
    )


def _check_size(found: Found, code: LinearCode) -> None:
    if found.size is None or found.size == (code.n, code.k):
        return
    n, k = found.size
    counts = ""
    if found.kind == GENERATOR and n == code.n and k != len(found.bits):
        counts = f": it promises {k} rows, and there are {len(found.bits)}"
    raise ValueError(
        f"the heading says [{n!r}, {k!r}], but the rows give [{code.n}, {code.k}]{counts}; "
        "check that all of them are there"
    )


def _code(found: Found, matrix: str | None, transposed: bool) -> LinearCode:
    kind = found.kind or matrix
    if not kind:
        height, width = found.bits.shape
        raise ValueError(
            f"nothing says whether this {height} by {width} matrix is G or H; give {_ASK}"
        )
    if matrix and kind != matrix:
        raise ValueError(
            f"this says it is a {kind} matrix, not {matrix}; leave matrix= (--matrix) out"
        )
    with warnings.catch_warnings(action="ignore"):  # _check_tall says it in a file's terms
        build = LinearCode.from_generator if kind == GENERATOR else LinearCode.from_parity_check
        code = build(found.bits)
    if _is_tall(found):
        _check_tall(found, code, transposed)
    _check_size(found, code)
    return code


def _read(content: str | bytes, suffix: str, matrix: str | None, transposed: bool) -> LinearCode:
    if matrix is not None:
        arguments.choice("matrix", matrix, KINDS)
    found = _find(content, suffix, matrix, transposed)
    if transposed:
        found = _turned(found)
    found.sort(key=lambda each: each.kind != GENERATOR)  # G first, as its rows are kept
    codes = []
    for each in found:
        codes.append(_code(each, matrix, transposed))
    if any(other != codes[0] for other in codes[1:]):
        way_out = "keep only the right one" if matrix else f"choose one with {_ASK}"
        raise ValueError(
            f"the file's matrices disagree, giving the different codes {codes!s:.99}; {way_out}"
        )
    return codes[0]


def parse_code(
    content: str | bytes, matrix: str | None = None, *, transposed: bool = False
) -> LinearCode:
    """Read a code from pasted text, or from the bytes of a file, as `read_code` does.

    Args:
        content: The text, or the bytes.
        matrix: "generator" or "parity-check", unless the content says which it holds.
        transposed: True if it has a row for each of the n bits.

    Returns:
        The code.

    >>> dht.parse_code("H = [1 1 0; 0 1 1];")
    <[3,1] linear code>
    """
    if not isinstance(content, str | bytes):
        raise TypeError(f"expected text, not {content!r:.60}; for an array, use LinearCode")
    return _read(content, "", matrix, transposed)


def read_code(
    path: str | os.PathLike[str], matrix: str | None = None, *, transposed: bool = False
) -> LinearCode:
    """Read a code from text, CSV, JSON, alist, Matrix Market, .npy, .npz or .mat.

    Args:
        path: The file, of up to 16 MiB.
        matrix: "generator" or "parity-check". It is required unless the file says which it
            holds, by a variable named G or H or by Magma's heading. An alist is H unless this
            says otherwise. Of a file with both G and H, this chooses one; without it they must
            agree.
        transposed: True for a file with a row for each of the n bits: an alist that lists its
            rows first, or a G that stands in columns.

    Returns:
        The code.
    """
    with Path(path).open("rb") as stream:
        content = stream.read(MAX_BYTES + 1)
    try:
        return _read(content, Path(path).suffix.lower(), matrix, transposed)
    except ValueError as error:
        raise ValueError(f"{path}: {error}") from None
