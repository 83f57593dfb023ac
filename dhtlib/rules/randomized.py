"""The paper's rule with a coin at the threshold, so that alpha = epsilon."""

import math

from ..arguments import Probability
from ..laws import DistanceLaw, log2
from ..methods import ExactDistance, OperatingPoint
from ..threshold import least_threshold


def operating_point(h0: DistanceLaw, h1: DistanceLaw, epsilon: Probability) -> OperatingPoint:
    """Accept at the threshold t with chance (alpha(t - 1) - epsilon) / P(distance = t)."""
    t = least_threshold(h0, epsilon)
    # All in logarithms, with alpha(t - 1) - epsilon = alpha(t - 1) (1 - epsilon / alpha(t - 1)).
    log2_before = h0.log2_above[t - 1] if t > 0 else 0.0
    log2_ratio = min(0, log2(epsilon) - log2_before)
    log2_excess = log2_before + log2(-math.expm1(log2_ratio * math.log(2)))
    boundary = float(2 ** min(0, log2_excess - h0.log2_chances[t]))
    beta, log2_beta = h1.accepted(t, boundary)
    return OperatingPoint(
        method=ExactDistance(),
        threshold=t,
        boundary=boundary,
        alpha=float(epsilon),
        log2_alpha=log2(epsilon),
        beta=beta,
        log2_beta=log2_beta,
    )
