"""What sampled words say of the two errors.

A word whose error has weight i costs W(t, i), the chance that its distance passes the
threshold. The mean cost is alpha, and `betting` bounds it. Beta is the like mean under H1,
and is only estimated. At p1 = 1/2 it is exact, by Lemma 1.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np

from .. import arguments, laws, probabilities
from ..engines.arrays import Floats
from ..laws import log2, log2_binomial
from ..methods import OperatingPoint, SampledErrors
from . import betting

_RISK = (1 - betting.CONFIDENCE) / 2  # once for the design, and once for the interval
_LEAST_MISSES = 12  # samples x epsilon; below 8, not even W = 0 proves alpha <= epsilon


def fewest(epsilon: float) -> float:
    """Return the size of the smallest sample that can say anything at this epsilon."""
    return float(np.ceil(_LEAST_MISSES / epsilon))


def check_samples(samples: Any, epsilon: float) -> int:
    """Refuse a sample too small to say anything at this epsilon."""
    count = arguments.whole("samples", samples, 1)
    if count < fewest(epsilon):
        raise ValueError(
            f"{count} samples are too few for our way to certify alpha <= {epsilon:g}; use at "
            f"least {fewest(epsilon):.15g} (samples=, --samples), or raise epsilon"
        )
    return count


def operating_point(
    n: int, sampled: Sequence[float], p0: float, p1: float, epsilon: float, *, coin: bool
) -> OperatingPoint:
    """Return the strictest rule shown to keep alpha <= epsilon.

    `sampled` counts the errors of each weight. A laxer rule has smaller costs, and so passes
    too. That is why trying many rules adds no risk. The interval must hold at whichever
    threshold is chosen, so it shares its risk among them all.
    """
    weights = np.flatnonzero(sampled)
    times = np.array(sampled, float)[weights]
    chances = probabilities.chances_given(
        n, weights.tolist(), lambda m: np.exp2(log2_binomial(m, p0))
    )
    table = np.minimum(1, probabilities.costs(chances))

    def passes(costs: Floats) -> bool:
        return betting.proves_below(epsilon, costs, times, _RISK)

    def interval(costs: Floats) -> tuple[float, float]:
        risk = _RISK / (2 * (n + 1))  # two ends, at each threshold
        low = 1 - betting.upper_bound(1 - costs, times, risk)
        return low, betting.upper_bound(costs, times, risk)

    t, least_chance = betting.strictest(n, lambda t: table[t + 1], passes)
    neighbours = table[t : t + 2]  # a coin mixes the thresholds t - 1 and t
    boundary = least_chance if coin else 1.0
    mix = np.array([1 - boundary, boundary])
    low, high = (mix @ [interval(costs) for costs in neighbours]).tolist()
    alpha = float(mix @ neighbours @ times / times.sum())
    beta, log2_beta = laws.of_errors(n, tuple(sampled), p1).accepted(t, boundary)
    return OperatingPoint(
        method=SampledErrors(),
        threshold=t,
        boundary=boundary,
        alpha=alpha,
        log2_alpha=log2(alpha),
        beta=beta,
        log2_beta=log2_beta,
        samples=round(times.sum()),
        alpha_interval=(low, min(high, epsilon)),
        confidence=betting.CONFIDENCE,
    )
