"""What a reader of records is asked for, and what it yields."""

from dataclasses import dataclass
from typing import NamedTuple

from ...engines.arrays import Bits

FORMATS = ("bits", "hex", "hex-number", "integer", "base64", "bytes")
OTHER_FORMATS = (
    "If they are written in another way, pass --format integer for decimal numbers, --format "
    "hex-number for digits that lack their leading zeros, or --format base64 (format=)"
)

Column = str | int  # a heading, or a number from 1

_BATCH_BITS = 1 << 22  # more would take more memory, and fewer more time
_MOST_IN_BATCH = 1 << 12  # records, since each also becomes a line of text


class Request(NamedTuple):
    """The records' length, and what the user has said of their file."""

    length: int
    column: Column | None = None
    format: str | None = None
    label: Column | None = None

    @property
    def size(self) -> int:
        """The bytes that a record fills."""
        return (self.length + 7) // 8


@dataclass(frozen=True)
class Batch:
    """Some records, and their labels if those were asked for."""

    bits: Bits
    labels: list[str]
    place: str = ""  # such as "column 2 ('hash')", unless a record is the whole row
    spare_bits: int = 0  # of hexadecimal digits, which were taken for padding at the end
    is_doubtful: bool = False  # whether we chose the column, and another is wide enough too

    def __len__(self) -> int:
        return len(self.bits)


def batch_size(length: int) -> int:
    """Return the number of records in each batch but the last."""
    return max(1, min(_MOST_IN_BATCH, _BATCH_BITS // length))


def option(name: str, value: str) -> str:
    """Spell an option for both the command line and Python."""
    return f"--{name} {value} ({name}={value!r})"
