"""The law of the centre's distance D under one hypothesis. A rule needs two, and no more.

Given a leader of weight i, D has the generating function (p + qz)^i (q + pz)^(n-i) of the
book's equation (3.5), with q = 1 - p. Floats are kept as logarithms and are only ever added,
so tiny probabilities keep their relative accuracy.
"""

import math
from collections.abc import Iterable
from fractions import Fraction
from functools import cached_property, lru_cache
from itertools import accumulate

import numpy as np

from . import exact_sums
from .arguments import Probability
from .engines.arrays import Floats
from .engines.pascal import binomials
from .spectrum import Spectrum

# How far rounding may have moved log2 alpha. More sends more cases to slow exact arithmetic.
_RELATIVE_DOUBT = 1e-11
_ABSOLUTE_DOUBT = 1e-15  # from the logarithm of a Fraction, which is a difference of two
_TIE = 1e-13  # chances this close, relatively, are equal but for rounding


def log2(value: Probability) -> float:
    """Take a logarithm, with minus infinity for zero."""
    if isinstance(value, Fraction) and value:
        return math.log2(value.numerator) - math.log2(value.denominator)
    return math.log2(value) if value else -math.inf


def log2_shares(counts: Iterable[float], bits: float) -> Floats:
    """Return log2(count / 2^bits) for integers of any size."""
    return np.array([log2(count) - bits for count in counts])


def log2_binomial(n: int, p: float) -> Floats:
    """Return the logarithms of the Binomial(n, p) probabilities."""
    ones = np.arange(n + 1)
    if p in (0, 1):
        return np.where(ones == n * p, 0.0, -np.inf)
    ways = log2_shares(binomials(n), 0)
    return np.asarray(ways + ones * math.log2(p) + (n - ones) * math.log2(1 - p))


def _times(polynomial: Floats, constant: float, linear: float) -> Floats:
    """Multiply by a linear factor, with all coefficients as logarithms."""
    product = np.append(polynomial + constant, -np.inf)
    product[1:] = np.logaddexp2(product[1:], polynomial + linear)
    return product


@lru_cache(maxsize=32)
def log2_distribution(n: int, counts: tuple[float, ...], p: float) -> Floats:
    """Return log2 P(distance = d) for d = 0..n, from a spectrum's counts or a sample's."""
    flip, keep = log2(p), log2(1 - p)
    shares = log2_shares(counts, log2(sum(counts)))
    # Put each leader's ones first. On the first `radius` bits, the generating function is the
    # sum of share_i (p + qz)^i (q + pz)^(radius-i), which Horner's rule builds from the top.
    head, power = shares[-1:], np.zeros(1)
    for share in shares[-2::-1]:
        power = _times(power, keep, flip)
        head = np.logaddexp2(_times(head, flip, keep), share + power)
    # On the other bits every leader is zero, so the flips there are binomial. Convolve the two.
    rest = log2_binomial(n + 1 - len(counts), p)
    total = np.full(n + 1, -np.inf)
    for d, term in enumerate(head):
        window = total[d : d + len(rest)]
        np.logaddexp2(window, term + rest, out=window)
    total.flags.writeable = False
    return total


