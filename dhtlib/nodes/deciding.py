"""The decision centre of the paper's test."""

import warnings

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .. import arguments
from ..arguments import Seed
from ..display.remarks import Doubt
from ..encoders import Runnable
from ..result import Result


def scheme_of(result: Result) -> Runnable:
    """Return the scheme that a result runs on. Only a saved one may run in doubt."""
    if not isinstance(result, Result) or result.scheme is None:
        raise ValueError("running the test needs a real code; pass evaluate(code, p0, epsilon)")
    result.method.check_runs(result)
    if doubt := result.method.doubt(result):
        warnings.warn(" ".join(doubt.split()), Doubt, stacklevel=3)
    return result.scheme


def decide(result: Result, u: ArrayLike, y: ArrayLike, *, seed: Seed = None) -> NDArray[np.bool_]:
    """Be the decision centre: True where the message u and the word y suggest H0.

    Args:
        result: From `evaluate` on a code or a `Scheme`, with any rule.
        u: The messages, from the code's `quantize` or the scheme's `send`, with their
            bits on the last axis.
        y: The centre's words or, with two sensors, the second one's messages.
        seed: Fixes the coin of a randomized rule.

    Returns:
        A verdict for each pair.

    >>> code = dht.codes.repetition(5)
    >>> u = code.quantize([1, 1, 0, 1, 1])
    >>> dht.decide(dht.evaluate(code, 0.05, 0.2), u, [[1, 1, 0, 1, 0], [0] * 5]).tolist()
    [True, False]
    """
    scheme = scheme_of(result)
    inside, tied = result.method.sides(result, scheme, u, y)
    coin = arguments.generator(seed).random(np.shape(inside)) < result.boundary
    return np.asarray(inside | (tied & coin))
