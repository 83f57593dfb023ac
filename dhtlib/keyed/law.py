"""The law of the keyed test (Theorems 14.1 and 16.1).

Two records differ in d bits. Over the key, their words differ in a number e of places, whose
law is in `words`. If the sensor's error weighs i, the number h of those flips that fall
on its ones is hypergeometric (n, i, e), and the centre's distance is i + e - 2 h.
"""

from collections.abc import Sequence
from copy import copy

import numpy as np

from ..engines.arrays import Floats, Integers
from ..rules.betting import Cut
from .words import Way

_CHECKED = 256  # distances past the nearest stranger's. More would tighten a rarely needed bound.


class Law:
    """The chances for one way of making words, and errors with these counts of each weight."""

    def __init__(self, way: Way, error_weights: Sequence[float]) -> None:
        self.way, self.n = way, way.n
        self.weights = np.array([i for i, count in enumerate(error_weights) if count])
        total = sum(error_weights)
        self.shares = np.array([error_weights[i] / total for i in self.weights])
        self._tables: dict[int, Floats] = {}

    def with_way(self, way: Way) -> "Law":
        """Return the same code's law for another way of making words, with no table redone."""
        other = copy(self)
        other.way = way
        return other

    @property
    def mean_error(self) -> float:
        """The mean weight of the sensor's error."""
        return float(self.weights @ self.shares)

    def _log_within(self, t: int) -> Floats:
        """Tabulate log P(distance <= t | e, i), with a row for each e and a column for each i."""
        from scipy.special import gammaln

        from ..engines import hypergeometric

        if t not in self._tables:
            e = np.arange(self.n + 1)
            least_hits = (self.weights + e[:, None] - t + 1) // 2  # (i + e - t) / 2, rounded up
            self._tables[t] = hypergeometric.log_at_least(
                gammaln(e + 1.0), self.weights, least_hits
            )
        return self._tables[t]

    def _log_accepted(self, cut: Cut) -> Floats:
        """Return the log of the chance of acceptance, given each number of flips."""
        from scipy.special import logsumexp

        t, boundary = cut
        by_threshold = [self._log_within(t - 1), self._log_within(t)]
        mix = np.outer([1 - boundary, boundary], self.shares)[:, None, :]
        with np.errstate(divide="ignore"):  # logsumexp's own weights overflow if tiny
            return np.asarray(logsumexp(by_threshold + np.log(mix), axis=(0, 2)))

    def log_acceptance(self, cut: Cut, distances: Integers) -> Floats:
        """Return log A(d) for each distance."""
        return np.minimum(0, self.way.log_means(self._log_accepted(cut), distances))

    def log_most_beyond(self, cut: Cut, beyond: int) -> float:
        """Return the log of the largest A(d) from a distance on, or of a close bound on it.

        The chance A(d) of acceptance need not fall as d grows, so the nearest distances are each
        tried. One bound covers all the others. Replace P(accept | e flips) by its maximum over
        e' >= e. That falls with e, and e grows stochastically with d, so its mean falls with d.
        """
        accepted = self._log_accepted(cut)
        envelope = np.maximum.accumulate(accepted[::-1])[::-1]
        tried = np.arange(beyond, min(beyond + _CHECKED, self.way.length) + 1)
        logs = self.way.log_means(accepted, tried)
        if tried[-1] < self.way.length:
            logs = np.r_[logs, self.way.log_means(envelope, tried[-1:] + 1)]
        return float(min(0, logs.max()))

    def misses_given_flips(self, t: int) -> Floats:
        """Tabulate P(distance > t | e, i), with a row for each e and a column for each i."""
        return np.asarray(-np.expm1(self._log_within(t)))

    def misses(
        self,
        t: int,
        distances: Integers,
        *,
        envelope: bool = False,
        chances: list[Floats] | None = None,
    ) -> Floats:
        """Tabulate P(distance > t | d, i), with a row for each d and a column for each i.

        By parity, one more flip can make a miss less likely. With `envelope`, P(miss | e flips) is
        replaced by its maximum over e' <= e. That rises with e, and e grows stochastically with d,
        so the row of d then bounds the misses of all closer pairs too. A caller that has kept the
        way's `chances` for these distances may pass them.
        """
        given_flips = self.misses_given_flips(t)
        if envelope:
            given_flips = np.maximum.accumulate(given_flips)
        found = [rows @ given_flips for rows in chances or self.way.chances(distances)]
        return np.asarray(np.minimum(1, np.concatenate(found)))
