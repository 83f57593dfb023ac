"""A file or standard input, read from start to end without holding it all."""

import gzip
import io
import os
import re
import stat
import sys
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from typing import IO, Any

from . import decoding

START = 4096  # bytes that tell the format
LONGEST_LINE = 1 << 26  # characters. More would let a file with no line ends take more memory.

_BLOCK = 1 << 17  # bytes that are cut into lines at a time. More would leave the cache.

# Blocks with nothing but comments and empty rows are idle. A spreadsheet has 2^20 rows, and
# may save them all. A higher limit would let a small gzip file keep us reading for longer.
_MOST_IDLE_LINES = 1 << 21
EMPTY = r"""\s,;:|"'\[\]\ufeff\u200b\x1a"""  # the characters that an empty row may have
BUSY_LINE = re.compile(rf"^[^\n#]*?[^#{EMPTY}]", re.MULTILINE)


class LimitError(ValueError):
    """The input is over a limit, however it is read."""


class _Rejoined(io.RawIOBase):
    """A pipe, with the start that was taken from it put back in front."""

    def __init__(self, start: bytes, rest: IO[bytes]) -> None:
        self._start, self._rest = io.BytesIO(start), rest

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        data = self._start.read(len(buffer)) or self._rest.read(len(buffer))
        buffer[: len(data)] = data
        return len(data)


class _Unzipped(gzip.GzipFile):
    """gzip's reader, with one kind of error for all damage."""

    def read(self, size: int | None = -1) -> bytes:
        try:
            return super().read(-1 if size is None else size)
        except (EOFError, zlib.error, gzip.BadGzipFile) as error:
            raise ValueError(f"the gzip file is damaged ({error}); fetch it again") from None


class Input:
    """An open input, whose `start` can be seen before it is read. Only a file has a `size`."""

    def __init__(self, name: str, stream: IO[bytes], size: int | None) -> None:
        self.name, self.size, self.is_piped = name, size, size is None
        self.stream, self.start = stream, stream.read(START)
        if self.is_piped:
            self.stream = io.BufferedReader(_Rejoined(self.start, stream))
        else:
            stream.seek(0)

    def position(self) -> int:
        """Return how many bytes of a file have been read, for a progress bar."""
        return 0 if self.is_piped else self.stream.tell()

    def unzipped(self) -> "Input":
        """Return what this gzip file holds."""
        stream: Any = _Unzipped(fileobj=self.stream, mode="rb")
        return Input(self.name, stream, None)

    def _whole_lines(self) -> Iterator[str]:
        # A piece goes on to its line's end, so that a first accent is seen with its word.
        pieces = iter(lambda: self.stream.read(_BLOCK) + self.stream.readline(START), b"")
        unended: list[str] = []
        for text in decoding.decoded(pieces):
            lines, end, rest = text.rpartition("\n")
            if end:
                yield "".join([*unended, lines, end])
                unended = []
            unended.append(rest)
            if sum(map(len, unended)) > LONGEST_LINE:
                raise LimitError(
                    f"a line has over {LONGEST_LINE:,} characters; put each record on its own"
                )
        if last := "".join(unended):
            yield last + "\n"

    def blocks(self) -> Iterator[str]:
        """Yield the text in pieces of whole lines, each of which ends in a line feed."""
        idle_lines = idle_characters = 0
        for block in self._whole_lines():
            if not BUSY_LINE.search(block):
                idle_lines += block.count("\n")
                idle_characters += len(block)
            if idle_lines > _MOST_IDLE_LINES or idle_characters > LONGEST_LINE:
                raise LimitError(
                    f"it has over {_MOST_IDLE_LINES:,} lines, or {LONGEST_LINE:,} characters, "
                    "of comments and empty rows; take them out"
                )
            yield block

    def lines(self) -> Iterator[tuple[int, str]]:
        """Yield each line of text with its number, and without its comment."""
        lines = (line for block in self.blocks() for line in lines_of(block))
        for number, line in enumerate(lines, 1):
            yield number, decoding.plain(line).partition("#")[0]


def lines_of(block: str) -> list[str]:
    """Cut a block at its line feeds, and at none of the other marks that `splitlines` knows."""
    return block.split("\n")[:-1]


def standard_input() -> IO[bytes]:
    """Return the bytes of standard input, unless it is closed."""
    if sys.stdin is None:
        raise OSError("standard input is closed, so - cannot be read; give a file's name")
    return sys.stdin.buffer


@contextmanager
def opened(name: str) -> Iterator[Input]:
    """Open a file by its name, or standard input for -."""
    if name == "-":
        yield Input("standard input", standard_input(), None)
        return
    with open(name, "rb") as stream:
        status = os.fstat(stream.fileno())
        yield Input(name, stream, status.st_size if stat.S_ISREG(status.st_mode) else None)
