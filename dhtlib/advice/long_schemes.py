"""Folds and banded syndromes, for more bits than a whole table of cosets can hold (Chapter 20)."""

import math
from itertools import count
from typing import NamedTuple

import numpy as np

from .. import arguments, codes
from ..asymptotics import divergence, entropy
from ..engines import batches
from ..engines.sliding import bands, running
from ..engines.sliding.trellis import Trellis, folded
from ..linear_code import LinearCode
from ..rules import importance_sampling, sampling
from ..rules.evaluation import evaluate
from ..schemes import limits
from ..schemes.scheme import Scheme
from ..spectrum import Spectrum
from . import atlas

_SATURATED = 7  # times 1 / p1 bits, a sum differs under H1 within a millionth of half the time

# Each of these trades time for a better band. Narrow bands are quick, and choose the shape.
_SHARES_OF_FOLD = (0.2, 0.33, 0.45, 0.6)  # of the best plain fold: how much a band folds first
_SHARES_OF_LENGTH = (0.87, 0.91, 0.94, 0.96, 0.98, 1, 1.03)  # of the long run's best length
_ROUNDS = ((8, 1, 5), (10, 4, 1))  # the window, the multiple of the samples, and the shapes kept
_WINDOW = 14  # of the band that is returned. Each further 1 doubles the centre's work.
_PILOT_MISSES, _FEWEST_SAMPLES, _MOST_SAMPLES = 240, 1000, 20_000  # the first is samples x epsilon
_LEVELS = np.linspace(0.5, 1.5, 11)  # times epsilon. A mean over them is steadier than one.
# Flips under H1, on average in the longest word. With fewer, all schemes have one beta to 9 digits.
_FEWEST_FLIPS = 1e-9
_SEARCH_SEEDS = 2**63  # those below are evaluate's, whose samples must not be these


class Fold(NamedTuple):
    """The sums of each `size` bits in a row, and their exact log2 beta."""

    size: int
    log2_beta: float


class Band(NamedTuple):
    """A banded syndrome, with its log2 beta on a fresh sample, and that figure's upper bound."""

    scheme: Scheme
    log2_beta: float
    at_most: float


class _Shape(NamedTuple):
    fold: int
    columns: int


def _of_sums(flips: running.Flips, size: int) -> running.Flips:
    """Return the chances that a sum of so many bits differs."""
    return float(folded(flips[0], size)[1]), float(folded(flips[1], size)[1])


def best_fold(bits: int, flips: running.Flips, epsilon: float) -> Fold:
    """Try each size of fold. The size 1 is raw bits, which for p1 >= 1/2 no fold beats."""
    fitting = arguments.MAX_LENGTH // bits
    largest = math.ceil(min(fitting, _SATURATED / flips[1])) if flips[1] < 0.5 else 1
    folds = []
    for size in range(1, largest + 1):
        p0, p1 = flips if size == 1 else _of_sums(flips, size)
        if p0 < min(p1, 0.5):  # or else rounding has left nothing to tell apart
            result = evaluate(Spectrum(bits, [1]), p0, epsilon, "randomized", p1=p1)
            folds.append(Fold(size, result.log2_beta))
    return min(folds, key=lambda fold: round(fold.log2_beta, atlas.DIGITS))


def folding(bits: int, size: int, sensors: int) -> Scheme:
    """Return the scheme that sends so many sums."""
    bins = codes.banded(bits * size, bits, window=1) if size > 1 else None
    return Scheme(codes.uncoded(bits * size), bins, sensors)


def side_by_side(first: Scheme, second: Scheme) -> Scheme | None:
    """Return the scheme that sends what both do, or None if it could not be judged exactly."""
    from scipy.linalg import block_diag

    code, bins = codes.direct_sum(first.code, second.code), None
    if first.bins or second.bins:
        checks = [s.bins.parity_check if s.bins else np.eye(s.bits) for s in (first, second)]
        bins = LinearCode.from_parity_check(block_diag(*checks))
    if limits.why_not_exact(code, bins, first.sensors):
        return None
    return Scheme(code, bins, first.sensors)


def _shapes(bits: int, flips: running.Flips, fold: Fold) -> list[_Shape]:
    """List lengths near the long run's best, where each column takes H(p0) + D(p0 || p1) bits."""
    found = set()
    for size in {max(1, round(share * fold.size)) for share in _SHARES_OF_FOLD}:
        p0, p1 = _of_sums(flips, size)
        best = bits / (entropy(p0) + divergence(p0, p1))
        for share in _SHARES_OF_LENGTH:
            columns = min(max(bits + 1, round(share * best)), arguments.MAX_LENGTH // size)
            found.add(_Shape(size, columns))
    return sorted(found)


def _centred(n: int, bits: int, window: int, fold: int, seed: int) -> LinearCode:
    """Cut half a window off each end of a band. That wastes fewer checks than cutting one end."""
    rows = slice(window // 2, window // 2 + bits)
    drawn = (bands.band(n, bits, window, fold, each)[rows] for each in count(seed))
    return next(code for code in map(LinearCode.from_parity_check, drawn) if code.k == n - bits)


def best_band(
    bits: int, flips: running.Flips, epsilon: float, fold: Fold, sensors: int, seed: int
) -> Band | None:
    """Return the best banded syndrome that we find.

    Return None where bands cannot help, or where epsilon is too small to sample.
    """
    can_help = _FEWEST_FLIPS / arguments.MAX_LENGTH < flips[1] < 0.5
    if not can_help or sampling.fewest(epsilon) > _MOST_SAMPLES:
        return None
    pilot = min(max(_FEWEST_SAMPLES, math.ceil(_PILOT_MISSES / epsilon)), _MOST_SAMPLES)
    seeds = count(_SEARCH_SEEDS + seed)

    def log2_ratios(shape: _Shape, window: int, samples: int) -> np.ndarray:
        """Sample a band on its columns, whose bits are the sums."""
        table = Trellis(_centred(shape.columns, bits, window, 1, seed).parity_check)
        of_sums = _of_sums(flips, shape.fold)
        return running.sample_ratios(table, shape.columns, of_sums, samples, next(seeds), None)

    shapes = _shapes(bits, flips, fold)
    with batches.progress("Searching", len(_ROUNDS) + 1) as advance:
        for window, multiple, kept in _ROUNDS:
            scores = {}
            for shape in shapes:
                ratios = np.sort(log2_ratios(shape, window, multiple * pilot))
                ranks = np.minimum(_LEVELS * epsilon * len(ratios), len(ratios) - 1).astype(int)
                betas = [importance_sampling.log2_beta(ratios, rank) for rank in ranks.tolist()]
                scores[shape] = round(float(np.mean(betas)), atlas.DIGITS)
                advance(1 / len(shapes))
            shapes = sorted(scores, key=scores.__getitem__)[:kept]
        fresh = log2_ratios(shapes[0], _WINDOW, pilot)
    judged = importance_sampling.operating_point(fresh, epsilon, np.random.default_rng(next(seeds)))
    assert judged.log2_beta_interval is not None
    n = shapes[0].fold * shapes[0].columns
    bins = _centred(n, bits, _WINDOW, shapes[0].fold, seed)
    scheme = Scheme(codes.uncoded(n), bins, sensors)
    return Band(scheme, judged.log2_beta, judged.log2_beta_interval[1])
