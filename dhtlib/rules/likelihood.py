"""The Neyman-Pearson test on all that the centre sees, and not on the distance alone."""

import numpy as np

from ..arguments import Probability
from ..encoders import Outcomes
from ..laws import log2
from ..methods import RATIO_TIE, ExactRatio, OperatingPoint
from ..schemes.outcomes import LEAST_CHANCE

_BITS_BELOW_GRADE = 44  # of a float's 64. Fewer would make more grades, with less to sort in each.
_DOUBT = 1e-7  # how far rounding may move a sum of all the outcomes, relatively


def _lumped(seen: Outcomes, budget: float) -> Outcomes:
    """Sort the outcomes near the cutoff by ratio, and lump all others into a first and a last.

    That spares sorting them all. A positive float's leading bits grade it by size.
    """
    grades = seen.ratios.view(np.int64) >> _BITS_BELOW_GRADE
    spent = np.bincount(grades, seen.h0).cumsum()
    low, high = np.searchsorted(spent, [budget * (1 - _DOUBT), budget * (1 + _DOUBT)])
    below, above = grades < low - 1, grades > high + 1  # a tie may reach into the next grade
    del grades  # which is as large as a table
    near = np.flatnonzero(~(below | above))
    near = near[np.argsort(seen.ratios[near])]
    h0, ratios = np.r_[seen.h0[below].sum(), seen.h0[near]], np.r_[0, seen.ratios[near]]
    if not above.any():
        return Outcomes(h0, ratios)
    h0_above = seen.h0[above]
    total = h0_above.sum()
    h1_above = np.divide(h0_above, seen.ratios[above], out=h0_above)
    return Outcomes(np.r_[h0, total], np.r_[ratios, total / h1_above.sum()])


def operating_point(seen: Outcomes, epsilon: Probability) -> OperatingPoint:
    """Reject the outcomes of the lowest ratios, until their chance under H0 is epsilon."""
    count = len(seen.h0)
    budget = float(epsilon) * count
    if seen.h0 is seen.ratios:
        h0 = ratios = np.sort(seen.ratios)
    else:
        h0, ratios = _lumped(seen, budget)
    affordable = int(np.searchsorted(h0.cumsum(), budget, side="right"))
    cutoff = float(ratios[min(affordable, len(ratios) - 1)])
    first_tied = int(np.searchsorted(ratios, cutoff * (1 - RATIO_TIE)))
    first_above = int(np.searchsorted(ratios, cutoff * (1 + RATIO_TIE), side="right"))
    tied, above = slice(first_tied, first_above), slice(first_above, None)
    boundary = float(np.clip(1 - (budget - h0[:first_tied].sum()) / h0[tied].sum(), 0, 1))
    h1_tied, h1_above = ((h0[part] / ratios[part]).sum() for part in (tied, above))
    beta = float(h1_above + boundary * h1_tied) / count
    if beta < LEAST_CHANCE / RATIO_TIE:  # the stand-ins may then make up much of it
        raise ValueError(
            f"beta is below {LEAST_CHANCE / RATIO_TIE:.0e}, which is too small for the likelihood "
            "rule's table; use the randomized rule or, for a plain syndrome, samples= (--samples)"
        )
    return OperatingPoint(
        method=ExactRatio(),
        threshold=cutoff,
        boundary=boundary,
        alpha=float(epsilon),
        log2_alpha=log2(epsilon),
        beta=beta,
        log2_beta=log2(beta),
    )
