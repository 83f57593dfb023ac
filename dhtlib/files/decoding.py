"""From bytes to plain text, whatever the encoding and the line ends."""

import codecs
import io
import re
import unicodedata
from collections.abc import Iterable, Iterator

# What Excel, Notepad and PowerShell save. With more code pages, a few accents would be taken for
# those of another language. Bits are ASCII, so a wrong page can only garble a title or a name.
_ENCODINGS = ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252")
_INVISIBLE = "[\ufeff\u200b\x1a]"  # a byte-order mark, a space of no width, DOS's end of file


def encoding_of(data: bytes) -> str | None:
    """Name the encoding of some bytes, or return None if they are no text."""
    if data.isascii() and b"\0" not in data:  # which leaves nothing to detect
        return "ascii"
    import chardet

    return chardet.detect(data, include_encodings=_ENCODINGS, max_bytes=len(data))["encoding"]


def decoded(pieces: Iterable[bytes]) -> Iterator[str]:
    """Decode a stream, with line feeds. Its first piece that is not ASCII tells the encoding."""
    encoding: str | None = "ascii"
    line_ends = io.IncrementalNewlineDecoder(None, translate=True)
    for piece in pieces:
        if encoding == "ascii":
            if (encoding := encoding_of(piece)) is None:
                raise ValueError("this is not text; unpack it, or export it as CSV")
            decoder = codecs.getincrementaldecoder(encoding)("replace")
        yield line_ends.decode(decoder.decode(piece))
    yield line_ends.decode("", final=True)


def decode(data: bytes) -> str:
    """Decode a whole file, or refuse one that is no text."""
    return "".join(decoded([data]))


def glance(start: bytes) -> str:
    """Decode a file's first bytes. If they are no text, each stands for one character."""
    return start.decode(encoding_of(start) or "latin-1", "replace")


def plain(text: str) -> str:
    """Turn look-alike characters into the usual ones, and drop those that cannot be seen."""
    if text.isascii():
        return text.replace("\x1a", "")
    return re.sub(_INVISIBLE, "", unicodedata.normalize("NFKC", text))
