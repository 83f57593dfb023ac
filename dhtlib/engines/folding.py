"""Folding records into words, by a key. The book's page on keys defines each position's bucket.

A position's bucket is floor(B U), for a fraction U of 48 bits. Its first 16, the *coarse* part,
are a quarter of one draw. They mostly settle the bucket, or that it is dropped, so the *fine*
part is seldom drawn. Stored messages depend on the result, which may not change.
"""

import numpy as np

from .arrays import Bits, Integers
from .compiler import compiled
from .keys import Keys, draw, first_free_draw, mask
from .vectors import trailing_zeros

_COARSE_BITS, _FINE_BITS = np.uint64(16), np.uint64(32)
_COARSE_VALUES = np.uint64(1 << 16)
_PER_DRAW = 4  # coarse parts
_FIRST_FINE_DRAW = 2**32

_CHUNK = 1024  # positions that are sifted at a time. More would leave the first cache.
_GROUP = 64  # positions whose flags make one word
_GATHER = np.uint64(0x0102040810204080)  # a factor that moves byte b's lowest bit to bit 56 + b


@compiled
def _bucket(key: np.uint64, position: int, coarse: np.uint64, n: int, buckets: int) -> np.uint64:
    """Return the bucket of a position that may be kept, or n if it is dropped after all."""
    scaled = coarse * np.uint64(buckets)
    if scaled % _COARSE_VALUES + np.uint64(buckets) <= _COARSE_VALUES:  # the fine part cannot carry
        return scaled >> _COARSE_BITS
    fine = draw(key, _FIRST_FINE_DRAW + position) >> _FINE_BITS
    scaled += (fine * np.uint64(buckets)) >> _FINE_BITS
    return min(scaled >> _COARSE_BITS, np.uint64(n))


@compiled
def _gathered(eight_flags: np.uint64) -> np.uint64:
    """Turn eight bytes of 0 or 1 into eight bits."""
    return (eight_flags * _GATHER) >> np.uint64(56)


@compiled
def fold(records: Bits, rows: Integers, keys: Keys, n: int, buckets: int) -> Bits:
    """Return, for each key, the masked parities of the first n buckets of its row of records."""
    words, parities = np.empty((len(keys), n), np.uint8), np.empty(n + 1, np.uint8)
    draws, flags = np.empty(_CHUNK // _PER_DRAW, np.uint64), np.empty(_CHUNK, np.uint8)
    coarse, eight_flags = draws.view(np.uint16), flags.view(np.uint64)
    last_kept = np.uint16((n * int(_COARSE_VALUES) - 1) // buckets)
    for w, key in enumerate(keys):
        parities[:] = 0
        for start in range(0, records.shape[1], _CHUNK):
            bits = records[rows[w], start : start + _CHUNK]
            groups = (len(bits) + _GROUP - 1) // _GROUP
            first = first_free_draw(n) + start // _PER_DRAW
            for i in range(groups * _GROUP // _PER_DRAW):
                draws[i] = draw(key, first + i)
            # Flag the ones that may be kept. With no branch, this runs in vector registers.
            for i in range(len(bits)):
                flags[i] = bits[i] & (coarse[i] <= last_kept)
            flags[len(bits) : groups * _GROUP] = 0
            for group in range(groups):
                flagged = np.uint64(0)
                for b in range(8):
                    flagged |= _gathered(eight_flags[8 * group + b]) << np.uint64(8 * b)
                while flagged:
                    at = np.uint64(_GROUP * group) + trailing_zeros(flagged)
                    flagged &= flagged - np.uint64(1)
                    position = start + int(np.int64(at))
                    parities[_bucket(key, position, np.uint64(coarse[at]), n, buckets)] ^= 1
        for j in range(n):
            words[w, j] = parities[j] ^ mask(key, j)
    return words
