"""How many of a code's sampled errors really carry the estimate of beta.

That estimate is the mean of a cost over the errors. Away from independence, the cost changes by a
steady factor with each unit of weight, so in a long code a few rare weights can make all of it.
"""

from collections.abc import Sequence

import numpy as np


class Costs:
    """The chance under H1 of a distance up to t, for each weight that a sample has."""

    def __init__(self, n: int, counts: Sequence[float], p1: float) -> None:
        from scipy.stats import binom

        weights = np.flatnonzero(counts)
        self._times = np.array(counts, float)[weights]
        # For each weight, in natural logarithms: the law of how many of the error's ones survive,
        # and the chance that at most so many of its zeros flip.
        self._kept = [binom.logpmf(np.arange(i + 1), i, 1 - p1) for i in weights]
        self._flipped = [
            np.logaddexp.accumulate(binom.logpmf(np.arange(n - i + 1), n - i, p1)) for i in weights
        ]

    def _log_costs(self, t: int) -> np.ndarray:
        costs = []
        for kept, flipped in zip(self._kept, self._flipped, strict=True):
            room = t - np.arange(min(len(kept), t + 1))  # for flipped zeros, if so many ones stay
            terms = kept[: len(room)] + flipped[np.minimum(room, len(flipped) - 1)]
            costs.append(np.logaddexp.reduce(terms, initial=-np.inf))
        return np.array(costs)

    def effective_size(self, t: int, boundary: float = 1) -> float:
        """Return the squared sum of the sample's costs, over the sum of their squares.

        That is the size of the sample if all costs are equal, and 1 if one cost is all the sum.
        """
        with np.errstate(divide="ignore"):  # a coin may be sure
            below, at = np.log([1 - boundary, boundary])
        logs = np.logaddexp(below + self._log_costs(t - 1), at + self._log_costs(t))
        if np.isneginf(logs).all():  # nothing is accepted, so beta is 0 for any error
            return float(self._times.sum())
        costs = np.exp(logs - logs.max())
        return float((self._times @ costs) ** 2 / (self._times @ costs**2))
