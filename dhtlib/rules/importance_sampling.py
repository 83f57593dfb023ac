"""The likelihood rule from ratios that were sampled under H0 (Theorem 20.2).

An outcome of ratio L is L times rarer under H1. So beta is the mean under H0 of 1 / L over what
is accepted, and this importance sampling works however small beta is.
"""

import sys
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ..display.numerals import power_of_two
from ..encoders import Runnable
from ..engines.arrays import Floats
from ..laws import DistanceLaw, log2
from ..methods import Judged, Marks, OperatingPoint
from . import betting, order_statistics
from .monte_carlo import FEWEST_ACCEPTED
from .order_statistics import RISK
from .sampled_pairs import SampledPairs

_LOG2_LARGEST = sys.float_info.max_exp - 1  # of the powers of two that a float holds


@dataclass(frozen=True)
class ImportanceSampling(SampledPairs):
    """A cutoff on the likelihood ratio, kept as its logarithm, since a float may not hold it."""

    log2_cutoff: float
    drawn_under = "H0, weighed by their ratios,"

    def sides(
        self, result: Judged, scheme: Runnable, u: ArrayLike, y: ArrayLike
    ) -> tuple[Marks, Marks]:
        log2_ratios = scheme.log2_ratio(u, y, (result.p0, result.p1))
        above = log2_ratios >= self.log2_cutoff + order_statistics.TIE
        return above, ~above & (log2_ratios >= self.log2_cutoff - order_statistics.TIE)

    def threshold_shown(self, result: Judged) -> str:
        return f"ratio {power_of_two(self.log2_cutoff)}"

    def distance_laws(self, result: Judged) -> list[DistanceLaw]:
        fault = "a sampled likelihood rule measures no distance, so it has no ROC and no such law"
        # No rule on the distance has a smaller beta, so twice the least count is enough for it.
        if result.beta * (result.samples or 0) >= 2 * FEWEST_ACCEPTED:
            raise ValueError(f'{fault}; evaluate the scheme under the "randomized" rule')
        raise ValueError(
            f"{fault}, and its beta is too small to count among so many pairs; to trace the "
            "trade-off, evaluate it at several values of epsilon"
        )

    def saved(self, result: Judged) -> dict[str, object]:
        return super().saved(result) | {"log2_cutoff": self.log2_cutoff}


def log2_beta(log2_ratios: Floats, rejected: int) -> float:
    """Estimate log2 beta from sorted ratios, if so many of the lowest are rejected."""
    return float(np.logaddexp2.reduce(-log2_ratios[rejected:])) - log2(len(log2_ratios))


def operating_point(
    log2_ratios: Floats, epsilon: float, rng: np.random.Generator
) -> OperatingPoint:
    """Return the strictest cutoff that the ratios show to keep alpha <= epsilon.

    Given the cutoff, the ratios above it are a fair sample of those that are accepted. So beta is
    (1 - alpha) / cutoff, times the mean of cutoff / L, which lies in [0, 1] and can be bet on.
    """
    log2_ratios = np.sort(log2_ratios)
    cut = order_statistics.cut(log2_ratios, epsilon, rng)
    terms = np.minimum(1, np.exp2(cut.cutoff - log2_ratios[cut.rank :]))
    once, risk = np.ones(len(terms)), RISK / 2  # each end of beta's interval has two factors
    least_alpha, most_alpha = cut.alpha_between(risk)
    low = (1 - most_alpha) * (1 - betting.upper_bound(1 - terms, once, risk))
    high = (1 - least_alpha) * betting.upper_bound(terms, once, risk)
    estimate = min(0.0, log2_beta(log2_ratios, cut.rank))
    return OperatingPoint(
        threshold=2.0 ** min(cut.cutoff, _LOG2_LARGEST),
        method=ImportanceSampling(cut.cutoff),
        boundary=cut.boundary,
        alpha=cut.alpha,
        log2_alpha=log2(cut.alpha),
        beta=2.0**estimate,
        log2_beta=estimate,
        samples=cut.samples,
        alpha_interval=cut.alpha_between(RISK),
        log2_beta_interval=(
            min(estimate, log2(low) - cut.cutoff),
            min(0.0, log2(high) - cut.cutoff),
        ),
        confidence=betting.CONFIDENCE,
    )
