"""What a file is, from its name and its first bytes: gzip, an array, raw bytes or text."""

import codecs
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

_CONTROLS = r"[\x00-\x08\x0e-\x19]"
# Random bytes hardly ever pass for ASCII or UTF-8 at the first length, nor lack control
# characters at the second. Shorter lengths would take more raw bytes for text.
_TELLING_BYTES, _MANY_BYTES = 64, 256
_NEARLY_ALL = 0.9  # of the characters must be ASCII, if some are control characters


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


def _decodes(start: bytes, encoding: str) -> bool:
    try:
        return bool(codecs.getincrementaldecoder(encoding)().decode(start))
    except UnicodeError:
        return False


def _is_text(start: bytes) -> bool:
    """Text is mostly ASCII, or else has lines and no control characters."""
    encoding = decoding.encoding_of(start)
    text = start.decode(encoding, "ignore")  # only what is valid counts, since any byte is cp1252
    plain = len(re.findall(r"[ -~\s]", text))
    has_lines = len(start) >= _TELLING_BYTES and bool(re.search("[\r\n]", text) or "#" in text[:2])
    if re.search(_CONTROLS, text):
        share = plain / (len(start) if encoding == "utf-8" else len(text))
        return has_lines and share > _NEARLY_ALL
    if 2 * plain > len(text) and 5 * plain > len(start):
        return True
    if encoding == "utf-8":
        return has_lines and (len(start) >= _MANY_BYTES or _decodes(start, encoding))
    has_mark = encoding in ("utf-16", "utf-32")
    return has_lines and has_mark and _decodes(start, encoding)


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
