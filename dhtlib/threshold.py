"""The paper's rule: accept H0 up to the least distance that keeps alpha <= epsilon."""

import numpy as np

from .arguments import Probability
from .laws import DistanceLaw, log2
from .methods import ExactDistance, OperatingPoint

# Of log2 alpha: a threshold that misses the level by more is not worth a closer look.
_CLEAR_MISS = 1e-6


def least_threshold(h0: DistanceLaw, epsilon: Probability) -> int:
    """Find the first threshold whose alpha is within epsilon. At the last one, alpha is 0."""
    candidates: list[int] = np.flatnonzero(h0.log2_above <= log2(epsilon) + _CLEAR_MISS).tolist()
    return next(t for t in candidates if h0.meets_level(t, epsilon))


def at_threshold(t: int, h0: DistanceLaw, h1: DistanceLaw, epsilon: Probability) -> OperatingPoint:
    """Return the errors at a threshold that is known to meet the level."""
    beta, log2_beta = h1.accepted(t, boundary=1)
    return OperatingPoint(
        method=ExactDistance(),
        threshold=t,
        boundary=1.0,
        alpha=min(float(epsilon), float(h0.above[t])),  # rounding may have put it above
        log2_alpha=min(log2(epsilon), float(h0.log2_above[t])),
        beta=beta,
        log2_beta=log2_beta,
    )


def operating_point(h0: DistanceLaw, h1: DistanceLaw, epsilon: Probability) -> OperatingPoint:
    """Accept up to the least threshold, as the paper does."""
    return at_threshold(least_threshold(h0, epsilon), h0, h1, epsilon)
