"""The exact error probabilities of the distance test (the paper's equations (5) to (10))."""

from collections.abc import Callable, Iterable
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import arguments, encoders, exact_sums, laws
from .arguments import Probability
from .encoders import Encoder
from .engines.arrays import Floats
from .linear_code import LinearCode
from .spectrum import Spectrum

MAX_WEIGHTS_LENGTH = 256  # the table takes n^3 steps, and its smallest floats underflow


def distance_distribution(spectrum: Spectrum | LinearCode | Encoder, p: Probability) -> Floats:
    """Return the law of the centre's distance, from the book's equation (3.5).

    Args:
        spectrum: The quantizer: a spectrum, a code, or a `Scheme`.
        p: The chance that a bit of Y differs from X's, from 0 to 1.

    Returns:
        An array of P(distance = d), for d = 0 to n.

    >>> dht.distance_distribution(dht.Spectrum(3, [1, 3]), 0).round(12).tolist()
    [0.25, 0.75, 0.0, 0.0]
    """
    return np.exp2(encoders.of(spectrum).distance_law(arguments.probability("p", p)).log2_chances)


def type1_error(
    spectrum: Spectrum | LinearCode | Encoder,
    threshold: int,
    p0: Probability,
    *,
    log2: bool = False,
) -> Probability:
    """Return alpha = P(distance > threshold) under H0: the paper's equation (5).

    Args:
        spectrum: The quantizer: a spectrum, a code, or a `Scheme`.
        threshold: The greatest distance at which H0 is accepted, from 0 to n.
        p0: The chance of a flip under H0, below 1/2.
        log2: Return the logarithm, which does not underflow as alpha does below 1e-308.

    Returns:
        Alpha, as an exact Fraction if p0 is one. It is always a float as a logarithm, and for a
        scheme with bins or two sensors.

    >>> from fractions import Fraction
    >>> dht.type1_error(dht.Spectrum(3, [1, 3]), 1, Fraction(1, 10))
    Fraction(17, 125)
    """
    encoder, p0 = encoders.of(spectrum), arguments.crossover(p0)
    threshold = arguments.whole("threshold", threshold, 0, encoder.size[0])
    if isinstance(p0, Fraction) and (exact := encoder.within(threshold, p0)) is not None:
        return laws.log2(1 - exact) if log2 else 1 - exact
    law = encoder.distance_law(p0)
    return float(law.log2_above[threshold] if log2 else law.above[threshold])


def type2_error(
    spectrum: Spectrum | LinearCode | Encoder,
    threshold: int,
    p1: Probability = 0.5,
    *,
    log2: bool = False,
) -> Probability:
    """Return beta = P(distance <= threshold) under H1: at p1 = 1/2, the paper's equation (11).

    Args:
        spectrum: The quantizer: a spectrum, a code, or a `Scheme`.
        threshold: The greatest distance at which H0 is accepted, from 0 to n.
        p1: The chance of a flip under H1, from 0 to 1.
        log2: Return the logarithm, which does not underflow as beta does below 1e-308.

    Returns:
        Beta, as an exact Fraction if p1 is one. It is always a float as a logarithm, and for a
        scheme with bins or two sensors.

    >>> from fractions import Fraction
    >>> dht.type2_error(dht.Spectrum(7, [1, 7]), 2, Fraction(1, 2))
    Fraction(29, 128)
    >>> dht.type2_error(dht.Spectrum(10_000, [1]), 0, log2=True)
    -10000.0
    """
    encoder, p1 = encoders.of(spectrum), arguments.probability("p1", p1)
    threshold = arguments.whole("threshold", threshold, 0, encoder.size[0])
    if isinstance(p1, Fraction) and (exact := encoder.within(threshold, p1)) is not None:
        return laws.log2(exact) if log2 else exact
    beta, log2_beta = encoder.distance_law(p1).accepted(threshold, boundary=1)
    return log2_beta if log2 else beta


def chances_given(n: int, weights: Iterable[int], flips: Callable[[int], Floats]) -> Floats:
    """Tabulate P(distance = d) in row d, with a column for each of these weights of the error.

    ``flips(m)`` is the law of the number of flips among m bits.
    """
    return np.array([np.convolve(flips(i)[::-1], flips(n - i)) for i in weights]).T


def chances_by_weight(n: int, p: float) -> Floats:
    """Tabulate them for every weight. Building each law from the last needs no logarithm."""
    flips = [np.ones(1)]
    for _ in range(n):
        flips.append(np.convolve(flips[-1], [1 - p, p]))
    return chances_given(n, range(n + 1), flips.__getitem__)


def costs(chances: Floats) -> Floats:
    """Turn such a table into W(t, i) = P(distance > t) in row t + 1, from t = -1 to n."""
    table = np.zeros((len(chances) + 1, chances.shape[1]))
    table[:-1] = chances[::-1].cumsum(axis=0)[::-1]
    return table


def type1_weights(n: int, p0: Probability) -> NDArray[Any]:
    """Return the costs W_alpha of the paper's equation (9), at every threshold.

    Args:
        n: The length, up to 256.
        p0: The chance of a flip under H0, below 1/2. A Fraction gives Fractions.

    Returns:
        An array with W[t, i] = P(distance > t) under H0, given a leader of weight i. Row t
        holds the coefficients of the paper's ILP.

    >>> dht.type1_weights(1, 0.25).tolist()
    [[0.25, 0.75], [0.0, 0.0]]
    """
    n, p0 = arguments.whole("n", n, 1, MAX_WEIGHTS_LENGTH), arguments.crossover(p0)
    if isinstance(p0, Fraction):
        return np.array([exact_sums.type1_costs(n, t, p0) for t in range(n + 1)], object)
    return costs(chances_by_weight(n, p0))[1:]
