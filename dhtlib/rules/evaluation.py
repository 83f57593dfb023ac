"""Choosing the decision rule that has the least beta with alpha <= epsilon."""

from concurrent.futures import Executor

import numpy as np

from .. import arguments, encoders, threshold
from ..arguments import Probability, Seed
from ..encoders import Encoder
from ..engines import batches
from ..linear_code import LinearCode
from ..methods import OperatingPoint
from ..result import RULES, Result, build
from ..schemes.scheme import Coded
from ..spectrum import Spectrum
from . import importance_sampling, likelihood, monte_carlo, randomized, sampling

_COINS = 2  # names the stream of a seed that breaks ties. Those of H0 and H1 are 0 and 1.


class UnsoundBetaError(ValueError):
    """A few samples carry beta, so its estimate may be far too small."""


def _exactly(
    encoder: Encoder, p0: Probability, p1: Probability, epsilon: Probability, rule: str
) -> OperatingPoint:
    """Hand the two laws to the rule."""
    if RULES[rule].by_distance:
        choose = randomized.operating_point if RULES[rule].coin else threshold.operating_point
        return choose(encoder.distance_law(p0), encoder.distance_law(p1), epsilon)
    return likelihood.operating_point(encoder.outcomes((float(p0), float(p1))), epsilon)


def _by_sample(
    encoder: Encoder,
    flips: tuple[float, float],
    epsilon: float,
    rule: str,
    samples: int,
    seed: int,
    executor: Executor | None,
) -> tuple[OperatingPoint, tuple[int, ...]]:
    """Hand a sample to the rule. Return the weights of its quantization errors too."""
    n, coin, rng = encoder.size[0], RULES[rule].coin, np.random.default_rng([seed, _COINS])
    if not RULES[rule].by_distance:
        ratios = encoder.sample_ratios(flips, samples, seed, executor)
        all_of_weight_0 = (samples,)  # since nothing is quantized
        return importance_sampling.operating_point(ratios, epsilon, rng), all_of_weight_0
    weights, distances = encoder.sample(flips, samples, seed, executor)
    if distances is None:
        return sampling.operating_point(n, weights, *flips, epsilon, coin=coin), weights
    return monte_carlo.operating_point(n, *distances, epsilon, rng, coin=coin), weights


def evaluate(
    code_or_spectrum: LinearCode | Spectrum | Encoder,
    p0: Probability,
    epsilon: Probability,
    rule: str = "threshold",
    *,
    p1: Probability = 0.5,
    samples: int | None = None,
    seed: Seed = 0,
    executor: Executor | None = None,
) -> Result:
    """Design the test for a quantizer, by the Neyman-Pearson criterion (Definition 1.1).

    There are three rules.

    - "threshold", the paper's: accept H0 up to the least distance that keeps
      alpha <= epsilon.
    - "randomized": toss a coin at that distance, so that alpha = epsilon (Definition 9.1).
    - "likelihood": the Neyman-Pearson test for the code's own `leaders`, with one
      coin for all words at the cutoff (Theorem 9.2). It needs a scheme, or a code with n <= 26.

    With `samples`, the size has no such limits, and alpha <= epsilon with 99% confidence.

    - For a plain code, under the first two rules, beta is still exact at p1 = 1/2, and
      otherwise an estimate (Chapter 12). If a few samples carry it, a ValueError says so.
    - For bins or two sensors, under the first two rules, beta is counted among as many pairs
      under H1. If fewer than ten are accepted, a ValueError gives the bound that they show.
    - For raw bits or a plain syndrome, under the likelihood rule, beta is weighed by the exact
      ratio, however small it is (Theorem 20.2).

    Args:
        code_or_spectrum: The quantizer: a code, a spectrum, or a `Scheme`.
        p0: The chance of a flip under H0, below 1/2.
        epsilon: The largest allowed alpha.
        rule: One of the three above.
        p1: The chance of a flip under H1, between p0 and 1. At 1/2, H1 is independence.
        samples: Design the test from so many random words, at least 12 / epsilon.
        seed: Fixes those words.
        executor: Takes the sampling, or the count of a spectrum, and does not change the result.
            A UserWarning tells if a scheme's samples do not use it.

    Returns:
        A `Result`, with the rule's threshold and both errors.

    >>> dht.evaluate(dht.Spectrum(7, [1, 7]), 0.05, 0.06, rule="randomized")
    code                [7,4]
    spectrum            1, 7
    p0, epsilon         0.05, 0.06
    covering radius     1
    threshold           2
    chance of H0 at it  0.838548
    alpha               0.06
    beta                0.200074
    """
    (p0, p1), epsilon = arguments.hypotheses(p0, p1), arguments.level(epsilon)
    arguments.choice("rule", rule, list(RULES))
    batches.check_executor(executor)
    given = code_or_spectrum
    encoder = Coded(given) if isinstance(given, LinearCode) else encoders.of(given)
    if samples is None:
        encoder.check_exact(RULES[rule].by_distance)
        spectrum = encoder.spectrum(executor)
        weights = spectrum.counts if spectrum else ()
        point = _exactly(encoder, p0, p1, epsilon, rule)
    else:
        samples, seed = sampling.check_samples(samples, float(epsilon)), arguments.seed(seed)
        flips, spectrum = (float(p0), float(p1)), None
        point, weights = _by_sample(encoder, flips, float(epsilon), rule, samples, seed, executor)
    result = build(
        point,
        encoder,
        spectrum=spectrum,
        error_weights=weights,
        p0=float(p0),
        p1=float(p1),
        epsilon=float(epsilon),
        rule=rule,
        quantizer=encoder.code.quantizer.name if encoder.code and samples else None,
    )
    if doubt := result.method.doubt(result):
        raise UnsoundBetaError(
            f"{' '.join(doubt.split())} Leave samples (--samples) out if the code has an exact "
            "spectrum. Or design at p1 = 0.5, where beta is exact: the threshold is the same"
        )
    return result
