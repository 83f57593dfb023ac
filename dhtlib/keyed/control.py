"""The control of an experiment: how often would one of a file's records pass for another?

Different records should be strangers. If they are not, something else was probably read: a
column of ids, a time stamp, or padding. This needs no knowledge of formats.
"""

import math

import numpy as np

from ..engines.arrays import Bits, Integers
from .claims import Claim
from .design import KeyedDesign

# The chance is high from this level on, if it is also so many times that of independent records.
# Lower levels would doubt the hashes of a video's frames, which reached 3% with 64 bits sent.
LEVEL, TIMES_INDEPENDENT = 0.05, 10

# Records are far apart if they differ in this share of their bits. A smaller share would take
# noisy readings of one thing for strangers, and a larger one would miss biased memories.
_FAR_APART = 1 / 5
_NO_CLOSER = 0.9  # of the strangers' mean distance. Nearer to 1, chance would hide more mix-ups.

# The sample: more records would steady the chance, and take longer to compare.
_MOST_RECORDS, _MOST_BITS, _FEWEST_RECORDS = 256, 1 << 24, 8


class Control:
    """Keeps a uniform sample of all the records that go by, and the first of them."""

    def __init__(self, length: int) -> None:
        self.first: Bits | None = None
        self._size = max(_FEWEST_RECORDS, min(_MOST_RECORDS, _MOST_BITS // length))
        self._rng = np.random.default_rng(0)
        self._tickets = np.empty(0)
        self._packed = np.empty((0, (length + 7) // 8), np.uint8)

    def __len__(self) -> int:
        return len(self._packed)

    def add(self, records: Bits) -> None:
        """Give each record a random ticket, and keep those with the lowest."""
        if self.first is None:
            self.first = records[0].copy()
        tickets = self._rng.random(len(records))
        is_full = len(self._tickets) == self._size
        entering = tickets < (self._tickets[-1] if is_full else 1)
        if entering.any():
            tickets = np.r_[self._tickets, tickets[entering]]
            packed = np.vstack([self._packed, np.packbits(records[entering], axis=1)])
            lowest = np.argsort(tickets)[: self._size]
            self._tickets, self._packed = tickets[lowest], packed[lowest]

    def distances(self) -> Integers:
        """Return the exact distance of every pair of sampled records."""
        rows = (self._packed[at + 1 :] ^ record for at, record in enumerate(self._packed))
        found = [np.bitwise_count(row).sum(axis=1, dtype=np.int64) for row in rows]
        return np.concatenate([np.empty(0, np.int64), *found])

    def alarm(self, design: KeyedDesign) -> Claim | None:
        """Return the chance that one record passes for another, if it is high."""
        distances = self.distances()
        if not len(distances):
            return None
        claim = design.claim_measured(distances)
        independent = design.acceptance(design.length // 2)
        is_high = claim.log2_chance >= math.log2(max(LEVEL, TIMES_INDEPENDENT * independent))
        return claim if is_high else None

    def are_like_strangers(self, related: Integers, length: int) -> bool:
        """Tell whether pairs are no closer than different records, where those are far apart."""
        strangers = self.distances()
        if not len(strangers) or strangers.mean() < _FAR_APART * length:
            return False
        return bool(related.mean() >= _NO_CLOSER * strangers.mean())
