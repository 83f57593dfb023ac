"""The coset leader spectrum: all that the distance test needs to know of a code."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

from . import arguments
from .display.numerals import power_of_two
from .engines.pascal import binomials

# Larger counts print rounded, and longer spectra print only their ends, to fit a few lines.
_SHOWN_WHOLE, _MOST_SHOWN = 10**20, 24


@dataclass(frozen=True, init=False, repr=False)
class Spectrum:
    """How many coset leaders of a length-n code have each weight.

    This is the paper's Definition 2. The code may be hypothetical.

    Args:
        n: The length of the code.
        counts: The numbers of leaders of weight 0, 1, 2 and so on. They must start with 1,
            fit in the Hamming spheres, skip no weight, and add up to a power of two. Trailing
            zeros are dropped.
        hollow: Let the counts skip weights. No code does that, but the paper's program may.

    >>> spectrum = dht.Spectrum(16, [1, 16, 120, 560, 1351])
    >>> spectrum.k, spectrum.covering_radius
    (5, 4)
    """

    n: int
    """The length of the code."""
    counts: tuple[int, ...]
    """The number of leaders of weight 0, 1, 2 and so on."""

    def __init__(self, n: int, counts: Iterable[int], *, hollow: bool = False) -> None:
        n = arguments.length(n)
        found = [arguments.whole(f"count {i}", c, 0) for i, c in enumerate(counts)]
        while found and not found[-1]:
            found.pop()
        if found[:1] != [1]:
            raise ValueError(f"counts must start with 1, for the zero word, not {found[:1]}")
        for i, count in enumerate(found):
            room = binomials(n)[i] if i <= n else 0
            if count > room:
                raise ValueError(
                    f"count {i} is {count}, but only {room} words of length {n} have weight {i}"
                )
            if not count and not hollow:
                raise ValueError(
                    f"count {i} is 0, but leaders cannot skip a weight; for a spectrum that no "
                    "code has, pass hollow=True"
                )
        total = sum(found)
        if total.bit_count() != 1:
            raise ValueError(f"counts must add up to 2^(n-k), a power of two, not {total}")
        if len(found) > total.bit_length():
            raise ValueError(
                f"the radius {len(found) - 1} cannot exceed n - k = {total.bit_length() - 1}"
            )
        object.__setattr__(self, "n", n)
        object.__setattr__(self, "counts", tuple(found))

    @classmethod
    def sphere_filling(cls, n: int, k: int) -> "Spectrum":
        """Let the 2^(n-k) lightest words lead: the optimum of the paper's ILP (Theorem 5.2).

        Args:
            n: The length.
            k: The number of bits sent.

        Returns:
            The spectrum, which no real code need have.

        >>> dht.Spectrum.sphere_filling(8, 4)
        Spectrum(8, [1, 8, 7])
        """
        n, k = arguments.size(n, k)
        counts: list[int] = []
        left = 2 ** (n - k)
        while left:
            counts.append(min(left, binomials(n)[len(counts)]))
            left -= counts[-1]
        return cls(n, counts)

    @property
    def k(self) -> int:
        """The number of bits sent."""
        checks = sum(self.counts).bit_length() - 1  # the counts add up to 2^(n-k)
        return self.n - checks

    @property
    def covering_radius(self) -> int:
        """The weight of the heaviest leader."""
        return len(self.counts) - 1

    def __str__(self) -> str:
        shown = [str(c) if c < _SHOWN_WHOLE else power_of_two(math.log2(c)) for c in self.counts]
        if len(shown) > _MOST_SHOWN:
            shown = [*shown[:4], "...", *shown[-2:]]
        return ", ".join(shown)

    def __repr__(self) -> str:
        hollow = ", hollow=True" if 0 in self.counts else ""
        return f"Spectrum({self.n}, [{self}]{hollow})"
