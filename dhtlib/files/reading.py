"""Reading a code: telling the format, and checking what the file says of its matrix."""

import codecs
import os
import re
import unicodedata
from collections.abc import Callable
from pathlib import Path
from typing import Any

from .. import arguments
from ..linear_code import LinearCode
from . import alist, containers, matrix_text
from .rows import Found
from .statements import uncommented

MAX_LINES = 100_000
MAX_BYTES = 16 << 20
KINDS = ("generator", "parity-check")

_ASK = 'matrix="generator" or matrix="parity-check" (--matrix on the command line)'
_MATLAB = (b"\0\1IM", b"\1\0MI", b"\0\2IM", b"\2\0MI")  # a version, and the byte order
_TEXT_FORMATS: dict[Callable[[Any], list[Found]], str] = {
    containers.matrix_market: r"\s*+%%MatrixMarket",
    containers.octave: r"(#.*+\n)?# name: \w++\n# type: ",
    containers.record: rf"""(\s*+{containers.BESIDE_JSON})*+\s*+\{{\s*+["'][^"']*+["']\s*+:""",
}


def _decode(data: bytes) -> str:
    """Decode text. Bits are ASCII, so a wrong code page can only garble a title."""
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        encoding = "utf-32"
    elif data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encoding = "utf-16"
    elif b"\0" in data[:4]:
        encoding = "utf-16-le" if data[0] else "utf-16-be"
    else:
        encoding = "utf-8"
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError:
        text = data.decode("cp1252", errors="replace")
    if "\0" in text or data.startswith(b"\x1f\x8b"):
        raise ValueError("this is not text, .npy, .npz or .mat; unpack it, or export it as CSV")
    return text


def _load(loader: Callable[[Any], list[Found]], content: str | bytes) -> list[Found]:
    """Turn whatever a library raises on a damaged file into one error."""
    try:
        return loader(content)
    except Exception as error:
        raise ValueError(f"cannot load this {loader.__name__} file: {error}") from error


def _find(content: str | bytes, suffix: str, confirmed: bool) -> list[Found]:
    if len(content) > MAX_BYTES:
        raise ValueError(f"the input is over {MAX_BYTES >> 20} MiB; pass the matrix to LinearCode")
    if isinstance(content, bytes):
        if content.startswith((b"\x93NUMPY", b"PK\3\4")):
            return _load(containers.npy if content[0] == 0x93 else containers.npz, content)
        if content[124:128] in _MATLAB or (suffix == ".mat" and b"\0" in content):
            return _load(containers.mat, content)
        content = _decode(content)
    lines = re.sub("[\ufeff\u200b\x1a]", "", unicodedata.normalize("NFKC", content)).splitlines()
    text = "\n".join(lines) + "\n"
    for loader, start in _TEXT_FORMATS.items():
        if re.match(start, text):
            return _load(loader, text.lstrip())
    if len(lines) > MAX_LINES:
        raise ValueError(f"{len(lines):,} lines are past the limit of {MAX_LINES:,}; use .npy")
    text = uncommented(text)
    if suffix != ".alist" and not alist.looks_like(text):
        return matrix_text.parse(text)
    bits = alist.parse(text)
    if len(bits) > bits.shape[1] and not confirmed:
        raise ValueError(
            f"the alist has {len(bits)} checks on only {bits.shape[1]} bits, so it may be "
            'transposed; if not, confirm with matrix="parity-check" (--matrix)'
        )
    return [Found(bits, "parity-check")]


def _code(found: Found, matrix: str | None) -> LinearCode:
    bits, kind, shape = found.bits, found.kind or matrix, "{} by {}".format(*found.bits.shape)
    if not kind:
        raise ValueError(f"nothing says whether this {shape} matrix is G or H; give {_ASK}")
    code = LinearCode(**{kind.replace("-", "_"): bits})
    if len(bits) > code.n and code.k in (0, code.n):
        raise ValueError(
            f"this {shape} matrix gives k = {code.k}, so it is almost surely transposed; "
            "save it with one column for each of the n bits"
        )
    if found.size and found.size != (code.n, code.k):
        raise ValueError(
            f"the heading says {list(found.size)}, but the rows give [{code.n}, {code.k}]; "
            "check that all of them are there"
        )
    return code


def _read(content: str | bytes, matrix: str | None, suffix: str = "") -> LinearCode:
    if matrix is not None:
        arguments.choice("matrix", matrix, KINDS)
    found = _find(content, suffix, matrix is not None)
    found.sort(key=lambda each: each.kind != (matrix or "generator"))  # whose rows to keep
    if matrix and found[0].kind not in (None, matrix):
        raise ValueError(
            f"this says it is a {found[0].kind} matrix, not {matrix}; leave matrix= (--matrix) out"
        )
    code, *others = (_code(each, matrix) for each in found)
    if any(other != code for other in others):
        raise ValueError(
            f"the file's matrices disagree, giving the different codes {[code, *others]!s:.99}; "
            "keep only the right one"
        )
    return code


def parse_code(content: str | bytes, matrix: str | None = None) -> LinearCode:
    """Read a code from pasted text, or from the bytes of a file, as `read_code` does.

    >>> parse_code("H = [1 1 0; 0 1 1];")
    <[3,1] linear code>
    """
    if not isinstance(content, str | bytes):
        raise TypeError(f"expected text, not {content!r:.60}; for an array, use LinearCode")
    return _read(content, matrix)


def read_code(path: str | os.PathLike[str], matrix: str | None = None) -> LinearCode:
    """Read a code from text, CSV, JSON, alist, Matrix Market, .npy, .npz or .mat.

    `matrix` is "generator" or "parity-check". It is required unless the file says
    which it holds: an alist, a variable named G or H, or Magma's heading. A file
    with both G and H is read if they agree. The limit is 16 MiB.
    """
    with Path(path).open("rb") as stream:
        content = stream.read(MAX_BYTES + 1)
    try:
        return _read(content, matrix, Path(path).suffix.lower())
    except ValueError as error:
        raise ValueError(f"{path}: {error}") from None
