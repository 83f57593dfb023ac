"""From a key to a coin, a mask and positions. The book's page on keys defines this.

It uses only 64-bit arithmetic, so it is the same on every machine. Stored messages depend
on it: nothing here may change.
"""

import numpy as np
from numpy.typing import NDArray

from .arrays import Bits, Floats, Integers
from .compiler import compiled

Keys = NDArray[np.uint64]

# The constants of the generator SplitMix64.
_STEP = np.uint64(0x9E3779B97F4A7C15)
_FIRST_FACTOR, _SECOND_FACTOR = np.uint64(0xBF58476D1CE4E5B9), np.uint64(0x94D049BB133111EB)
_COIN_BITS = 53  # all that a float holds

# The hash table's size. A smaller one would collide more often, and a larger leave the cache.
_SLOTS_PER_BIT, _FEWEST_SLOTS = 16, 2048


@compiled
def _mix(z: np.uint64) -> np.uint64:
    z = (z ^ (z >> np.uint64(30))) * _FIRST_FACTOR
    z = (z ^ (z >> np.uint64(27))) * _SECOND_FACTOR
    return z ^ (z >> np.uint64(31))


@compiled
def draw(key: np.uint64, number: int) -> np.uint64:
    """Return one of a key's draws, counted from 0. Mixing the key first parts neighbours."""
    return _mix(_mix(key + _STEP) + np.uint64(number + 1) * _STEP)


@compiled
def of_records(key: np.uint64, first: int, count: int) -> Keys:
    """Return the keys of some records of a file: record i has draw i of the file's key."""
    keys = np.empty(count, np.uint64)
    for i in range(count):
        keys[i] = draw(key, first + i)
    return keys


@compiled
def coins(keys: Keys) -> Floats:
    """Return each key's coin, which is uniform on [0, 1)."""
    found = np.empty(len(keys))
    for w, key in enumerate(keys):
        found[w] = (draw(key, 0) >> np.uint64(64 - _COIN_BITS)) / 2.0**_COIN_BITS
    return found


@compiled
def first_free_draw(n: int) -> int:
    """Return the number of the draw after the coin's and those of a mask of n bits."""
    return 1 + (n + 63) // 64


@compiled
def mask(key: np.uint64, j: int) -> np.uint64:
    """Return bit j of a key's mask."""
    return (draw(key, 1 + j // 64) >> np.uint64(j % 64)) & np.uint64(1)


@compiled
def pick(records: Bits, rows: Integers, keys: Keys, n: int) -> Bits:
    """Return, for each key, the masked bits that it picks from its row of records.

    These are the first n steps of Fisher and Yates's shuffle. For a long record, `order` has
    only its first n places, and then a hash table of those other `places` that were drawn.
    """
    length, first = records.shape[1], first_free_draw(n)
    slots = _FEWEST_SLOTS
    while slots < _SLOTS_PER_BIT * n:
        slots *= 2
    is_long = length > n + slots
    order, places = np.arange(n + slots), np.empty(slots, np.int64)
    owners = np.full(slots, -1)  # a slot is free unless the present key has filled it
    words, partners = np.empty((len(keys), n), np.uint8), np.empty(n, np.int64)
    for w, key in enumerate(keys):
        for j in range(n):
            partner = j + np.int64(draw(key, first + j) % np.uint64(length - j))
            if is_long and partner >= n:
                slot = partner & (slots - 1)
                while owners[slot] == w and places[slot] != partner:
                    slot = (slot + 1) & (slots - 1)
                if owners[slot] != w:
                    owners[slot], places[slot], order[n + slot] = w, partner, partner
                partner = n + slot
            order[j], order[partner] = order[partner], order[j]
            partners[j] = partner
            words[w, j] = records[rows[w], order[j]] ^ mask(key, j)
        for j in range(n):  # put back only what moved
            order[j], order[partners[j]] = j, partners[j]
    return words
