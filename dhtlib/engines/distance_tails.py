"""The chance that the centre's distance is at most D, for any records' distance d and any D.

For picking, a number m of the picked bits differ. For folding, m differences land in kept
buckets. Either way, the law of D is a mixture over m of the rows of one table. The chances here
are good to 1e-7 or better, which serves a confidence range, and not a tiny beta.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .arrays import Floats, Integers
from .compiler import compiled

_NEGLIGIBLE = 1e-10  # of the largest term of a law. Keeping smaller ones would only take longer.
# A fold's steps are followed this many standard deviations past their mean, and some steps more,
# which a small mean needs. More would take longer, and fewer would drop more of the tail.
_DEVIATIONS, _SPARE_STEPS = 7, 30
_BAND = 3.2  # times sqrt(n), on each side of the mean. Hoeffding's bound beyond it is e^-20.
_MOST_DOUBLES = 1 << 24  # a larger table is kept in single precision, to halve its memory


class Mixture(NamedTuple):
    """Row m of `within` holds P(distance <= D | m) for a band of D, which begins at starts[m]."""

    n: int
    length: int
    buckets: int  # or 0, for picking
    starts: Integers
    within: NDArray[np.floating]


@compiled
def _hypergeometric(places: int, marked: int, drawn: int, terms: Floats) -> tuple[int, int]:
    """Write the law of the marked places that are drawn into terms[first:stop]. Return both."""
    neither = places - marked - drawn
    first = last = (marked + 1) * (drawn + 1) // (places + 2)  # the mode
    terms[first] = 1
    while last < min(marked, drawn) and terms[last] > _NEGLIGIBLE:
        ratio = (marked - last) * (drawn - last) / ((last + 1) * (neither + last + 1))
        terms[last + 1] = terms[last] * ratio
        last += 1
    while first > max(0, -neither) and terms[first] > _NEGLIGIBLE:
        ratio = first * (neither + first) / ((marked - first + 1) * (drawn - first + 1))
        terms[first - 1] = terms[first] * ratio
        first -= 1
    return first, last + 1


@compiled
def _binomial(trials: int, p: float, terms: Floats) -> tuple[int, int]:
    """Write the binomial law into terms[first:stop], likewise up to a factor. Return both."""
    first = last = min(trials, int((trials + 1) * p))
    terms[first], odds = 1, p / (1 - p)
    while last < min(trials, len(terms) - 1) and terms[last] > _NEGLIGIBLE:
        terms[last + 1] = terms[last] * (odds * (trials - last) / (last + 1))
        last += 1
    while first > 0 and terms[first] > _NEGLIGIBLE:
        terms[first - 1] = terms[first] * (first / (odds * (trials - first + 1)))
        first -= 1
    return first, last + 1


@compiled
def _accumulate(law: Floats, row: NDArray[np.floating]) -> None:
    running, scale = 0.0, 1 / law.sum()
    for j in range(len(row)):
        running += law[j]
        row[j] = running * scale


@compiled
def _fill_for_picking(mixture: Mixture, weights: Integers, shares: Floats) -> None:
    """With m flips, of which h fall on the ones of an error of weight i, D is i + m - 2 h."""
    n, width = mixture.n, mixture.within.shape[1]
    law, hits = np.zeros(n + 1), np.empty(n + 1)
    for m in range(n // 2 + 1):
        law[:] = 0
        for at, i in enumerate(weights):
            first, stop = _hypergeometric(n, i, m, hits)
            scale = shares[at] / hits[first:stop].sum()
            for h in range(first, stop):
                law[i + m - 2 * h] += scale * hits[h]
        start, mirrored = mixture.starts[m], mixture.starts[n - m]
        _accumulate(law[start : start + width], mixture.within[m])
        # Flipping all the other places instead turns D into n - D.
        _accumulate(law[::-1][mirrored : mirrored + width].copy(), mixture.within[n - m])


@compiled
def _fill_for_folding(mixture: Mixture, weights: Integers, shares: Floats) -> None:
    """Start Ehrenfest's chain from the error's weight, and take one step for each row."""
    n, width = mixture.n, mixture.within.shape[1]
    law, after = np.zeros(n + 3), np.zeros(n + 3)  # entry D + 1 is of D
    for at, i in enumerate(weights):
        law[i + 1] = shares[at]
    up, down = (n + 1 - np.arange(n + 1)) / n, (1 + np.arange(n + 1)) / n  # the chances of arriving
    for m, start in enumerate(mixture.starts):
        if m:
            below, above, band = law[start:], law[start + 2 :], after[start + 1 :]
            rising, falling = up[start:], down[start:]
            for j in range(width):
                band[j] = below[j] * rising[j] + above[j] * falling[j]
            law, after = after, law
        _accumulate(law[start + 1 : start + 1 + width], mixture.within[m])


def tabulate(
    n: int, length: int, buckets: int, reach: int, weights: Integers, shares: Floats
) -> Mixture:
    """Tabulate enough rows for the distances up to `reach`, for errors of these weights."""
    weights, shares = weights[shares > _NEGLIGIBLE], shares[shares > _NEGLIGIBLE]
    if buckets:
        mean = reach * n / buckets
        most = math.ceil(mean + _DEVIATIONS * math.sqrt(mean) + _SPARE_STEPS)
        steps = np.arange(min(reach, most) + 1)
        agreement = (1 - 2 / n) ** steps
    else:
        agreement = 1 - 2 * np.arange(n + 1) / n
    middle, spread = (weights[0] + weights[-1]) / 2, weights[-1] - weights[0]
    width = min(n + 1, spread + 2 * math.ceil(_BAND * math.sqrt(n)) + 2)
    centres = n / 2 + (middle - n / 2) * agreement
    starts = np.clip((centres - width / 2).round().astype(np.int64), 0, n + 1 - width)
    kind = np.float64 if len(starts) * width <= _MOST_DOUBLES else np.float32
    mixture = Mixture(n, length, buckets, starts, np.empty((len(starts), width), kind))
    (_fill_for_folding if buckets else _fill_for_picking)(mixture, weights, shares)
    return mixture


@compiled
def _steps(mixture: Mixture, d: int, terms: Floats) -> tuple[int, int]:
    """Write the law of m into terms[first:stop], up to a factor. Return both."""
    if mixture.buckets:
        return _binomial(d, mixture.n / mixture.buckets, terms)
    return _hypergeometric(mixture.length, d, mixture.n, terms)


@compiled
def _mixed(mixture: Mixture, terms: Floats, first: int, stop: int, seen: int) -> float:
    total, within, width = 0.0, 0.0, mixture.within.shape[1]
    for m in range(first, stop):
        place = seen - mixture.starts[m]
        total += terms[m]
        if place >= 0:
            within += terms[m] * (mixture.within[m, place] if place < width else 1.0)
    return within / total


@compiled
def quantiles(mixture: Mixture, distances: Integers, level: float) -> Integers:
    """Return, for each d, the least D with P(distance <= D) above the level."""
    found, terms = np.empty(len(distances), np.int64), np.empty(len(mixture.starts))
    for at, d in enumerate(distances):
        first, stop = _steps(mixture, d, terms)
        below, above = -1, mixture.n
        while above - below > 1:
            middle = (below + above) // 2
            if _mixed(mixture, terms, first, stop, middle) > level:
                above = middle
            else:
                below = middle
        found[at] = above
    return found


@compiled
def crossings(
    mixture: Mixture, seen: Integers, nearer: Integers, further: Integers, level: float
) -> Integers:
    """Find, for each D seen, the last d at which P(distance <= D) is above the level.

    It is above the level at the `nearer` distance, and not at the `further` one.
    """
    found, terms = np.empty(len(seen), np.int64), np.empty(len(mixture.starts))
    for at in range(len(seen)):
        near, far = nearer[at], further[at]
        while far - near > 1:
            middle = (near + far) // 2
            first, stop = _steps(mixture, middle, terms)
            if _mixed(mixture, terms, first, stop, seen[at]) > level:
                near = middle
            else:
                far = middle
        found[at] = near
    return found
