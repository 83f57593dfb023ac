"""The error exponents of long blocks: Proposition 1, corrected, and for any p1.

Each public function is written for numbers, and takes arrays of them too.
"""

import math

from . import arguments
from .arguments import Probability, elementwise


@elementwise()
def entropy(p: Probability) -> float:
    """Return the binary entropy, the paper's H_b in its equation (14).

    Args:
        p: A probability, or an array of them.

    Returns:
        H(p), in bits.

    >>> dht.entropy([0, 0.11, 0.5]).round(3).tolist()
    [0.0, 0.5, 1.0]
    """
    p = arguments.probability("p", p)
    rare = float(min(p, 1 - p))  # one less this may round to 1, so log1p takes its logarithm
    if not rare:
        return 0.0
    return -rare * math.log2(rare) - (1 - rare) * math.log1p(-rare) / math.log(2)


@elementwise()
def divergence(a: Probability, b: Probability) -> float:
    """Return the binary Kullback-Leibler divergence, the paper's D_b in its equation (13).

    Args:
        a: The chance of a one under the first law.
        b: The chance of a one under the second.

    Returns:
        D(a || b), in bits.
    """
    from scipy.special import rel_entr, xlog1py

    a, b = float(arguments.probability("a", a)), float(arguments.probability("b", b))
    of_zeros = xlog1py(1 - a, -a) - xlog1py(1 - a, -b)  # which keeps the digits of a tiny a or b
    return max(0.0, float(rel_entr(a, b) + of_zeros) / math.log(2))


@elementwise()
def distortion(rate: Probability) -> float:
    """Return the distortion-rate function of fair bits, the d of Theorem 7.3.

    Args:
        rate: The bits sent for each bit seen, from 0 to 1.

    Returns:
        The d <= 1/2 with H(d) = 1 - rate, the least share of bits that quantizing changes.

    >>> round(dht.distortion(0.5), 6)
    0.110028
    """
    from scipy.optimize import brentq

    left = 1 - float(arguments.probability("rate", rate))
    return float(brentq(lambda d: entropy(d) - left, 0, 0.5, xtol=1e-17))


def convolve(p: float, d: float) -> float:
    """Return p * d: the chance that just one of two independent flips happens."""
    return p * (1 - d) + d * (1 - p)


@elementwise()
def ahlswede_csiszar(p0: Probability, rate: Probability) -> float:
    """Return the best exponent of beta against independence, for any scheme (Theorem 7.4).

    Args:
        p0: The chance of a flip under H0, below 1/2.
        rate: The bits sent for each bit seen, from 0 to 1.

    Returns:
        1 - H(p0 * d), in bits, where d is the `distortion`.

    >>> round(dht.ahlswede_csiszar(0.05, 0.5), 6)
    0.392605
    """
    p0, d = float(arguments.crossover(p0)), distortion(rate)
    return float(1 - entropy(convolve(p0, d)))


def _tail_exponent(tau: float, p: float, d: float) -> float:
    """Return the exponent of the distance being near tau n, when the error weighs d n.

    It is the supremum over s of s tau - Lambda(s), by Cramer's theorem.
    """
    q = 1 - p
    if tau == 0:  # the noise must undo the error, bit for bit
        return -d * math.log2(p) - (1 - d) * math.log2(q)
    # The supremum is where x = 2^s solves p q (1 - tau) x^2 + b x - p q tau = 0.
    # Of the two forms of the root, each sign of b takes the one that subtracts nothing.
    b = (d - tau) * q * q + (1 - d - tau) * p * p
    root = math.hypot(b, 2 * p * q * math.sqrt(tau * (1 - tau)))
    x = 2 * tau * p * q / (root + b) if b > 0 else (root - b) / (2 * p * q * (1 - tau))
    exponent = tau * math.log2(x) - d * math.log2(p + q * x) - (1 - d) * math.log2(q + p * x)
    return max(0.0, exponent)


