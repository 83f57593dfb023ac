"""The list of all that a centre may see, with the likelihood ratios."""

from collections.abc import Callable

import numpy as np

from ..encoders import Flips, Outcomes
from ..engines.arrays import Floats

LEAST_CHANCE = 1e-280  # stands for a chance under H1 that has underflowed, so no ratio overflows


def listed(chances: Callable[[float], Floats], flips: Flips) -> Outcomes:
    """Make the list from the law of the outcome at a flip chance."""
    h0 = chances(flips[0])
    if flips[1] == 0.5:  # every outcome is equally likely under H1, as in Lemma 1
        return Outcomes(h0, h0)
    h1 = chances(flips[1])
    np.maximum(h1, LEAST_CHANCE, out=h1)
    return Outcomes(h0, np.divide(h0, h1, out=h1))
