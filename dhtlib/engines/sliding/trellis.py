"""Wolf's syndrome trellis: the chance and the weight of any word's coset, with no list of them."""

import numpy as np

from .. import batches
from ..arrays import Bits, Floats, Integers
from . import spans

MAX_WIDTH = 22  # each thread's table then takes 270 MB, and each further one doubles that

# Work is counted in rows of the table, times steps. More in one go would delay Ctrl-C.
_CALL_WORK, _TASK_WORK = 1 << 25, 1 << 28
_LOGARITHMS_COST = 64  # times that of chances
# Words. Each task has its own seed, so these two and _TASK_WORK fix every seeded result.
_FEWEST_IN_TASK, _MOST_IN_TASK = 8, 256
_ROW_BYTES = 64  # of the table: a float for each of the words that pass together


def folded(p: float, m: Integers | int) -> tuple[Floats, Floats]:
    """Return the chances of an even and of an odd number of flips among m bits, with all digits."""
    if p == 0.5:
        return np.full(np.shape(m), 0.5), np.full(np.shape(m), 0.5)
    odd = -np.expm1(m * np.log1p(-2 * min(p, 1 - p))) / 2
    is_turned = (p > 0.5) & (m % 2 == 1)  # then it was the bits left alone that we counted
    return np.where(is_turned, odd, 1 - odd), np.where(is_turned, 1 - odd, odd)


class Trellis:
    """The plan of a pass. Positions in a row that have one column share a step."""

    batch: int  # the words that make a task

    def __init__(self, parity_check: Bits) -> None:
        checks, n = spans.minimal(parity_check), parity_check.shape[1]
        self.width = max((check.slot + 1 for check in checks), default=0)
        self._checks, self.thread_bytes = len(checks), _ROW_BYTES << self.width
        if self.width > MAX_WIDTH:  # the caller refuses it
            return
        columns, opening, closing = np.zeros((3, n), np.int64)
        for first, ones, slot in checks:
            columns[first : first + len(ones)] |= ones.astype(np.int64) << slot
            opening[first] = closing[first + len(ones) - 1] = 1 << slot
        after = np.bitwise_xor.accumulate(opening ^ closing)
        before = np.r_[0, after[:-1]]
        is_new = (columns != np.r_[-1, columns[:-1]]) | (opening != 0)
        self._firsts = np.flatnonzero(is_new)
        lasts = np.r_[self._firsts[1:], n] - 1
        steps = np.c_[columns[self._firsts], before[self._firsts], after[lasts]]
        self._is_checked = steps[:, 0] != 0  # a position in no check changes nothing
        self._steps = np.ascontiguousarray(steps[self._is_checked])
        self._sizes = (lasts + 1 - self._firsts)[self._is_checked]
        work = max(1, len(self._steps) << self.width)
        self.batch = max(_FEWEST_IN_TASK, min(_MOST_IN_TASK, _TASK_WORK >> work.bit_length()))

    def weights_of(self, words: Bits) -> Integers:
        """Return the least weight in each row's coset."""
        from .passes import WEIGHT

        prices = np.tile([0.0, 1.0], (len(self._steps), 1))
        return self._pass(words, prices, WEIGHT).astype(np.int64)

    def log2_chances_of(self, words: Bits, p: float) -> Floats:
        """Return log2 of the chance that flips of chance p land in each row's coset."""
        from .passes import CHANCE, LOGARITHM, SMALLEST

        if p == 0.5:
            return np.full(len(words), -float(self._checks))
        if p == 0:
            return np.where(self.weights_of(words), -np.inf, 0.0)
        prices, found = np.stack(folded(p, self._sizes), axis=1), np.full(len(words), np.nan)
        if prices.min(initial=1) >= SMALLEST:
            found = self._pass(words, prices, CHANCE)
        if (is_unsafe := np.isnan(found)).any():
            found[is_unsafe] = self._pass(words[is_unsafe], np.log2(prices), LOGARITHM)
        return found

    def _pass(self, words: Bits, prices: Floats, entry: int) -> Floats:
        """Return each word's last entry, a chance as its log2, or NaN if that may be wrong."""
        from ..vectors import aligned
        from .lanes import LANES
        from .passes import CHANCE, LOGARITHM, slide

        bits = np.bitwise_xor.reduceat(words, self._firsts, axis=1)[:, self._is_checked]
        bits = np.pad(bits, [(0, -len(words) % LANES), (0, 0)])
        table, found = aligned(1 << self.width, LANES).view(np.float64), np.zeros(len(bits))
        work = _CALL_WORK // _LOGARITHMS_COST if entry == LOGARITHM else _CALL_WORK
        for lanes in (slice(*span) for span in batches.spans(len(bits), LANES)):
            table[0] = 1 if entry == CHANCE else 0  # before any position, with no check open
            for start, stop in batches.spans(len(self._steps), max(1, work >> self.width)):
                batches.checkpoint()
                steps, some = self._steps[start:stop], bits[lanes, start:stop].copy()
                if not slide(table, steps, some, prices[start:stop], entry, found[lanes]):
                    found[lanes] = np.nan
                    break
            # For chances, `slide` keeps the table's sum at 1, and has added up in `found` the
            # logarithms of what it divided by. Any other result is the table's one last entry.
            if entry != CHANCE:
                found[lanes] = table[0]
        return found[: len(words)]
