"""Exact error probabilities of the distance test, from a spectrum.

Given a leader of weight i, the distance has the generating function
(p + qz)^i (q + pz)^(n-i), with q = 1 - p. Floats are kept as logarithms and are
only ever added, so tiny probabilities keep their relative accuracy.
"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from itertools import accumulate, pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import arguments
from .arguments import Probability
from .engines.gf2 import Floats
from .linear_code import LinearCode, as_spectrum
from .spectrum import Spectrum, binomials

MAX_WEIGHTS_LENGTH = 256


def log2(value: Probability) -> float:
    """Take a logarithm, with minus infinity for zero."""
    if isinstance(value, Fraction) and value:
        return math.log2(value.numerator) - math.log2(value.denominator)
    return math.log2(value) if value else -math.inf


def log2_shares(counts: Iterable[int], bits: float) -> Floats:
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
def log2_distribution(n: int, counts: tuple[int, ...], p: float) -> Floats:
    """Return log2 P(distance = d) for d = 0..n, from a spectrum's counts or a sample's."""
    flip, keep, shares = log2(p), log2(1 - p), log2_shares(counts, log2(sum(counts)))
    head, power = shares[-1:], np.zeros(1)
    for share in shares[-2::-1]:  # Horner's rule over the first `radius` bits
        power = _times(power, keep, flip)
        head = np.logaddexp2(_times(head, flip, keep), share + power)
    rest = log2_binomial(n + 1 - len(counts), p)
    total = np.full(n + 1, -np.inf)
    for d, term in enumerate(head):
        window = total[d : d + len(rest)]
        np.logaddexp2(window, term + rest, out=window)
    total.flags.writeable = False
    return total


def _log2_tails(terms: Floats) -> Floats:
    """Return log2 P(distance > t) for t = 0..n, accurate near 1 as well as near 0."""
    above = np.append(np.logaddexp2.accumulate(terms[:0:-1])[::-1], -np.inf)
    below = np.exp2(np.logaddexp2.accumulate(terms))
    large = below < 0.5
    above[large] = np.log1p(-below[large]) / math.log(2)
    return above


def _exact_cdf(spectrum: Spectrum, threshold: int, p: Fraction) -> Fraction:
    """Follow `log2_distribution` in integers, and add up the distances to `threshold`."""
    flip, keep = p.numerator, p.denominator - p.numerator
    head, power = np.array(spectrum.counts[-1:], object), np.ones(1, object)
    for count in spectrum.counts[-2::-1]:
        power = np.convolve(power, np.array([keep, flip], object))
        head = np.convolve(head, np.array([flip, keep], object)) + count * power
    m = spectrum.n - spectrum.covering_radius
    terms = enumerate(binomials(m)[: threshold + 1])
    rest = list(accumulate(c * flip**j * keep ** (m - j) for j, c in terms))
    total = sum(h * rest[min(threshold - d, m)] for d, h in enumerate(head[: threshold + 1]))
    return Fraction(total, sum(spectrum.counts) * p.denominator**spectrum.n)


def _ball_volumes(n: int) -> Sequence[int]:
    """Count the words within distance 0, 1, ..., n of a given word."""
    return list(accumulate(binomials(n)))


def lemma1(n: int, t: int, boundary: float) -> dict[str, float]:
    """Return beta and log2_beta: the share of words within t, those at t counted by a coin."""
    volume = _ball_volumes(n)[t] - (1 - Fraction(boundary)) * binomials(n)[t]
    return {"beta": float(volume / 2**n), "log2_beta": log2(volume) - n}


def distance_distribution(spectrum: Spectrum | LinearCode, p: Probability) -> Floats:
    """Return P(distance = d) for d = 0..n, when bits flip with probability `p`.

    >>> distance_distribution(Spectrum(3, [1, 3]), 0).round(12).tolist()
    [0.25, 0.75, 0.0, 0.0]
    """
    spectrum, p = as_spectrum(spectrum), float(arguments.probability("p", p))
    return np.exp2(log2_distribution(spectrum.n, spectrum.counts, p))


def type1_error(spectrum: Spectrum | LinearCode, threshold: int, p0: Probability) -> Probability:
    """Return alpha = P(distance > threshold) under H0. A Fraction gives a Fraction.

    A float below 1e-308 underflows; `roc` gives the logarithms.

    >>> type1_error(Spectrum(3, [1, 3]), 1, Fraction(1, 10))
    Fraction(17, 125)
    """
    spectrum, p0 = as_spectrum(spectrum), arguments.crossover(p0)
    threshold = arguments.whole("threshold", threshold, 0, spectrum.n)
    if isinstance(p0, Fraction):
        return 1 - _exact_cdf(spectrum, threshold, p0)
    terms = log2_distribution(spectrum.n, spectrum.counts, p0)
    return float(np.exp2(_log2_tails(terms)[threshold]))


def type2_error(
    spectrum: Spectrum | LinearCode, threshold: int, p1: Probability = 0.5
) -> Probability:
    """Return beta = P(distance <= threshold) under H1. A Fraction gives a Fraction.

    >>> type2_error(Spectrum(7, [1, 7]), 2, Fraction(1, 2))
    Fraction(29, 128)
    """
    spectrum, p1 = as_spectrum(spectrum), arguments.probability("p1", p1)
    threshold = arguments.whole("threshold", threshold, 0, spectrum.n)
    if isinstance(p1, Fraction):
        return _exact_cdf(spectrum, threshold, p1)
    if p1 == 0.5:  # Lemma 1
        return _ball_volumes(spectrum.n)[threshold] / (1 << spectrum.n)
    terms = log2_distribution(spectrum.n, spectrum.counts, p1)[: threshold + 1]
    return min(1.0, float(np.exp2(np.logaddexp2.reduce(terms))))


def type1_weights(n: int, p0: Probability) -> NDArray[Any]:
    """Return W[t, i] = P(distance > t) under H0, given a leader of weight i.

    Row t holds the coefficients of the paper's ILP. A Fraction gives Fractions.
    Needs n <= 256.

    >>> type1_weights(1, 0.25).tolist()
    [[0.25, 0.75], [0.0, 0.0]]
    """
    n, p0 = arguments.whole("n", n, 1, MAX_WEIGHTS_LENGTH), arguments.crossover(p0)
    flip, scale = p0.as_integer_ratio() if isinstance(p0, Fraction) else (p0, 1)
    factor = np.array([scale - flip, flip], object if isinstance(p0, Fraction) else float)
    powers = list(accumulate([factor] * n, np.convolve, initial=np.ones(1, factor.dtype)))
    laws = np.array([np.convolve(powers[i][::-1], powers[n - i]) for i in range(n + 1)])
    tails = np.vstack([laws.T[:0:-1].cumsum(axis=0)[::-1], 0 * laws[0]])
    return tails * Fraction(1, scale**n) if isinstance(p0, Fraction) else tails


def exact_weights(n: int, threshold: int, p: Fraction) -> list[Fraction]:
    """Return one row of `type1_weights`, trading a factor q + pz for p + qz at each step."""
    flip, keep = p.numerator, p.denominator - p.numerator
    law = [c * flip**d * keep ** (n - d) for d, c in enumerate(binomials(n)[: threshold + 1])]
    row = []
    for _ in range(n + 1):
        row.append(1 - Fraction(sum(law), p.denominator**n))
        quotient = list(accumulate(law, lambda last, c: (c - flip * last) // keep, initial=0))
        law = [keep * a + flip * b for a, b in pairwise(quotient)]
    return row


@dataclass(frozen=True, eq=False)
class Roc:
    """Both error probabilities at the thresholds 0..n, as arrays."""

    alpha: Floats
    """The type I errors."""
    beta: Floats
    """The type II errors."""
    log2_alpha: Floats
    """Their logarithms, which never underflow."""
    log2_beta: Floats
    """Their logarithms, which never underflow."""


def roc(spectrum: Spectrum | LinearCode, p0: Probability) -> Roc:
    """Return the receiver operating characteristic of the distance test.

    >>> roc(Spectrum(3, [1, 3]), 0.1).beta.tolist()
    [0.125, 0.5, 0.875, 1.0]
    """
    spectrum, p0 = as_spectrum(spectrum), float(arguments.crossover(p0))
    log2_alpha = _log2_tails(log2_distribution(spectrum.n, spectrum.counts, p0))
    volumes = _ball_volumes(spectrum.n)
    beta = np.array([volume / volumes[-1] for volume in volumes])
    return Roc(np.exp2(log2_alpha), beta, log2_alpha, log2_shares(volumes, spectrum.n))
