"""Running a quantizer: on a sensor's words for their messages, and on random ones for errors."""

from collections.abc import Callable
from concurrent.futures import Executor
from functools import partial

import numpy as np

from .. import batches, gf2
from ..arrays import Bits, Integers
from .quantizers import Quantizer, Viterbi

# Words in a task. Each task of a sample has its own seed, so a change alters sampled results.
_BATCH = 256
# A trellis with this many decisions takes so long for a word that smaller tasks pay.
_SLOW_BYTES, _SLOW_BATCH = 1 << 20, 16


def most_threads(quantizer: Quantizer, other_bytes: int = 0) -> int:
    """Return how many threads may run this quantizer, if each also needs so many other bytes."""
    if quantizer.is_own:  # it may not be safe for threads
        return 1
    return batches.threads_for(quantizer.thread_bytes + other_bytes)


def warm_up(quantizer: Quantizer, n: int) -> None:
    """Build tables and compile in this thread, where Ctrl-C and the progress bar can reach."""
    if not quantizer.is_own:
        quantizer.codewords(np.zeros((1, n), np.uint8))


def _by_inverse(quantizer: Quantizer, positions: list[int], inverse: Bits, words: Bits) -> Bits:
    return gf2.multiply(quantizer.codewords(words)[:, positions], inverse)


def message_finder(quantizer: Quantizer, generator: Bits) -> Callable[[Bits], Bits]:
    """Return the function from words to the messages u whose u G is their codeword."""
    if isinstance(quantizer, Viterbi) and quantizer.is_encoder(generator):
        return quantizer.inputs
    if gf2.is_identity(generator):  # raw bits
        return np.copy
    return partial(_by_inverse, quantizer, *gf2.right_inverse(generator))


def messages(quantizer: Quantizer, find: Callable[[Bits], Bits], words: Bits) -> Bits:
    """Apply the quantizer's `message_finder`, on all threads if the work is long."""
    step = _BATCH if quantizer.thread_bytes < _SLOW_BYTES else _SLOW_BATCH
    if quantizer.exact or len(words) <= step:
        return find(words)
    tasks = ((words[start:stop],) for start, stop in batches.spans(len(words), step))
    found = []
    warm_up(quantizer, words.shape[1])
    with batches.progress("Quantizing", len(words)) as advance:
        for batch in batches.run(find, tasks, None, most_threads(quantizer)):
            found.append(batch)
            advance(len(batch))
    return np.concatenate(found)


def _weigh_errors(quantizer: Quantizer, n: int, seed: int, start: int, stop: int) -> Integers:
    words = np.random.default_rng([seed, start]).integers(2, size=(stop - start, n), dtype=np.uint8)
    errors = words ^ quantizer.codewords(words)
    return np.bincount(errors.sum(axis=1, dtype=np.int64), minlength=n + 1)


def sample(
    quantizer: Quantizer, n: int, samples: int, seed: int, executor: Executor | None
) -> Integers:
    """Quantize random words of n bits, and count their errors of each weight."""
    work, tasks = partial(_weigh_errors, quantizer, n, seed), batches.spans(samples, _BATCH)
    counts = np.zeros(n + 1, np.int64)
    if executor is None:
        warm_up(quantizer, n)
    with batches.progress("Sampling", samples) as advance:
        for found in batches.run(work, tasks, executor, most_threads(quantizer)):
            counts += found
            advance(_BATCH)
    return np.trim_zeros(counts, "b")
