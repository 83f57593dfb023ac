"""Doubting records that look padded. Such records are all alike, so strangers seem related."""

import math
from collections import Counter, defaultdict

import numpy as np

from .notations import NUMBERS
from .request import Batch, Request, option

_BEYOND_CHANCE = 20  # bits that are all blank. Fewer would doubt more short files in vain.
_TRIED = 64  # numbers of each batch that are tried for roundness. More would slow a long file.


class _Roundness:
    """Looks for the mark of a float: from some size on, all numbers end in zeros.

    A float drops low bits past 2^53, PHP makes a float only from 2^63 on, and a spreadsheet drops
    digits past the fifteenth. Each leaves the largest numbers with a common round factor.
    """

    def __init__(self) -> None:
        self._counts: Counter[int] = Counter()  # of the numbers that have each bit length
        self._factors: defaultdict[int, int] = defaultdict(int)  # and their common factor

    def add(self, number: int) -> None:
        if size := number.bit_length():
            self._counts[size] += 1
            self._factors[size] = math.gcd(self._factors[size], number)

    def is_beyond_chance(self) -> bool:
        """Tell whether the largest numbers all end in more zeros than chance would give."""
        count = factor = 0
        for size in sorted(self._counts, reverse=True):
            count, factor = count + self._counts[size], math.gcd(factor, self._factors[size])
            twos = (factor & -factor).bit_length() - 1  # the place of its lowest bit that is set
            tens = next(zeros for zeros in range(twos + 1) if factor % 10 ** (zeros + 1))
            if count > 1 and count * max(twos, tens * math.log2(10)) >= _BEYOND_CHANCE:
                return True
        return False


class Padding:
    """Keeps what the batches show of padding, as they go by."""

    def __init__(self, request: Request) -> None:
        self._request, self._records, self._spare_bits = request, 0, 0
        self._has_one, self._unlike_first = np.zeros((2, request.length), bool)
        self._unsigned, self._signed = _Roundness(), _Roundness()

    def add(self, batch: Batch) -> None:
        """Take in a batch, if its notation pads."""
        length = self._request.length
        self._spare_bits = 0 if self._request.format else batch.spare_bits
        if self._spare_bits or self._request.format in NUMBERS:
            self._has_one |= batch.bits.any(axis=0)
        if self._request.format in NUMBERS:
            self._records += len(batch)
            self._unlike_first |= (batch.bits != batch.bits[:, :1]).any(axis=0)
            for packed in np.packbits(batch.bits[:: max(1, len(batch) // _TRIED)], axis=1):
                self._unsigned.add(int.from_bytes(packed.tobytes()) >> (-length % 8))
                self._signed.add(int.from_bytes(packed.tobytes(), signed=True) >> (-length % 8))

    def refuse_either_end(self) -> None:
        """Raise for hexadecimal whose spare bits could be at the front, as well as at the end."""
        if self._spare_bits and self._has_one.any() and not self._has_one[: self._spare_bits].any():
            raise ValueError(
                f"the digits could be padded at either end, to hold {self._request.length} bits; "
                f"pass {option('format', 'hex')} for the end, or {option('format', 'hex-number')} "
                "for the front"
            )

    def doubt(self) -> str | None:
        """Say what looks padded in numbers, if anything does."""
        # Above a short number stand zeros or, if it is negative, ones.
        like_first = int(np.argmax(np.r_[self._unlike_first, True]))  # leading bits, in all records
        high = like_first - int(self._has_one[0])  # a sign, if there is one, uses one of them
        if high * self._records >= _BEYOND_CHANCE:
            return (
                f"the highest {high} of the {self._request.length} bits are unused in every "
                "record, so the numbers may be ids, or parts of records; check the column and the "
                "length"
            )
        if self._signed.is_beyond_chance() or self._unsigned.is_beyond_chance():
            return (
                "the lowest bits or digits are zero in all of the largest numbers; if they have "
                "passed through a float or a spreadsheet, they have lost bits, so export them "
                "as text"
            )
        return None
