"""A scheme's two tables of cosets, the whole one and the sliding one, and which to use."""

import warnings
from concurrent.futures import Executor
from functools import cached_property, partial

import numpy as np

from ..display.remarks import Note
from ..engines import gf2
from ..engines.arrays import Bits, Integers
from ..engines.sliding.running import CosetTable, Flips, WeightTable
from ..engines.sliding.trellis import MAX_WIDTH, Trellis
from ..linear_code import LinearCode
from . import limits, memory
from .cosets import CosetChances, Cosets, subcode_checks

_QUICK_WIDTH = 14  # beyond it, a whole table that fits is quicker than thousands of passes
_LEAST_ENTRY = 1e-280  # the whole table has no logarithms, so its entries must stay above this


class _NoBins:
    """The table when S = {0}, where each word is a coset of its own."""

    batch, thread_bytes = Cosets.batch, 0

    def weights_of(self, words: Bits) -> Integers:
        return np.asarray(words.sum(axis=1, dtype=np.int64))


class Tables:
    """Each is built when it is first needed."""

    def __init__(self, code: LinearCode, bins: LinearCode | None) -> None:
        self._code, self._bins = code, bins
        self._checks = code.n - (bins.k if bins else 0)
        self.has_whole = self._checks <= limits.MAX_TABLE_BITS

    @cached_property
    def whole(self) -> Cosets:
        """The table of Chapter 18, with an entry for every coset."""
        return Cosets(self._code, self._bins)

    @cached_property
    def sliding(self) -> Trellis:
        """The table of Chapter 20, with entries for the open checks only."""
        return Trellis(subcode_checks(self._code, self._bins))

    def for_weights(self) -> WeightTable:
        """Return the table that weighs many cosets sooner."""
        if self._bins is None:
            return _NoBins()
        if self.has_whole and self.sliding.width > _QUICK_WIDTH:
            self.whole.weights_of(np.zeros((0, self._code.n), np.uint8))  # before threads share it
            return self.whole
        return self.sliding

    def for_chances(self, flips: Flips) -> CosetTable:
        """Return the table that gives the chances of many cosets sooner, and with no underflow."""
        rarest = min(min(p, 1 - p) for p in flips if p)
        is_safe = rarest**self._checks > _LEAST_ENTRY  # a coset weighs no more than its checks
        if self.has_whole and self.sliding.width > _QUICK_WIDTH and is_safe:
            return memory.remembered(self, flips, partial(CosetChances, self.whole, flips))
        if self.sliding.width > MAX_WIDTH:  # so the scheme has a whole table, which is not safe
            raise ValueError(
                f"with flips as rare as {rarest:g}, samples= (--samples) needs the sliding table, "
                f"whose width {self.sliding.width} is above {MAX_WIDTH}; leave samples out, since "
                "this scheme is small enough for an exact answer"
            )
        return self.sliding

    def workers(
        self, table: WeightTable | CosetTable, executor: Executor | None
    ) -> Executor | None:
        """Return the executor, unless the table is too large to be sent to it."""
        if executor is None or not isinstance(table, Cosets | CosetChances):
            return executor
        warnings.warn(
            "executor= is not used: this scheme is looked up in its whole table, which is quicker "
            "to keep on this machine than to send",
            Note,
            stacklevel=5,  # the caller of evaluate
        )
        return None

    def codewords(self, sent: Bits) -> Bits:
        """Return one of the codewords for which these bits are sent."""
        message = sent
        if self._bins:
            positions, inverse = self._from_syndrome
            message = np.zeros((*sent.shape[:-1], self._code.k), np.uint8)
            message[..., positions] = gf2.multiply(sent, inverse.T)
        return message if self._is_raw else self._code.encode(message)

    @cached_property
    def _is_raw(self) -> bool:
        return gf2.is_identity(self._code.generator)

    @cached_property
    def _from_syndrome(self) -> tuple[list[int], Bits]:
        assert self._bins is not None
        return gf2.right_inverse(self._bins.parity_check)
