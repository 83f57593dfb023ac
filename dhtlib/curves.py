"""Both errors at every threshold: the receiver operating characteristic, or ROC."""

from dataclasses import dataclass

import numpy as np

from . import arguments, encoders
from .arguments import Probability
from .encoders import Encoder
from .engines.arrays import Floats
from .linear_code import LinearCode
from .result import Result
from .spectrum import Spectrum


@dataclass(frozen=True, eq=False)
class Roc:
    """Both error probabilities at the thresholds 0..n, as arrays. NaN marks where a sample ends."""

    alpha: Floats
    """The type I errors."""
    beta: Floats
    """The type II errors."""
    log2_alpha: Floats
    """Their logarithms, which never underflow."""
    log2_beta: Floats
    """Their logarithms, which never underflow."""


def _of_result(result: Result) -> Roc:
    (h0, h1), has_alpha, has_beta = result.method.curve(result)
    alpha, log2_alpha = np.where(has_alpha, [h0.above, h0.log2_above], np.nan)
    beta, log2_beta = np.where(has_beta, [h1.within, h1.log2_within], np.nan)
    return Roc(alpha, beta, log2_alpha, log2_beta)


def roc(
    spectrum: Spectrum | LinearCode | Encoder | Result,
    p0: Probability | None = None,
    *,
    p1: Probability | None = None,
) -> Roc:
    """Return the receiver operating characteristic of the distance test (Theorem 3.1).

    Args:
        spectrum: The quantizer: a spectrum, a code, or a `Scheme`. Or a `Result` of a rule on
            the distance, which brings its own p0 and p1. If that is sampled, so is the curve,
            and an error is NaN at the thresholds that its samples do not reach.
        p0: The chance of a flip under H0, below 1/2.
        p1: The chance of a flip under H1, between p0 and 1. By default it is 1/2: independence.

    Returns:
        A `Roc`, with both errors at each threshold from 0 to n.

    >>> dht.roc(dht.Spectrum(3, [1, 3]), 0.1).beta.tolist()
    [0.125, 0.5, 0.875, 1.0]
    """
    if isinstance(spectrum, Result):
        for name, given, own in [("p0", p0, spectrum.p0), ("p1", p1, spectrum.p1)]:
            if given is not None and float(arguments.probability(name, given)) != own:
                raise ValueError(f"the result has {name} = {own}, not {given}; leave {name} out")
        return _of_result(spectrum)
    flips = arguments.hypotheses(p0, 0.5 if p1 is None else p1)
    h0, h1 = map(encoders.of(spectrum).distance_law, flips)
    return Roc(h0.above, h1.within, h0.log2_above, h1.log2_within)
