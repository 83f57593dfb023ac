"""Measuring the test's errors, by running it on random words."""

from typing import NamedTuple

import numpy as np

from .. import arguments
from ..arguments import Probability, Seed
from ..engines import batches
from ..result import Result
from .deciding import decide, scheme_of

_BATCH_BITS = 1 << 20  # more would take more memory, and a change alters what a seed gives


class Estimate(NamedTuple):
    """A measured rate with its Clopper-Pearson confidence interval."""

    rate: float
    low: float
    high: float

    def __repr__(self) -> str:
        return f"{self.rate:.4g} ({self.low:.4g} to {self.high:.4g})"


def estimate(errors: int, trials: int, *, confidence: float = 0.99) -> Estimate:
    """Estimate a probability from a count of errors in independent trials.

    Args:
        errors: How many trials went wrong.
        trials: How many there were.
        confidence: Of the interval, which is Clopper and Pearson's (Chapter 8).

    Returns:
        An `Estimate`.

    >>> dht.estimate(50, 1000)
    0.05 (0.03393 to 0.0705)
    """
    from scipy.stats import binomtest

    trials = arguments.whole("trials", trials, 1)
    errors = arguments.whole("errors", errors, 0, trials)
    confidence = float(arguments.probability("confidence", confidence, "(0, 1)"))
    interval = binomtest(errors, trials).proportion_ci(confidence)
    return Estimate(errors / trials, float(interval.low), float(interval.high))


def simulate(
    result: Result,
    trials: int,
    *,
    seed: Seed = None,
    p1: Probability | None = None,
    confidence: float = 0.99,
) -> tuple[Estimate, Estimate]:
    """Measure (alpha, beta) by running sensor and centre on `trials` random words each.

    Args:
        result: From `evaluate` on a code or a `Scheme`.
        trials: The number of pairs under each hypothesis.
        seed: Fixes the words and the coins.
        p1: The chance of a flip under H1, from 0 to 1. By default it is the result's.
        confidence: Of each interval.

    Returns:
        An `Estimate` of alpha, and one of beta.
    """
    scheme, rng = scheme_of(result), arguments.generator(seed)
    p1 = result.p1 if p1 is None else p1
    trials, p1 = arguments.whole("trials", trials, 1), arguments.probability("p1", p1)
    confidence = float(arguments.probability("confidence", confidence, "(0, 1)"))
    batch, misses, false_matches = _BATCH_BITS // scheme.code.n, 0, 0
    with batches.progress("Simulating", trials) as advance:
        for done in range(0, trials, batch):
            x = rng.integers(2, size=(min(batch, trials - done), scheme.code.n), dtype=np.uint8)
            u = scheme.send(x)
            related = x ^ (rng.random(x.shape) < result.p0)
            other = x ^ (rng.random(x.shape) < float(p1))
            if scheme.sensors == 2:
                related, other = scheme.send(related), scheme.send(other)
            misses += int(np.sum(~decide(result, u, related, seed=rng)))
            false_matches += int(np.sum(decide(result, u, other, seed=rng)))
            advance(len(x))
    alpha, beta = (estimate(e, trials, confidence=confidence) for e in (misses, false_matches))
    return alpha, beta
