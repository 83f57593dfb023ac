"""Which code to use: the atlas, direct sums of its codes, and trellis codes."""

import warnings
from collections.abc import Iterable
from concurrent.futures import Executor

from .. import arguments
from ..arguments import Probability, Seed
from ..display.remarks import Note
from ..engines import batches
from ..engines.quantizing import running, trellises
from ..linear_code import LinearCode
from ..methods import doubt_of_beta
from ..rules import sampling
from ..spectrum import Spectrum
from . import atlas, sums, trellis_codes

USUAL_LENGTH = 4  # times k. Longer codes cost the sensor more bits and time, and gain little.

_MUCH_BETTER = 1.5  # bits between the best exact design and sphere filling, to earn a warning
# Words that rank each trellis code. More tell close ones apart, and short ones are closer.
_PILOT, _SHORT_PILOT = 512, 2048
_PILOT_SEEDS = 2**63  # those below are evaluate's, whose words must not be these


def usual_length(k: int) -> int:
    """Return the length up to which codes are compared, unless the user sets another."""
    return max(USUAL_LENGTH * k, atlas.reach(k))


def _pilot_size(code: LinearCode, samples: int) -> int:
    return min(samples, _SHORT_PILOT if code.k < trellis_codes.SHORT else _PILOT)


def pilot_weights(
    code: LinearCode, samples: int, seed: int, executor: Executor | None
) -> list[float]:
    """Foresee, from a smaller sample, how many of `samples` errors will have each weight."""
    pilot = _pilot_size(code, samples)
    counts = running.sample(code.quantizer, code.n, pilot, _PILOT_SEEDS + seed, executor)
    return [count * (samples / pilot) for count in counts.tolist()]


def _warn_of_gap(
    k: int, longest: int, score: float, p0: Probability, p1: Probability, epsilon: Probability
) -> None:
    """Say so if an exact design is far from what a sampled one might reach."""
    if longest <= atlas.reach(k):
        return
    ideal = Spectrum.sphere_filling(min(longest, USUAL_LENGTH * k), k)
    gap = score - atlas.score(ideal, p0, epsilon, p1)
    if gap > _MUCH_BETTER:
        warnings.warn(
            f"beyond the atlas, a sampled design may be much better: sphere filling has a beta "
            f"2^{gap:.1f} times smaller; pass samples=10000 (--samples 10000)",
            Note,
            stacklevel=4,
        )


def best_sampled(
    codes: Iterable[LinearCode],
    least: float,
    model: tuple[float, float, float],
    samples: int,
    seed: int,
    executor: Executor | None = None,
) -> LinearCode | None:
    """Return the code that is foreseen to have the least log2 beta, if that is below `least`.

    The `model` is p0, p1 and epsilon. A code whose beta a few samples would carry is dropped.
    """
    best = None
    for code in codes:
        weights = pilot_weights(code, samples, seed, executor)
        point = sampling.operating_point(code.n, weights, *model, coin=True)
        drawn = [weight * _pilot_size(code, samples) / samples for weight in weights]
        if point.log2_beta < least and not doubt_of_beta(code.n, drawn, model[1], point):
            best, least = code, point.log2_beta
    return best


def choose(
    k: int,
    max_length: int,
    p0: Probability,
    epsilon: Probability,
    samples: int | None,
    seed: Seed,
    executor: Executor | None = None,
    *,
    max_memory: int,
    p1: Probability = 0.5,
) -> tuple[LinearCode, bool]:
    """Return the best code, and whether its test must be designed from samples."""
    k = arguments.whole("k", k, 1, arguments.MAX_LENGTH)
    max_length = arguments.whole("max_length, which cannot be below k,", max_length, k)
    (p0, p1), epsilon = arguments.hypotheses(p0, p1), arguments.level(epsilon)
    max_memory = arguments.whole("max_memory", max_memory, 0, trellises.MAX_MEMORY)
    batches.check_executor(executor)
    longest = min(max_length, arguments.MAX_LENGTH)
    if samples is not None:
        samples, seed = sampling.check_samples(samples, float(epsilon)), arguments.seed(seed)
    best = sums.best_exact(k, longest, p0, epsilon, p1)
    least = atlas.score(best.spectrum(), p0, epsilon, p1)
    if samples is None:
        _warn_of_gap(k, longest, least, p0, p1, epsilon)
        return best, False
    codes = trellis_codes.candidates(k, longest, max_memory)
    model = float(p0), float(p1), float(epsilon)
    winner = best_sampled(codes, least, model, samples, arguments.seed(seed), executor)
    return winner or best, winner is not None


def warn_of_reach(k: int, max_length: int) -> None:
    """Say that lengths past the atlas were compared only through direct sums."""
    if max_length > atlas.reach(k):
        warnings.warn(
            f"max_length = {max_length} reaches beyond the atlas, which for k = {k} has lengths up "
            f"to {atlas.reach(k)}; past that, only direct sums were compared",
            Note,
            stacklevel=3,
        )


def best_code(
    k: int,
    max_length: int,
    p0: Probability,
    epsilon: Probability,
    *,
    p1: Probability = 0.5,
    samples: int | None = None,
    seed: Seed = 0,
    executor: Executor | None = None,
    max_memory: int = trellis_codes.DEFAULT_MEMORY,
) -> LinearCode:
    """Return the best known code that sends k bits and reads at most `max_length`.

    The atlas, and direct sums of its codes, Hamming codes and raw bits, are ranked by
    randomized beta (Chapter 10), so judge the answer with ``rule="randomized"``. The shorter wins
    a tie, and a code whose beta would rest on a few samples is dropped. A UserWarning tells of
    lengths that the atlas does not hold, and of much to be gained by sampling. All these codes
    were found for p1 = 1/2. `recommend` lets schemes compete too, and designs the test.

    Args:
        k: The number of bits sent.
        max_length: The most bits that the sensor may read.
        p0: The chance of a flip under H0, below 1/2.
        epsilon: The largest allowed alpha.
        p1: The chance of a flip under H1, between p0 and 1.
        samples: Let trellis codes compete too. Design the winner's test with
            ``evaluate(code, ..., "randomized", samples=samples)``, which draws fresh words.
        seed: Fixes the words that rank the trellis codes.
        executor: Takes the sampling, and does not change the result.
        max_memory: Limits their memory, and can be up to 18. Each further 2 makes the sensor's
            work about four times longer, and for large k adds to the gain.

    Returns:
        The code.

    >>> dht.best_code(12, 24, 0.05, 0.06)
    <[23,12] linear code>
    """
    code, _ = choose(
        k, max_length, p0, epsilon, samples, seed, executor, max_memory=max_memory, p1=p1
    )
    if samples is None:
        warn_of_reach(k, max_length)
    return code