class DistanceLaw:
    """The chances of the distances 0 to n, and of lying on either side of a threshold."""

    def __init__(self, log2_chances: Floats) -> None:
        self._log2_chances = log2_chances

    @property
    def log2_chances(self) -> Floats:
        """log2 P(D = d) for each d."""
        return self._log2_chances

    @cached_property
    def log2_above(self) -> Floats:
        """log2 P(D > t) for each t, accurate near 1 as well as near 0. Under H0 it is alpha's."""
        terms = self.log2_chances
        above = np.append(np.logaddexp2.accumulate(terms[:0:-1])[::-1], -np.inf)
        below = np.exp2(np.logaddexp2.accumulate(terms))
        large = below < 0.5  # there, one less the other tail is the more accurate
        above[large] = np.log1p(-below[large]) / math.log(2)
        return above

    @cached_property
    def above(self) -> Floats:
        """P(D > t) for each t."""
        return np.exp2(self.log2_above)

    @cached_property
    def log2_within(self) -> Floats:
        """log2 P(D <= t) for each t. Under H1 it is beta's."""
        within = np.minimum(0, np.logaddexp2.accumulate(self.log2_chances))
        within[-1] = 0
        return np.asarray(within)

    @cached_property
    def within(self) -> Floats:
        """P(D <= t) for each t."""
        return np.exp2(self.log2_within)

    def accepted(self, t: int, boundary: float) -> tuple[float, float]:
        """Return P(D < t) + boundary P(D = t), and its logarithm."""
        below = self.log2_within[t - 1] if t > 0 else -math.inf
        mixed = np.logaddexp2(log2(1 - boundary) + below, log2(boundary) + self.log2_within[t])
        log2_chance = min(0.0, float(mixed))
        return float(np.exp2(log2_chance)), log2_chance

    def meets_level(self, t: int, epsilon: Probability) -> bool:
        """Tell whether P(D > t) <= epsilon."""
        target, log2_alpha = log2(epsilon), float(self.log2_above[t])
        doubt = _RELATIVE_DOUBT * abs(target)
        if isinstance(epsilon, Fraction):
            doubt += _ABSOLUTE_DOUBT
        if abs(log2_alpha - target) > doubt:
            return log2_alpha < target
        return self._meets_near_level(t, epsilon)

    def _meets_near_level(self, t: int, epsilon: Probability) -> bool:
        """Settle a case that rounding could turn either way. With only floats, a tie is allowed."""
        return bool(self.above[t] <= epsilon * (1 + _TIE))


class _SpectrumLaw(DistanceLaw):
    """The law for a spectrum (Theorem 3.1), whose near ties exact arithmetic can settle."""

    def __init__(self, spectrum: Spectrum, p: Probability) -> None:
        self._spectrum, self._p = spectrum, p

    @cached_property
    def log2_chances(self) -> Floats:
        return log2_distribution(self._spectrum.n, self._spectrum.counts, float(self._p))

    def _meets_near_level(self, t: int, epsilon: Probability) -> bool:
        if isinstance(epsilon, Fraction):
            return 1 - exact_sums.within(self._spectrum, t, Fraction(self._p)) <= epsilon
        if self.above[t] <= epsilon:
            return True
        return exact_sums.above_as_float(self._spectrum, t, Fraction(self._p)) <= epsilon


class _IndependenceLaw(DistanceLaw):
    """The law at p = 1/2. By Lemma 1, P(D <= t) is the share of all words that are within t."""

    def __init__(self, n: int, counts: tuple[float, ...]) -> None:
        self._n, self._counts = n, counts

    @cached_property
    def _volumes(self) -> list[int]:
        """Count the words within the distances 0 to n of a given word."""
        return list(accumulate(binomials(self._n)))

    @property
    def log2_chances(self) -> Floats:
        return log2_distribution(self._n, self._counts, 0.5)

    @cached_property
    def log2_within(self) -> Floats:
        return log2_shares(self._volumes, self._n)

    @cached_property
    def within(self) -> Floats:
        return np.array([volume / self._volumes[-1] for volume in self._volumes])

    def accepted(self, t: int, boundary: float) -> tuple[float, float]:
        volume: int | Fraction = self._volumes[t]
        if boundary < 1:
            volume -= (1 - Fraction(boundary)) * binomials(self._n)[t]
        return float(volume / 2**self._n), log2(volume) - self._n


def of_errors(n: int, counts: tuple[float, ...], p: float) -> DistanceLaw:
    """Return the law when the quantization errors have these counts of each weight."""
    if p == 0.5:
        return _IndependenceLaw(n, counts)
    return DistanceLaw(log2_distribution(n, counts, p))


def of_counts(n: int, counts: tuple[int, ...]) -> DistanceLaw:
    """Return the law of a sample, in which the distances from 0 on came so many times."""
    return DistanceLaw(log2_shares(counts + (0,) * (n + 1 - len(counts)), log2(sum(counts))))


def of(spectrum: Spectrum, p: Probability) -> DistanceLaw:
    """Return the law of the distance for a spectrum, when bits flip with chance p."""
    if p == 0.5:
        return _IndependenceLaw(spectrum.n, spectrum.counts)
    return _SpectrumLaw(spectrum, p)
