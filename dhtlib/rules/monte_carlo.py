"""What sampled pairs say of a rule on the distance, for a scheme with no known law.

The threshold is an order statistic of the distances under H0, and beta is counted under H1.
"""

from dataclasses import dataclass

import numpy as np

from .. import laws
from ..engines.arrays import Integers
from ..laws import log2
from ..methods import LEAST_SAMPLES, Judged, Marks, OperatingPoint
from . import order_statistics
from .betting import CONFIDENCE
from .order_statistics import RISK, share_between
from .sampled_pairs import SampledPairs

FEWEST_ACCEPTED = 10  # with fewer, beta's interval would span more than a factor of six


@dataclass(frozen=True)
class MonteCarlo(SampledPairs):
    """A threshold on the distance, from counts of the pairs at each distance under H0 and H1."""

    distance_counts: tuple[tuple[int, ...], tuple[int, ...]]
    drawn_under = "each hypothesis"

    def distance_laws(self, result: Judged) -> list[laws.DistanceLaw]:
        return [laws.of_counts(result.encoder.size[0], counts) for counts in self.distance_counts]

    def curve(self, result: Judged) -> tuple[list[laws.DistanceLaw], Marks, Marks]:
        (h0, h1), samples = self.distance_laws(result), sum(self.distance_counts[0])
        return [h0, h1], h0.above * samples >= LEAST_SAMPLES, h1.within * samples >= LEAST_SAMPLES

    def saved(self, result: Judged) -> dict[str, object]:
        return super().saved(result) | {"distance_counts": self.distance_counts}


def operating_point(
    n: int, h0: Integers, h1: Integers, epsilon: float, rng: np.random.Generator, *, coin: bool
) -> OperatingPoint:
    """Return the strictest rule that the distances under H0 show to keep alpha <= epsilon."""
    samples = len(h0)
    cut = order_statistics.cut(np.sort(-h0.astype(float)), epsilon, rng)
    t = int(-cut.cutoff)
    if coin:
        boundary, alpha, interval = cut.boundary, cut.alpha, cut.alpha_between(RISK)
    else:  # the interval must hold at whichever threshold was chosen: at both ends of each
        missed = int(np.sum(h0 > t))
        low, high = share_between(missed, samples, RISK / (2 * (n + 1)))
        boundary, alpha, interval = 1.0, missed / samples, (low, min(high, epsilon))
    accepted = int(np.sum(h1 < t) + rng.binomial(np.sum(h1 == t), boundary))
    low, high = share_between(accepted, samples, RISK)
    if accepted < FEWEST_ACCEPTED:
        raise ValueError(
            f"only {accepted} of {samples:,} pairs were accepted under H1, which is too few to "
            f"estimate beta: it is below {high:.3g}, with {CONFIDENCE:.0%} confidence; raise "
            f"samples= (--samples) to {FEWEST_ACCEPTED} / beta or more. If that is too many, only "
            "a plain syndrome's beta can be measured: by the likelihood rule, which gives no ROC"
        )
    under_h0, under_h1 = (tuple(np.bincount(distances).tolist()) for distances in (h0, h1))
    return OperatingPoint(
        threshold=t,
        boundary=boundary,
        alpha=alpha,
        log2_alpha=log2(alpha),
        beta=accepted / samples,
        log2_beta=log2(accepted / samples),
        samples=samples,
        alpha_interval=interval,
        log2_beta_interval=(log2(low), log2(high)),
        confidence=CONFIDENCE,
        method=MonteCarlo((under_h0, under_h1)),
    )
