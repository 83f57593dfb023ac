"""From a code and a promise to a keyed test that keeps it."""

from concurrent.futures import Executor

from numpy.typing import ArrayLike

from .. import arguments
from ..arguments import MAX_RECORD, Probability, Seed
from ..engines.quantizing import running
from ..linear_code import LinearCode
from ..rules import sampling
from . import promises, thresholds
from .design import KeyedDesign
from .law import Law
from .promises import Promise
from .words import MAX_BUCKETS, way_of


def _error_weights(
    code: LinearCode, samples: int | None, seed: int, executor: Executor | None
) -> tuple[int, ...]:
    if samples is not None:
        return tuple(running.sample(code.quantizer, code.n, samples, seed, executor).tolist())
    if not code.quantizer.exact:
        raise ValueError(
            f"the quantizer of {code}, {code.quantizer.name}, may miss the nearest codeword, so "
            "no spectrum gives its errors; pass samples=10000"
        )
    return code.spectrum(executor=executor).counts


def certified(
    code: LinearCode,
    buckets: int | None,
    promised: Promise,
    samples: int | None = None,
    seed: Seed = 0,
    executor: Executor | None = None,
    risk: float = thresholds.RISK,
) -> KeyedDesign:
    """Return the strictest test that keeps a promise. If sampled, it is false with this risk."""
    seed = arguments.seed(seed)
    if samples is not None:
        samples = promised.words_to_sample(sampling.check_samples(samples, promised.epsilon))
    weights = _error_weights(code, samples, seed, executor)
    law = Law(way_of(code.n, promised.length, buckets), weights)
    cut = promised.cut(law, weights if samples else None, seed, risk)
    return KeyedDesign(
        code=code,
        length=promised.length,
        epsilon=promised.epsilon,
        threshold=cut.threshold,
        boundary=cut.boundary,
        **promised.fields,
        samples=samples,
        error_weights=weights,
        buckets=buckets,
    )


def keyed_design(
    code: LinearCode,
    length: int,
    epsilon: Probability,
    *,
    within: int | None = None,
    related: ArrayLike | None = None,
    buckets: int | None = None,
    samples: int | None = None,
    seed: Seed = 0,
    executor: Executor | None = None,
) -> KeyedDesign:
    """Design the keyed test with this code, for records of `length` bits, up to 2^24.

    Each node picks n of its record's bits. With `buckets`, from n + 1 to 2^26, it folds the
    record instead, which tells nearer pairs apart. `best_design` chooses for you.

    Give one of two promises. With `within`, every pair that differs in at most so many bits
    is accepted with chance at least 1 - epsilon. With `related`, the distances of at least
    12 / epsilon independent related pairs, pairs like those are, with 99% confidence.

    The design is exact if the code's `quantize` is. Any other code needs `samples`, as in
    `evaluate`, and its promise then holds with 99% confidence. With `related`, the samples
    are rounded up to a whole number for each pair.

    Args:
        code: The [n, k] code that quantizes.
        length: The bits in a record.
        epsilon: The largest allowed chance of a miss.
        within: The promise for every pair up to this distance (Theorem 14.1).
        related: Or else the promise for pairs like those at these distances.
        buckets: Fold into so many, and do not pick.
        samples: Design the test from so many random words.
        seed: Fixes those words.
        executor: Takes the work, and does not change the result.

    Returns:
        A `KeyedDesign`.

    >>> design = dht.keyed_design(dht.codes.golay(), 1024, 0.06, within=80)
    >>> design
    Keyed test: 12 bits for each record of 1,024.
    It uses a [23,12] code, and the threshold 6.
    Any two records that differ in at most 80 bits are accepted
    with chance at least 0.94 over the key.
    Records that differ in 512 bits are accepted with chance 0.0155.
    >>> u = design.send([0] * 1024, key=7)
    >>> design.decide(u, [[0] * 1024, [1] * 1024], key=7).tolist()
    [True, False]
    """
    if not isinstance(code, LinearCode):
        raise TypeError(f"code must be a LinearCode, not {code!r:.60}{arguments.komm_hint(code)}")
    promised = promises.checked(length, epsilon, within, related)
    arguments.whole("k, the bits sent,", code.k, 1)
    if buckets is None:
        arguments.whole("length, which cannot be below n,", length, code.n, MAX_RECORD)
    else:
        buckets = arguments.whole("buckets, which must exceed n,", buckets, code.n + 1, MAX_BUCKETS)
    return certified(code, buckets, promised, samples, seed, executor)
