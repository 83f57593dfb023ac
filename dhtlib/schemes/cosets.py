"""The table of cosets, which holds all that a centre can know (Theorem 18.1).

The codewords whose messages lie in the bins' code form a subcode S. From the bin and its own
word, the centre learns the coset of Z = Q + V under S, and nothing else about the hypothesis.
"""

from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from ..engines import batches, channel, gf2
from ..engines.arrays import Bits, Floats, Integers
from ..engines.quantizing import leaders
from ..linear_code import LinearCode

_AT_A_TIME = 1 << 20  # entries that are gathered. More would only take more memory.


def subcode_checks(code: LinearCode, bins: LinearCode | None) -> Bits:
    """Return the checks of S: the code's own, and those that take a codeword to the bits sent."""
    if gf2.is_identity(code.generator):  # raw bits, which may be too many to invert
        return bins.parity_check if bins else code.generator
    positions, inverse = gf2.right_inverse(code.generator)
    of_message = inverse.T if bins is None else gf2.multiply(bins.parity_check, inverse.T)
    checks = np.zeros((len(of_message), code.n), np.uint8)
    checks[:, positions] = of_message
    return np.vstack([code.parity_check, checks])


class Cosets:
    """The cosets of S, numbered by their syndromes. Chances are scaled to have the mean 1."""

    # Words in a task of a sample. Each task has its own seed, so this number fixes seeded results,
    # and they differ from a sliding table's wherever that has another batch.
    batch = 256
    thread_bytes = 0  # all threads share one table

    def __init__(self, code: LinearCode, bins: LinearCode | None) -> None:
        self._code = code
        stacked = subcode_checks(code, bins)
        # Reduced checks have many unit columns, which are quick. The identity beside them records
        # the reduction. A codeword passes the code's own checks, so its coset follows from its bin.
        rows, self._pivots = gf2.row_reduce(np.c_[stacked, np.eye(len(stacked), dtype=np.uint8)])
        self._checks, self._of_bin = rows[:, : code.n], rows[:, code.n + code.n - code.k :]
        self._columns = gf2.to_index(self._checks.T)

    def of_words(self, words: Bits) -> Integers:
        """Return each word's coset."""
        return gf2.to_index(gf2.multiply(words, self._checks.T))

    def of_bins(self, sent: Bits) -> Integers:
        """Return the coset of the codewords for which these bits are sent."""
        return gf2.to_index(gf2.multiply(sent, self._of_bin.T))

    @cached_property
    def of_all_bins(self) -> NDArray[np.int32]:
        """The coset of each bin, in counting order."""
        found = np.zeros(1, np.int32)
        for column in reversed(gf2.to_index(self._of_bin.T).tolist()):
            found = np.concatenate([found, found ^ column])
        return found

    @cached_property
    def _of_errors(self) -> NDArray[np.int32]:
        """The coset of each quantization error Q, which is a leader of the code."""
        own = gf2.to_index(self._code.parity_check.T)
        return leaders.images(own, self._code.n - self._code.k, self._columns)

    @cached_property
    def weights(self) -> NDArray[np.uint8]:
        """The least weight in each coset."""
        others = np.unique(np.delete(self._columns, self._pivots))
        return leaders.weights(others, len(self._checks))

    def chances(self, p: float) -> Floats:
        """Return the law of the coset of Z, when bits flip with chance p."""
        table = np.zeros(1 << len(self._checks))
        table[self._of_errors] = len(table) / len(self._of_errors)
        return channel.pass_through(table, self._columns, p)

    def weights_of(self, words: Bits) -> Integers:
        """Return the least weight in each row's coset."""
        return self.weights[self.of_words(words)].astype(np.int64)

    def chances_of_bins(self, p: float) -> Floats:
        """Return the law of the bin of Z's own codeword, as two sensors see it (Theorem 19.1).

        Z is that codeword plus a leader, so we add up the table over the leaders.
        """
        table, total = self.chances(p), np.zeros(len(self.of_all_bins))
        step = max(1, _AT_A_TIME // len(total))
        for start, stop in batches.spans(len(self._of_errors), step):
            total += table[self._of_errors[start:stop, None] ^ self.of_all_bins].sum(axis=0)
        return total / len(self._of_errors)


class CosetChances:
    """The whole table at two flip chances, to look words up in."""

    batch, thread_bytes = Cosets.batch, Cosets.thread_bytes

    def __init__(self, cosets: Cosets, flips: tuple[float, float]) -> None:
        self._cosets, self._tables = cosets, {p: cosets.chances(p) for p in flips}

    def log2_chances_of(self, words: Bits, p: float) -> Floats:
        """Return log2 of the scaled chance of each row's coset."""
        with np.errstate(divide="ignore"):  # with no noise, most cosets cannot occur
            return np.log2(self._tables[p][self._cosets.of_words(words)])
