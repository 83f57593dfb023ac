"""What a file is, from its name and its first bytes: gzip, an array, raw bytes or text."""

import re
import zlib
from typing import Literal

from .. import decoding, npy_files
from ..streams import START, Input
from .request import Request, option

_GZIP = b"\x1f\x8b\x08"
# Files that could pass for raw bytes or a table, by their starts.
_FOREIGN = {
    r"PK\x03\x04|\xd0\xcf\x11\xe0|PAR1|ARROW1|SQLite format|\x89HDF|MATLAB \d": (
        "an archive, workbook, Parquet file or database; save its table as CSV, or one array "
        "with np.save('records.npy', np.load(file)[name])"
    ),
    r"BZh\d1AY|\xfd7zXZ|\x28\xb5\x2f\xfd": "compressed, and not with gzip; unpack it",
    r"(?::[0-9A-F]{6}0[0-5][0-9A-F]{2,}\s+){2}|(?:S\d[0-9A-F]{8,}\s+){2}": (
        "Intel HEX or S-records; get raw bytes by objcopy -I ihex (or srec) -O binary FILE out.bin"
    ),
    r"[0-9a-f]{7}0: (?:[0-9a-f]{2,8} )+ +\S": "a dump by xxd; get raw bytes by xxd -r FILE out.bin",
    r"[0-9a-f]{7}0  [0-9a-f ]+\|.{1,16}\||0{7}(?: [0-9a-f]{2,6}){8,}\s": (
        "a dump by hexdump or od; give the dumped file itself, named .bin"
    ),
}

# Random bytes hardly ever pass for digits at the first length, nor for text at the second.
# Shorter lengths would take more raw bytes for text.
_TELLING_BYTES, _MANY_BYTES = 64, 256


def _has_suffix(source: Input, *suffixes: str) -> bool:
    return source.name.lower().endswith(suffixes)


def _unzips(start: bytes) -> bool:
    """Tell gzip from raw bytes that happen to begin as it does."""
    unzipper = zlib.decompressobj(16 + zlib.MAX_WBITS)
    try:
        return bool(unzipper.decompress(start, START))
    except zlib.error:
        return False


def is_gzip(source: Input, request: Request) -> bool:
    """Tell whether a file must be unzipped first."""
    if not source.start.startswith(_GZIP):
        return False
    if source.is_piped or _has_suffix(source, ".bin"):
        return _unzips(source.start) and (source.is_piped or request.format != "bytes")
    return _has_suffix(source, ".gz") or request.format != "bytes"


def _is_text(start: bytes) -> bool:
    return decoding.encoding_of(start) is not None


def may_be_raw(source: Input) -> bool:
    """Tell a file that is no text, or a pipe so short that random bytes could pass for text."""
    if source.start.startswith((npy_files.MAGIC, _GZIP)) or _refusal(source.start):
        return False
    return not _is_text(source.start) or (source.is_piped and len(source.start) < _MANY_BYTES)


def _refusal(start: bytes) -> str | None:
    """Say how to convert a file of a kind that we know, and do not read."""
    as_bytes = start.decode("latin-1")  # a character for each byte, to find a binary file's mark
    as_text = decoding.glance(start).lstrip("\ufeff \n")  # to find a dump, in any encoding
    for mark, what in _FOREIGN.items():
        if re.match(mark, as_bytes) or re.match(mark, as_text):
            return what
    return None


def kind_of(source: Input, request: Request, *, is_piped: bool) -> Literal["npy", "raw", "text"]:
    """Tell how a file is to be read, or raise if it must be converted first."""
    start = source.start
    if start.startswith(npy_files.MAGIC):
        return "npy"
    if request.format == "bytes":
        return "raw"
    if refusal := _refusal(start):
        raise ValueError(f"this is {refusal}")
    if request.format is None and _has_suffix(source, ".bin", ".bin.gz"):
        if re.fullmatch(rb"[0-9a-fA-F\s,]{%d,}" % _TELLING_BYTES, start):
            raise ValueError(
                "this is text, but .bin means raw bytes; name it .txt, or insist with "
                + option("format", "bytes")
            )
        return "raw"
    is_said = request != Request(request.length)
    if is_said or not start or _is_text(start):
        return "text"
    if is_piped:  # which has no name to go by
        return "raw"
    raise ValueError("this is not text or .npy, and raw bytes need a name that ends in .bin")
