"""Reading a code: telling the format, and checking what the file says of its matrix."""

import os
import re
from collections.abc import Callable
from pathlib import Path
from typing import Any

from ... import arguments
from ...engines import gf2
from ...linear_code import LinearCode
from .. import decoding, npy_files
from ..whole_files import MAX_BYTES
from . import alist, containers, markup, text
from .found import GENERATOR, KINDS, OWN_HEADING, PARITY_CHECK, Found
from .matrix_market import matrix_market

Loader = Callable[[Any, str | None], list[Found]]

MAX_LINES = 100_000
MAX_FILE = 2 * MAX_BYTES  # for a file of `write_code` that holds both matrices

_HEADING_BYTES = 80  # which hold the first line of `write_code`
_ASK = 'matrix="generator" or matrix="parity-check" (--matrix on the command line)'
_TRANSPOSE = "transposed=True (--transposed)"
_BINARY_FORMATS: dict[Loader, bytes] = {containers.npy: npy_files.MAGIC, containers.npz: b"PK\3\4"}
_GZIP = b"\x1f\x8b"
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


def _find_in_text(content: str, suffix: str, matrix: str | None) -> list[Found]:
    written = decoding.plain(content).splitlines()
    content = "\n".join(written) + "\n"
    for loader, start in _TEXT_FORMATS.items():
        if re.match(start, content):
            return _load(loader, content, matrix)
    if len(written) > MAX_LINES:
        raise ValueError(f"{len(written):,} lines are past the limit of {MAX_LINES:,}; use .npy")
    lines = markup.lines_of(written)
    if suffix == ".alist" or alist.looks_like(lines):
        return [Found(alist.parse(lines), matrix or PARITY_CHECK)]
    own = OWN_HEADING.search(content)
    size = (int(own["n"]), int(own["k"])) if own else None
    if not (own and own["both"]):
        return text.parse(lines, matrix, size)
    found = text.parse(lines, None, size)
    if {each.kind for each in found} != set(KINDS):
        raise ValueError("the heading promises G and H, and one is missing; fetch the whole file")
    return found


def _find(content: str | bytes, suffix: str, matrix: str | None) -> list[Found]:
    start = content[:_HEADING_BYTES]
    own = OWN_HEADING.match(start if isinstance(start, str) else start.decode("latin-1"))
    if len(content) > (MAX_FILE if own and own["both"] else MAX_BYTES):
        raise ValueError(f"the input is over {MAX_BYTES >> 20} MiB; pass the matrix to LinearCode")
    if isinstance(content, str):
        return _find_in_text(content, suffix, matrix)
    for loader, mark in _BINARY_FORMATS.items():
        if content.startswith(mark):
            return _load(loader, content, matrix)
    is_version_4 = suffix == ".mat" and b"\0" in content  # which has no header
    if content[_MATLAB_MARK] in _MATLAB_MARKS or is_version_4:
        return _load(containers.mat, content, matrix)
    if content.startswith(_GZIP):
        raise ValueError("this is not text, but a gzip file; unpack it")
    return _find_in_text(decoding.decode(content), suffix, matrix)


def _is_tall(found: Found) -> bool:
    return len(found.bits) > len(found.bits.T)


def _turned(found: list[Found]) -> list[Found]:
    """Transpose the matrices. Where G is in columns and H in rows, as in pyldpc, only G."""
    turn_all = not any(map(_is_tall, found))
    return [
        each._replace(bits=each.bits.T) if turn_all or _is_tall(each) else each for each in found
    ]


def _check_tall(found: Found, transposed: bool | None) -> None:
    """More rows than columns are possible, if many are dependent. They are seldom meant."""
    height, width = found.bits.shape
    way_out = f"leave {_TRANSPOSE} out" if transposed else f"read it with {_TRANSPOSE}"
    if gf2.rank(found.bits) == arguments.length(width):
        raise ValueError(
            f"this {height} by {width} matrix gives k = 0 or k = n, so it is almost surely "
            f"transposed, like an alist that lists its rows first; {way_out}"
        )
    if transposed is None:
        raise ValueError(
            f"this {height} by {width} matrix has more rows than columns. If its rows stand for "
            f"the bits, {way_out}. If it is right as it stands, confirm that with "
            "transposed=False (--no-transposed)"
        )


