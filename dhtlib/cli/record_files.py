"""Going through files of records, alone or side by side, with a progress bar."""

import warnings
from argparse import Namespace
from collections.abc import Iterator, Sized
from itertools import zip_longest
from typing import NamedTuple, TypeVar

import numpy as np

from ..display.remarks import Doubt, Note
from ..engines import batches
from ..engines.arrays import Integers
from ..files import records, streams
from ..files.records import Batch, Request
from ..files.streams import Input
from ..keyed.claims import figure
from ..keyed.control import Control
from ..keyed.design import KeyedDesign
from .parsing import Parser

A = TypeVar("A", bound=Sized)
B = TypeVar("B", bound=Sized)

_SHOWN_DIGITS = 64  # of a first record. More would not fit a line.

HELP = """RECORDS are text with a record on each line, a table, JSON, raw bytes (.bin)
or a .npy array, with or without gzip. The name - stands for standard input."""


def add_options(command: Parser) -> None:
    """Add the options that settle how a file of records is read."""
    command.add_argument("--column", help="the records' column: its heading, or its number from 1")
    command.add_argument("--format", choices=records.FORMATS, help="how a record is written")


def request(options: Namespace, length: int) -> Request:
    """Gather what the user has said of the records."""
    return Request(length, options.column, options.format, getattr(options, "label", None))


class Reading:
    """One file of records on its way through a command, with its control."""

    def __init__(self, source: Input, wanted: Request) -> None:
        self._source, self._wanted, self._place = source, wanted, ""
        self._control, self._is_doubtful = Control(wanted.length), False

    def batches(self, task: str) -> Iterator[Batch]:
        """Yield the batches. The bar counts a file's bytes, or a pipe's records."""
        source, done = self._source, 0
        with batches.progress(task, source.size) as advance:
            for batch in records.read(source, self._wanted):
                if self._control.first is None:
                    self._tell(batch.place)
                    self._is_doubtful = batch.is_doubtful
                self._control.add(batch.bits)
                yield batch
                advance(len(batch) if source.is_piped else source.position() - done)
                done = source.position()

    def _tell(self, place: str) -> None:
        """Say where the records stand, unless the user did. A number may have been a heading."""
        column, self._place = self._wanted.column, place
        is_heading = column is not None and not str(column).isdecimal()
        if place and not is_heading and place.split()[1] != column:
            message = f"{self._source.name}: the records are read from {place}"
            warnings.warn(message, Note, stacklevel=2)

    def has_strangers_like(self, related: Integers) -> bool:
        """Tell whether pairs that are said to be related look like this file's strangers."""
        return self._control.are_like_strangers(related, self._wanted.length)

    def check(self, design: KeyedDesign) -> None:
        """Warn of any `doubt`."""
        if doubt := self.doubt(design):
            warnings.warn(doubt, Doubt, stacklevel=2)

    def doubt(self, design: KeyedDesign) -> str | None:
        """Say so if the file's records would pass for each other.

        Raise instead, if the cause may be that we chose the wrong column.
        """
        claim, first = self._control.alarm(design), self._control.first
        if claim is None or first is None:
            return None
        digits = np.packbits(first).tobytes().hex()
        shown = digits if len(digits) <= _SHOWN_DIGITS else f"{digits[:_SHOWN_DIGITS]}..."
        found = (
            f"{self._source.name}: one of these records passes for another with chance "
            f"{figure(claim)}, over the pairs of {len(self._control)} of them, so strangers may "
            "seem related. We read "
            f"{self._place or 'whole rows'}, and the first record is {shown} in hexadecimal."
        )
        if self._is_doubtful:
            raise ValueError(
                f"{found} Another column is wide enough for a record, so name the right one with "
                "--column"
            )
        causes = "a wrong column or format, too few bits sent, or readings of one thing"
        return f"{found} Likely causes: {causes}"


def side_by_side(
    first: Iterator[A], second: Iterator[B], first_name: str, second_name: str
) -> Iterator[tuple[A, B]]:
    """Pair the batches of two inputs. If their counts differ, count both and raise."""
    first_count = second_count = 0
    for a, b in zip_longest(first, second):
        first_count += 0 if a is None else len(a)
        second_count += 0 if b is None else len(b)
        if first_count == second_count and a is not None and b is not None:
            yield a, b
    if first_count != second_count:
        raise ValueError(
            f"the counts differ: {first_count} in {first_name}, and {second_count} in "
            f"{second_name}; they are paired in order, so give equally many"
        )


class PairDistances(NamedTuple):
    """The bits in which each record of one file differs from its partner in another."""

    distances: Integers
    readings: tuple[Reading, Reading]


def measure(first_name: str, second_name: str, wanted: Request) -> PairDistances:
    """Read two files side by side."""
    with streams.opened(first_name) as first, streams.opened(second_name) as second:
        readings = Reading(first, wanted), Reading(second, wanted)
        ours, theirs = (reading.batches("Measuring") for reading in readings)
        pairs = side_by_side(ours, theirs, first.name, second.name)
        found = [np.count_nonzero(x.bits != y.bits, axis=1) for x, y in pairs]
    return PairDistances(np.concatenate(found), readings)
