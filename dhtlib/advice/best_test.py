"""One answer to "what should I send?": codes and schemes compete, each under its best rule."""

from collections.abc import Iterator
from contextlib import suppress
from functools import partial

from .. import arguments
from ..arguments import Probability, Seed
from ..engines import batches
from ..engines.quantizing.leaders import MAX_CHECKS
from ..linear_code import LinearCode
from ..result import Result
from ..rules import sampling
from ..rules.evaluation import UnsoundBetaError, evaluate
from ..schemes.limits import MAX_TABLE_BITS
from ..spectrum import Spectrum
from . import atlas, recommendation, scheme_search, sums, trellis_codes

# Words that judge a sampled winner. More would tighten its threshold a little, and take longer.
_SAMPLES = 20_000
# Past so many bits, judging a band is slow, so fewer words do it. They must still be some times
# the fewest that epsilon needs: with a smaller margin, the threshold would be loose.
_LONG_BAND, _FEWER_SAMPLES, _MARGIN = 256, 10_000, 5
# Rough shares of the progress bar.
_STEPS_OF_SCHEMES, _STEPS_OF_CODES, _STEPS_OF_SAMPLES = 2, 1, 1
_MOST_READ = 8  # times the bits sent, as the longest trellis codes do


def _longest(bits: int) -> int:
    return min(max(_MOST_READ * bits, atlas.reach(bits)), arguments.MAX_LENGTH)


def _exact_codes(
    bits: int, p0: Probability, epsilon: Probability, p1: Probability
) -> Iterator[tuple[LinearCode, str]]:
    """Yield the best code, and each that is best up to a length whose words can be listed."""
    yield sums.best_exact(bits, _longest(bits), p0, epsilon, p1), "randomized"
    longest = min(MAX_TABLE_BITS, bits + MAX_CHECKS)
    while longest > bits:
        code = sums.best_exact(bits, longest, p0, epsilon, p1)
        yield code, "likelihood"
        longest = code.n - 1


def _samples_for_band(bits: int, epsilon: Probability) -> int:
    can_be_fewer = _MARGIN * sampling.fewest(float(epsilon)) <= _FEWER_SAMPLES
    return _FEWER_SAMPLES if bits > _LONG_BAND and can_be_fewer else _SAMPLES


def _trellis(
    bits: int, least: float, p0: Probability, epsilon: Probability, p1: Probability, seed: int
) -> LinearCode | None:
    """Return a trellis code that is foreseen to have a log2 beta below `least`, if there is one."""
    if sampling.fewest(float(epsilon)) > _SAMPLES:
        return None
    codes = trellis_codes.candidates(bits, _longest(bits), trellis_codes.DEFAULT_MEMORY)
    hopeful = (  # where even sphere filling loses, the code is not worth a sample
        code
        for code in codes
        if atlas.score(Spectrum.sphere_filling(code.n, bits), p0, epsilon, p1) < least
    )
    model = float(p0), float(p1), float(epsilon)
    return recommendation.best_sampled(hopeful, least, model, _SAMPLES, seed)


def recommend(
    bits: int,
    p0: Probability,
    epsilon: Probability,
    *,
    p1: Probability = 0.5,
    sensors: int = 1,
    seed: Seed = 0,
) -> Result:
    """Find what to send in so many bits, and design its test (Chapter 23).

    The codes of `best_code`, which may read 8 times the `bits`, compete with the schemes of
    `best_scheme`, and raw bits are among both. Each is judged under the best rule that we can run
    on it: the likelihood rule where that is possible, and otherwise the randomized one. The
    simpler wins a tie. The answer is the best that we found, and is not proved best.

    It is exact wherever it can be. Otherwise it is judged on 10,000 or 20,000 fresh samples, which
    did not choose it, and alpha <= epsilon with 99% confidence. Below epsilon = 0.0006 those are
    too few, and only exact designs compete. Past 1,024 bits, no banded syndrome does.

    Args:
        bits: The number of bits that each sensor sends, up to 14,000.
        p0: The chance of a flip under H0, below 1/2.
        epsilon: The largest allowed alpha.
        p1: The chance of a flip under H1, between p0 and 1. At 1/2, H1 is independence.
        sensors: 1 or 2, as in `Scheme`.
        seed: Fixes the search and the samples.

    Returns:
        A `Result`, ready for its ``scheme.send``, for `decide` and for `write_design`.

    >>> test = dht.recommend(3, p0=0.05, epsilon=0.06, p1=0.3)
    >>> test.rule, round(test.beta, 2)
    ('likelihood', 0.49)
    """
    bits = arguments.whole("bits", bits, 1, arguments.MAX_LENGTH)
    sensors = arguments.whole("sensors", sensors, 1, 2)
    (p0, p1), epsilon = arguments.hypotheses(p0, p1), arguments.level(epsilon)
    search_seed = arguments.seed(seed)
    judged = partial(evaluate, p0=p0, epsilon=epsilon, p1=p1)
    steps = _STEPS_OF_SCHEMES + _STEPS_OF_CODES + _STEPS_OF_SAMPLES
    with batches.progress("Searching", steps) as advance:
        scheme, band = scheme_search.search(bits, p0, epsilon, p1, sensors, search_seed)
        advance(_STEPS_OF_SCHEMES)
        rivals = [judged(scheme, rule="likelihood" if bits <= MAX_TABLE_BITS else "randomized")]
        if sensors == 1:
            rivals += [
                judged(code, rule=rule) for code, rule in _exact_codes(bits, p0, epsilon, p1)
            ]
        exact = min(rivals, key=lambda each: round(each.log2_beta, atlas.DIGITS))
        advance(_STEPS_OF_CODES)
        least, sampled = exact.log2_beta, None
        if band and band.log2_beta < least:
            samples = _samples_for_band(bits, epsilon)
            least = band.log2_beta
            sampled = partial(judged, band.scheme, rule="likelihood", samples=samples)
        if sensors == 1 and (code := _trellis(bits, least, p0, epsilon, p1, search_seed)):
            sampled = partial(judged, code, rule="randomized", samples=_SAMPLES)
        with suppress(UnsoundBetaError):  # then the exact design is the best that can be shown
            if sampled and (fresh := sampled(seed=seed)).log2_beta < exact.log2_beta:
                return fresh
    return exact