def _check_size(found: Found, code: LinearCode) -> None:
    if found.size is None or found.size == (code.n, code.k):
        return
    n, k = found.size
    counts, promised = "", n - k if found.kind == PARITY_CHECK else k
    if found.kind and n == code.n and promised != len(found.bits):
        counts = f": it promises {promised} rows, and there are {len(found.bits)}"
    raise ValueError(
        f"the heading says [{n!r}, {k!r}], but the rows give [{code.n}, {code.k}]{counts}; "
        "check that all of them are there"
    )


def _code(found: Found, matrix: str | None, transposed: bool | None) -> LinearCode:
    kind = found.kind or matrix
    if not kind:
        height, width = found.bits.shape
        raise ValueError(
            f"nothing says whether this {height} by {width} matrix is G or H; give {_ASK}"
        )
    if _is_tall(found):
        _check_tall(found, transposed)
    build = LinearCode.from_generator if kind == GENERATOR else LinearCode.from_parity_check
    code = build(found.bits)
    _check_size(found, code)
    return code


def _read(
    content: str | bytes, suffix: str, matrix: str | None, transposed: bool | None
) -> LinearCode:
    if matrix is not None:
        arguments.choice("matrix", matrix, KINDS)
    found = _find(content, suffix, matrix)
    if matrix and all(each.kind not in (None, matrix) for each in found):
        raise ValueError(
            f"this says it is a {found[0].kind} matrix, not {matrix}; leave matrix= (--matrix) out"
        )
    if transposed:
        found = _turned(found)
    found.sort(key=lambda each: each.kind != GENERATOR)
    codes = [_code(each, matrix, transposed) for each in found]
    if any(other != codes[0] for other in codes[1:]):
        way_out = "keep only the right one" if matrix else f"choose one with {_ASK}"
        raise ValueError(
            f"the file's matrices disagree, giving the different codes {codes!s:.99}; {way_out}"
        )
    has_both = found[0].kind != found[-1].kind
    return codes[0].with_checks_of(codes[-1]) if has_both else codes[0]


def parse_code(
    content: str | bytes, matrix: str | None = None, *, transposed: bool | None = None
) -> LinearCode:
    """Read a code from pasted text, or from the bytes of a file, as `read_code` does.

    Args:
        content: The text, or the bytes.
        matrix: "generator" or "parity-check", unless the content says which it holds.
        transposed: True if it has a row for each of the n bits, and False to confirm a tall one.

    Returns:
        The code.

    >>> dht.parse_code("H = [1 1 0; 0 1 1];")
    <[3,1] linear code>
    """
    if not isinstance(content, str | bytes):
        raise TypeError(f"expected text, not {content!r:.60}; for an array, use LinearCode")
    return _read(content, "", matrix, transposed)


def read_code(
    path: str | os.PathLike[str], matrix: str | None = None, *, transposed: bool | None = None
) -> LinearCode:
    """Read a code from text, CSV, JSON, alist, Matrix Market, .npy, .npz or .mat.

    Args:
        path: The file, of up to 16 MiB, or that much for each matrix of `write_code`.
        matrix: "generator" or "parity-check". It is required unless the file says which it
            holds, by a variable named G or H or by Magma's heading. An alist is H unless this
            says otherwise. Of a file with both G and H, this chooses one; without it they must
            agree, and the code keeps both. Of a file from `write_code`, it always keeps both.
        transposed: True for a file with a row for each of the n bits: an alist that lists its
            rows first, or a G that stands in columns. A matrix with more rows than columns
            needs True, or False to confirm that it is right as it stands.

    Returns:
        The code.
    """
    with Path(path).open("rb") as stream:
        content = stream.read(MAX_FILE + 1)
    try:
        return _read(content, Path(path).suffix.lower(), matrix, transposed)
    except ValueError as error:
        raise ValueError(f"{path}: {error}") from None