def exponent_at_weight(tau: float, p1: float, d: float) -> float:
    """Return the exponent of P(distance <= tau n) under H1, when every error weighs d n."""
    if p1 == 0.5:
        return float(1 - entropy(tau))
    return _tail_exponent(tau, p1, d) if tau < convolve(p1, d) else 0.0


@elementwise(outputs=2)
def exponents(
    tau: Probability, p0: Probability, rate: Probability, *, p1: Probability = 0.5
) -> tuple[float, float]:
    """Return the exponents of sphere filling (Theorems 7.3 and 17.3).

    They correct the paper's equations (13) and (14). For p1 >= 1/2 no spectrum has better ones.

    Args:
        tau: The threshold over the length, from 0 to 1/2, or to p1 if that is more.
        p0: The chance of a flip under H0, below 1/2.
        rate: The bits sent for each bit seen, from 0 to 1. At 0 no bit is sent at all, and for
            tau or p1 above 1/2 that is not the limit of small rates.
        p1: The chance of a flip under H1, between p0 and 1. At 1/2, H1 is independence.

    Returns:
        (E0, E1), in bits. Alpha falls as 2^(-n E0), and beta as 2^(-n E1).

    >>> [round(e, 6) for e in dht.exponents(0.25, 0.05, 0.5)]
    [0.107584, 0.188722]
    >>> round(dht.exponents(0.16, 0.05, 0.5, p1=0.3)[1], 6)
    0.132698
    """
    p0, p1 = map(float, arguments.hypotheses(p0, p1))
    tau = float(arguments.probability("tau", tau, "[0, 1]" if p1 > 0.5 else "[0, 1/2]"))
    if tau > p1 > 0.5:
        raise ValueError(f"tau must lie from 0 to p1 = {p1}, not {tau}")
    d = distortion(rate)
    if rate == 0:  # every word is a leader, so the distance is Binomial(n, 1/2) at any p
        tail = 1 - entropy(tau)
        return (tail, 0.0) if tau > 0.5 else (0.0, tail)
    e0 = 0.0
    if tau > convolve(p0, d) or p0 == d == 0:  # in the second case the distance is always 0
        e0 = _tail_exponent(tau, p0, d) if p0 else math.inf
    # Of all words, those that pass weigh about (tau * p1) n. If such words are leaders, then
    # they make most of beta, and otherwise the heaviest leaders do.
    if p1 < 0.5 and convolve(tau, p1) < d:
        return e0, entropy(d) - entropy(tau)
    return e0, exponent_at_weight(tau, p1, d)


def flips_up_to_half(p0: Probability, p1: Probability) -> tuple[float, float]:
    """Check the two flip probabilities of an exponent that is stated for p1 <= 1/2."""
    p0, p1 = arguments.hypotheses(p0, p1)
    if p1 > 0.5:
        raise ValueError(
            f"p1 must be at most 1/2 for this exponent, not {p1}; for a code with no bins, "
            "exponents(tau, p0, rate, p1=p1) takes any"
        )
    return float(p0), float(p1)


@elementwise()
def han(p0: Probability, p1: Probability, rate: Probability) -> float:
    """Return the exponent of beta in Han's scheme, for the symmetric test channel (Corollary 17.4).

    Han's own exponent is the best over all test channels, and never loses to raw bits. This
    one can. At p1 = 1/2 both are `ahlswede_csiszar`.

    Args:
        p0: The chance of a flip under H0.
        p1: The chance of a flip under H1, with p0 < p1 <= 1/2.
        rate: The bits sent for each bit seen, from 0 to 1.

    Returns:
        The exponent, in bits.

    >>> round(dht.han(0.05, 0.3, 0.5), 5)
    0.15072
    """
    (p0, p1), d = flips_up_to_half(p0, p1), distortion(rate)
    return exponent_at_weight(convolve(p0, d), p1, d)
