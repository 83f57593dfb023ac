"""Searching for good real codes by simulated annealing on H = [I | A]."""

import math
from concurrent.futures import Executor
from typing import TYPE_CHECKING

import numpy as np

from .. import arguments
from ..arguments import Probability
from ..curves import roc
from ..linear_code import LinearCode, from_columns
from ..probabilities import MAX_WEIGHTS_LENGTH, type1_weights
from ..spectrum import Spectrum

if TYPE_CHECKING:
    from ..engines.counting.chains import Goal

MAX_CHECKS = 28  # a step then takes a fifth of a second, and each further check doubles that
_CHAINS = 12  # more would start from more places, and leave each fewer steps


def goal(n: int, k: int, p0: Probability, epsilon: Probability) -> "Goal":
    """Set up randomized beta as the objective. Sphere filling gives its floor."""
    from ..engines.counting import chains

    ideal = Spectrum.sphere_filling(n, k)
    # Randomizing joins the points of the ROC by lines. It starts from "always H1".
    weights = np.vstack([type1_weights(n, float(p0))[::-1], np.ones(n + 1)]) / 2 ** (n - k)
    betas = np.append(roc(ideal, p0).beta[::-1], 0)
    return chains.aim(n - k, weights, betas, float(epsilon), np.array(ideal.counts))


def search(
    n: int,
    k: int,
    p0: Probability,
    epsilon: Probability,
    *,
    seed: int = 0,
    steps: int = 120_000,
    executor: Executor | None = None,
) -> LinearCode:
    """Look for the real [n, k] code with the least randomized beta.

    This is the simulated annealing of Chapter 10. The code found depends on `seed`, `steps` and
    numpy's version, and not on where the chains run.

    Args:
        n: The length, up to 256.
        k: The bits sent, with n - k <= 28.
        p0: The chance of a flip under H0, below 1/2.
        epsilon: The largest allowed alpha.
        seed: Fixes the search.
        steps: How many spectra are tried in all, by twelve chains.
        executor: Takes the chains, which otherwise run on all cores.

    Returns:
        The best code found.

    >>> dht.search(7, 4, 0.05, 0.06, seed=1).spectrum()
    Spectrum(7, [1, 7])
    """
    n, k = arguments.size(arguments.whole("n", n, 1, MAX_WEIGHTS_LENGTH), k)
    arguments.whole("n - k, for a search,", n - k, 0, MAX_CHECKS)
    p0, epsilon = arguments.crossover(p0), arguments.level(epsilon)
    seed, steps = arguments.whole("seed", seed, 0), arguments.whole("steps", steps, 1)
    from ..engines.counting import chains

    rngs = [np.random.default_rng((seed, chain)) for chain in range(min(steps, _CHAINS))]
    starts = [rng.integers(2 ** (n - k), size=k) for rng in rngs]
    steps_each = math.ceil(steps / _CHAINS)
    best = chains.anneal(starts, rngs, steps_each, goal(n, k, p0, epsilon), executor)
    return from_columns(n, best.tolist())
