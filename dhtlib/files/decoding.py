"""From bytes to plain text, whatever the encoding and the line ends."""

import codecs
import io
import re
import unicodedata
from typing import IO

_GZIP = b"\x1f\x8b"
_ELSE_CP1252 = "dhtlib-cp1252"  # the error handler that takes what is not UTF-8 for Windows's text
_INVISIBLE = "[\ufeff\u200b\x1a]"  # a byte-order mark, a space of no width, DOS's end of file


def encoding_of(start: bytes) -> str:
    """Tell an encoding from the first four bytes."""
    if start.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    if start.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    if b"\0" in start[:4]:
        return "utf-16-le" if start[0] else "utf-16-be"
    return "utf-8"


def _as_cp1252(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


codecs.register_error(_ELSE_CP1252, _as_cp1252)


def text_of(stream: IO[bytes], start: bytes) -> io.TextIOWrapper:
    """Open as text a stream that has this start. All that we read is decoded here.

    Bits are ASCII, so a wrong code page can only garble a title or a name.
    """
    if (encoding := encoding_of(start)) == "utf-8":
        return io.TextIOWrapper(stream, "utf-8-sig", _ELSE_CP1252)
    return io.TextIOWrapper(stream, encoding, "replace")


def glance(start: bytes) -> str:
    """Decode a file's first bytes, which may end within a character or not be text at all."""
    return text_of(io.BytesIO(start), start).read()


def decode(data: bytes) -> str:
    """Decode a whole file, or refuse one that is no text."""
    text = glance(data)
    if "\0" in text or data.startswith(_GZIP):
        raise ValueError("this is not text, .npy, .npz or .mat; unpack it, or export it as CSV")
    return text


def plain(text: str) -> str:
    """Turn look-alike characters into the usual ones, and drop those that cannot be seen."""
    if text.isascii():
        return text.replace("\x1a", "")
    return re.sub(_INVISIBLE, "", unicodedata.normalize("NFKC", text))
