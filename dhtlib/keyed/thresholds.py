"""The strictest thresholds that keep the keyed test's two kinds of promise."""

from bisect import bisect_left
from collections.abc import Callable

import numpy as np

from ..engines import batches
from ..engines.arrays import Floats, Integers
from ..rules import betting
from ..rules.betting import Cut
from .law import Law

RISK = 1 - betting.CONFIDENCE
_MOST_KEPT = 1 << 25  # chances that all thresholds share. More would save time, and take memory.

Costs = Callable[[int], Floats]  # from a threshold, to the chances of a miss in some cases
Passes = Callable[[Floats], bool]  # whether those keep the promise


def _mixed(costs: Costs, cut: Cut) -> Floats:
    return (1 - cut.boundary) * costs(cut.threshold - 1) + cut.boundary * costs(cut.threshold)


def _mean_within(epsilon: float, shares: Floats, evidence: int | None, risk: float) -> Passes:
    """Judge the costs of cases with these shares: exactly, or by a bet on so many draws."""
    if evidence is None:
        return lambda costs: bool(costs @ shares <= epsilon)
    return lambda costs: betting.proves_below(epsilon, costs, evidence * shares, risk)


def for_all_within(
    law: Law, within: int, epsilon: float, samples: int | None, risk: float = RISK
) -> Cut:
    """Return the strictest rule that misses at most epsilon at each distance up to `within`.

    A sampled rule must pass the test of `rules.betting` at every distance. This needs no union
    bound: a false promise is false at some one distance, and the test there errs with chance at
    most `risk`.
    """
    passes = _mean_within(epsilon, law.shares, samples, risk)

    def costs_at(d: int, *, envelope: bool = False) -> Costs:
        return lambda t: law.misses(t, np.array([d]), envelope=envelope)[0]

    cut = betting.strictest(law.n, costs_at(within), passes)
    first_in_doubt = bisect_left(
        range(within), True, key=lambda d: not passes(_mixed(costs_at(d, envelope=True), cut))
    )
    in_doubt = np.arange(first_in_doubt, within + 1)
    table = _mixed(lambda t: law.misses(t, in_doubt), cut)
    for d, costs in zip(in_doubt.tolist(), table, strict=True):
        if not passes(costs):
            cut = max(cut, betting.strictest(law.n, costs_at(d), passes))
    return cut


def for_pairs_like(
    law: Law, related: Integers, epsilon: float, own: Integers | None, risk: float = RISK
) -> Cut:
    """Return the strictest rule that the pairs prove to miss at most epsilon of their like.

    If the law is sampled, row j of `own` has the error weights that belong to pair j alone.
    So the pairs' costs stay independent, as the bet needs.
    """
    distances, which = np.unique(related, return_inverse=True)
    if own is None:  # pairs at one distance cost the same
        times = np.bincount(which).astype(float)
    else:
        times, columns = np.ones(len(related)), np.searchsorted(law.weights, own)

    steps = law.n.bit_length() + 2  # of the bisection, and the two thresholds that it ends with
    with batches.progress("Certifying", steps) as advance:
        is_kept = len(distances) * law.n <= _MOST_KEPT
        chances = list(law.way.chances(distances)) if is_kept else None

        def costs(t: int) -> Floats:
            misses = law.misses(t, distances, chances=chances)
            advance(1)
            if own is None:
                return np.asarray(misses @ law.shares)
            return np.asarray(misses[which[:, None], columns].mean(axis=1))

        return betting.strictest(
            law.n, costs, lambda w: betting.proves_below(epsilon, w, times, risk)
        )


def foreseen(law: Law, near: Integers, epsilon: float, evidence: int | None) -> Cut:
    """Foresee cheaply, and with no promise, the rule for related pairs at the distances `near`.

    The `evidence` is the number of sampled words or of pairs that will certify it, if any.
    """
    distances, counts = np.unique(near, return_counts=True)
    chances = np.concatenate(list(law.way.chances(distances)))
    is_one_distance = len(near) == 1  # then the words' errors vary, and otherwise the pairs do
    shares = law.shares if is_one_distance else counts / len(near)

    def costs(t: int) -> Floats:
        misses = np.minimum(1, chances @ law.misses_given_flips(t))
        return np.asarray(misses[0] if is_one_distance else misses @ law.shares)

    return betting.strictest(law.n, costs, _mean_within(epsilon, shares, evidence, RISK))
