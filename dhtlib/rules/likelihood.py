"""The Neyman-Pearson test on all that the centre sees, and not on the distance alone."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ..arguments import Probability
from ..encoders import Encoder
from ..engines.arrays import Floats
from ..laws import log2
from ..threshold import OperatingPoint

_TIE = 1e-12  # ratios this close, relatively, are equal but for rounding
_LEAST = 1e-280  # stands for a chance under H1 that has underflowed, so that no ratio overflows
_BITS_BELOW_GRADE = 44  # of a float's 64. Fewer would make more grades, with less to sort in each.
_DOUBT = 1e-7  # how far rounding may move a sum of all the outcomes, relatively


class Outcomes(NamedTuple):
    """What the centre may see. Chances are relative to a uniform law, so their mean is 1."""

    h0: Floats  # the chance of each outcome under H0
    ratios: Floats  # that, over its chance under H1. Against independence it is the same array.


@lru_cache(maxsize=1)  # so that `decide` need not work them out again
def outcomes(encoder: Encoder, p0: float, p1: float) -> Outcomes:
    """Return the chance and the ratio of each outcome. For a plain code, those are the words Z."""
    h0 = encoder.chances(p0)
    if p1 == 0.5:  # every outcome is equally likely under H1, as in Lemma 1
        return Outcomes(h0, h0)
    h1 = encoder.chances(p1)
    np.maximum(h1, _LEAST, out=h1)
    return Outcomes(h0, np.divide(h0, h1, out=h1))


def sides(values: Floats, cutoff: float) -> tuple[np.ndarray, np.ndarray]:
    """Mark the ratios that are above the cutoff, and those that tie with it."""
    above = values > cutoff * (1 + _TIE)
    return above, ~above & (values >= cutoff * (1 - _TIE))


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
    first_tied = int(np.searchsorted(ratios, cutoff * (1 - _TIE)))
    first_above = int(np.searchsorted(ratios, cutoff * (1 + _TIE), side="right"))
    tied, above = slice(first_tied, first_above), slice(first_above, None)
    boundary = float(np.clip(1 - (budget - h0[:first_tied].sum()) / h0[tied].sum(), 0, 1))
    h1_tied, h1_above = ((h0[part] / ratios[part]).sum() for part in (tied, above))
    beta = float(h1_above + boundary * h1_tied) / count
    if beta < _LEAST / _TIE:  # the stand-ins may then make up much of it
        raise ValueError(
            f"beta is below {_LEAST / _TIE:.0e}, which is too small for the likelihood rule's "
            "table; use the randomized rule or, for a plain syndrome, samples= (--samples)"
        )
    return OperatingPoint(
        threshold=cutoff,
        boundary=boundary,
        alpha=float(epsilon),
        log2_alpha=log2(epsilon),
        beta=beta,
        log2_beta=log2(beta),
    )
